//! The resolved program: every name bound, every literal string of code opened up.
//!
//! It still works on a stack. [`crate::resolve`] builds it, [`crate::check`] reads its findings,
//! and [`crate::lower`] turns its stack into locals.

mod finding;
mod needs;
mod shape;
mod side_effects;
mod stack;
pub mod trace;
mod value;
mod words;

use std::collections::BTreeSet;
use std::rc::Rc;

use forthic_runtime::machine::builtin::{LoopKind, Word};
use forthic_runtime::machine::dictionary::{
    DefinitionId, Dictionary, HostId, MemoUse, ModuleId, ScopeId, VariableId,
};
use forthic_runtime::value::Types;
use forthic_runtime::{Dialect, ErrorClass, SourceRef, Span, Text, Value};

pub use self::finding::{Finding, Problem, Underflow};
pub use self::needs::{Need, Needs};
pub use self::shape::Shape;
pub use self::side_effects::{SideEffects, Variables};
pub use self::stack::{Entry, Floor, Gap, Stack, height};
pub use self::value::{Abstract, Filled, Known, items_of};
pub use self::words::{CATCHING, catches, uses_stack};
use crate::hosts::Hosts;

pub struct Program {
    pub main: Body,
    /// The stack at its end.
    pub stack: Stack,
    /// Indexed by [`InstanceId`]. Some are not reachable from `main`.
    pub instances: Vec<Instance>,
    /// Indexed by [`TextId`].
    pub texts: Vec<SourceRef>,
    pub dictionary: Dictionary,
    /// Indexed by [`DefinitionId`].
    pub definitions: Vec<DefinitionInfo>,
    /// Indexed by [`VariableId`].
    pub variables: Vec<VariableInfo>,
    /// The names that any definition has a local of.
    pub local_names: BTreeSet<Text>,
    /// So many of those are the machine's.
    pub inherited_variables: usize,
    /// The names that were bound at compile time, and that dynamic code must not rebind unnoticed.
    pub watched: BTreeSet<Text>,
    pub counts_words: bool,
    pub shares_vm: bool,
    pub is_standalone: bool,
    pub enables_io: bool,
    /// The modules that come from files.
    pub files: Vec<(Text, TextId)>,
    /// The cells of the Rust variables that it uses, each with its first use.
    pub captures: Vec<(VariableId, SourceSpan)>,
    pub presets: Presets,
    pub entries: Vec<EntryPoint>,
    pub hosts: Rc<Hosts>,
    #[cfg_attr(not(feature = "editor"), allow(dead_code))]
    pub trace: trace::Trace,
}

/// The variables that `--set` concerns.
#[derive(Clone, Default)]
pub struct Presets {
    /// The names that the compiler was told.
    pub expected: Vec<Text>,
    /// Those that the program cannot do without.
    pub required: Vec<VariableId>,
    /// All that the option could name.
    pub possible: Vec<VariableId>,
}

impl Presets {
    pub fn expects(&self, variable: VariableId, dictionary: &Dictionary) -> bool {
        let is_it = |name| dictionary.variable_in(ModuleId::default(), name) == Some(variable);
        self.expected.iter().any(is_it)
    }
}

/// A call of an exported word from Rust.
pub struct EntryPoint {
    pub name: Text,
    pub body: Body,
    /// The stack after the call.
    pub stack: Stack,
}

impl Program {
    pub fn dialect(&self) -> Dialect {
        self.dictionary.dialect()
    }

    pub fn instance(&self, id: InstanceId) -> &Instance {
        &self.instances[id.0]
    }

    pub fn text(&self, id: TextId) -> &SourceRef {
        &self.texts[id.0]
    }

    pub fn token(&self, at: SourceSpan) -> &str {
        self.text(at.text).slice(at.span)
    }
}

/// The program's file, which is the default, or a string that it runs.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct TextId(pub usize);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct InstanceId(pub usize);

/// Where a token stands, in a file or in a string of code.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct SourceSpan {
    pub text: TextId,
    pub span: Span,
}

pub struct DefinitionInfo {
    /// The `: NAME`.
    pub at: SourceSpan,
    /// Just after the `;`.
    pub end: usize,
    /// The text that its words stand in.
    pub text: TextId,
    /// The modules that were open when it was made.
    pub scope: ScopeId,
    /// An instance that shows its effect: the first that the program calls, or one for any caller.
    pub sample: Option<InstanceId>,
}

#[derive(Clone)]
pub struct VariableInfo {
    pub name: Text,
    pub declared_at: SourceSpan,
    /// False for other cells, and for a variable that is read and that nothing makes.
    pub is_variable: bool,
}

/// A definition as it runs for one kind of caller. Strings bind late and some words go by the type
/// of an argument, so one definition may have several.
pub struct Instance {
    pub definition: DefinitionId,
    pub body: Body,
    /// The stack after the body, relative to the caller's.
    pub stack: Stack,
    /// The cells of the variables that belong to each call.
    pub locals: Vec<VariableId>,
    /// Whether it is part of a cycle of calls.
    pub is_recursive: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Origin {
    Definition(DefinitionId),
    Text(TextId),
}

pub struct Body {
    pub origin: Origin,
    pub steps: Vec<Step>,
    pub folded: Vec<Folded>,
    pub side_effects: SideEffects,
}

/// A call on constants that has left no step. It is kept to be checked.
pub struct Folded {
    pub word: &'static Word,
    pub arguments: Vec<Value>,
    pub at: SourceSpan,
}

pub struct Step {
    pub kind: StepKind,
    pub at: SourceSpan,
}

pub enum StepKind {
    Push(Value),
    /// Throws away values whose meaning the next step has absorbed.
    Discard(usize),
    Shuffle {
        word: &'static Word,
        inputs: usize,
    },
    CloseArray,
    CloseRecord,
    Word(Box<WordCall>),
    /// Runs a word from the Vm's stack, with the Vm's flags.
    Perform(&'static Word),
    Fetch(VariableId),
    /// Fails unless the variable has been made.
    Require(VariableId),
    /// Pushes the variable, or NULL if it has not been made.
    FetchOrNull(VariableId),
    /// Takes a value and the variable, and may leave one of the two.
    Store {
        variable: VariableId,
        leaves: Option<usize>,
    },
    Call(InstanceId),
    /// Runs a word of the host from the Vm's stack.
    Host(HostId),
    Memo {
        cell: VariableId,
        usage: MemoUse,
        body: Box<Body>,
    },
    /// Runs a string in place.
    Inline(Box<Body>),
    /// Takes a condition, and runs the first body if it is true and the second if not. The
    /// word's other `codes` arguments are gone.
    Branch {
        arms: Vec<Body>,
        codes: usize,
    },
    Loop(Box<Loop>),
    /// Runs the body with this many values set aside.
    Aside(usize, Box<Body>),
    /// Runs the body with these variables set to values from the stack.
    Let(Vec<VariableId>, Box<Body>),
    /// Gathers this many values into an array.
    Pack(usize),
    /// Calls a word that changes its first argument, with the variable itself as that.
    Change(VariableId, &'static Word),
    Switch(Switch),
    Fail(ErrorClass, String),
    /// Counts a word for the profile.
    Count,
    /// Hands the flags that are known to be waiting to the Vm.
    SetFlags(Value),
    Declare(Declaration),

    /// Leaves the step to the interpreter.
    Dynamic(Dynamic),
    /// Lets the interpreter finish the body if dynamic code has changed what a name means.
    Guard,

    Finding(Box<Finding>),
    /// A string that is here only to be checked, such as a branch that is never taken.
    Unreached(Box<Body>),
    /// The same for a call that the next step leaves to the interpreter.
    Interpreted(InstanceId),
    /// The same for the body of a `CATCH` that is left to the interpreter.
    UnreachedAndCaught(Box<Body>),
    /// A template reads these variables of a module, or any of them if it is no literal.
    Mentions(ModuleId, Option<Vec<Text>>),
}

impl StepKind {
    /// The bodies directly inside the step.
    pub fn bodies(&self) -> Vec<&Body> {
        match self {
            Self::Word(call) => call.bodies.iter().collect(),
            Self::Memo { body, .. }
            | Self::Inline(body)
            | Self::Unreached(body)
            | Self::UnreachedAndCaught(body)
            | Self::Aside(_, body)
            | Self::Let(_, body) => vec![body],
            Self::Branch { arms, .. } => arms.iter().collect(),
            Self::Loop(cycle) => cycle.bodies.iter().collect(),
            Self::Switch(switch) => switch.cases.iter().map(|(_, body)| body).collect(),
            Self::Push(_)
            | Self::Discard(_)
            | Self::Shuffle { .. }
            | Self::CloseArray
            | Self::CloseRecord
            | Self::Perform(_)
            | Self::Fetch(_)
            | Self::Require(_)
            | Self::FetchOrNull(_)
            | Self::Store { .. }
            | Self::Call(_)
            | Self::Interpreted(_)
            | Self::Host(_)
            | Self::Pack(_)
            | Self::Change(..)
            | Self::Fail(..)
            | Self::Count
            | Self::SetFlags(_)
            | Self::Declare(_)
            | Self::Dynamic(_)
            | Self::Guard
            | Self::Finding(_)
            | Self::Mentions(..) => Vec::new(),
        }
    }
}

/// Takes a string, and runs the body for it.
pub struct Switch {
    pub cases: Vec<(Text, Body)>,
    /// NULL runs nothing.
    pub may_be_null: bool,
}

/// Takes its counter's arguments, and runs its bodies in turn on the stack, again and again.
pub struct Loop {
    pub kind: LoopKind,
    pub bodies: Vec<Body>,
    /// How many values an iteration takes from the stack, if it is known to put back no fewer.
    pub takes: Option<usize>,
    /// Whether that many lie on top, and above any `[`, at the end of each body.
    pub is_steady: bool,
    /// How many of its bodies are certain to run.
    pub certain_bodies: usize,
    /// Whether its bodies were walked with types from outside.
    pub is_typed: bool,
}

impl Loop {
    pub fn side_effects(&self) -> SideEffects {
        SideEffects::of(&self.bodies)
    }
}

pub struct WordCall {
    pub word: &'static Word,
    /// The types of the arguments, deepest first. Those that are code are still on the stack.
    pub arguments: Vec<Types>,
    /// The options from flags and `~>`, if there are any.
    pub options: Option<Value>,
    /// The word's code parameters, in order.
    pub bodies: Vec<Body>,
    /// Whether the word's array form may have to run instead.
    pub may_be_array_form: bool,
    /// Whether the word itself pushes values besides its results.
    pub pushes: bool,
    /// Whether errors in its code become values.
    pub catches: bool,
    /// Whether its code may run zero times.
    pub may_skip_code: bool,
    /// Whether its code was walked with the types of its arguments.
    pub is_typed: bool,
}

impl WordCall {
    pub fn plain(word: &'static Word, arguments: Vec<Types>) -> Self {
        let (options, bodies, may_be_array_form, pushes, catches) = Default::default();
        let (may_skip_code, is_typed) = Default::default();
        Self {
            word,
            arguments,
            options,
            bodies,
            may_be_array_form,
            pushes,
            catches,
            may_skip_code,
            is_typed,
        }
    }
}

/// A change to the dictionary. It is repeated at run time only if something there can see it.
pub enum Declaration {
    Variable(VariableId),
    /// A variable that is made without being set, in the dialect that can tell.
    Unset(VariableId),
    /// A cell that no name leads to.
    Cell(VariableId),
    /// The cell of a new constant.
    Constant(VariableId),
    /// Where the `CATCH` at the step's token stands.
    Catcher,
    OpenModule(ModuleId),
    CloseModule,
    /// Fails if the screen is already loading.
    EnterScreen(Text),
    LeaveScreen,
    /// The definition at the step's token.
    Define,
    /// A word such as `EXPORT`, with its arguments on the stack.
    Word {
        word: &'static Word,
        inputs: usize,
    },
    /// The cell of the memo that was just defined.
    Memo(VariableId),
    /// Lets strings call these compiled definitions.
    Link(Vec<InstanceId>),
    Unlink,
}

pub struct Dynamic {
    /// The word to run from the Vm's stack, or `None` to interpret the item at the step's token.
    pub word: Option<&'static Word>,
    pub reason: Reason,
}

/// Why a step is left to the interpreter.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reason {
    UnknownCode,
    UnknownOptions,
    UnknownNames,
    UnknownWord,
    UnknownVariable,
    UnknownLookup,
    ReadsDictionary,
    /// The modern `{name` makes a module each time it runs.
    NewModule,
    MaybeDeclared,
    NestedDeclaration,
    HidesName,
    UnbalancedState,
    TooDeep,
    UnknownScreen,
    HostCode,
    /// A definition whose dynamic code may use its locals.
    Frame,
    /// An async `MAP` with `interps`.
    Lanes,
    Trusted,
    /// The step is certain to fail, and the interpreter words the error.
    Fails,
}

impl Reason {
    /// Whether the step may add names that the compiler has not seen.
    pub fn may_define(self) -> bool {
        use Reason::*;
        matches!(
            self,
            UnknownCode
                | UnknownOptions
                | UnknownNames
                | UnknownVariable
                | NestedDeclaration
                | HidesName
                | UnbalancedState
                | TooDeep
        )
    }
}
