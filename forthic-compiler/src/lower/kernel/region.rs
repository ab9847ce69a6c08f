//! Finds the stretches of general code that are worth a guess.
//!
//! A guess that gives up has wasted its time, so each holds at most one loop or recursion, and ends
//! with it.

use std::collections::BTreeMap;

use super::{Kernel, LARGEST, Refusal, Work, names_a_variable};
use crate::ir::{
    Access, Argument, Block, Function, FunctionId, FunctionKind, Local, LocalInfo, Operand,
    Operation, Repr, Selector, Statement,
};
use crate::lower::Frame;
use crate::tree::{InstanceId, SourceSpan, Step, StepKind};

/// With fewer operations and no loop, general code is as fast.
const LEAST_ARITHMETIC: usize = 4;
const MOST_FROM_STACK: usize = 3;
/// Each attempt copies the held values, which must not make a long literal take quadratic time.
const MOST_HELD: usize = 32;

/// A guess for the first `steps` of a body.
struct Guess {
    steps: usize,
    id: FunctionId,
    arguments: Vec<Argument>,
    /// The stack afterwards. `Err` is the next result of the function, in that repr.
    held: Vec<Result<Operand, Repr>>,
    from_stack: usize,
}

/// A place where a guess could end.
struct End {
    steps: usize,
    statements: usize,
    held: Vec<Operand>,
    work: Work,
}

impl Kernel<'_, '_> {
    /// The best end among `steps`, how many of them were looked at, and whether more values might help.
    fn scan(&mut self, steps: &[Step], may_recurse: bool) -> (Option<End>, usize, bool) {
        let (mut rest, mut end, mut size) = (steps, None, 0);
        while let Some(step) = rest.first() {
            let (done, before) = (steps.len() - rest.len(), self.work);
            let written = self.code.statements.len();
            if let Err(refusal) = self.next_step(&mut rest) {
                return (end, done, refusal == Refusal::Starved);
            }
            size += self.code.statements[written..].iter().map(Statement::size).sum::<usize>();
            if size > LARGEST {
                return (end, done, false);
            }
            let is_last = self.work.unbounded > 0;
            // A call or a branch with a loop inside makes its own guess, closer to that loop.
            let is_loop = match step.kind {
                StepKind::Call(id) => self.lowerer.program.instance(id).is_recursive,
                ref other => matches!(other, StepKind::Word(_) | StepKind::Loop(_)),
            };
            let pays = match is_last {
                true => is_loop && self.work.gains > 0 && (may_recurse || !self.work.recurses),
                false => {
                    self.work.arithmetic >= LEAST_ARITHMETIC
                        && self.work.arithmetic > before.arithmetic
                }
            };
            if pays {
                let (statements, held) = (self.code.statements.len(), self.code.held.clone());
                end = Some(End {
                    steps: steps.len() - rest.len(),
                    statements,
                    held,
                    work: self.work,
                });
            }
            if is_last {
                return (end, done + 1, false);
            }
        }
        (end, steps.len(), false)
    }

    /// `operand` of the general code, with parameters in place of its locals.
    fn import(
        &mut self,
        operand: &Operand,
        locals: &[LocalInfo],
        parameters: &mut BTreeMap<Local, Local>,
    ) -> Operand {
        match operand {
            Operand::Local(local) => {
                let parameter = || self.code.local(locals[local.0].repr.borrowed(), "input");
                Operand::Local(*parameters.entry(*local).or_insert_with(parameter))
            }
            Operand::View(view, parts) => Operand::View(
                *view,
                Box::new(parts.each_ref().map(|part| self.import(part, locals, parameters))),
            ),
            other => other.clone(),
        }
    }

    /// The variables that `body` and its kernels use.
    fn access(&self, body: &Block, work: Work) -> Access {
        let mut variables: BTreeMap<_, _> = body
            .all_operands()
            .flat_map(Operand::variables)
            .map(|variable| (variable, false))
            .collect();
        let mut recurses = work.recurses;
        for statement in body.all_statements() {
            if let Operation::Store(variable, _) = statement.operation {
                variables.insert(variable, true);
            }
            let callee =
                statement.operation.callee().and_then(|id| self.lowerer.functions[id.0].as_ref());
            if let Some(Function { kind: FunctionKind::Kernel { access, .. }, .. }) = callee {
                access.variables.iter().for_each(|&(variable, is_set)| {
                    *variables.entry(variable).or_default() |= is_set
                });
                recurses |= access.recurses;
            }
        }
        Access { variables: variables.into_iter().collect(), recurses }
    }
}

impl Frame<'_, '_> {
    pub(in crate::lower) fn steps_with_guesses(&mut self, mut steps: &[Step]) {
        while !steps.is_empty() {
            let (guess, seen) = self.best_guess(steps);
            let (first, rest) = steps.split_at(guess.as_ref().map_or(0, |guess| guess.steps));
            if guess.is_some() {
                self.run_with(guess, |frame| frame.steps(first));
                steps = rest;
                continue;
            }
            let left = steps.len() - seen.max(1);
            while steps.len() > left {
                self.next_step(&mut steps);
            }
        }
    }

    /// A call from dynamic code, which has no body around it to make the guess in.
    pub(in crate::lower) fn call_or_guess(&mut self, id: InstanceId) {
        let guess =
            self.best_guess(&[Step { kind: StepKind::Call(id), at: SourceSpan::default() }]).0;
        self.run_with(guess, |frame| frame.call(id));
    }

    fn run_with(&mut self, guess: Option<Guess>, general: impl FnOnce(&mut Self)) {
        let Some(guess) = guess else { return general(self) };
        let mut results = Vec::new();
        let mut result = |repr| {
            results.push(self.code.local(repr, "guessed"));
            Operand::Local(results[results.len() - 1])
        };
        let success = Block {
            statements: Vec::new(),
            results: guess.held.into_iter().map(|held| held.unwrap_or_else(&mut result)).collect(),
        };
        let fallback = self.arm(general);
        self.touches_stack |= guess.from_stack > 0;
        self.choose(Selector::Guess(guess.id, guess.arguments, results), vec![success, fallback]);
    }

    /// A guess that starts with `steps`, or else how many of them start none.
    fn best_guess(&mut self, steps: &[Step]) -> (Option<Guess>, usize) {
        if self.code.held.len() > MOST_HELD {
            return (None, 0);
        }
        let mut seen = None;
        for from_stack in 0..=MOST_FROM_STACK {
            let (guess, looked_at, is_starved) = self.guess(steps, from_stack);
            let seen = *seen.get_or_insert(looked_at);
            if guess.is_some() || !is_starved {
                return (guess, seen.max(looked_at));
            }
        }
        (None, seen.unwrap_or(0))
    }

    fn guess(&mut self, steps: &[Step], from_stack: usize) -> (Option<Guess>, usize, bool) {
        let program = self.lowerer.program;
        // Once a recursion has given up, guessing again at each level would take quadratic time.
        let may_recurse = !self.instance.is_some_and(|id| {
            program.instance(id).is_recursive && self.lowerer.kernels.instances.contains(&id)
        });
        let mut kernel = Kernel::new(self.lowerer);
        let mut parameters = BTreeMap::new();
        let peeked: Vec<Local> =
            (0..from_stack).map(|_| kernel.code.local(Repr::Borrowed, "input")).collect();
        let imported: Vec<Operand> = self
            .code
            .held
            .iter()
            .map(|held| kernel.import(held, &self.code.locals, &mut parameters))
            .collect();
        kernel.code.held =
            peeked.iter().copied().map(Operand::Local).chain(imported.iter().cloned()).collect();
        let (end, seen, is_starved) = kernel.scan(steps, may_recurse);
        let Some(end) = end else { return (None, seen, is_starved) };

        kernel.code.statements.truncate(end.statements);
        let mut body =
            Block { statements: std::mem::take(&mut kernel.code.statements), results: Vec::new() };
        let mut outcome = |operand: Operand| match imported.iter().position(|own| *own == operand) {
            Some(index) => Ok(self.code.held[index].clone()),
            None if operand.as_constant().is_some() => Ok(operand),
            None => {
                let repr = kernel.code.repr(&operand).owned();
                body.results.push(operand);
                Err(if repr == Repr::Number { Repr::Value } else { repr })
            }
        };
        let held: Vec<_> = end.held.into_iter().map(&mut outcome).collect();
        if names_a_variable(body.all_operands()) {
            return (None, seen, false);
        }
        let used = body.used_locals();
        parameters.retain(|_, parameter| used.contains(parameter));
        let arguments = parameters
            .iter()
            .map(|(&local, own)| {
                Argument::Read(Operand::Local(local), kernel.code.locals[own.0].repr)
            })
            .collect();
        let function = Function {
            definition: self.instance.map(|id| program.instance(id).definition),
            kind: FunctionKind::Guess {
                access: kernel.access(&body, end.work),
                from_stack: peeked,
                uses_numbers: end.work.arithmetic > 0 || end.work.recurses,
            },
            locals: kernel.code.locals,
            parameters: parameters.into_values().collect(),
            results: held.iter().filter_map(|held| held.as_ref().err().copied()).collect(),
            body,
        };
        let reserved = self.lowerer.reserve();
        let id = self.lowerer.finish(reserved, function, false);
        (Some(Guess { steps: end.steps, id, arguments, held, from_stack }), seen, false)
    }
}
