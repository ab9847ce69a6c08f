//! Loops whose code works on the stack as it is.
//!
//! A round is walked with the types that it finds on the stack, and again with those that it leaves
//! there too, until they no longer change.

use forthic_runtime::value::Types;
use forthic_runtime::word::{Counter, LoopKind, Word};
use forthic_runtime::{Text, words};

use super::state::State;
use super::walk::Walk;
use crate::tree::{Abstract, Body, Entry, Floor, Gap, Loop, Reason, Stack, StepKind, height};

/// Walks of a round before the types that still change are taken as any.
const WALKS_FOR_TYPES: usize = 2;

struct Round {
    bodies: Vec<Body>,
    /// The stack after each body, without the truth that it gives.
    ends: Vec<Stack>,
}

impl Round {
    fn end(&self) -> &Stack {
        &self.ends[self.ends.len() - 1]
    }
}

fn types_only(value: &Abstract) -> Abstract {
    Abstract { items: value.items, ..Abstract::of(value.types) }
}

impl Walk<'_> {
    pub(super) fn cycle(&mut self, word: &'static Word, kind: LoopKind, arguments: &[Abstract]) {
        if let Err(reason) = self.try_cycle(kind, arguments) {
            self.leave_to_interpreter(Some(word), reason);
        }
    }

    fn try_cycle(&mut self, kind: LoopKind, arguments: &[Abstract]) -> Result<(), Reason> {
        let (counted, codes) = arguments.split_at(kind.counter.inputs());
        let codes =
            codes.iter().map(|code| self.known_code(code)).collect::<Result<Vec<_>, _>>()?;
        let (mut round, values) = self.settled_round(kind, &codes)?;
        let (needed, needed_by) = round.end().required;
        if values.is_none() {
            round = self.round(kind, &codes, Stack::on(Floor::Unknown, [].into()))?;
        }
        let constants: Vec<_> = counted.iter().filter_map(Abstract::own_constant).collect();
        let never_runs = match (kind.counter, &constants[..]) {
            (Counter::Rounds, [count]) => {
                words::modern::rounds(count).is_ok_and(|rounds| rounds.is_empty())
            }
            (Counter::Indices, [first, last, step]) => {
                match words::standard::indices(first, last, step) {
                    Ok(mut indices) => indices.next().is_none(),
                    Err(error) => {
                        self.report_failure(&error, false);
                        true
                    }
                }
            }
            _ => false,
        };
        self.need(if never_runs { 0 } else { needed }, needed_by);

        let takes = values.as_ref().map(Vec::len);
        let has_marks =
            |end: &Stack| end.entries.iter().any(|entry| entry.types().contains(Types::MARK));
        let is_steady = takes.is_some_and(|takes| {
            round.ends.iter().all(|end| !has_marks(end) && height(&end.entries).0 >= takes)
        });
        match values {
            Some(values) => self.leave_loop(kind, &round, values),
            None => self.state.stack.forget(),
        }
        let cycle = Loop { kind, bodies: round.bodies, takes, is_steady };
        self.include(&cycle.effects());
        self.discard(codes.len());
        self.step(StepKind::Loop(Box::new(cycle)));
        Ok(())
    }

    /// A round that stands for all, and the values that it takes, top first. There are none if it
    /// may put back fewer, and then it is only the first round.
    fn settled_round(
        &mut self,
        kind: LoopKind,
        codes: &[Text],
    ) -> Result<(Round, Option<Vec<Abstract>>), Reason> {
        let mut values: Vec<_> =
            self.state.stack.visible().map(|value| types_only(&value)).collect();
        for walks in 1.. {
            let mut round = self.round(kind, codes, Stack::above(values.clone()))?;
            let takes = round.end().pulled;
            if !round.ends.iter().all(Stack::has_floor)
                || takes > values.len()
                || height(&round.end().entries).0 < takes
            {
                return Ok((round, None));
            }
            let mut is_settled = true;
            for (value, next) in values.iter_mut().zip(round.end().visible()).take(takes) {
                let mut joined = types_only(&value.join(&next));
                if walks > WALKS_FOR_TYPES && joined != *value {
                    joined = Abstract::of(Types::ANY | joined.types);
                }
                is_settled &= std::mem::replace(value, joined.clone()) == joined;
            }
            if is_settled {
                round.ends.iter_mut().for_each(|end| end.reach(takes));
                values.truncate(takes);
                return Ok((round, Some(values)));
            }
        }
        unreachable!("types only grow")
    }

    fn round(&mut self, kind: LoopKind, codes: &[Text], stack: Stack) -> Result<Round, Reason> {
        let start = State {
            declared: self.state.declared.clone(),
            ..State::new(stack, self.state.context.clone())
        };
        let mut walk = Walk::new(self.resolver, start, false);
        walk.spot = self.spot;
        if kind.counter == Counter::Indices {
            walk.state.stack.push(Abstract::of(Types::INT));
        }
        let mut round = Round { bodies: Vec::new(), ends: Vec::new() };
        for (code, exit) in codes.iter().zip(kind.exits) {
            let walked = walk.string(code, walk.state.guarded(), false)?;
            if walked.state.is_reachable() && walked.state.context != self.state.context {
                return Err(Reason::UnbalancedState);
            }
            walk.state = walked.state;
            walk.take(exit.iter().len());
            round.bodies.push(walked.body);
            round.ends.push(walk.state.stack.clone());
        }
        Ok(round)
    }

    /// Replaces the `values` that a round takes with what lies there when the loop has ended.
    fn leave_loop(&mut self, kind: LoopKind, round: &Round, values: Vec<Abstract>) {
        let (stack, end) = (&mut self.state.stack, &round.end().entries);
        (0..values.len()).for_each(|_| drop(stack.pop()));
        if height(end).1 > values.len() {
            stack.push_gap(Gap {
                most: Gap::UNBOUNDED,
                types: end.iter().map(Entry::types).collect(),
            });
        }
        let left = match kind.exits {
            [Some(_), _] => round.ends[0].entries.clone(),
            _ => values.into_iter().rev().map(Entry::Value).collect(),
        };
        for entry in left {
            stack.push_entry(match entry {
                Entry::Value(value) => {
                    Entry::Value(Abstract { is_outer: true, ..value.detached() })
                }
                gap => gap,
            });
        }
    }
}
