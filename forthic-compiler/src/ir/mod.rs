//! The typed intermediate representation: functions of statements over locals.
//!
//! Each local is defined once. The Vm's stack appears only where the height was not known.
//!
//! Lowering gives *plain* code, on boxed values. The passes of [`crate::optimize`] add fused
//! pipelines, and narrow the reprs of locals and variables.

mod operand;
mod projections;
mod visit;
mod windows;

use std::collections::BTreeMap;

use forthic_runtime::limits::with_stack;
use forthic_runtime::machine::builtin::{Counter, Logic, Options, Word};
use forthic_runtime::machine::dictionary::{DefinitionId, HostId, MemoUse, ModuleId, VariableId};
use forthic_runtime::value::Types;
use forthic_runtime::{ErrorClass, Text};

pub use self::operand::{Local, LocalInfo, Operand, Repr, View};
pub use self::projections::{Projection, ProjectionId, Projections};
pub use self::visit::Rewrite;
pub use self::windows::LONGEST_WITH_WINDOWS;
use crate::constant::Constant;
use crate::tree::{Origin, Shape, SourceSpan};

#[derive(Clone)]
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
    /// The variables that are fields of a Rust struct. The others are the Vm's.
    pub fields: BTreeMap<VariableId, Field>,
    /// Whether no round of `--lines` can see what another has done.
    pub rounds_are_independent: bool,
}

/// Holds a variable while its shape has this repr.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Field {
    pub variable: VariableId,
    pub repr: Repr,
}

impl Module {
    pub fn function(&self, id: FunctionId) -> &Function {
        self.functions[id.0].as_ref().expect("a called function is kept")
    }

    /// The functions that Rust code calls.
    pub fn roots(&self) -> impl Iterator<Item = &Function> {
        [&self.main].into_iter().chain(&self.entries)
    }

    pub fn all_functions(&self) -> impl Iterator<Item = &Function> {
        self.functions.iter().flatten().chain(self.roots())
    }

    pub fn all_functions_mut(&mut self) -> impl Iterator<Item = &mut Function> {
        self.functions.iter_mut().flatten().chain([&mut self.main]).chain(&mut self.entries)
    }

    pub fn all_statements(&self) -> impl Iterator<Item = &Statement> {
        self.all_functions().flat_map(|function| function.body.all_statements())
    }

    /// The functions that are called, each after its callees unless they call it in turn.
    pub fn callees_first(&self) -> Vec<FunctionId> {
        fn visit(
            module: &Module,
            caller: &Function,
            seen: &mut [bool],
            order: &mut Vec<FunctionId>,
        ) {
            for id in caller.body.callees() {
                if !std::mem::replace(&mut seen[id.0], true) {
                    with_stack(|| visit(module, module.function(id), seen, order));
                    order.push(id);
                }
            }
        }
        let (mut seen, mut order) = (vec![false; self.functions.len()], Vec::new());
        self.roots().for_each(|root| visit(self, root, &mut seen, &mut order));
        order
    }

    /// What `summarize` makes of each function, given what it has made of the others so far. Its
    /// answers must come to rest, since it is asked again for the sake of recursion.
    pub fn summaries<T: Clone + PartialEq>(
        &self,
        initial: T,
        summarize: impl Fn(&Function, &[T]) -> T,
    ) -> Vec<T> {
        let (order, mut summaries) = (self.callees_first(), vec![initial; self.functions.len()]);
        let recurses = order.iter().any(|&id| self.function(id).kind.may_recurse());
        loop {
            let mut has_changed = false;
            for &id in &order {
                let summary = summarize(self.function(id), &summaries);
                has_changed |= summary != summaries[id.0];
                summaries[id.0] = summary;
            }
            if !has_changed || !recurses {
                return summaries;
            }
        }
    }

    /// What `block` does with the fields.
    pub fn access_of(&self, block: &Block) -> Access {
        self.access_given(block, |id| self.function(id).access)
    }

    /// The same, where the functions do not yet know theirs.
    pub fn access_given(&self, block: &Block, of_callee: impl Fn(FunctionId) -> Access) -> Access {
        let is_field = |variable| self.fields.contains_key(&variable);
        let sets_field = |statement: &Statement| matches!(statement.operation, Operation::Store(id, _) | Operation::Update(id, ..) if is_field(id));
        let is_taken = |operand: &Operand| matches!(operand, Operand::Taken(_));
        let own = if block.all_statements().any(sets_field) || block.all_operands().any(is_taken) {
            Access::Write
        } else if block.all_operands().flat_map(Operand::variables).any(is_field) {
            Access::Read
        } else {
            Access::None
        };
        block.callees().map(of_callee).fold(own, Access::max)
    }

    pub fn called_hosts(&self) -> impl Iterator<Item = HostId> {
        self.all_statements().filter_map(|statement| {
            if let Operation::Vm(VmOperation::CallHost(id)) = statement.operation {
                Some(id)
            } else {
                None
            }
        })
    }

    /// Whether it interprets anything, or calls a word that not every build of the runtime has.
    pub fn needs_complete_runtime(&self) -> bool {
        let needs = |Statement { operation, .. }: &Statement| {
            if let Operation::Vm(VmOperation::Perform(word)) = operation {
                word.runs_code || word.needs_complete_runtime()
            } else {
                matches!(operation, Operation::Word(word, _) | Operation::Update(_, word, _) if word.needs_complete_runtime())
            }
        };
        self.dictionary == DictionaryUse::Everything || self.all_statements().any(needs)
    }

    /// Whether it starts before its input has been read.
    pub fn streams(&self) -> bool {
        self.all_statements().any(|it| it.operation == Operation::Vm(VmOperation::LoadInput))
    }
}

/// How much of the dictionary a program needs at run time.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DictionaryUse {
    None,
    /// Modules and variables, for templates.
    Variables,
    Everything,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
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
    /// What it and its callees do with the module's fields.
    pub access: Access,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Access {
    #[default]
    None,
    Read,
    Write,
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
    /// A definition, or the top level.
    Whole {
        counts_depth: bool,
        updates: bool,
        /// The cell that keeps its value, if it is a memo. It then runs only when it must, and if it
        /// has no result the value is taken from the Vm's stack.
        memo: Option<VariableId>,
    },
    /// A stretch of a function that was too long.
    Part {
        updates: bool,
        /// Whether a guard in it may leave the resumable block that it is called in.
        may_leave: bool,
    },
}

impl FunctionKind {
    /// Whether it changes a container.
    pub fn updates(&self) -> bool {
        matches!(self, Self::Whole { updates: true, .. } | Self::Part { updates: true, .. })
    }

    pub fn may_recurse(&self) -> bool {
        matches!(self, Self::Whole { counts_depth: true, .. })
    }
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

impl Statement {
    /// One that cannot fail, or whose error nobody sees.
    pub fn new(defines: Vec<Local>, operation: Operation) -> Self {
        Self { defines, operation, site: Vec::new() }
    }

    /// Whether it takes its locals from the Vm's stack.
    pub fn pops(&self) -> bool {
        matches!(&self.operation, Operation::Vm(operation) if operation.pops())
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Operation {
    /// The operand in the repr of the local.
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
    /// What the word gives for an array of these, which need not be made.
    OnItems(&'static Word, Vec<Operand>),
    /// A word that looks up an item among scalars, which are likely to have this repr.
    ScalarAt(&'static Word, Repr, Vec<Operand>),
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

    /// From here on, only in an attempt. It gives up unless the operand is as expected.
    Expect(Operand, Expectation),
    /// Hands one iteration's items from the front of a [`Source::Spread`] to its loop.
    Emit(Vec<Operand>),
    Totals(TotalsOperation, Vec<Operand>),
}

/// Each but `Start` has the totals as its first operand.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TotalsOperation {
    /// From the constants that a group's totals start as.
    Start,
    /// The group for a key.
    Find,
    /// This total of a group.
    Take(usize),
    Put(usize),
    /// The record of the groups.
    Finish,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Argument {
    /// A `&Value`, or a scalar as it is for a function that takes one.
    Read(Operand, Repr),
    Own(Operand),
    /// Becomes the statement's first local, and is changed there.
    Update(Operand),
    /// The keys of a path, in place of an array of them.
    Path(Vec<Operand>),
    Closure(Closure),
    Comparator(Option<Closure>),
    Options(Option<Constant>),
    Dialect,
}

/// The options among a word's `arguments`.
pub fn options_in(arguments: &[Argument]) -> Options {
    let options = |argument: &Argument| {
        if let Argument::Options(Some(it)) = argument { Some(Options::of(it)) } else { None }
    };
    arguments.iter().find_map(options).unwrap_or(Options::NONE)
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Expectation {
    Array,
    NoArray,
    /// It is such a scalar, which the statement defines.
    Among(Types),
    /// It is an array of this many items.
    Length(usize),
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
    /// Each operand has its shape: a scalar, or an array of scalars.
    Fits(Vec<(Operand, Shape)>),
    /// The first block, which is fused, ends without an error. Nothing that it did can be seen
    /// otherwise, so the second block starts afresh and words the error as the interpreter does.
    Attempt,
}

/// What gives a loop its iterations. Only a counter occurs outside an attempt.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Source {
    /// The items of an array.
    Items(Operand),
    /// Those, or the values of a record, or none for NULL.
    Values(Operand),
    /// What `FLATTEN` makes of one item.
    Leaves(Operand),
    /// The keys that `GROUP-BY-FIELD` finds for an item in a field.
    Keys([Operand; 2]),
    /// What the closure, which is the *front*, emits for the items of an array, or else for those
    /// of the input as it is read. It may run on other threads, with copies of the variables.
    Spread(Option<Operand>, Closure),
    /// Integers, from these arguments.
    Counter(Counter, Vec<Operand>),
}

/// An iteration for each item of `source`. Its statement defines the last carried values.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Loop {
    pub source: Source,
    /// One, unless a front emits several.
    pub items: Vec<Local>,
    /// Each local that goes from one iteration to the next, with its first value.
    pub carried: Vec<(Local, Operand)>,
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
    Unbind(Vec<VariableId>),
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
    /// Pushes the input, if it has been left unread for a stream.
    LoadInput,
    /// Pops the input, or forgets it if it is unread.
    DiscardInput,
}

impl VmOperation {
    pub fn uses_stack(&self) -> bool {
        match self {
            Self::Take { .. }
            | Self::TakeResults
            | Self::Pop
            | Self::PushAll(_)
            | Self::Discard(_)
            | Self::CloseArray
            | Self::CloseRecord
            | Self::Perform(_)
            | Self::CallHost(_)
            | Self::Capture(_)
            | Self::PerformDynamic(_)
            | Self::InterpretItem(..)
            | Self::Resume(..)
            | Self::Declare(_)
            | Self::LoadInput
            | Self::DiscardInput => true,
            Self::DeclareCapture(_)
            | Self::Fail(..)
            | Self::Count(_)
            | Self::SetFlags(_)
            | Self::DeclareVariable(_)
            | Self::DeclareMemo(_)
            | Self::DeclareCell(_)
            | Self::DeclareConstant(_)
            | Self::Unbind(_)
            | Self::CatchAt(_)
            | Self::Touch(_)
            | Self::Require(_)
            | Self::FetchOrNull(_)
            | Self::OpenModule(_)
            | Self::CloseModule
            | Self::EnterScreen(_)
            | Self::LeaveScreen
            | Self::Define(_)
            | Self::Unlink => false,
        }
    }

    /// Whether it pops as many values as its statement defines.
    pub fn pops(&self) -> bool {
        matches!(self, Self::Take { .. } | Self::TakeResults | Self::Pop)
    }
}
