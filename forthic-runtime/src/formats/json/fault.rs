//! Says why a text is no JSON, and what to do about it.

use serde::de::IgnoredAny;

use crate::base::{hints, line_and_column};
use crate::limits::NESTING;
use crate::{Error, ErrorKind};

/// Why reading stopped, at the scanner's position.
pub(super) enum Fault {
    Syntax,
    TooDeep,
    Other(Box<str>),
}

impl Fault {
    #[cold]
    pub fn explain(self, text: &str, position: usize, first_line: usize) -> Error {
        let (kind, cause, position) = match self {
            Self::TooDeep => {
                (ErrorKind::Limit, format!("more than {NESTING} levels of nesting"), position)
            }
            Self::Other(cause) => (ErrorKind::Invalid, cause.into(), position),
            Self::Syntax => {
                let (cause, position) =
                    syntax_fault(text).unwrap_or(("it is malformed".into(), position));
                (ErrorKind::Invalid, cause, position)
            }
        };
        let (line, column) = line_and_column(text, position);
        let line = first_line + line - 1;
        let remedy = remedy(&cause, text.split_at(position)).map(str::to_owned);
        Error::of_word(
            kind,
            format!("cannot read the JSON: {cause} at line {line} column {column}"),
        )
        .with_help(remedy)
    }
}

fn remedy(cause: &str, (before, rest): (&str, &str)) -> Option<&'static str> {
    Some(match rest.chars().next()? {
        '[' | '{' if cause == "trailing characters" => {
            "a value on each line is JSON Lines, which `--format jsonl` reads"
        }
        ']' | '}' if before.trim_end().ends_with(',') => "remove the comma after the last entry",
        '\'' => "JSON has its strings in double quotes",
        '/' | '#' | '`' => "JSON has no comments or markup: remove this",
        _ if rest.starts_with("NaN") || rest.starts_with("Infinity") => {
            "JSON has no such number: write null"
        }
        other => hints::for_character(other)?,
    })
}

/// What serde_json finds wrong, and at which byte.
fn syntax_fault(text: &str) -> Option<(String, usize)> {
    let fault = serde_json::from_str::<IgnoredAny>(text).err()?;
    let line_start: usize =
        text.split_inclusive('\n').take(fault.line().saturating_sub(1)).map(str::len).sum();
    let position = text.floor_char_boundary(line_start + fault.column().saturating_sub(1));
    Some((fault.to_string().rsplit_once(" at line ")?.0.to_owned(), position))
}
