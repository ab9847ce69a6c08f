//! Says why a text is no JSON, and what to do about it.

use serde::de::IgnoredAny;

use crate::base::{hints, line_and_column};
use crate::limits::NESTING;
use crate::{Error, ErrorKind};

/// Why reading stopped, at the scanner's position.
pub(super) enum Fault {
    Syntax,
    /// More follows a whole value.
    Trailing,
    TooDeep,
    Other(Box<str>),
}

impl Fault {
    /// `line` is the number of `text` as one of JSON Lines.
    #[cold]
    pub fn explain(self, text: &str, position: usize, line: Option<usize>) -> Error {
        let found = match self {
            Self::Syntax | Self::Trailing => serde_json::from_str::<IgnoredAny>(text).err(),
            Self::TooDeep | Self::Other(_) => None,
        };
        let position = found.as_ref().map_or(position, |found| position_of(found, text));
        let (before, rest) = text.split_at(position);
        let remedy = match self {
            _ if line.is_some() && found.as_ref().is_some_and(serde_json::Error::is_eof) => Some(
                "JSON Lines has a whole value on each line, \
                 and `--format json` reads one that spans several",
            ),
            Self::Trailing if rest.starts_with(['[', '{']) => {
                Some("a value on each line is JSON Lines, which `--format jsonl` reads")
            }
            _ => remedy(before, rest),
        };
        let (kind, cause) = match self {
            Self::TooDeep => (ErrorKind::Limit, format!("more than {NESTING} levels of nesting")),
            Self::Other(cause) => (ErrorKind::Invalid, cause.into()),
            Self::Syntax | Self::Trailing => (
                ErrorKind::Invalid,
                found.as_ref().and_then(cause_of).unwrap_or("it is malformed".into()),
            ),
        };
        let (own_line, column) = line_and_column(text, position);
        let line = line.unwrap_or(1) + own_line - 1;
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
