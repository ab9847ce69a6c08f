//! What code may do, with all that it calls.

use std::ops::BitOrAssign;

use forthic_runtime::Value;
use forthic_runtime::limits::with_stack;
use forthic_runtime::machine::builtin::{Arithmetic, Role, Word};
use forthic_runtime::machine::dictionary::{MemoUse, VariableId};
use forthic_runtime::value::Types;

use super::{Tracked, VariableSet};
use crate::ir::{
    Argument, Block, FunctionKind, Module, Operand, Operation, Source, Statement, VmOperation,
    options_in,
};
use crate::tree::{catches, uses_stack};

#[derive(Clone, Copy, Default, PartialEq)]
pub struct Footprint {
    pub reads: VariableSet,
    pub writes: VariableSet,
    /// Those that are used where an error is caught, or set by a memo. Control passes there in ways
    /// that the IR does not show.
    pub pinned: VariableSet,
    pub reads_untracked: bool,
    pub writes_untracked: bool,
    /// It prints, calls the host or changes the dictionary, so it must run once and in its turn.
    pub has_effects: bool,
    /// It catches an error or makes a cell, so it cannot be part of an attempt.
    pub is_fragile: bool,
    /// It uses a memo whose value depends on when that is first asked for.
    pub has_timed_memo: bool,
    pub uses_stack: bool,
    /// Whether small values can keep it busy for ever, or make it fill the memory.
    pub may_run_away: bool,
    pub has_floats: bool,
    /// It changes the container in a variable.
    pub updates: bool,
    /// In statements, without those of recursive callees.
    pub size: usize,
}

impl BitOrAssign for Footprint {
    fn bitor_assign(&mut self, other: Self) {
        self.reads |= other.reads;
        self.writes |= other.writes;
        self.pinned |= other.pinned;
        self.reads_untracked |= other.reads_untracked;
        self.writes_untracked |= other.writes_untracked;
        self.has_effects |= other.has_effects;
        self.is_fragile |= other.is_fragile;
        self.has_timed_memo |= other.has_timed_memo;
        self.uses_stack |= other.uses_stack;
        self.may_run_away |= other.may_run_away;
        self.has_floats |= other.has_floats;
        self.updates |= other.updates;
        self.size = self.size.saturating_add(other.size);
    }
}

impl Footprint {
    pub fn sets_variables(&self) -> bool {
        self.writes != 0 || self.writes_untracked
    }
}

pub(super) fn of_functions(module: &Module, tracked: &Tracked) -> Vec<Footprint> {
    module.summaries(Footprint::default(), |function, functions| {
        let mut footprint = Reader { tracked, functions }.block(&function.body);
        // A memo that returns nothing takes its value from the stack, which may be its caller's.
        footprint.uses_stack |= function.results.is_empty()
            && matches!(function.kind, FunctionKind::Whole { memo: Some(_), .. });
        match function.kind.may_recurse() {
            true => Footprint { may_run_away: true, size: function.body.size(), ..footprint },
            false => footprint,
        }
    })
}

pub(super) struct Reader<'a> {
    pub tracked: &'a Tracked,
    pub functions: &'a [Footprint],
}

impl Reader<'_> {
    pub fn block(&self, block: &Block) -> Footprint {
        let mut all = self.operands(&block.results);
        with_stack(|| block.statements.iter().for_each(|it| all |= self.statement(it)));
        all
    }

    fn operands<'a>(&self, operands: impl IntoIterator<Item = &'a Operand>) -> Footprint {
        let mut all = Footprint::default();
        for leaf in operands.into_iter().flat_map(Operand::leaves) {
            leaf.as_variable().into_iter().for_each(|variable| self.read(variable, &mut all));
            all.has_floats |= matches!(leaf.as_constant(), Some(Value::Float(_)));
        }
        all
    }

    fn read(&self, variable: VariableId, all: &mut Footprint) {
        all.reads |= self.tracked.bit(variable);
        all.reads_untracked |= self.tracked.index(variable).is_none();
    }

    fn write(&self, variable: VariableId, all: &mut Footprint) {
        all.writes |= self.tracked.bit(variable);
        all.writes_untracked |= self.tracked.index(variable).is_none();
    }

    pub fn statement(&self, statement: &Statement) -> Footprint {
        let parts = statement.operation.parts();
        let mut inner = Footprint::default();
        parts.blocks.iter().for_each(|block| inner |= self.block(block));
        let mut all = Footprint { size: 1, ..self.operands(parts.operands) };
        all |= inner;
        match &statement.operation {
            Operation::Store(variable, _) | Operation::Bind(variable, _) => {
                self.write(*variable, &mut all)
            }
            Operation::Update(variable, word, _) => {
                self.write(*variable, &mut all);
                all.updates = true;
                all.may_run_away |= is_sized_by_number(word, &statement.operation);
            }
            Operation::Word(word, arguments) => {
                let options = options_in(arguments);
                // Two closures could not both borrow the variables.
                let goes_on_after_error = catches(word, &options)
                    || arguments.iter().filter_map(Argument::closure).nth(1).is_some();
                all.pinned |= if goes_on_after_error { inner.reads | inner.writes } else { 0 };
                all.is_fragile |= goes_on_after_error;
                all.has_effects |= word.has_effects;
                all.uses_stack |= uses_stack(word, &options);
                all.has_floats |= word.role == Role::Arithmetic(Arithmetic::Divide);
                all.may_run_away |= is_sized_by_number(word, &statement.operation);
            }
            Operation::Call(id, _) => all |= self.functions[id.0],
            Operation::Memo(id, usage) => {
                let body = self.functions[id.0];
                all |= body;
                all.pinned |= body.writes;
                all.has_effects |= *usage != MemoUse::Get || body.sets_variables();
                all.has_timed_memo |= body.reads != 0 || body.reads_untracked || body.uses_stack;
            }
            Operation::Loop(cycle) => {
                all.may_run_away |= matches!(cycle.source, Source::Counter(..))
            }
            Operation::Push(_) => all.uses_stack = true,
            Operation::Vm(operation) => self.vm(operation, &mut all),
            Operation::Link(..) | Operation::Resumable(_) | Operation::Guard(_) => {
                all.has_effects = true
            }
            Operation::Copy(_)
            | Operation::Emit(_)
            | Operation::Totals(..)
            | Operation::Array(_)
            | Operation::Record(..)
            | Operation::Alternating(_)
            | Operation::Concat(_)
            | Operation::Logic(..)
            | Operation::OnItems(..)
            | Operation::ScalarAt(..)
            | Operation::Choose(..)
            | Operation::Drop(_)
            | Operation::Exit(..)
            | Operation::Expect(..) => {}
        }
        all
    }

    fn vm(&self, operation: &VmOperation, all: &mut Footprint) {
        all.uses_stack |= operation.uses_stack();
        match operation {
            VmOperation::Require(variable) | VmOperation::FetchOrNull(variable) => {
                self.read(*variable, all)
            }
            VmOperation::Capture(variable) => self.write(*variable, all),
            VmOperation::Perform(word) => {
                let reaches_variable = matches!(word.role, Role::Fetch | Role::Lookup);
                all.has_effects |= word.has_effects || word.runs_code || reaches_variable;
                all.may_run_away |= !matches!(word.role, Role::Shuffle(_));
            }
            VmOperation::Touch(_)
            | VmOperation::DeclareMemo(_)
            | VmOperation::CatchAt(_)
            | VmOperation::LoadInput
            | VmOperation::DiscardInput => all.is_fragile = true,
            VmOperation::Take { .. }
            | VmOperation::TakeResults
            | VmOperation::Pop
            | VmOperation::PushAll(_)
            | VmOperation::Discard(_)
            | VmOperation::CloseArray
            | VmOperation::CloseRecord
            | VmOperation::Fail(..)
            | VmOperation::Unbind(_) => {}
            VmOperation::CallHost(_)
            | VmOperation::DeclareCapture(_)
            | VmOperation::PerformDynamic(_)
            | VmOperation::InterpretItem(..)
            | VmOperation::Resume(..)
            | VmOperation::Count(_)
            | VmOperation::SetFlags(_)
            | VmOperation::DeclareVariable(_)
            | VmOperation::DeclareCell(_)
            | VmOperation::DeclareConstant(_)
            | VmOperation::OpenModule(_)
            | VmOperation::CloseModule
            | VmOperation::EnterScreen(_)
            | VmOperation::LeaveScreen
            | VmOperation::Define(_)
            | VmOperation::Declare(_)
            | VmOperation::Unlink => all.has_effects = true,
        }
    }
}

/// Whether a number may say how long `word` takes, as with `INTEGERS` or `REPEAT`.
fn is_sized_by_number(word: &Word, call: &Operation) -> bool {
    const SMALL: u64 = 100;
    let (effect, numbers) = (word.stack_effect(), Types::NUMBER | Types::BOOL | Types::NULL);
    let is_small = |operand: &Operand| matches!(operand.as_constant(), Some(Value::Int(int)) if int.unsigned_abs() <= SMALL);
    let mut inputs = effect.inputs.iter().zip(call.parts().operands);
    let has_size = Types::STRING | Types::ARRAY | Types::RECORD | Types::BIG;
    match word.role {
        Role::Repeat | Role::Integers => true,
        // A word with one argument only converts it.
        Role::Plain | Role::Rearrange if effect.inputs.len() > 1 => {
            effect.outputs.iter().any(|output| output.types.intersects(has_size))
                && inputs
                    .any(|(input, operand)| numbers.contains(input.types) && !is_small(operand))
        }
        _ => false,
    }
}
