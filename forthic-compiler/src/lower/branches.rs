//! Code of which only one part runs.

use forthic_runtime::{Text, Value};

use super::Frame;
use super::builder::{Builder, common_height};
use crate::ir::{Block, Operand, Operation, Repr, Selector, Statement, View};
use crate::tree::{Body, Switch};

impl Frame<'_, '_> {
    pub(super) fn branch(&mut self, arms: &[Body], codes: usize) {
        let condition = self.take_before(1, codes).remove(0);
        self.alternatives(Selector::Truth(condition), arms.iter().map(Some).collect());
    }

    pub(super) fn switch(&mut self, switch: &Switch) {
        let code = self.take(1).remove(0);
        let (selector, arms) = self.code.cases(code, switch);
        self.alternatives(selector, arms);
    }

    fn alternatives(&mut self, selector: Selector, arms: Vec<Option<&Body>>) {
        let lower = |body: Option<&Body>| {
            self.arm(|frame| body.into_iter().for_each(|body| frame.inline(body)))
        };
        let arms = arms.into_iter().map(lower).collect();
        self.choose(selector, arms);
    }

    /// Joins `arms`. What some of them hold and others do not goes on the Vm's stack.
    pub(super) fn choose(&mut self, selector: Selector, mut arms: Vec<Block>) {
        let height = common_height(&arms.iter().map(|arm| &arm.results[..]).collect::<Vec<_>>());
        for arm in &mut arms {
            let extra = arm.results.drain(..arm.results.len() - height);
            self.touches_stack |= extra.len() > 0;
            let push = |operand| Statement::new(Vec::new(), Operation::Push(operand));
            arm.statements.extend(extra.map(push));
        }
        self.code.choose(selector, arms);
    }
}

impl Builder {
    /// How to pick the case of `switch` that `code` names, and the body for each choice.
    fn cases<'p>(&self, code: Operand, switch: &'p Switch) -> (Selector, Vec<Option<&'p Body>>) {
        let body_for = |code: &Value| match code {
            Value::Text(text) => {
                switch.cases.iter().find(|(own, _)| own == text).map(|(_, body)| Some(body))
            }
            other => other.is_null().then_some(None),
        };
        // `[[TRUE "A"] [FALSE "B"]] REC x REC@ INTERPRET` is Forthic's `if`.
        if let Operand::View(View::Field, parts) = &code
            && let [Operand::Constant(table), key] = &**parts
            && self.repr(key) == Repr::Bool
            && let Some(arms) = [true, false]
                .into_iter()
                .map(|truth| body_for(table.field(&truth.into())))
                .collect()
        {
            return (Selector::Truth(key.clone()), arms);
        }
        let mut texts: Vec<Text> = switch.cases.iter().map(|(text, _)| text.clone()).collect();
        let mut arms: Vec<_> = switch.cases.iter().map(|(_, body)| Some(body)).collect();
        if switch.may_be_null || texts.pop().is_none() {
            arms.push(None);
        }
        (Selector::Code(code, texts), arms)
    }
}
