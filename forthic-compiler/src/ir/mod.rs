//! The typed intermediate representation: functions of statements over locals.
//!
//! Each local is defined once. The Vm's stack appears only where the height was not known.
//!
//! A *guess* is a function that works on bare numbers, changes nothing until it has finished, and
//! gives up on anything unexpected, so that the general code beside it can run instead. The
//! definitions that it calls are *kernels*.

mod operand;
mod projections;
mod visit;

use forthic_runtime::machine::builtin::{Arithmetic, Comparison, Counter, Logic, Word};
use forthic_runtime::machine::dictionary::{DefinitionId, HostId, MemoUse, ModuleId, VariableId};
use forthic_runtime::{ErrorClass, Text};

pub use self::operand::{Local, LocalInfo, Operand, Repr, View};
pub use self::projections::{Projection, ProjectionId, Projections};
use crate::constant::Constant;
use crate::tree::{Origin, SourceSpan};

pub struct Module {
    pub main: Function,
    /// One for each exported word.
    pub entries: Vec<Function>,
    /// Indexed by [`FunctionId`]. Those that nothing calls are `None`.
    pub functions: Vec<Option<Function>>,
    pub dictionary: DictionaryUse,
    pub projections: Projections,
    /// What the passes say of their decisions, each at a place in one of the program's files.
    pub explanations: Vec<(SourceSpan, String)>,
}

/// How much of the dictionary a program needs at run time.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DictionaryUse {
    None,
    /// Modules and variables, for templates.
    Variables,
    Everything,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct FunctionId(pub usize);

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Function {
    /// The definition that it comes from, or `None` for the top level.
    pub definition: Option<DefinitionId>,
    pub kind: FunctionKind,
    /// Indexed by [`Local`]. Those of its closures and loops are among them.
    pub locals: Vec<LocalInfo>,
    pub parameters: Vec<Local>,
    pub results: Vec<Repr>,
    pub body: Block,
}

impl Function {
    /// How often each local is read.
    pub fn use_counts(&self) -> Vec<usize> {
        let mut uses = vec![0; self.locals.len()];
        self.body.all_operands().flat_map(Operand::locals).for_each(|local| uses[local.0] += 1);
        uses
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum FunctionKind {
    General {
        counts_depth: bool,
        updates: bool,
        /// The cell that keeps its value, if it is a memo. It then runs only when it must, and if it
        /// has no result the value is taken from the Vm's stack.
        memo: Option<VariableId>,
    },
    /// A stretch of a general function that was too long.
    Part {
        updates: bool,
        /// Whether a guard in it may leave the resumable block that it is called in.
        may_leave: bool,
    },
    /// Takes what it needs from the Vm as parameters.
    Kernel { access: Access, counts_depth: bool },
    /// Also reads `from_stack` on the Vm's stack, and pops them if it succeeds.
    Guess { access: Access, from_stack: Vec<Local>, uses_numbers: bool },
}

impl FunctionKind {
    /// Whether it changes a container.
    pub fn updates(&self) -> bool {
        matches!(self, Self::General { updates: true, .. } | Self::Part { updates: true, .. })
    }

    /// Whether it has the Vm and fails with errors, unlike a guess or a kernel.
    pub fn is_general(&self) -> bool {
        matches!(self, Self::General { .. } | Self::Part { .. })
    }
}

/// What a guess or a kernel needs from the Vm.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Access {
    /// Each variable, and whether it is set.
    pub variables: Vec<(VariableId, bool)>,
    /// Whether it needs to know how much deeper calls may go.
    pub recurses: bool,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Block {
    pub statements: Vec<Statement>,
    pub results: Vec<Operand>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Statement {
    pub defines: Vec<Local>,
    pub operation: Operation,
    /// For its errors: its own token, then those of the words whose strings it was inlined from.
    pub site: Vec<SourceSpan>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Operation {
    /// The operand in the repr of the local. A guess gives up if it does not fit.
    Copy(Operand),
    Array(Vec<Operand>),
    /// The keys, as an array, and the values.
    Record(Constant, Vec<Operand>),
    /// The record of keys and values that alternate.
    Alternating(Vec<Operand>),
    /// The text of each, joined.
    Concat(Vec<Operand>),
    Logic(Logic, Vec<Operand>),
    Word(&'static Word, Vec<Argument>),
    Call(FunctionId, Vec<Argument>),
    Store(VariableId, Operand),
    /// Sets the variable until [`VmOperation::Unbind`].
    Bind(VariableId, Operand),
    /// A word that updates its first argument, whose result goes into the variable.
    Update(VariableId, &'static Word, Vec<Argument>),
    Memo(FunctionId, MemoUse),
    /// Runs one of the blocks.
    Choose(Selector, Vec<Block>),
    /// Ends the life of a local early, so that what it shares can be changed in place.
    Drop(Local),

    Push(Operand),
    Vm(VmOperation),
    /// Lets strings run the closure for a definition, when the stack holds this many values.
    Link(DefinitionId, usize, Closure),
    /// A block that a guard in it may leave.
    Resumable(Block),
    /// If the program has diverged, runs the block and leaves the innermost resumable one.
    Guard(Block),

    Loop(Box<Loop>),
    /// Ends the innermost loop, with these as its last carried values, if the operand has this truth.
    Exit(Operand, bool, Vec<Operand>),

    /// From here on, only in guesses and kernels. Both operands are converted to the result's repr.
    Arithmetic(Arithmetic, [Operand; 2]),
    Compare(Comparison, Repr, [Operand; 2]),
    /// Gives up unless the operand is as expected.
    Expect(Operand, Expectation),
    /// Goes on to the innermost loop's next item unless the operand is true.
    Keep(Operand),
    /// The number if the condition is true, and otherwise zero.
    OrZero([Operand; 2]),
    /// Adds an item to the array that a loop collects.
    Collect(Local, Operand),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Argument {
    /// A `&Value`, or a scalar as it is for a function that takes one.
    Read(Operand, Repr),
    Own(Operand),
    /// Becomes the statement's first local, and is changed there.
    Update(Operand),
    Closure(Closure),
    Comparator(Option<Closure>),
    Options(Option<Constant>),
    Dialect,
}

impl Argument {
    pub fn operand(&self) -> Option<&Operand> {
        let (Self::Read(operand, _) | Self::Own(operand) | Self::Update(operand)) = self else {
            return None;
        };
        Some(operand)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Expectation {
    Array,
    NoArray,
    /// It is a variable that has been made.
    Made,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Closure {
    pub parameters: Vec<Local>,
    pub body: Block,
    /// Whether it borrows one item and gives one value, instead of taking and giving arrays.
    pub peeks: bool,
}

/// What picks a block. Except for `Code`, the first one runs if it holds and the second if not.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Selector {
    Truth(Operand),
    IsArray(Operand),
    /// A string of code: one block for each of these, and a last one for any other.
    Code(Operand, Vec<Text>),
    /// The guess succeeds, and gives these locals.
    Guess(FunctionId, Vec<Argument>, Vec<Local>),
}

/// What gives a loop its iterations.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Source {
    /// The items of an array.
    Items(Operand),
    /// Those, or the values of a record, or none for NULL.
    Values(Operand),
    /// Integers, from these arguments.
    Counter(Counter, Vec<Operand>),
}

/// An iteration for each item of `source`. Its statement defines the last carried values, and
/// then the collected array if there is one.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Loop {
    pub source: Source,
    pub item: Local,
    /// Each local that goes from one iteration to the next, with its first value.
    pub carried: Vec<(Local, Operand)>,
    pub collected: Option<Local>,
    /// Its results are the next carried values.
    pub body: Block,
}

/// An operation that reads no local.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum VmOperation {
    /// Pops arguments for a word whose last `held` ones are in locals.
    Take {
        held: usize,
    },
    /// Pops what a closure gives back.
    TakeResults,
    /// Pops values that are known to be there.
    Pop,
    /// Pushes each item of an array.
    PushAll(Constant),
    Discard(usize),
    CloseArray,
    CloseRecord,
    Perform(&'static Word),
    CallHost(HostId),
    /// Pops the value of a Rust variable into its cell.
    Capture(VariableId),
    DeclareCapture(VariableId),
    PerformDynamic(&'static Word),
    InterpretItem(Origin, usize),
    /// Interprets the body from this offset on.
    Resume(Origin, usize),
    Fail(ErrorClass, String),
    Count(Text),
    SetFlags(Constant),
    DeclareVariable(VariableId),
    DeclareMemo(VariableId),
    DeclareCell(VariableId),
    DeclareConstant(VariableId),
    Unbind(usize),
    CatchAt(SourceSpan),
    /// Makes a variable hold NULL if it has not been made.
    Touch(VariableId),
    Require(VariableId),
    FetchOrNull(VariableId),
    OpenModule(ModuleId),
    CloseModule,
    EnterScreen(Text),
    LeaveScreen,
    Define(SourceSpan),
    Declare(&'static Word),
    Unlink,
}
