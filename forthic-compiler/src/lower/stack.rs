//! Moves values between locals and the Vm's stack.

use super::Frame;
use crate::ir::{Operand, Operation, Repr, VmOperation};

impl Frame<'_, '_> {
    /// Pushes all held values but the top `kept`.
    pub(super) fn flush_below(&mut self, kept: usize) {
        let kept = self.code.pop_held(kept);
        for operand in std::mem::replace(&mut self.code.held, kept) {
            self.touches_stack = true;
            self.code.run(Operation::Push(operand));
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
