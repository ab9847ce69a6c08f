//! Code that a word runs any number of times: the bodies of `MAP`, `SORT`, memos and the like.

use forthic_runtime::dictionary::{DefinitionId, MemoUse, VariableId};
use forthic_runtime::value::Types;
use forthic_runtime::word::{Options, Pass, Role, Word};
use forthic_runtime::{Text, Value};

use super::stack::{Entry, Floor, Gap, Stack, height};
use super::state::State;
use super::value::Abstract;
use super::walk::{Walk, Walked};
use crate::check::Problem;
use crate::tree::{Body, Origin, Reason, Spot, StepKind, TextId};

/// The most values that a loop of known length is followed through one by one.
const MOST_UNROLLED: usize = 64;

/// A body, with its results taken off its stack.
pub(super) struct Closure {
    pub body: Body,
    pub results: Vec<Abstract>,
    /// How many values it takes from below its arguments.
    takes: usize,
    /// How many of those every path needs, and the word that needs them.
    needs: (usize, Spot),
    /// What it leaves in their place, or `None` if that is not known.
    leaves: Option<Vec<Entry>>,
}

/// How often a closure runs.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Runs {
    Exactly(usize),
    /// Any number of times, and a fault in it is the program's.
    Often,
    /// Perhaps never, or with its faults caught.
    Perhaps,
}

impl Walk<'_> {
    /// The state in which a closure starts, given its arguments, deepest first.
    fn closure_start(&self, arguments: &[Abstract]) -> State {
        let stack = Stack::above(
            arguments
                .iter()
                .rev()
                .map(|value| Abstract { items: value.items, ..Abstract::of(value.types) }),
        );
        let mut start = State::new(stack, self.state.context.clone());
        start.declared.clone_from(&self.state.declared);
        for _ in arguments {
            let parameter = start.stack.parameter(start.stack.pulled);
            start.stack.pulled += 1;
            start.stack.entries.insert(0, Entry::Value(parameter));
        }
        start
    }

    fn closure_of(
        &mut self,
        walked: Walked,
        inputs: usize,
        outputs: usize,
    ) -> Result<Closure, Reason> {
        if walked.state.is_reachable() && walked.state.context != self.state.context {
            return Err(Reason::UnbalancedState);
        }
        let mut end = Walk::new(self.resolver, walked.state, false);
        end.spot = self.spot;
        let results = end.take(outputs).into_iter().map(Abstract::detached).collect();
        let stack = end.state.stack;
        let leaves = match stack.floor {
            Floor::Unknown => None,
            Floor::Unreachable => {
                Some(vec![Entry::Value(Abstract::anything()); stack.pulled - inputs])
            }
            _ => Some(stack.entries),
        };
        let needs = (stack.required.0.saturating_sub(inputs), stack.required.1);
        Ok(Closure { body: walked.body, results, takes: stack.pulled - inputs, needs, leaves })
    }

    fn closure(
        &mut self,
        code: &Text,
        arguments: &[Abstract],
        outputs: usize,
    ) -> Result<Closure, Reason> {
        let walked = self.string(code, self.closure_start(arguments), false)?;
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
                items: so_far.items,
                is_outer: true,
                ..Abstract::of(so_far.types - Types::MARK)
            };
            if (so_far.types, so_far.items) == (arguments[0].types, arguments[0].items) {
                closure.results[0] = so_far;
                return Ok(closure);
            }
            arguments[0] = so_far;
        }
    }

    /// Walks the code parameters of `word`, and gives them in order.
    pub(super) fn closures(
        &mut self,
        word: &Word,
        arguments: &[Abstract],
        options: &Options,
    ) -> Result<Vec<Closure>, Reason> {
        let mut remaining = arguments.iter();
        let mut closures = Vec::new();
        for pass in word.function.parameters {
            let argument = if pass.is_on_stack() {
                remaining.next().cloned()
            } else {
                options.comparator_code().cloned().map(Abstract::constant)
            };
            let (code, inputs, outputs) = match (*pass, argument) {
                (Pass::Code { inputs, outputs }, Some(code)) => {
                    (self.known_code(&code)?, inputs, outputs)
                }
                (Pass::Peek | Pass::Comparator, Some(code)) => (self.known_code(&code)?, 1, 1),
                _ => continue,
            };
            let given = closure_arguments(word, arguments, options, inputs);
            let accumulates = matches!(word.role, Role::Reduce | Role::Repeat);
            closures.push(if accumulates {
                self.accumulating(&code, given)?
            } else {
                self.closure(&code, &given, outputs)?
            });
        }
        // Each would have to notice what the other's dynamic code has done.
        let interferes =
            closures.len() > 1 && closures.iter().any(|closure| closure.body.effects.is_dynamic);
        if interferes { Err(Reason::UnknownCode) } else { Ok(closures) }
    }

    /// Applies to this stack what `word` does by running `closure`.
    pub(super) fn run_closure(
        &mut self,
        word: &Word,
        closure: &Closure,
        arguments: &[Abstract],
        options: &Options,
    ) {
        let length = |items: &Value| {
            items.as_array().map(<[Value]>::len).or(items.as_record().map(|record| record.len()))
        };
        let count = match word.role {
            Role::Repeat => match arguments[2].own_constant() {
                Some(Value::Int(times)) => Some(usize::try_from(*times).unwrap_or(0)),
                _ => None,
            },
            Role::OrElse => arguments[0]
                .own_constant()
                .map(|value| usize::from(value.is_null() || value.as_str() == Some(""))),
            Role::Map | Role::Select | Role::Foreach | Role::Reduce
                if options.get("depth").is_none() =>
            {
                arguments[0].own_constant().and_then(length)
            }
            _ => None,
        };
        let runs = match count {
            _ if options.is_set("push_error") || (word.role == Role::OrElse && count.is_none()) => {
                Runs::Perhaps
            }
            Some(count) if count <= MOST_UNROLLED => Runs::Exactly(count),
            _ if arguments[0].items.is_empty() && word.role != Role::Repeat => Runs::Perhaps,
            _ => Runs::Often,
        };
        let findings = self.steps.len();
        self.repeat(closure, runs);
        if let Some(leaves) = &closure.leaves
            && !matches!(word.role, Role::Foreach | Role::Repeat)
            && self.steps.len() == findings
            && let (least, most) = height(leaves)
            && !(least..=most).contains(&closure.takes)
        {
            self.report(Problem::UnevenBody {
                extra: least.cast_signed() - closure.takes.cast_signed(),
                needed_by: closure.needs.1,
            });
        }
        if word.role == Role::Repeat {
            self.leave_trail(closure, runs);
        }
    }

    /// `<REPEAT` leaves each value that it has passed to its code.
    fn leave_trail(&mut self, closure: &Closure, runs: Runs) {
        let value = &closure.results[0];
        match runs {
            _ if closure.takes > 0 => self.state.stack.forget(),
            Runs::Exactly(count) if closure.leaves == Some(Vec::new()) => {
                (0..count).for_each(|_| self.state.stack.push(value.clone()))
            }
            _ => {
                let left: Types = closure.leaves.iter().flatten().map(Entry::types).collect();
                if left.is_empty() {
                    self.state.stack.push_gap(Gap { most: Gap::UNBOUNDED, types: value.types });
                } else {
                    self.state.stack.forget();
                }
            }
        }
    }

    fn repeat(&mut self, closure: &Closure, runs: Runs) {
        self.include(&closure.body.effects);
        if runs != Runs::Perhaps && runs != Runs::Exactly(0) {
            self.need(closure.needs.0, closure.needs.1);
        }
        let Some(leaves) = &closure.leaves else { return self.state.stack.forget() };
        let left = |entry: &Entry| match entry {
            Entry::Value(value) => Entry::Value(value.clone().detached()),
            gap => gap.clone(),
        };
        if let Runs::Exactly(count) = runs {
            for _ in 0..count {
                self.need(closure.needs.0, closure.needs.1);
                (0..closure.takes).for_each(|_| drop(self.state.stack.pop()));
                leaves.iter().for_each(|entry| self.state.stack.push_entry(left(entry)));
            }
            return;
        }
        let stack = &mut self.state.stack;
        let taken: Types = (0..closure.takes).map(|_| stack.pop().types).collect();
        let types = taken | leaves.iter().map(Entry::types).collect::<Types>();
        let (least, most) = height(leaves);
        if least < closure.takes {
            return stack.forget();
        }
        stack.push_gap(Gap { most: if most > closure.takes { Gap::UNBOUNDED } else { 0 }, types });
        (0..closure.takes)
            .for_each(|_| stack.push(Abstract { is_outer: true, ..Abstract::of(types) }));
    }

    pub(super) fn memo(&mut self, definition: DefinitionId, cell: VariableId, usage: MemoUse) {
        let start = self.closure_start(&[]);
        let mut walk = Walk::new(self.resolver, start, false);
        walk.spot = self.spot;
        walk.call(definition);
        let is_compiled = matches!(walk.steps[0].kind, StepKind::Call(_));
        let walked = walk.finish(Origin::Text(TextId::default()));
        let Some(closure) = self.closure_of(walked, 0, 1).ok().filter(|_| is_compiled) else {
            return self.leave_to_interpreter(None, Reason::UnbalancedState);
        };
        let is_first_use =
            self.resolver.used_memos.insert(cell) && self.is_top_level && !self.effects.is_dynamic;
        let is_run = usage != MemoUse::Get || is_first_use;
        if is_run {
            self.need(closure.needs.0, closure.needs.1);
        }
        self.repeat(&closure, if usage == MemoUse::Get { Runs::Perhaps } else { Runs::Exactly(1) });
        self.step(StepKind::Memo { cell, usage, body: Box::new(closure.body) });
        if usage != MemoUse::Refresh {
            self.state.stack.push(Abstract::of(Types::ANY));
        }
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
        if options.get("depth").is_some() { any.clone() } else { Abstract::of(arguments[0].items) }
    };
    let given = match word.role {
        Role::Map | Role::Select | Role::Foreach => vec![item()],
        Role::Reduce => vec![arguments[1].clone(), item()],
        Role::Repeat => vec![arguments[0].clone()],
        _ => vec![any.clone(); count],
    };
    let takes_key = word.options.contains(&"with_key") && options.is_set("with_key");
    let is_array = arguments[0].types == Types::ARRAY && options.get("depth").is_none();
    let key =
        Abstract::of(if is_array { Types::INT } else { Types::ANY - Types::ARRAY - Types::RECORD });
    takes_key.then_some(key).into_iter().chain(given).collect()
}
