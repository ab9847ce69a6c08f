//! Lowers pure code a second time, on the guess that its arithmetic is on numbers.
//!
//! Such code has no Vm and no errors. It gives up instead, and the general code then runs from the
//! same start, which makes every result and every error exactly the interpreter's.

mod calls;
mod loops;
mod numbers;
mod pipelines;
mod region;

use std::collections::BTreeMap;
use std::ops::AddAssign;

use forthic_runtime::Value;
use forthic_runtime::limits::with_stack;
use forthic_runtime::machine::builtin::{Arithmetic, Role, VmAccess, Word};
use forthic_runtime::machine::dictionary::VariableId;
use forthic_runtime::value::Types;

pub(super) use self::calls::Kernels;
use super::Lowerer;
use super::builder::{Builder, common_height};
use super::stack::MOST_HELD;
use super::steps::may_be_folded_away;
use crate::ir::{DictionaryUse, Expectation, Operand, Operation, Repr, Selector};
use crate::tree::{Body, Declaration, InstanceId, SideEffects, Step, StepKind, WordCall};

/// Guesses and kernels cannot be split, so this bounds the statements in one.
const LARGEST: usize = 400;

/// Why code cannot be part of a guess.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Refusal {
    /// It needs more values than are held.
    Starved,
    Unsupported,
}

type Lowered<T = ()> = Result<T, Refusal>;

fn require(condition: bool) -> Lowered {
    if condition { Ok(()) } else { Err(Refusal::Unsupported) }
}

/// What a piece of code does, for judging whether a guess is worth making.
#[derive(Clone, Copy, Default)]
struct Work {
    /// Operations on bare numbers.
    arithmetic: usize,
    /// Loops, recursions, and words whose time depends on their input.
    unbounded: usize,
    /// Loops and recursions that are much faster here than in general code.
    gains: usize,
    recurses: bool,
    /// Whether small values can keep it busy for ever, or make it fill the memory.
    may_run_away: bool,
}

impl AddAssign for Work {
    fn add_assign(&mut self, other: Self) {
        self.arithmetic = self.arithmetic.saturating_add(other.arithmetic);
        self.unbounded = self.unbounded.saturating_add(other.unbounded);
        self.gains = self.gains.saturating_add(other.gains);
        self.recurses |= other.recurses;
        self.may_run_away |= other.may_run_away;
    }
}

struct Kernel<'l, 'p> {
    lowerer: &'l mut Lowerer<'p>,
    code: Builder,
    /// The scalars that variables are known to hold, which saves reading them back.
    stored: BTreeMap<VariableId, Operand>,
    work: Work,
    /// A small recursive instance whose own calls are to be written out once.
    unrolled: Option<InstanceId>,
}

impl<'l, 'p> Kernel<'l, 'p> {
    fn new(lowerer: &'l mut Lowerer<'p>) -> Self {
        Self {
            lowerer,
            code: Builder::default(),
            stored: BTreeMap::new(),
            work: Work::default(),
            unrolled: None,
        }
    }

    fn steps(&mut self, mut steps: &[Step]) -> Lowered {
        while !steps.is_empty() {
            with_stack(|| self.next_step(&mut steps))?;
        }
        Ok(())
    }

    /// Lowers the first of `steps`, and any that fuse with it.
    fn next_step(&mut self, steps: &mut &[Step]) -> Lowered {
        let Some(step) = steps.split_off_first() else { return Ok(()) };
        require(self.code.statements.len() <= LARGEST)?;
        require(self.code.held.len() <= MOST_HELD || may_be_folded_away(step))?;
        match &step.kind {
            StepKind::Push(value) => self.code.held.push(Operand::constant(value.clone())),
            StepKind::Discard(count) => self.shuffle(*count, &[])?,
            StepKind::Shuffle { word: Word { role: Role::Shuffle(order), .. }, inputs } => {
                self.shuffle(*inputs, order)?
            }
            StepKind::CloseArray => self.code.close_array().ok_or(Refusal::Unsupported)?,
            StepKind::CloseRecord => self.code.close_record().ok_or(Refusal::Unsupported)?,
            StepKind::Word(call) if call.bodies.is_empty() => self.word(call)?,
            StepKind::Word(call) => self.pipeline(call, steps)?,
            StepKind::Fetch(variable) => self.fetch(*variable),
            StepKind::Store { variable, leaves } => self.store(*variable, *leaves)?,
            StepKind::Call(instance) => self.call(*instance)?,
            StepKind::Inline(body) => self.steps(&body.steps)?,
            StepKind::Loop(cycle) => self.cycle(cycle)?,
            StepKind::Aside(count, body) => {
                self.materialise(&body.side_effects);
                let aside = self.take(*count)?;
                self.steps(&body.steps)?;
                self.code.held.extend(aside);
            }
            StepKind::Let(variables, body) => self.with_variables(variables, body)?,
            StepKind::Pack(count) => {
                let items = self.take(*count)?;
                self.code.hold(Operation::Array(items), Repr::Value, "array");
            }
            StepKind::Require(variable) => {
                self.code.run(Operation::Expect(Operand::Variable(*variable), Expectation::Made))
            }
            StepKind::Branch { arms, .. } => {
                let condition = self.take(1)?.remove(0);
                self.alternatives(Selector::Truth(condition), arms.iter().map(Some).collect())?;
            }
            StepKind::Switch(switch) => {
                let code = self.take(1)?.remove(0);
                let (selector, arms) = self.code.cases(code, switch);
                self.alternatives(selector, arms)?;
            }
            StepKind::Declare(
                Declaration::Variable(_) | Declaration::OpenModule(_) | Declaration::CloseModule,
            ) => {
                require(self.lowerer.dictionary == DictionaryUse::None)?;
            }
            StepKind::Finding(_) | StepKind::Unreached(_) => {}
            _ => return Err(Refusal::Unsupported),
        }
        Ok(())
    }

    fn need(&self, count: usize) -> Lowered {
        if self.code.held.len() < count {
            return Err(Refusal::Starved);
        }
        require(self.code.available(count) == count)
    }

    fn take(&mut self, count: usize) -> Lowered<Vec<Operand>> {
        self.need(count).map(|()| self.code.pop_held(count))
    }

    fn shuffle(&mut self, inputs: usize, order: &[usize]) -> Lowered {
        if self.code.shuffle(inputs, order) { Ok(()) } else { Err(Refusal::Starved) }
    }

    fn materialise(&mut self, side_effects: &SideEffects) {
        self.code.materialise(side_effects);
        self.stored.retain(|&variable, _| !side_effects.writes.contains(variable));
    }

    fn fetch(&mut self, variable: VariableId) {
        self.code
            .held
            .push(self.stored.get(&variable).cloned().unwrap_or(Operand::Variable(variable)));
    }

    fn store(&mut self, variable: VariableId, leaves: Option<usize>) -> Lowered {
        self.need(2)?;
        self.materialise(&SideEffects::writing(variable));
        let operands = self.code.pop_held(2);
        self.set(variable, operands[0].clone());
        match leaves {
            Some(0) => self.fetch(variable),
            _ => self.code.held.extend(leaves.map(|index| operands[index].clone())),
        }
        Ok(())
    }

    fn set(&mut self, variable: VariableId, value: Operand) {
        self.stored.remove(&variable);
        if self.code.repr(&value).is_scalar() {
            self.stored.insert(variable, value.clone());
        }
        self.code.run(Operation::Store(variable, value));
    }

    /// A guess cannot fail half way, so locals can keep the earlier values.
    fn with_variables(&mut self, variables: &[VariableId], body: &Body) -> Lowered {
        let side_effects = SideEffects::writing_all(variables);
        self.materialise(&side_effects);
        let mut earlier = Vec::new();
        for (&variable, value) in variables.iter().zip(self.take(variables.len())?) {
            if self.lowerer.program.dialect().rules().tells_unset_variables {
                self.code.run(Operation::Expect(Operand::Variable(variable), Expectation::Made));
            }
            earlier.push((
                variable,
                self.code.define(
                    Operation::Copy(Operand::Variable(variable)),
                    Repr::Value,
                    "earlier",
                ),
            ));
            self.set(variable, value);
        }
        self.steps(&body.steps)?;
        self.materialise(&side_effects);
        earlier.into_iter().rev().for_each(|(variable, value)| self.set(variable, value));
        Ok(())
    }

    fn word(&mut self, call: &WordCall) -> Lowered {
        let (word, types) = self.guess_form(call)?;
        self.need(types.len())?;
        if self.on_numbers(word, types) {
            return Ok(());
        }
        // A guess only borrows its input, so each update would copy it.
        require(word.is_pure && word.function.vm == VmAccess::None && !word.updates())?;
        let operands = self.code.pop_held(types.len());
        if word.role == Role::Choose {
            self.code.pick(&operands, Repr::join);
            return Ok(());
        }
        let is_quick = matches!(
            word.role,
            Role::Field | Role::Default | Role::Logic(_) | Role::Comparison(_) | Role::Length
        );
        self.work.unbounded += usize::from(
            !is_quick && !operands.iter().all(|operand| self.code.repr(operand).is_scalar()),
        );
        self.work.may_run_away |= !is_quick && is_sized_by_number(call, word, types, &operands);
        self.code.word(word, operands, Vec::new(), call.options.as_ref());
        Ok(())
    }

    fn alternatives(&mut self, selector: Selector, bodies: Vec<Option<&Body>>) -> Lowered {
        let mut arms = Vec::new();
        for body in &bodies {
            let (outer, stored) = (self.code.begin_block(), self.stored.clone());
            let lowered = body.map_or(Ok(()), |body| self.steps(&body.steps));
            arms.push(self.code.end_block(outer));
            self.stored = stored;
            lowered?;
        }
        let height = common_height(&arms);
        require(arms.iter().all(|arm| arm.results.len() == height))?;
        self.code.choose(selector, arms, Repr::join);
        self.stored.retain(|&variable, _| {
            !bodies.iter().flatten().any(|body| body.side_effects.writes.contains(variable))
        });
        Ok(())
    }
}

/// Whether a number may say how large a value `word` makes, as with `INTEGERS` or `*` on a string.
fn is_sized_by_number(call: &WordCall, word: &Word, types: &[Types], operands: &[Operand]) -> bool {
    const SMALL: u64 = 100;
    let effect = word.stack_effect();
    let has_size = Types::STRING | Types::ARRAY | Types::RECORD | Types::BIG;
    let may_be_large = |index: usize| {
        (effect.inputs[index].types & types[index]).intersects(Types::NUMBER)
            && !matches!(operands[index].as_constant(), Some(Value::Int(int)) if int.unsigned_abs() <= SMALL)
    };
    // A word with one argument only converts it, unless that is an array of factors.
    let takes_size = call.word.role == Role::Arithmetic(Arithmetic::Multiply)
        || (operands.len() > 1 && (0..operands.len()).any(may_be_large));
    takes_size && effect.outputs.iter().any(|output| output.types.intersects(has_size))
}

/// Whether `operands` hold what a variable's name pushes, which only the Vm can make.
fn names_a_variable<'a>(operands: impl Iterator<Item = &'a Operand>) -> bool {
    operands
        .flat_map(Operand::leaves)
        .any(|leaf| matches!(leaf.as_constant(), Some(Value::Variable(_))))
}
