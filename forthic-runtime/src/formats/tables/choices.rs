//! What a user may state about a table, and how messages spell that.

use std::fmt::Display;
use std::num::NonZeroUsize;

#[derive(Clone, Copy, Debug, Default)]
pub struct Choices {
    pub delimiter: Option<u8>,
    /// Counts every line, as an editor does.
    pub header_line: Option<NonZeroUsize>,
    /// Plain numbers become numbers, and empty cells NULL.
    pub is_typed: bool,
}

/// The delimiter that `text` is, or names.
pub fn parse_delimiter(text: &str) -> Result<u8, String> {
    match text.as_bytes() {
        _ if text == "\\t" || text.eq_ignore_ascii_case("tab") => Ok(b'\t'),
        &[byte] if !matches!(byte, b'"' | b'\r' | b'\n') => Ok(byte),
        _ => Err("expected `tab`, or one ASCII character that is no quote or line break".into()),
    }
}

/// The text from which [`parse_delimiter`] gives `delimiter`.
pub(super) fn name_of(delimiter: u8) -> String {
    if delimiter == b'\t' { "tab".into() } else { char::from(delimiter).into() }
}

/// How the reader of a message would state a choice.
#[derive(Clone, Copy)]
pub(crate) enum Spelling {
    Flags,
    WordOptions,
}

impl Spelling {
    pub(super) fn header_line(self, line: impl Display) -> String {
        match self {
            Self::Flags => format!("`--header-line {line}`"),
            Self::WordOptions => format!("`[.header_line {line}] ~>`"),
        }
    }

    pub(super) fn delimiter(self, delimiter: u8) -> String {
        let name = name_of(delimiter);
        match self {
            Self::Flags => format!("`--delimiter '{name}'`"),
            Self::WordOptions => format!("`[.delimiter '{name}'] ~>`"),
        }
    }

    pub(super) fn typed(self) -> &'static str {
        match self {
            Self::Flags => "`--typed`",
            Self::WordOptions => "the option `typed`",
        }
    }

    /// How to get lines in which a quote means nothing.
    pub(super) fn plain_lines(self) -> &'static str {
        match self {
            Self::Flags => "`--format lines`",
            Self::WordOptions => "`/N SPLIT`",
        }
    }
}
