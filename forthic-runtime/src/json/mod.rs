//! JSON text to values and back.

mod fault;
mod read;
mod scan;
mod write;

pub use read::{Parser, parse};

pub use write::{abridged, to_string, write};
pub(crate) use write::{indented, write_in};
