//! The words that the compiler treats specially.

use std::cmp::Ordering;

use super::Word;
use crate::value::Types;
use crate::value::number::Numeric;

/// What a word means to the compiler. A `Plain` word needs no support there.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Plain,
    /// Replaces its inputs with these of them, counted from the deepest.
    Shuffle(&'static [usize]),
    /// Stands for these words in turn.
    Phrase(&'static [&'static Word]),
    /// Sets this option for the next word that reads flags: to its input, or else to TRUE.
    Flag(&'static str),
    /// `~>`
    Options,

    Fetch,
    /// An `@` that makes no variable.
    Lookup,
    /// Stores, then leaves this one of its inputs.
    Store {
        leaves: Option<usize>,
    },
    DeclareVariables,
    Export,
    Import {
        prefixed: bool,
    },
    Define {
        is_memo: bool,
    },
    Constant,
    SetScreen,
    Screen,
    LoadScreen,
    StartProfile,

    Interpret,
    IfRun,
    When,
    /// `IF`, which picks one of two values.
    Choose,
    /// Runs its code on the stack again and again.
    Loop(LoopKind),
    Try,
    /// `CATCH` and `CATCH-ELSE`
    Catch,
    Ensure,
    /// Never returns.
    Raise,
    /// Runs its code with its other arguments set aside.
    Dip,
    Let,
    Pack,
    /// Runs the code that this other word picks from its arguments.
    Switch(&'static Word),
    /// Applies this other word to the variable that is its last argument.
    Auxiliary(&'static Word),
    /// Keeps its code for later, which can be checked but not compiled.
    Defer,
    /// Reads the dictionary, or runs code that it finds in its data.
    Dynamic,
    /// `JQ@` and its kin. This other word takes the path already parsed.
    Path(&'static Word),
    /// An `INTERPOLATE` or a `PRINT` whose template the compiler fills in with this word.
    Template(&'static Word),
    /// Runs its code at most once, and gives the code's result or its own first input.
    OrElse,
    /// Runs its code many times, and leaves what the code leaves.
    Repeat,
    Map,
    Select,
    /// Counts the items that `SELECT` would keep.
    Count,
    Flatten,
    Foreach,
    Reduce,
    ReduceRight,
    /// Gathers items under the keys that code or a field gives.
    Group,

    Arithmetic(Arithmetic),
    /// Any other function of numbers.
    Numeric(NumericResult),
    Comparison(Comparison),
    Logic(Logic),
    /// `REC@`
    Field,
    /// A [`Word::field_check`], which leaves its arguments.
    FieldCheck,
    /// `DEFAULT`
    Default,
    /// `REC`
    Record,
    Unpack,
    Length,
    /// `NTH`
    Nth,
    Last,
    /// `<REC!`, where that can set an array's item.
    SetField,
    Append,
    /// Gives an array of integers.
    Integers,
    /// Gives a string, or a container whose items are among those of its first argument.
    Rearrange,
    /// `MIN` or `MAX` on an array.
    Extreme(Ordering),
    /// Adds the items of an array to 0, as `+` does or else with this other word.
    Sum(Option<&'static Word>),
    /// The array form of `CONCAT`.
    Concat,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Arithmetic {
    Add,
    Subtract,
    Multiply,
    Divide,
    Modulo,
}

impl Arithmetic {
    #[inline(always)]
    pub(crate) fn apply<N: Numeric>(self, a: N, b: N) -> Option<N> {
        match self {
            Self::Add => a.plus(b),
            Self::Subtract => a.minus(b),
            Self::Multiply => a.times(b),
            Self::Divide => a.over(b),
            Self::Modulo => a.modulo(b),
        }
    }
}

/// What a word gives for integers and floats, in the dialect in which integers stay integers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NumericResult {
    Int,
    Float,
    /// The type of one of its arguments.
    Alike,
}

impl NumericResult {
    pub fn types(self, arguments: Types) -> Types {
        match self {
            Self::Int => Types::INT,
            Self::Float => Types::FLOAT,
            Self::Alike => arguments,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Comparison {
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Logic {
    And,
    Or,
    Not,
}

/// The form of a loop. Its counter's arguments come first, and then its code.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct LoopKind {
    pub counter: Counter,
    /// For each piece of code in turn: whether it gives a truth, and which one ends the loop.
    pub exits: &'static [Option<bool>],
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Counter {
    /// `( count )`
    Times,
    /// `( first last step )`. The code gets each number.
    Indices,
    /// Only the code ends the loop.
    Endless,
}

impl Counter {
    pub fn inputs(self) -> usize {
        match self {
            Self::Times => 1,
            Self::Indices => 3,
            Self::Endless => 0,
        }
    }
}
