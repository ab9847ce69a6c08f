//! Guesses how many values a function leaves on the Vm's stack because lowering was not sure of its
//! height. A variant gives them as results, or as many as turn out to be pending at its end.

use forthic_runtime::limits::with_stack;

use crate::ir::{Block, FunctionKind, Module, Operation, Selector, VmOperation};

const MOST_RESULTS: usize = 8;

/// Indexed by [`FunctionId`](crate::ir::FunctionId).
pub fn likely_counts(module: &Module) -> Vec<usize> {
    let (order, mut counts) = (module.callees_first(), vec![None; module.functions.len()]);
    // The first round finds the ways out of a recursion, and the second the ways through it.
    for &id in order.iter().chain(&order) {
        let function = module.function(id);
        let is_plain = matches!(function.kind, FunctionKind::Whole { memo: None, .. });
        counts[id.0] = if is_plain && function.results.is_empty() {
            let left = after(&function.body, Pushed::default(), &counts);
            left.map(|left| left.values.min(MOST_RESULTS))
        } else {
            Some(0)
        };
    }
    counts.into_iter().map(Option::unwrap_or_default).collect()
}

#[derive(Clone, Default)]
struct Pushed {
    /// Since the innermost open `[`.
    values: usize,
    /// The same at each of those.
    outer: Vec<usize>,
}

/// `None` if each way through `block` calls a function that has no count yet.
fn after(block: &Block, mut pushed: Pushed, counts: &[Option<usize>]) -> Option<Pushed> {
    for statement in &block.statements {
        let operation = &statement.operation;
        if let Operation::Push(value) = operation {
            if value.is_mark() {
                pushed.outer.push(std::mem::take(&mut pushed.values));
            } else {
                pushed.values += 1;
            }
        } else if let Operation::Call(id, _) = operation {
            pushed.values += counts[id.0]?;
        } else if let Operation::Choose(selector, arms) = operation {
            // The array form of a word is the rarer one.
            let mut likely =
                arms.iter().skip(usize::from(matches!(selector, Selector::IsArray(_))));
            pushed = likely.find_map(|arm| with_stack(|| after(arm, pushed.clone(), counts)))?;
        } else if let Operation::Vm(VmOperation::CloseArray | VmOperation::CloseRecord) = operation
        {
            pushed.values = pushed.outer.pop().unwrap_or(0);
        } else if let Operation::Vm(VmOperation::Discard(count)) = operation {
            pushed.values = pushed.values.saturating_sub(*count);
        } else if let Operation::Vm(VmOperation::Perform(word)) = operation {
            let effect = word.stack_effect();
            pushed.values =
                pushed.values.saturating_sub(effect.inputs.len()) + effect.outputs.len();
        } else if matches!(operation, Operation::Vm(operation) if operation.pops()) {
            pushed.values = pushed.values.saturating_sub(statement.defines.len());
        }
    }
    Some(pushed)
}
