//! Loops whose code works on the stack as it is.
//!
//! An iteration is walked with the types that it finds on the stack, and again with those that it leaves
//! there too, until they no longer change.

use forthic_runtime::machine::builtin::{Counter, LoopKind, Word};
use forthic_runtime::value::Types;
use forthic_runtime::{Text, words};

use super::state::State;
use super::walk::Walk;
use crate::tree::{Abstract, Body, Entry, Gap, Loop, Needs, Reason, Stack, StepKind, height};

/// Walks of an iteration before the types that still change are taken as any.
const WALKS_FOR_TYPES: usize = 2;

struct Iteration {
    bodies: Vec<Body>,
    /// The stack after each body, without the truth that it gives.
    ends: Vec<Stack>,
}

impl Iteration {
    fn end(&self) -> &Stack {
        &self.ends[self.ends.len() - 1]
    }
}

impl Walk<'_> {
    pub(super) fn run_loop(&mut self, word: &'static Word, kind: LoopKind, arguments: &[Abstract]) {
        if let Err(reason) = self.try_loop(kind, arguments) {
            self.leave_to_interpreter(Some(word), reason);
        }
    }

    fn try_loop(&mut self, kind: LoopKind, arguments: &[Abstract]) -> Result<(), Reason> {
        let (counted, codes) = arguments.split_at(kind.counter.inputs());
        let codes =
            codes.iter().map(|code| self.known_code(code)).collect::<Result<Vec<_>, _>>()?;
        let (mut iteration, values) = self.fixed_point(kind, &codes)?;
        let needs: Vec<_> = iteration.ends.iter().map(|end| end.needs).collect();
        let is_typed = values.iter().flatten().any(Abstract::is_typed);
        if values.is_none() {
            iteration = self.iteration(kind, &codes, Stack::unknown())?;
        }
        let all_needs = needs[needs.len() - 1];
        let reaches_below = self.state.stack.shortfall(all_needs.likely.count) > 0;
        let is_entered = self.is_entered(kind.counter, counted, reaches_below);
        // The loop may end after the first body that gives a truth.
        let until_exit =
            kind.exits.iter().position(Option::is_some).map_or(needs.len(), |index| index + 1);
        let certain_bodies = if is_entered == Some(true) { until_exit } else { 0 };
        if is_entered != Some(false) {
            let certain = needs[..certain_bodies].last().map(|needs| needs.certain);
            self.require(Needs { certain: certain.unwrap_or_default(), ..all_needs });
        }

        let takes = values.as_ref().map(Vec::len);
        let has_marks =
            |end: &Stack| end.entries.iter().any(|entry| entry.types().contains(Types::MARK));
        let is_steady = takes.is_some_and(|takes| {
            iteration.ends.iter().all(|end| !has_marks(end) && height(&end.entries).0 >= takes)
        });
        match values {
            Some(values) => self.leave_loop(kind, &iteration, values),
            None => self.state.stack.forget(),
        }
        let repeated =
            Loop { kind, bodies: iteration.bodies, takes, is_steady, certain_bodies, is_typed };
        self.include(&repeated.side_effects());
        self.discard(codes.len());
        self.step(StepKind::Loop(Box::new(repeated)));
        Ok(())
    }

    /// Whether the loop runs at least once, if that is known. A caller's constants are consulted
    /// only if the answer decides what is needed from that caller.
    fn is_entered(
        &mut self,
        counter: Counter,
        counted: &[Abstract],
        reaches_below: bool,
    ) -> Option<bool> {
        let constants: Vec<_> =
            counted.iter().map(Abstract::any_constant).collect::<Option<_>>()?;
        let is_callers = counted.iter().any(|value| value.parameter.is_some());
        if is_callers && !reaches_below {
            return None;
        }
        self.demands.extend(counted.iter().filter_map(|value| value.parameter));
        match counter {
            Counter::Times => words::iterations(constants[0]).ok().map(|all| !all.is_empty()),
            Counter::Indices => {
                match words::standard::indices(constants[0], constants[1], constants[2]) {
                    Ok(mut indices) => Some(indices.next().is_some()),
                    Err(_) if is_callers => Some(false),
                    Err(error) => {
                        self.report_failure(&error, false);
                        Some(false)
                    }
                }
            }
            Counter::Endless => Some(true),
        }
    }

    /// An iteration that stands for all, and the values that it takes, top first. There are none if it
    /// may put back fewer, and then it is only the first iteration.
    fn fixed_point(
        &mut self,
        kind: LoopKind,
        codes: &[Text],
    ) -> Result<(Iteration, Option<Vec<Abstract>>), Reason> {
        let mut values: Vec<_> =
            self.state.stack.visible().map(|value| value.types_only()).collect();
        for walks in 1.. {
            let mut iteration = self.iteration(kind, codes, Stack::above(values.clone()))?;
            let takes = iteration.end().pulled;
            if !iteration.ends.iter().all(Stack::has_floor)
                || takes > values.len()
                || height(&iteration.end().entries).0 < takes
            {
                return Ok((iteration, None));
            }
            let mut is_fixed = true;
            for (value, next) in values.iter_mut().zip(iteration.end().visible()).take(takes) {
                let mut joined = value.join(&next).types_only();
                if walks > WALKS_FOR_TYPES && joined != *value {
                    joined = Abstract::of(Types::ANY | joined.types);
                }
                is_fixed &= std::mem::replace(value, joined.clone()) == joined;
            }
            if is_fixed {
                iteration.ends.iter_mut().for_each(|end| end.reach(takes));
                values.truncate(takes);
                return Ok((iteration, Some(values)));
            }
        }
        unreachable!("types only grow")
    }

    fn iteration(
        &mut self,
        kind: LoopKind,
        codes: &[Text],
        stack: Stack,
    ) -> Result<Iteration, Reason> {
        let start = State {
            declared: self.state.declared.clone(),
            ..State::new(stack, self.state.context.clone())
        };
        let mut walk = Walk::new(self.resolver, start, false);
        walk.at = self.at;
        if kind.counter == Counter::Indices {
            walk.state.stack.push(Abstract::of(Types::INT));
        }
        let mut iteration = Iteration { bodies: Vec::new(), ends: Vec::new() };
        for (code, exit) in codes.iter().zip(kind.exits) {
            let walked = walk.string(code, walk.state.clone().guarded())?;
            if walked.state.is_reachable() && walked.state.context != self.state.context {
                return Err(Reason::UnbalancedState);
            }
            walk.state = walked.state;
            walk.take(exit.iter().len());
            iteration.bodies.push(walked.body);
            iteration.ends.push(walk.state.stack.clone());
        }
        Ok(iteration)
    }

    /// Replaces the `values` that an iteration takes with what lies there when the loop has ended.
    fn leave_loop(&mut self, kind: LoopKind, iteration: &Iteration, values: Vec<Abstract>) {
        let (stack, end) = (&mut self.state.stack, &iteration.end().entries);
        (0..values.len()).for_each(|_| drop(stack.pop()));
        if height(end).1 > values.len() {
            stack.push_gap(Gap {
                most: Gap::UNBOUNDED,
                types: end.iter().map(Entry::types).collect(),
            });
        }
        let left = match kind.exits {
            [Some(_), _] => iteration.ends[0].entries.clone(),
            _ => values.into_iter().rev().map(Entry::Value).collect(),
        };
        for mut entry in left {
            if let Entry::Value(value) = &mut entry {
                value.is_outer = true;
            }
            stack.push_entry(entry.detached());
        }
    }
}
