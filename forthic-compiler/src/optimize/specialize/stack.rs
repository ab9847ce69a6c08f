//! The Vm's stack. Lowering pushes wherever a height is in doubt, and shapes remove most doubts. So
//! a push waits, in the hope that a pop will meet it.

use forthic_runtime::machine::builtin::{Role, Word};
use forthic_runtime::value::Types;

use super::frame::Frame;
use crate::ir::{Local, Operand, Operation, Repr, Statement, VmOperation};
use crate::lower::record_of;
use crate::tree::Shape;

/// More would make each branch slow to compile.
const MOST_PENDING: usize = 16;

impl Frame<'_, '_> {
    pub fn push(&mut self, operand: Operand) {
        if self.state.pending.len() >= MOST_PENDING {
            self.open_stack();
            return self.statements.push(Statement::new(Vec::new(), Operation::Push(operand)));
        }
        let operand = self.fixed(operand, "value");
        self.state.pending.push(operand);
    }

    /// Pushes all that is pending but the top `kept`.
    pub fn flush_below(&mut self, kept: usize) {
        let pushed = self.state.pending.drain(..self.state.pending.len() - kept);
        self.uses_stack |= pushed.len() > 0;
        let push = |operand| Statement::new(Vec::new(), Operation::Push(operand));
        self.statements.extend(pushed.map(push));
    }

    /// Readies the stack for something that may use any of it.
    pub fn open_stack(&mut self) {
        self.flush_below(0);
        self.uses_stack = true;
    }

    /// How many pending values a word could take.
    pub fn available(&self) -> usize {
        self.state.pending.iter().rev().take_while(|operand| !operand.is_mark()).count()
    }

    /// Does `operation` on what is pending, if that is enough.
    pub fn on_pending(&mut self, operation: &VmOperation, results: &[Local]) -> bool {
        let (available, height) = (self.available(), self.state.pending.len());
        let below = |count: usize| (count <= available).then(|| height - count);
        let pending = &mut self.state.pending;
        if operation.pops()
            && let Some(rest) = below(results.len())
        {
            results
                .iter()
                .zip(pending.drain(rest..))
                .for_each(|(it, value)| self.values[it.0] = value);
        } else if let VmOperation::Discard(count) = operation
            && let Some(rest) = below(*count)
        {
            pending.truncate(rest);
        } else if let VmOperation::Perform(word @ Word { role: Role::Shuffle(order), .. }) =
            operation
            && let Some(rest) = below(word.stack_effect().inputs.len())
        {
            let taken = pending.split_off(rest);
            pending.extend(order.iter().map(|&index| taken[index].clone()));
        } else if matches!(operation, VmOperation::CloseArray | VmOperation::CloseRecord)
            && available < height
        {
            let items = pending.split_off(height - available);
            pending.pop();
            self.literal(operation, items, results);
        } else {
            return false;
        }
        true
    }

    /// What `close` makes of `items`.
    fn literal(&mut self, close: &VmOperation, items: Vec<Operand>, result: &[Local]) {
        if *close == VmOperation::CloseRecord {
            return self.define(result, [Shape::of(Types::RECORD)], record_of(items));
        }
        let shape = Shape::holding(Types::ARRAY, self.shapes_of(&items).into_iter().collect());
        self.define(result, [shape], Operation::Array(items));
    }

    pub fn on_vm(&mut self, operation: &VmOperation, results: &[Local]) {
        // The stream has left its input below what is pending.
        if operation.uses_stack() && *operation != VmOperation::DiscardInput {
            self.open_stack();
        }
        let defines =
            results.iter().map(|&it| self.local_as(it, Shape::ANY, Repr::Value)).collect();
        self.add(defines, Operation::Vm(operation.clone()));
    }
}
