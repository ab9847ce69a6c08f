//! Takes arguments, and notes where the stack cannot hold them.

use super::walk::Walk;
use crate::tree::{Abstract, Floor, Need, Needs, Problem, Underflow, height};

impl Walk<'_> {
    /// Notes that the current token fails unless the stack has `count` values.
    pub(super) fn need(&mut self, count: usize) {
        self.require(Needs::certain(Need { count, by: self.at }));
    }

    /// Notes what a body that runs here needs.
    pub(super) fn require(&mut self, needs: Needs) {
        for (need, is_certain) in [(needs.certain, true), (needs.likely, false)] {
            let stack = &mut self.state.stack;
            let shortfall = Need { count: stack.shortfall(need.count), ..need };
            if matches!(stack.floor, Floor::Bottom(inputs) if shortfall.count > inputs) {
                self.underflow(need, is_certain, false);
            } else if is_certain {
                stack.needs.certain.raise_to(shortfall);
            } else {
                stack.needs.likely.raise_to(shortfall);
            }
        }
    }

    fn underflow(&mut self, need: Need, is_certain: bool, since_mark: bool) {
        let stack = &self.state.stack;
        let entries = stack.since_mark(need.count).filter(|_| since_mark).unwrap_or(&stack.entries);
        self.report(Problem::Underflow(Underflow {
            need,
            is_certain,
            word: self.builtin,
            holds: entries.iter().filter_map(|entry| Some(entry.value()?.describe())).collect(),
            inputs: match stack.floor {
                Floor::Bottom(inputs @ 1..) if !since_mark => {
                    Some(inputs.saturating_sub(stack.pulled))
                }
                Floor::Bottom(_) | Floor::Caller | Floor::Unknown | Floor::Unreachable => None,
            },
            since_mark,
        }));
        self.state.stack.forget();
    }

    /// Whether a word could find `count` arguments.
    pub(super) fn may_hold(&self, count: usize) -> bool {
        let stack = &self.state.stack;
        match (stack.since_mark(count), stack.floor) {
            (Some(entries), _) => height(entries).1 >= count,
            (None, Floor::Bottom(inputs)) => stack.shortfall(count) <= inputs,
            (None, Floor::Caller | Floor::Unknown | Floor::Unreachable) => true,
        }
    }

    /// Takes a word's arguments, deepest first. They must stand above any open `[`.
    pub(super) fn take(&mut self, count: usize) -> Vec<Abstract> {
        match self.state.stack.since_mark(count) {
            Some(_) if self.may_hold(count) => {}
            Some(_) => self.underflow(Need { count, by: self.at }, true, true),
            None => self.need(count),
        }
        let mut arguments: Vec<_> = (0..count).map(|_| self.state.stack.pop_argument()).collect();
        arguments.reverse();
        arguments
    }

    /// The top value, for a word that takes at least `count` and looks at that one first.
    pub(super) fn peek_argument(&mut self, count: usize) -> Abstract {
        // Afterwards the value counts as being there.
        if self.state.stack.entries.is_empty() {
            let needs = Needs::certain(Need { count, by: self.at });
            // A program that builds with such a branch, and never takes it, has to go on building.
            let is_in_branch =
                !self.is_top_level && matches!(self.state.stack.floor, Floor::Bottom(_));
            self.require(if is_in_branch && count == 1 { needs.if_run() } else { needs });
        }
        self.state.stack.peek()
    }
}
