//! Phoo: a stack language whose code is mutable arrays, and whose words can act on their callers.
//!
//! A module uses only those above it in this list.

mod value;

mod coercion;

mod parser;

mod machine;

pub mod words;

pub mod compiled;

#[cfg(feature = "compiler")]
mod compiler;

#[cfg(feature = "compiler")]
pub use compiler::PHOO;
