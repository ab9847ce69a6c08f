//! Moves values between locals and the Vm's stack.

use super::Frame;
use crate::constant::{Constant, weight};
use crate::ir::{Operand, Operation, Repr, VmOperation};

/// With more held values than this, each step would be slow to lower and to compile.
const MOST_HELD: usize = 128;
/// What a spill leaves for the words that follow.
const KEPT_BY_SPILL: usize = 16;
/// This many constants in a row are pushed as one array.
const LEAST_PUSHED_TOGETHER: usize = 8;

impl Frame<'_, '_> {
    /// Pushes the deeper held values if there are too many, as in a long literal.
    pub(super) fn spill(&mut self) {
        if self.code.held.len() > MOST_HELD {
            self.flush_below(KEPT_BY_SPILL);
        }
    }

    /// Pushes all held values but the top `kept`.
    pub(super) fn flush_below(&mut self, kept: usize) {
        let kept = self.code.pop_held(kept);
        let pushed = std::mem::replace(&mut self.code.held, kept);
        self.touches_stack |= !pushed.is_empty();
        let is_data = |operand: &Operand| operand.as_constant().and_then(weight).is_some();
        for run in pushed.chunk_by(|a, b| is_data(a) && is_data(b)) {
            let items = Constant(run.iter().filter_map(Operand::as_constant).cloned().collect());
            if run.len() >= LEAST_PUSHED_TOGETHER && weight(&items).is_some() {
                self.code.run(Operation::Vm(VmOperation::PushAll(items)));
            } else {
                run.iter().for_each(|operand| self.code.run(Operation::Push(operand.clone())));
            }
        }
    }

    pub(super) fn flush(&mut self) {
        self.flush_below(0);
    }

    /// Hands the whole stack to the Vm, for something that may use any of it.
    pub(super) fn open_stack(&mut self) {
        self.flush();
        self.touches_stack = true;
    }

    pub(super) fn on_stack(&mut self, operation: VmOperation) {
        self.open_stack();
        self.code.run(Operation::Vm(operation));
    }

    /// Makes sure that the top `count` values are held. `pop` is told how many already are.
    pub(super) fn reach(&mut self, count: usize, pop: impl FnOnce(usize) -> VmOperation) {
        let available = self.code.available(count);
        if available == count {
            return;
        }
        // A `[` is in the way, and the Vm will say so.
        if available < self.code.held.len() {
            self.flush();
        }
        let held = self.code.held.len();
        self.touches_stack = true;
        let popped = self
            .code
            .define_all(Operation::Vm(pop(held)), vec![(Repr::Value, "value"); count - held]);
        self.code.held.splice(..0, popped);
    }

    /// Takes a word's arguments, deepest first.
    pub(super) fn take(&mut self, count: usize) -> Vec<Operand> {
        self.take_before(count, 0)
    }

    /// The same, for a word whose last `absorbed` arguments are gone already.
    pub(super) fn take_before(&mut self, count: usize, absorbed: usize) -> Vec<Operand> {
        self.reach(count, |held| VmOperation::Take { held: held + absorbed });
        self.code.pop_held(count)
    }

    pub(super) fn discard(&mut self, count: usize) {
        let held = self.code.pop_held(count.min(self.code.held.len())).len();
        if held < count {
            self.on_stack(VmOperation::Discard(count - held));
        }
    }
}
