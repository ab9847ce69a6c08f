//! What running a closure, however often, does to the stack around it.

use forthic_runtime::Value;
use forthic_runtime::dictionary::{DefinitionId, MemoUse, VariableId};
use forthic_runtime::value::Types;
use forthic_runtime::word::{Options, Role, Word};

use super::closures::Closure;
use super::walk::Walk;
use crate::tree::{Abstract, Entry, Gap, Origin, Problem, Reason, StepKind, TextId, height};

/// The most values that a loop of known length is followed through one by one.
const MOST_UNROLLED: usize = 64;

/// How often a closure runs.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Runs {
    Exactly(usize),
    /// Any number of times, and a fault in it is the program's.
    Often,
    /// Perhaps never, or with its faults caught.
    Perhaps,
}

impl Walk<'_> {
    /// Applies to this stack what `word` does by running `closure`.
    pub(super) fn run_closure(
        &mut self,
        word: &Word,
        closure: &Closure,
        arguments: &[Abstract],
        options: &Options,
    ) {
        if word.role == Role::Try {
            return self.attempt(closure);
        }
        let length = |items: &Value| {
            items.as_array().map(<[Value]>::len).or(items.as_record().map(|record| record.len()))
        };
        let count = match word.role {
            Role::Ensure => Some(1),
            Role::Repeat => match arguments[2].own_constant() {
                Some(Value::Int(times)) => Some(usize::try_from(*times).unwrap_or(0)),
                _ => None,
            },
            Role::OrElse => arguments[0]
                .own_constant()
                .map(|value| usize::from(value.is_null() || value.as_str() == Some(""))),
            Role::Map | Role::Select | Role::Foreach | Role::Reduce | Role::ReduceRight
                if options.get("depth").is_none() =>
            {
                arguments[0].own_constant().and_then(length)
            }
            _ => None,
        };
        let runs = match count {
            _ if options.is_set("push_error")
                || options.is_set("outcomes")
                || (word.role == Role::OrElse && count.is_none()) =>
            {
                Runs::Perhaps
            }
            Some(count) if count <= MOST_UNROLLED => Runs::Exactly(count),
            _ if arguments[0].items.is_empty() && word.role != Role::Repeat => Runs::Perhaps,
            _ => Runs::Often,
        };
        let findings = self.steps.len();
        self.repeat(closure, runs);
        if let Some(leaves) = &closure.leaves
            && !matches!(word.role, Role::Foreach | Role::Repeat | Role::Ensure)
            && self.steps.len() == findings
            && let (least, most) = height(leaves)
            && !(least..=most).contains(&closure.takes)
        {
            self.report(Problem::UnevenBody {
                extra: least.cast_signed() - closure.takes.cast_signed(),
                needed_by: closure.needs.1,
            });
        }
        if word.role == Role::Repeat {
            self.leave_trail(closure, runs);
        }
    }

    /// `<REPEAT` leaves each value that it has passed to its code.
    fn leave_trail(&mut self, closure: &Closure, runs: Runs) {
        let value = &closure.results[0];
        match runs {
            _ if closure.takes > 0 => self.state.stack.forget(),
            Runs::Exactly(count) if closure.leaves == Some(Vec::new()) => {
                (0..count).for_each(|_| self.state.stack.push(value.clone()))
            }
            _ => {
                let left: Types = closure.leaves.iter().flatten().map(Entry::types).collect();
                if left.is_empty() {
                    self.state.stack.push_gap(Gap { most: Gap::UNBOUNDED, types: value.types });
                } else {
                    self.state.stack.forget();
                }
            }
        }
    }

    fn repeat(&mut self, closure: &Closure, runs: Runs) {
        self.include(&closure.body.effects);
        if runs != Runs::Perhaps && runs != Runs::Exactly(0) {
            self.need(closure.needs.0, closure.needs.1);
        }
        let Some(leaves) = &closure.leaves else { return self.state.stack.forget() };
        if let Runs::Exactly(count) = runs {
            for _ in 0..count {
                self.need(closure.needs.0, closure.needs.1);
                closure.apply(&mut self.state.stack);
            }
            return;
        }
        let stack = &mut self.state.stack;
        let taken: Types = (0..closure.takes).map(|_| stack.pop().types).collect();
        let types = taken | leaves.iter().map(Entry::types).collect::<Types>();
        let (least, most) = height(leaves);
        if least < closure.takes {
            return stack.forget();
        }
        stack.push_gap(Gap { most: if most > closure.takes { Gap::UNBOUNDED } else { 0 }, types });
        (0..closure.takes)
            .for_each(|_| stack.push(Abstract { is_outer: true, ..Abstract::of(types) }));
    }

    pub(super) fn memo(&mut self, definition: DefinitionId, cell: VariableId, usage: MemoUse) {
        let start = self.closure_start(&[]);
        let mut walk = Walk::new(self.resolver, start, false);
        walk.spot = self.spot;
        walk.call(definition);
        let is_compiled = matches!(walk.steps[0].kind, StepKind::Call(_));
        let walked = walk.finish(Origin::Text(TextId::default()));
        let Some(closure) = self.closure_of(walked, 0, 1).ok().filter(|_| is_compiled) else {
            return self.leave_to_interpreter(None, Reason::UnbalancedState);
        };
        let is_first_use =
            self.resolver.used_memos.insert(cell) && self.is_top_level && !self.effects.is_dynamic;
        let is_run = usage != MemoUse::Get || is_first_use;
        if is_run {
            self.need(closure.needs.0, closure.needs.1);
        }
        self.repeat(&closure, if usage == MemoUse::Get { Runs::Perhaps } else { Runs::Exactly(1) });
        self.step(StepKind::Memo { cell, usage, body: Box::new(closure.body) });
        if usage != MemoUse::Refresh {
            self.state.stack.push(Abstract::of(Types::ANY));
        }
    }
}
