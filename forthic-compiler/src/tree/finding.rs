//! What resolving can find wrong.

use forthic_runtime::machine::builtin::Word;
use forthic_runtime::machine::dictionary::VariableId;
use forthic_runtime::{ErrorKind, Text};

use super::{Need, SourceSpan};

pub struct Finding {
    pub at: SourceSpan,
    pub problem: Problem,
}

/// `is_outer` tells that the fault depends on a value from outside the innermost branch.
pub enum Problem {
    /// The token is certain to raise this error.
    Fails {
        kind: ErrorKind,
        message: String,
        is_outer: bool,
    },
    UnknownWord {
        similar: Option<String>,
    },
    UnknownModule {
        name: Text,
        prefix: Text,
        similar: Option<String>,
    },
    /// The variable may not have been made. That is certain if `is_too_early`, or if nothing makes it.
    UnknownVariable {
        variable: VariableId,
        is_too_early: bool,
    },
    /// The same for a name in a template.
    UnfilledHole(VariableId),
    Underflow(Underflow),
    WrongType {
        effect: String,
        input: String,
        wanted: String,
        got: String,
        is_outer: bool,
    },
    WrongPair {
        got: [String; 2],
        is_outer: bool,
    },
    UnknownOption {
        name: String,
        options: Vec<String>,
        is_ignored: bool,
        similar: Option<String>,
    },
    /// An async word, in a program that is not.
    CannotWait,
    UnopenedArray,
    UnclosedArray,
    UnclosedModule,
    UnreadFlag {
        reader: Option<&'static str>,
    },
    /// Two strings, each with its change to the height of the stack.
    UnevenBranches([(Text, isize); 2]),
    UnevenBody {
        extra: isize,
        needed_by: SourceSpan,
    },
    DiscardedChange,
    /// The `WRITE-FILE` of `io` seems to be given its path first.
    PathBeforeText,
    /// A trusted module is imported without a prefix, so any name may be one of its words.
    TrustsEveryName {
        module: Text,
    },
    /// A name is left to such a module, though it is like a word that exists.
    NearKnownWord {
        similar: String,
    },
}

pub struct Underflow {
    pub need: Need,
    /// False if the values are needed only by code that may run zero times.
    pub is_certain: bool,
    /// The built-in word that the token names, if it is one.
    pub word: Option<&'static Word>,
    /// What is on the stack, in words.
    pub holds: Vec<String>,
    /// How many of the program's inputs may lie below that, if it has any and they count.
    pub inputs: Option<usize>,
    /// Whether only the values above an open `[` count.
    pub since_mark: bool,
}

impl Problem {
    /// Whether a word is given too few values, or the wrong ones.
    pub fn is_misuse(&self) -> bool {
        matches!(
            self,
            Self::Fails { kind: ErrorKind::Type, .. }
                | Self::WrongType { .. }
                | Self::WrongPair { .. }
                | Self::Underflow(_)
        )
    }

    /// Whether the stack is not as the program means it to be from here on.
    pub fn upsets_stack(&self) -> bool {
        self.is_misuse() || matches!(self, Self::UnopenedArray | Self::UnevenBody { .. })
    }

    pub fn is_outer(&self) -> bool {
        matches!(
            self,
            Self::Fails { is_outer: true, .. }
                | Self::WrongType { is_outer: true, .. }
                | Self::WrongPair { is_outer: true, .. }
        )
    }
}
