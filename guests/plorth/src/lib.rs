//! Plorth: a stack language with quotes as values, and dispatch on the prototype of the top value.
//!
//! A module uses only those above it in this list.

mod number;

mod value;

mod text;

mod parser;

mod machine;

pub mod words;

pub mod compiled;

#[cfg(feature = "compiler")]
mod compiler;

#[cfg(feature = "compiler")]
pub use compiler::PLORTH;
