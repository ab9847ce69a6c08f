//! Loops that carry bare numbers from one iteration to the next.

use forthic_runtime::machine::builtin::Counter;

use super::{Kernel, Lowered, Refusal, Work, require};
use crate::ir::{Block, Local, Loop, Operand, Operation, Repr, Source};
use crate::tree;

impl Kernel<'_, '_> {
    pub(super) fn cycle(&mut self, cycle: &tree::Loop) -> Lowered {
        let (count, inputs) =
            (cycle.takes.ok_or(Refusal::Unsupported)?, cycle.kind.counter.inputs());
        self.need(count + inputs)?;
        self.materialise(&cycle.side_effects());
        let source = Source::Counter(cycle.kind.counter, self.code.pop_held(inputs));
        let (initial, item) = (self.code.pop_held(count), self.code.local(Repr::Int, "index"));
        let before = std::mem::take(&mut self.work);
        let (carried, body) = self.fixed_point(initial, |kernel, carried| {
            kernel.code.held = carried.iter().copied().map(Operand::Local).collect();
            kernel
                .code
                .held
                .extend((cycle.kind.counter == Counter::Indices).then_some(Operand::Local(item)));
            for (body, exit) in cycle.bodies.iter().zip(cycle.kind.exits) {
                kernel.steps(&body.steps)?;
                if let Some(truth) = *exit {
                    let condition = kernel.take(1)?.remove(0);
                    kernel.code.run(Operation::Exit(condition, truth, kernel.code.held.clone()));
                }
            }
            Ok(())
        })?;
        self.work += Work {
            unbounded: 1,
            gains: usize::from(self.work.arithmetic > 0),
            may_run_away: true,
            ..Work::default()
        };
        self.work += before;
        self.hold_results_of(Loop { source, item, carried, collected: None, body });
        Ok(())
    }

    /// Lowers `iteration` until the reprs of what it carries no longer widen. Gives the locals
    /// that start as `initial`, and the body.
    pub(super) fn fixed_point(
        &mut self,
        initial: Vec<Operand>,
        mut iteration: impl FnMut(&mut Self, &[Local]) -> Lowered,
    ) -> Lowered<(Vec<(Local, Operand)>, Block)> {
        let mut reprs: Vec<Repr> =
            initial.iter().map(|operand| self.code.repr(operand).owned()).collect();
        loop {
            let carried: Vec<Local> =
                reprs.iter().map(|&repr| self.code.local(repr, "so_far")).collect();
            let (outer, stored) = (self.code.begin_block(), self.stored.clone());
            let lowered = iteration(self, &carried);
            let body = self.code.end_block(outer);
            self.stored = stored;
            require(lowered.is_ok())?;

            let exits = body.statements.iter().filter_map(|statement| match &statement.operation {
                Operation::Exit(.., last) => Some(last),
                _ => None,
            });
            let mut widened = reprs.clone();
            for next in exits.chain([&body.results]) {
                require(next.len() == carried.len() && !next.iter().any(Operand::is_mark))?;
                widened
                    .iter_mut()
                    .zip(next)
                    .for_each(|(repr, next)| *repr = repr.join(self.code.repr(next)));
            }
            if widened == reprs {
                return Ok((carried.into_iter().zip(initial).collect(), body));
            }
            reprs = widened;
        }
    }

    pub(super) fn hold_results_of(&mut self, cycle: Loop) {
        let carried =
            cycle.carried.iter().map(|(local, _)| (self.code.locals[local.0].repr, "total"));
        let results: Vec<_> =
            carried.chain(cycle.collected.map(|_| (Repr::Value, "items"))).collect();
        let results = self.code.define_all(Operation::Loop(Box::new(cycle)), results);
        self.code.held.extend(results);
    }
}
