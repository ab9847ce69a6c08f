//! The ways in which text can fail to be Forthic.

use std::fmt;

use super::limits::OPEN_BRACKETS;
use crate::dialect::ErrorTypes;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fault {
    UnclosedText,
    UnclosedDefinition,
    UnclosedRecord,
    StraySemicolon,
    MissingName,
    InvalidName,
    OddSpace,
    CurlyQuote,
    TooDeep,
    /// Only running shows this fault, and the next.
    UnopenedModule,
    UnopenedArray,
}

impl Fault {
    pub(crate) fn error_type(self, types: &ErrorTypes) -> String {
        let name = match self {
            Self::UnclosedText | Self::CurlyQuote => types.unclosed_string,
            Self::OddSpace => return format!("UnknownWord{}", types.suffix),
            Self::UnclosedDefinition => types.unclosed_definition,
            Self::StraySemicolon => types.stray_semicolon,
            Self::MissingName | Self::InvalidName => types.invalid_word_name,
            Self::UnclosedRecord | Self::TooDeep => types.other,
            Self::UnopenedModule => types.unopened_module,
            Self::UnopenedArray => return format!("StackUnderflow{}", types.suffix),
        };
        name.to_owned()
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(match self {
            Self::UnclosedText => "this string has no closing quote",
            Self::UnclosedDefinition => "this definition has no closing `;`",
            Self::UnclosedRecord => "this record has no closing `}`",
            Self::StraySemicolon => "this `;` ends no definition",
            Self::MissingName => "this definition has no name",
            Self::InvalidName => "a definition's name cannot hold quotes or brackets",
            Self::OddSpace => {
                "this holds a no-break or other special space: replace it with an ordinary one"
            }
            Self::CurlyQuote => {
                "this string has a curly quote and no closing one: end it with a straight quote"
            }
            Self::TooDeep => {
                return write!(formatter, "more than {OPEN_BRACKETS} brackets are open here");
            }
            Self::UnopenedModule => "this `}` closes no module",
            Self::UnopenedArray => "has no opening bracket",
        })
    }
}
