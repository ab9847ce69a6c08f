//! JSON text to values and back.
//!
//! One parser reads everything: `scan` has its tokens, `descent` its grammar and `read` its entry
//! points. A large input is first cut into chunks, by `boundary` and `cut`, which check nothing.

mod assemble;
mod boundary;
mod chunks;
mod cut;
mod decimal;
mod descent;
mod extent;
mod fault;
mod layouts;
mod members;
mod read;
mod scan;
mod stream;
mod vector;
mod window;

pub(super) use assemble::read_in_pieces;
#[doc(hidden)]
pub use chunks::ValueReader;
pub(super) use chunks::{chunked_array, chunked_stream};
pub use read::parse;
pub(super) use read::parse_input;
pub(super) use stream::Stream;

pub use crate::value::json::{abridged, to_string, write};
pub(crate) use crate::value::json::{indented, write_in};
