//! What a caller needs to know about an instance, and how that grows to a fixed point.

use std::collections::BTreeSet;
use std::rc::Rc;

use super::state::{Context, State};
use super::walk::Walked;
use crate::tree::{Abstract, Body, Entry, Floor, Gap, Known, SideEffects, Stack};

/// Changes to a recursive instance's stack before its heights, and then all of it, count as unknown.
const CHANGES_FOR_HEIGHT: usize = 3;
const CHANGES_FOR_STACK: usize = 8;

#[derive(Clone, PartialEq, Eq)]
pub(super) struct Summary {
    pub exit: State,
    pub side_effects: SideEffects,
    /// The parameters whose constants it relies on.
    pub demands: BTreeSet<usize>,
}

impl Summary {
    /// What a recursive call takes an instance to do before its first walk has ended: never return.
    pub fn least(context: &Context, values: &[Abstract]) -> Self {
        let stack = Stack { floor: Floor::Unreachable, ..Stack::above(values.to_vec()) };
        Self {
            exit: State::new(stack, context.clone()),
            side_effects: SideEffects { recurses: true, ..SideEffects::default() },
            demands: BTreeSet::new(),
        }
    }

    pub fn of(Walked { body, state: mut exit, demands }: Walked) -> (Body, Self) {
        exit.stored.clear();
        exit.declared =
            Rc::new(exit.declared.iter().copied().take(State::MOST_VARIABLES).collect());
        let side_effects = body.side_effects.clone();
        (body, Self { exit, side_effects, demands })
    }

    /// Widens the parameters that it takes to suit `arguments`, and tells whether any has changed.
    pub fn accept(&mut self, arguments: &[Abstract]) -> bool {
        let stack = &mut self.exit.stack;
        let mut below = stack.below.to_vec();
        below
            .iter_mut()
            .zip(arguments)
            .take(stack.pulled)
            .for_each(|(own, given)| own.widen(given));
        let has_changed = *stack.below != *below;
        stack.below = below.into();
        has_changed
    }

    /// A summary that covers both, unless they leave different contexts. The more `changes` there
    /// have been, the less it keeps, so that they come to an end.
    pub fn joined(&self, found: &Self, changes: usize) -> Option<Self> {
        let before = &self.exit.stack;
        let mut exit = self.exit.clone().join(found.exit.clone())?;
        let stack = &mut exit.stack;
        stack.below = before.below.clone();
        for entry in stack.entries.iter_mut().filter(|_| changes >= CHANGES_FOR_HEIGHT) {
            match entry {
                Entry::Gap(gap) => gap.most = Gap::UNBOUNDED,
                Entry::Value(value) if matches!(value.known, Known::Strings(_)) => {
                    value.known = Known::Nothing
                }
                Entry::Value(_) => {}
            }
        }
        if changes >= CHANGES_FOR_STACK && stack != before {
            let unknown =
                |own: &Abstract| Abstract { parameter: own.parameter, ..Abstract::anything() };
            stack.forget();
            stack.below = before.below.iter().map(unknown).collect();
            (stack.pulled, stack.needs) = (before.pulled, before.needs.least(stack.needs));
        }
        let mut side_effects = found.side_effects.clone();
        side_effects.include(&self.side_effects);
        Some(Self { exit, side_effects, demands: &self.demands | &found.demands })
    }
}
