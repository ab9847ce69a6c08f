//! The places where a compiled program enters the interpreter.

use forthic_runtime::{SourceRef, Span};

use crate::diagnostic::Diagnostic;
use crate::tree::Reason;

/// A word that is left to the embedded interpreter.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Fallback {
    /// The imported file that holds `span`, if it is not the program's own.
    pub file: Option<SourceRef>,
    pub span: Span,
    pub reason: String,
}

impl Fallback {
    pub(super) fn refusal(&self) -> Diagnostic {
        Diagnostic::error("dynamic-code", self.span, "this would run in the interpreter")
            .label(&self.reason)
            .note("`--deny-dynamic` refuses such places")
    }

    /// `None` for a step that only looks a name up, or that is there to fail.
    pub(super) fn new(reason: Reason, span: Span, word: &str) -> Option<Self> {
        let reason = match reason {
            Reason::UnknownCode => {
                format!("the code that `{word}` runs is not known until run time")
            }
            Reason::UnknownOptions => {
                format!("the options of `{word}` are not known until run time")
            }
            Reason::UnknownNames => {
                format!("the names that `{word}` adds are not known until run time")
            }
            Reason::UnknownWord => format!("`{word}` is not defined at compile time"),
            Reason::MaybeDeclared => format!("the variable `{word}` may not have been made yet"),
            Reason::NestedDeclaration => format!(
                "`{word}` adds to the dictionary from inside a definition, a loop or a branch"
            ),
            Reason::HidesName => format!(
                "`{word}` makes a variable that hides another name, at a time that is not known"
            ),
            Reason::UnbalancedState => {
                format!("`{word}` may leave a module open or a flag waiting")
            }
            Reason::NewModule => format!("`{word}` makes a new module each time it runs"),
            Reason::ReadsDictionary => format!("`{word}` looks into the dictionary"),
            Reason::TooDeep => format!("`{word}` runs a string that runs itself"),
            Reason::HostCode => format!("`{word}` is a host word, which runs its code as a string"),
            Reason::Frame => format!(
                "`{word}` has code or names that only running can bind, which may use its locals"
            ),
            Reason::Lanes => format!("`{word}` has `interps`, so it runs its code as a string"),
            Reason::UnknownVariable
            | Reason::UnknownLookup
            | Reason::UnknownScreen
            | Reason::Trusted
            | Reason::Fails => {
                return None;
            }
        };
        Some(Self { file: None, span, reason })
    }
}
