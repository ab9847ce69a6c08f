//! JSON text to values and back.

mod read;
mod scan;
mod write;

pub use read::parse;
pub(crate) use write::{indented, write_in};
pub use write::{to_string, write};
