//! Says why a text is no JSON, and what to do about it.

use std::ops::Range;

use serde::de::IgnoredAny;

use crate::base::{hints, line_and_column};
use crate::limits::NESTING;
use crate::{Error, ErrorKind};

/// Why reading stopped, at the scanner's position.
#[derive(Clone, Copy)]
pub(super) enum Fault {
    Syntax,
    /// More follows a whole value.
    Trailing,
    TooDeep,
    /// In the string that starts here.
    Escape,
    /// It starts here, and a message has this many bytes of it.
    HugeNumber {
        shown: u8,
    },
}

impl Fault {
    /// The faulty value was `read` so far, and `text` starts on this `line`.
    #[cold]
    pub fn explain(self, text: &str, read: Range<usize>, line: usize, is_input: bool) -> Error {
        let value = &text[read.start..];
        let found = match self {
            Self::Syntax | Self::Trailing if is_input => {
                // serde_json must not stop at these.
                let finite = value.replace("NaN", "0  ").replace("Infinity", "0       ");
                serde_json::from_str::<IgnoredAny>(&finite).err()
            }
            Self::Syntax | Self::Trailing => serde_json::from_str::<IgnoredAny>(value).err(),
            Self::TooDeep | Self::Escape | Self::HugeNumber { .. } => None,
        };
        let position = found.as_ref().map(|found| read.start + position_of(found, value));
        let position = text.floor_char_boundary(position.unwrap_or(read.end));
        let (before, rest) = text.split_at(position);
        let starts_value = || {
            let is_scalar = |word| serde_json::from_str::<IgnoredAny>(word).is_ok();
            let starts_scalar = rest.starts_with('"')
                || rest.split_ascii_whitespace().next().is_some_and(is_scalar);
            rest.starts_with(['[', '{']) || (starts_scalar && before.ends_with(char::is_whitespace))
        };
        let remedy = match self {
            Self::Trailing if starts_value() => {
                Some("one value after another is a stream, which `--format jsonl` reads")
            }
            _ => remedy(before, rest),
        };
        let (kind, cause) = match self {
            Self::TooDeep => (ErrorKind::Limit, format!("more than {NESTING} levels of nesting")),
            Self::Escape => (ErrorKind::Invalid, "an invalid escape in the string".into()),
            Self::HugeNumber { shown } => {
                let number = &rest[..shown.into()];
                (
                    ErrorKind::Invalid,
                    format!("the number {number} is too large, so write it as a string,"),
                )
            }
            Self::Syntax | Self::Trailing => (
                ErrorKind::Invalid,
                found.as_ref().and_then(cause_of).unwrap_or("it is malformed".into()),
            ),
        };
        let (own_line, column) = line_and_column(text, position);
        let line = line + own_line - 1;
        Error::of_word(
            kind,
            format!("cannot read the JSON: {cause} at line {line} column {column}"),
        )
        .with_help(remedy.map(str::to_owned))
    }
}

fn remedy(before: &str, rest: &str) -> Option<&'static str> {
    Some(match rest.chars().next()? {
        ']' | '}' if before.trim_end().ends_with(',') => "remove the comma after the last entry",
        '\'' => "JSON has its strings in double quotes",
        '/' | '#' | '`' => "JSON has no comments or markup: remove this",
        _ if rest.starts_with("NaN") || rest.starts_with("Infinity") => {
            "JSON has no such number: write null"
        }
        other => hints::for_character(other)?,
    })
}

/// The byte of `text` at which serde_json stopped.
fn position_of(fault: &serde_json::Error, text: &str) -> usize {
    let line_start: usize =
        text.split_inclusive('\n').take(fault.line().saturating_sub(1)).map(str::len).sum();
    text.floor_char_boundary(line_start + fault.column().saturating_sub(1))
}

/// What serde_json says, without its count of lines and bytes.
fn cause_of(fault: &serde_json::Error) -> Option<String> {
    Some(fault.to_string().rsplit_once(" at line ")?.0.to_owned())
}
