//! JSON text to values and back.

mod extent;
mod fault;
mod read;
mod scan;
mod stream;

pub use read::parse;
pub(super) use read::parse_input;
pub(super) use stream::Stream;

pub use crate::value::json::{abridged, to_string, write};
pub(crate) use crate::value::json::{indented, write_in};
