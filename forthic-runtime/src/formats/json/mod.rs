//! JSON text to values and back.

mod fault;
mod read;
mod scan;

pub use read::{Parser, parse};

pub use crate::value::json::{abridged, to_string, write};
pub(crate) use crate::value::json::{indented, write_in};
