//! Values from outside and back: JSON, tables, encodings and Rust's own types.

pub mod convert;
pub(crate) mod date_text;
mod encoding;
mod files;
mod input;
pub mod json;
pub mod tables;

pub use encoding::{TextReader, decode};
pub use files::{read_source, read_source_as};
pub use input::{Format, Input};

use crate::Value;

/// A JSON line or a table's row.
pub struct Entry {
    /// Where it starts, counted from 1.
    pub line: usize,
    pub value: Value,
}
