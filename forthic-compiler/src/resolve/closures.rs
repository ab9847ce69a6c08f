//! Code that a word runs any number of times: the bodies of `MAP`, `SORT`, memos and the like.

use forthic_runtime::Text;
use forthic_runtime::machine::builtin::{Options, PassMode, Role, Word};
use forthic_runtime::value::Types;

use super::state::{Flags, State};
use super::walk::{Walk, Walked};
use crate::tree::{Abstract, Body, Entry, Floor, Needs, Reason, Stack, StepKind, catches};

/// A body, with its results taken off its stack.
pub(super) struct Closure {
    pub body: Body,
    pub results: Vec<Abstract>,
    /// How many values it takes from below its arguments.
    pub takes: usize,
    /// How many of those every path needs.
    pub needs: Needs,
    /// What it leaves in their place, or `None` if that is not known.
    pub leaves: Option<Vec<Entry>>,
    /// False if it always fails.
    pub returns: bool,
    /// Whether anything is known about the types of its arguments.
    pub is_typed: bool,
}

impl Closure {
    /// Changes `stack` as one run does.
    pub fn apply(&self, stack: &mut Stack) {
        let Some(leaves) = &self.leaves else { return stack.forget() };
        (0..self.takes).for_each(|_| drop(stack.pop()));
        leaves.iter().for_each(|entry| stack.push_entry(entry.clone().detached()));
    }
}

impl Walk<'_> {
    /// The state in which a closure starts, given its arguments, deepest first.
    pub(super) fn closure_start(&self, arguments: &[Abstract]) -> State {
        let stack = Stack::above(arguments.iter().rev().map(Abstract::types_only));
        let mut start = State::new(stack, self.state.context.clone());
        start.declared.clone_from(&self.state.declared);
        for _ in arguments {
            let parameter = start.stack.parameter(start.stack.pulled);
            start.stack.pulled += 1;
            start.stack.entries.insert(0, Entry::Value(parameter));
        }
        start
    }

    pub(super) fn closure_of(
        &mut self,
        walked: Walked,
        inputs: usize,
        outputs: usize,
    ) -> Result<Closure, Reason> {
        if walked.state.is_reachable() && walked.state.context != self.state.context {
            return Err(Reason::UnbalancedState);
        }
        let mut end = Walk::new(self.resolver, walked.state, false);
        end.at = self.at;
        let results = end.take(outputs).into_iter().map(Abstract::detached).collect();
        let stack = end.state.stack;
        let returns = stack.floor != Floor::Unreachable;
        let leaves = match stack.floor {
            Floor::Unknown => None,
            Floor::Unreachable => {
                Some(vec![Entry::Value(Abstract::anything()); stack.pulled - inputs])
            }
            Floor::Caller | Floor::Bottom(_) => Some(stack.entries),
        };
        Ok(Closure {
            body: walked.body,
            results,
            takes: stack.pulled - inputs,
            needs: stack.needs.beyond(inputs),
            is_typed: stack.below.iter().any(Abstract::is_typed),
            leaves,
            returns,
        })
    }

    fn closure(
        &mut self,
        code: &Text,
        arguments: &[Abstract],
        outputs: usize,
    ) -> Result<Closure, Reason> {
        let walked = self.string(code, self.closure_start(arguments))?;
        self.closure_of(walked, arguments.len(), outputs)
    }

    /// Walks a body whose first argument is its own last result.
    fn accumulating(
        &mut self,
        code: &Text,
        mut arguments: Vec<Abstract>,
    ) -> Result<Closure, Reason> {
        loop {
            let mut closure = self.closure(code, &arguments, 1)?;
            let so_far = arguments[0].join(&closure.results[0]);
            let so_far = Abstract {
                types: so_far.types - Types::MARK,
                is_outer: true,
                ..so_far.types_only()
            };
            if arguments[0].covers(&so_far) {
                closure.results[0] = so_far;
                return Ok(closure);
            }
            arguments[0] = so_far;
        }
    }

    /// The code that `word` makes a closure of, if that is known.
    fn code_of(&mut self, word: &Word, code: &Abstract) -> Result<Text, Reason> {
        let text = self.known_code(code)?;
        match code.types {
            Types::NULL => {
                self.resolver.dialect().code_for_null(word).map(Text::from).ok_or(Reason::Fails)
            }
            _ => Ok(text),
        }
    }

    /// Walks the code parameters of `word`, and gives them in order.
    pub(super) fn closures(
        &mut self,
        word: &Word,
        arguments: &[Abstract],
        options: &Options,
    ) -> Result<Vec<Closure>, Reason> {
        // An error clears the waiting flags, so only running tells whether they are still there.
        let goes_on_after_error = word.role == Role::Ensure || catches(word, options);
        if goes_on_after_error && self.state.context.flags != Flags::default() {
            return Err(Reason::UnbalancedState);
        }
        let mut remaining = arguments.iter();
        let mut closures = Vec::new();
        for mode in word.function.parameters {
            let argument = if mode.is_on_stack() {
                remaining.next().cloned()
            } else {
                options.comparator_code().cloned().map(Abstract::constant)
            };
            let (code, inputs, outputs) = match (*mode, argument) {
                (PassMode::Code { inputs, outputs }, Some(code)) => {
                    (self.code_of(word, &code)?, inputs, outputs)
                }
                (PassMode::Peek | PassMode::Comparator, Some(code)) => {
                    (self.code_of(word, &code)?, 1, 1)
                }
                _ => continue,
            };
            let given = closure_arguments(word, arguments, options, inputs);
            let accumulates = matches!(word.role, Role::Reduce | Role::ReduceRight | Role::Repeat);
            closures.push(if accumulates {
                self.accumulating(&code, given)?
            } else {
                self.closure(&code, &given, outputs)?
            });
        }
        // Each would have to notice what the other's dynamic code has done.
        let interferes = closures.len() > 1
            && closures.iter().any(|closure| closure.body.side_effects.is_dynamic);
        if !interferes {
            return Ok(closures);
        }
        for (index, closure) in closures.into_iter().enumerate() {
            let check = if word.role == Role::Catch && index == 0 {
                StepKind::UnreachedAndCaught
            } else {
                StepKind::Unreached
            };
            self.step(check(Box::new(closure.body)));
        }
        Err(Reason::UnknownCode)
    }
}

/// What `word` passes to its code, deepest first.
fn closure_arguments(
    word: &Word,
    arguments: &[Abstract],
    options: &Options,
    count: usize,
) -> Vec<Abstract> {
    let any = Abstract::of(Types::ANY);
    let item = || {
        if options.get("depth").is_some() { any.clone() } else { arguments[0].item() }
    };
    let given = match word.role {
        Role::Map | Role::Select | Role::Foreach => vec![item()],
        Role::Catch => vec![Abstract::of(Types::RECORD); count],
        Role::Reduce | Role::ReduceRight => vec![arguments[1].clone(), item()],
        Role::Repeat => vec![arguments[0].clone()],
        _ => vec![any.clone(); count],
    };
    let takes_key = word.options.contains(&"with_key") && options.is_set("with_key");
    let is_array = arguments[0].types == Types::ARRAY && options.get("depth").is_none();
    let key =
        Abstract::of(if is_array { Types::INT } else { Types::ANY - Types::ARRAY - Types::RECORD });
    takes_key.then_some(key).into_iter().chain(given).collect()
}
