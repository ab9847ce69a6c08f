//! Loops that work on the stack, as Rust loops. What an iteration takes and puts back stays
//! in locals.

use forthic_runtime::machine::builtin::Counter;

use super::Frame;
use crate::ir::{Loop, Operand, Operation, Repr, Source, VmOperation};
use crate::tree;

impl Frame<'_, '_> {
    pub(super) fn cycle(&mut self, cycle: &tree::Loop) {
        let (side_effects, inputs) = (cycle.side_effects(), cycle.kind.counter.inputs());
        self.code.materialise(&side_effects);
        let source =
            Source::Counter(cycle.kind.counter, self.take_before(inputs, cycle.bodies.len()));
        let is_held = |&count: &usize| {
            cycle.is_steady && !side_effects.is_dynamic && self.code.available(count) == count
        };
        let count = cycle.takes.filter(is_held).unwrap_or(0);
        let first = self.code.pop_held(count);
        let carried: Vec<_> = first
            .into_iter()
            .map(|first| (self.code.local(Repr::Value, "so_far"), first))
            .collect();
        let item = self.code.local(Repr::Int, "index");

        let touched = std::mem::take(&mut self.touches_stack);
        let body = self.arm(|frame| {
            frame.code.held = carried.iter().map(|(local, _)| Operand::Local(*local)).collect();
            frame
                .code
                .held
                .extend((cycle.kind.counter == Counter::Indices).then_some(Operand::Local(item)));
            for (body, exit) in cycle.bodies.iter().zip(cycle.kind.exits) {
                // An earlier iteration may have rebound a name.
                frame.guarded_inline(body, side_effects.is_dynamic);
                frame.reach(exit.iter().len(), |_| VmOperation::TakeResults);
                let condition = frame.code.pop_held(exit.iter().len()).pop();
                frame.reach(count, |_| VmOperation::Pop);
                frame.flush_below(count);
                if let Some((condition, truth)) = condition.zip(*exit) {
                    frame.code.run(Operation::Exit(condition, truth, frame.code.held.clone()));
                }
            }
        });
        self.flush_if_touched(touched);
        let cycle = Loop { source, items: vec![item], carried, body };
        let results = self
            .code
            .define_all(Operation::Loop(Box::new(cycle)), vec![(Repr::Value, "value"); count]);
        self.code.held.extend(results);
    }
}
