//! CSV and TSV, as spreadsheets save them.

mod layout;
mod records;
mod rows;
mod write;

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
