//! What running a closure, however often, does to the stack around it.

use forthic_runtime::Value;
use forthic_runtime::machine::builtin::{Options, Role, Word};
use forthic_runtime::value::Types;

use super::closures::Closure;
use super::walk::Walk;
use crate::tree::{Abstract, Entry, Gap, Problem, height, items_of};

/// The most values that a loop of known length is followed through one by one.
const MOST_UNROLLED: usize = 64;

/// How often a closure runs.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Runs {
    Exactly(usize),
    AtLeastOnce,
    /// Any number of times, so a fault in it is only likely.
    Perhaps,
    /// It is not expected to run, or its faults are caught.
    Unchecked,
}

impl Runs {
    pub fn may_be_zero(self) -> bool {
        !matches!(self, Self::Exactly(1..) | Self::AtLeastOnce)
    }
}

/// How often `word` runs its code.
pub(super) fn runs(word: &Word, arguments: &[Abstract], options: &Options) -> Runs {
    let (subject, is_flat) = (&arguments[0], options.get("depth").is_none());
    let count = match word.role {
        Role::Ensure | Role::Try | Role::Catch => Some(1),
        Role::Repeat => match arguments[2].own_constant() {
            Some(Value::Int(times)) => Some(usize::try_from(*times).unwrap_or(0)),
            _ => None,
        },
        Role::OrElse => subject
            .own_constant()
            .map(|value| usize::from(value.is_null() || value.as_str() == Some(""))),
        Role::Map | Role::Select | Role::Foreach | Role::Reduce | Role::ReduceRight if is_flat => {
            subject.own_constant().and_then(items_of).map(<[Value]>::len)
        }
        _ => None,
    };
    let has_items = |value: &Abstract| {
        !value.may_be_empty() && (Types::ARRAY | Types::RECORD).contains(value.types)
    };
    match count {
        _ if options.is_set("push_error") || options.is_set("outcomes") => Runs::Unchecked,
        Some(count @ ..=MOST_UNROLLED) => Runs::Exactly(count),
        Some(_) => Runs::AtLeastOnce,
        None => match word.role {
            Role::Repeat => Runs::Perhaps,
            Role::OrElse => Runs::Unchecked,
            _ if subject.items.is_empty() => Runs::Unchecked,
            Role::Reduce | Role::ReduceRight if has_items(subject) => Runs::AtLeastOnce,
            // A word that pairs two containers may stop at the shorter one.
            _ if is_flat && has_items(subject) && !arguments.iter().any(Abstract::may_be_empty) => {
                Runs::AtLeastOnce
            }
            _ => Runs::Perhaps,
        },
    }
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
        let runs = runs(word, arguments, options);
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
                needed_by: closure.needs.likely.by,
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

    pub(super) fn repeat(&mut self, closure: &Closure, runs: Runs) {
        self.include(&closure.body.side_effects);
        match runs {
            Runs::Exactly(0) | Runs::Unchecked => {}
            Runs::Exactly(_) | Runs::AtLeastOnce => self.require(closure.needs),
            Runs::Perhaps => self.require(closure.needs.if_run()),
        }
        let Some(leaves) = &closure.leaves else { return self.state.stack.forget() };
        if let Runs::Exactly(count) = runs {
            for _ in 0..count {
                self.require(closure.needs);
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
}
