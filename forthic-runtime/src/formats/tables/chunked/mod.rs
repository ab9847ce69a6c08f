//! Tables and plain lines in chunks.
//!
//! The plain reader finds the layout and the header, and splits every row that is not simple. So
//! both read alike, and a give-up takes the place of each of its errors and warnings.

mod cutter;
mod lines;
mod rows;
mod simple;

use std::borrow::Cow;

use encoding_rs::UTF_8;
use memchr::memmem;

pub use lines::chunked_lines;
pub use rows::chunked_rows;

use crate::formats::GaveUp;

/// Whole lines as text. Only the plain reader guesses encodings, and drops the byte-order marks
/// of files that were joined.
fn text_of(bytes: &[u8]) -> Result<Cow<'_, str>, GaveUp> {
    let starts_line = |at: usize| matches!(bytes[..at], [] | [.., b'\n' | b'\r']);
    if memmem::find_iter(bytes, "\u{feff}").any(starts_line) {
        return Err(GaveUp);
    }
    UTF_8.decode_without_bom_handling_and_without_replacement(bytes).ok_or(GaveUp)
}
