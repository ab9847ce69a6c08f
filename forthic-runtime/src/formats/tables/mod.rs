//! CSV and TSV, as spreadsheets save them.

mod layout;
mod records;
mod rows;
mod write;

use std::num::NonZeroUsize;

pub use records::Records;
pub use rows::{Row, Rows, lines_of};
pub(crate) use write::Writer;

/// What a table is said to have between its cells.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Separated {
    Commas,
    Tabs,
}

impl Separated {
    fn delimiter(self) -> u8 {
        match self {
            Self::Commas => b',',
            Self::Tabs => b'\t',
        }
    }
}

/// What the user has said about a table.
#[derive(Clone, Copy, Debug, Default)]
pub struct Choices {
    pub delimiter: Option<u8>,
    pub header_line: Option<NonZeroUsize>,
    pub is_typed: bool,
}

pub fn parse_delimiter(text: &str) -> Result<u8, String> {
    match text.as_bytes() {
        br"\t" | b"tab" => Ok(b'\t'),
        &[byte] if !matches!(byte, b'"' | b'\r' | b'\n') => Ok(byte),
        _ => {
            Err("expected `tab`, or one ASCII character that is no quote or line break".to_owned())
        }
    }
}
