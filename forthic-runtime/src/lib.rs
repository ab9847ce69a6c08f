//! The run-time half of compiled Forthic: syntax, values, the words, and an interpreter for
//! strings that exist only at run time.
//!
//! Programs depend on `forthic-aot`, which re-exports the stable part of this crate. The rest is
//! public for the compiler and for the code that it emits, and changes with them.
//!
//! A module uses only those above it in this list.

pub mod dialect;

mod base;

pub mod value;

pub mod syntax;

pub mod formats;

#[macro_use]
pub mod machine;

pub mod words;

pub mod embed;

pub mod compiled;

#[cfg(any(feature = "remote", feature = "server"))]
pub mod rpc;

#[cfg(feature = "cli")]
pub mod cli;

#[cfg(feature = "package")]
pub mod package;

pub use base::parallel::Threads;
pub use base::{Error, ErrorClass, ErrorKind, Location, Result, Source, SourceRef, Span, limits};
pub use dialect::Dialect;
pub use embed::host;
pub use formats::{convert, json};
pub use machine::{Canceller, Io, Vm};
pub use value::{Array, Record, Text, Value};
