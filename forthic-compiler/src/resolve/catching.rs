//! Code whose failure is caught, which puts the stack back as it was.

use forthic_runtime::value::Types;

use super::closures::Closure;
use super::walk::Walk;
use crate::tree::{Abstract, Entry, Gap, height};

impl Walk<'_> {
    /// The stack below the outcome of `TRY`: as it was, or as the code leaves it without the top.
    pub(super) fn attempt(&mut self, closure: &Closure) {
        self.include(&closure.body.side_effects);
        let (stack, takes) = (&mut self.state.stack, closure.takes);
        let Some(leaves) = &closure.leaves else { return stack.forget() };
        let (least, most) = match height(leaves) {
            (0, 0) if takes == 0 => return,
            // The result may come from any depth.
            (0, _) => return stack.forget(),
            (least, most) => {
                (takes.min(least - 1), takes.max(most - usize::from(most != Gap::UNBOUNDED)))
            }
        };
        let taken: Types = (0..takes).map(|_| stack.pop().types).collect();
        let types = taken | leaves.iter().map(Entry::types).collect::<Types>();
        if types.contains(Types::MARK) && types != Types::all() {
            return stack.forget();
        }
        (0..least).for_each(|_| stack.push(Abstract { is_outer: true, ..Abstract::of(types) }));
        stack.push_gap(Gap {
            most: if most == Gap::UNBOUNDED { most } else { most - least },
            types,
        });
    }

    /// The stack after the body and the code for its success, or else after the handler.
    pub(super) fn catch(&mut self, closures: &[Closure]) {
        closures.iter().for_each(|closure| self.include(&closure.body.side_effects));
        let after = |path: &[&Closure]| {
            let mut stack = self.state.stack.clone();
            for closure in path {
                closure.apply(&mut stack);
                if !closure.returns {
                    stack.end();
                }
            }
            stack
        };
        let success: Vec<_> = closures.iter().step_by(2).collect();
        self.state.stack = after(&success).join(after(&[&closures[1]]));
    }
}
