//! Values from outside and back: JSON, tables, encodings and Rust's own types.

mod chunks;
#[cfg(feature = "cli")]
mod compression;
pub mod convert;
pub(crate) mod date_text;
mod encoding;
#[cfg(feature = "cli")]
pub(crate) mod feed;
mod files;
mod input;
pub mod json;
mod origin;
mod projection;
mod sample;
pub mod tables;

pub use chunks::{Chunk, ChunkReader, Chunked, GaveUp};
pub use encoding::{Decoder, Encoding, TextReader, parse_encoding};
pub use files::{read_source, read_source_as, with_line_feeds};
pub use input::{Format, Input, ReadOptions};
use origin::Source;
pub use projection::Projection;
pub use sample::{Sample, SampleOptions};

use crate::Value;

/// A JSON line or a table's row.
pub struct Entry {
    /// Where it starts, counted from 1.
    pub line: usize,
    pub value: Value,
}

/// Is told each doubt about what is read: a sentence with the line, and the option that removes it.
pub type Warn<'a> = &'a dyn Fn(&str);
