//! Guesses how code changes the Vm's stack where lowering was not sure of its height. A variant has
//! parameters and results in place of those pops and pushes, as far as the values are pending.

use forthic_runtime::limits::with_stack;
use forthic_runtime::machine::builtin::{Role, Word};

use crate::ir::{FunctionId, FunctionKind, Module, Operation, Selector, Statement, VmOperation};

/// For the parameters that are added, and for the results.
const MOST_VALUES: usize = 8;

/// What code is likely to do to the Vm's stack.
#[derive(Clone, Copy, Default)]
pub struct Change {
    pub taken: usize,
    pub given: usize,
}

/// The change that each function makes, if a way through it is known.
pub struct Changes(Vec<Option<Change>>);

impl Changes {
    pub fn of(module: &Module) -> Self {
        let (order, mut changes) =
            (module.callees_first(), Self(vec![None; module.functions.len()]));
        // The first round finds the ways out of a recursion, and the second the ways through it.
        for &id in order.iter().chain(&order) {
            let function = module.function(id);
            let most_given = if function.results.is_empty() { MOST_VALUES } else { 0 };
            changes.0[id.0] = if let FunctionKind::Whole { memo: None, .. } = function.kind {
                changes.after(&function.body.statements, Walk::default()).map(|walk| Change {
                    taken: walk.change.taken.min(MOST_VALUES),
                    given: walk.change.given.min(most_given),
                })
            } else {
                Some(Change::default())
            };
        }
        changes
    }

    pub fn of_function(&self, id: FunctionId) -> Change {
        self.0[id.0].unwrap_or_default()
    }

    pub fn of_statements(&self, statements: &[Statement]) -> Change {
        self.after(statements, Walk::default()).unwrap_or_default().change
    }

    fn after(&self, statements: &[Statement], mut walk: Walk) -> Option<Walk> {
        for Statement { defines, operation, .. } in statements {
            if let Operation::Push(value) = operation {
                match value.is_mark() {
                    true => walk.open_literal(),
                    false => walk.apply(0, 1),
                }
            } else if let Operation::Call(id, _) = operation {
                let Change { taken, given } = self.0[id.0]?;
                walk.apply(taken, given);
            } else if let Operation::Choose(selector, arms) = operation {
                // The array form of a word is the rarer one.
                let mut arms =
                    arms.iter().skip(usize::from(matches!(selector, Selector::IsArray(_))));
                walk =
                    arms.find_map(|arm| with_stack(|| self.after(&arm.statements, walk.clone())))?;
            } else if let Operation::Word(Word { role: Role::Unpack, .. }, _) = operation {
                walk.has_unpacked = true;
            } else if let Operation::Vm(operation) = operation {
                walk.on_vm(operation, defines.len());
            }
        }
        Some(walk)
    }
}

#[derive(Clone, Default)]
struct Walk {
    /// It counts only what has been given since the innermost open `[`.
    change: Change,
    /// What had been given at each of those.
    outer: Vec<usize>,
    /// Whether what is lacking is likely to come from an `UNPACK`.
    has_unpacked: bool,
}

impl Walk {
    fn apply(&mut self, taken: usize, given: usize) {
        if !self.has_unpacked {
            self.change.taken += taken.saturating_sub(self.change.given);
        }
        self.change.given = self.change.given.saturating_sub(taken) + given;
    }

    fn open_literal(&mut self) {
        self.outer.push(std::mem::take(&mut self.change.given));
    }

    fn on_vm(&mut self, operation: &VmOperation, results: usize) {
        if let VmOperation::CloseArray | VmOperation::CloseRecord = operation {
            self.change.given = self.outer.pop().unwrap_or(0);
        } else if let VmOperation::Discard(count) = operation {
            self.apply(*count, 0);
        } else if let VmOperation::Perform(word) = operation {
            self.apply(word.stack_effect().inputs.len(), word.stack_effect().outputs.len());
        } else if operation.pops() {
            self.apply(results, 0);
        }
    }
}
