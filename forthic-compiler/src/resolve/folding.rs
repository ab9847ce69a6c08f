//! Runs pure words on constants at compile time.

use forthic_runtime::word::{Options, Role, VmAccess, Word};
use forthic_runtime::{Value, Vm};

use super::walk::Walk;
use crate::constant::weight;
use crate::tree::Abstract;

/// How much larger than its arguments a folded result may be.
const MOST_GROWTH: usize = 64;

/// A larger number may be the size of something that takes long to make.
const LARGEST_COUNT: u64 = 100_000;

impl Walk<'_> {
    /// Replaces the call by its results if it can, and reports it if it is certain to fail.
    pub(super) fn fold(&mut self, word: &Word, arguments: &[Abstract], options: &Options) -> bool {
        // A caller's constants are not folded, which would tie this instance to that caller.
        let constants: Option<Vec<&Value>> = arguments.iter().map(Abstract::own_constant).collect();
        let Some(constants) =
            constants.filter(|constants| has_no_effect(word) && is_cheap(word, constants))
        else {
            return false;
        };
        let Some(budget) = constants.iter().map(|value| weight(value)).sum::<Option<usize>>()
        else {
            return false;
        };

        let mut vm = Vm::new();
        vm.set_dialect(self.resolver.dialect());
        constants.into_iter().for_each(|value| vm.push(value.clone()));
        if !options.is_empty() {
            vm.push(options.to_value());
        }
        if let Err(error) = (word.function.on_stack)(&mut vm) {
            self.report_failure(&error, arguments.iter().any(|argument| argument.is_outer));
            return false;
        }
        let results = vm.take_stack();
        let is_small = results
            .iter()
            .map(weight)
            .sum::<Option<usize>>()
            .is_some_and(|size| size <= budget + MOST_GROWTH);
        // The time zone and the clock are those of the run.
        let is_folded = is_small && word.function.vm != VmAccess::Shared;
        if is_folded {
            self.discard(arguments.len());
            for result in results {
                self.step(crate::tree::StepKind::Push(result.clone()));
                self.state.stack.push(Abstract {
                    is_outer: arguments.iter().any(|argument| argument.is_outer),
                    ..Abstract::constant(result)
                });
            }
        }
        is_folded
    }
}

fn is_cheap(word: &Word, arguments: &[&Value]) -> bool {
    let is_large = |value: &&Value| match value {
        Value::Int(number) => number.unsigned_abs() > LARGEST_COUNT,
        _ => false,
    };
    let only_computes = matches!(word.role, Role::Arithmetic(_) | Role::Comparison(_))
        && arguments.iter().all(|value| value.as_str().is_none());
    // An index in a path may be a size too.
    let path = arguments.last().and_then(|last| last.as_array()).filter(|_| word.updates());
    only_computes
        || !arguments.iter().copied().chain(path.unwrap_or_default()).any(|value| is_large(&value))
}

fn has_no_effect(word: &Word) -> bool {
    word.is_pure || word.function.vm == VmAccess::Shared
}
