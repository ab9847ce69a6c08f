//! The words that the compiler treats specially.

use super::Word;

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
    /// Stores, then leaves this one of its inputs.
    Store {
        leaves: Option<usize>,
    },
    DeclareVariables,
    Export,
    Import {
        prefixed: bool,
    },
    DefineMemo,
    SetScreen,
    Screen,
    LoadScreen,
    StartProfile,

    Interpret,
    IfRun,
    /// Runs its code at most once, and gives the code's result or its own first input.
    OrElse,
    /// Runs its code many times, and leaves what the code leaves.
    Repeat,
    Map,
    Select,
    Foreach,
    Reduce,
    /// Gathers items under keys. This other word only counts them.
    Group(&'static Word),

    Arithmetic(Arithmetic),
    Comparison(Comparison),
    Logic(Logic),
    /// `REC@`
    Field,
    /// `DEFAULT`
    Default,
    /// `REC`
    Record,
    Unpack,
    Length,
    /// The array form of `+`.
    Sum,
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
