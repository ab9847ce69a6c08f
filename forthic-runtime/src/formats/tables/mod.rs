//! CSV and TSV, as spreadsheets save them.
//!
//! Every cell with text ends up in the result, in a title that is beyond doubt, or on a line that a
//! warning or an error names.

mod cells;
mod choices;
mod chunked;
mod header;
mod layout;
mod lines;
mod records;
mod rows;
mod table;
mod titles;
mod write;

pub(crate) use choices::Spelling;
pub use choices::{Choices, parse_delimiter};
pub use chunked::{chunked_lines, chunked_rows};
pub use lines::lines_of;
pub use records::Records;
pub(crate) use table::{Request, Table};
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
