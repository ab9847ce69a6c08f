//! The run-time half of compiled Forthic: syntax, values, the words, and an interpreter for
//! strings that exist only at run time.
//!
//! Programs depend on `forthic-aot`, which re-exports the stable part of this crate. The rest is
//! public for the compiler and for the code that it emits, and changes with them.

#[macro_use]
pub mod word;

pub mod block;
#[cfg(feature = "cli")]
pub mod cli;
pub mod convert;
pub mod dialect;
pub mod dictionary;
mod error;
pub mod files;
pub mod hints;
pub mod host;
pub mod json;
pub mod limits;
pub mod number;
#[cfg(feature = "package")]
pub mod package;
mod report;
mod source;
pub mod syntax;
pub mod tables;
mod transition;
pub mod value;
pub mod vm;
pub mod words;

pub use dialect::Dialect;
pub use error::{Error, ErrorClass, ErrorKind, Result};
pub use report::Location;
pub use source::{Source, SourceRef, Span};
pub use value::{Array, Record, Text, Value};
pub use vm::{Canceller, Io, Vm};
