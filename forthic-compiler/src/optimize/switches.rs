//! Makes a `SWITCH` on a short literal table a chain of comparisons, so that no code is looked up.

use forthic_runtime::{Text, Value, words};

use crate::ir::{Block, Function, Local, LocalInfo, Operand, Operation, Repr, Selector, Statement};
use crate::lower::arguments;

/// Each case nests a level deeper.
const MOST_CASES: usize = 12;

pub(super) fn compare_directly(function: &mut Function) {
    let uses = function.use_counts();
    let Function { body, locals, .. } = function;
    body.each_block_mut(&mut |block| {
        for index in (1..block.statements.len()).rev() {
            if let [lookup, choice] = &block.statements[index - 1..=index]
                && let Some(switch) = Switch::of(lookup, choice, &uses)
            {
                let chain = switch.chain(&switch.cases, choice.defines.clone(), locals);
                block.statements[index - 1..=index].clone_from_slice(&chain);
            }
        }
    });
}

struct Switch<'a> {
    value: &'a Operand,
    cases: Vec<(&'a Value, &'a Block)>,
    otherwise: &'a Block,
    lookup: &'a Statement,
}

impl<'a> Switch<'a> {
    /// If `choice` runs the code that `lookup` gives, and no two cases have the same code.
    fn of(lookup: &'a Statement, choice: &'a Statement, uses: &[usize]) -> Option<Self> {
        let (Operation::Word(word, _), Operation::Choose(Selector::Code(code, texts), arms)) =
            (&lookup.operation, &choice.operation)
        else {
            return None;
        };
        let [value, table, otherwise] = lookup.operation.parts().operands.try_into().ok()?;
        let code = code.as_local().filter(|&code| lookup.defines == [code] && uses[code.0] == 1);
        code.filter(|_| **word == words::standard::case_for::WORD)?;

        let mut unused: Vec<_> = arms.iter().map(Some).collect();
        let mut arm = |code: &Value| {
            let is_code = code.is_null() || code.as_str().is_some();
            let is_own = |text: &Text| code.as_str() == Some(text);
            unused[texts.iter().position(is_own).unwrap_or(texts.len())].take_if(|_| is_code)
        };
        let case = |pair: &'a Value| match pair.as_array()? {
            [own @ (Value::Text(_) | Value::Int(_)), code] => Some((own, arm(code)?)),
            _ => None,
        };
        let cases: Vec<_> =
            table.as_constant()?.as_array()?.iter().map(case).collect::<Option<_>>()?;
        let otherwise = arm(otherwise.as_constant()?)?;
        (1..=MOST_CASES).contains(&cases.len()).then_some(Self { value, cases, otherwise, lookup })
    }

    /// The test for the first of `cases`, and the choice that defines `results`.
    fn chain(
        &self,
        cases: &[(&Value, &Block)],
        results: Vec<Local>,
        locals: &mut Vec<LocalInfo>,
    ) -> [Statement; 2] {
        let ((own, arm), others) = cases.split_first().expect("a switch has a case");
        let is_case = LocalInfo { repr: Repr::Bool, hint: "is_case" }.add_to(locals);
        let other = if others.is_empty() {
            self.otherwise.clone()
        } else {
            let inner: Vec<_> =
                results.iter().map(|&result| locals[result.0].clone().add_to(locals)).collect();
            let results = inner.iter().copied().map(Operand::Local).collect();
            Block { statements: self.chain(others, inner, locals).into(), results }
        };
        let (equal, operands) =
            (&words::equal::WORD, vec![self.value.clone(), Operand::constant((*own).clone())]);
        let test = Operation::Word(equal, arguments(equal, operands, Vec::new(), None));
        let selector = Selector::Truth(Operand::Local(is_case));
        [
            Statement { defines: vec![is_case], operation: test, site: self.lookup.site.clone() },
            Statement::new(results, Operation::Choose(selector, vec![(*arm).clone(), other])),
        ]
    }
}
