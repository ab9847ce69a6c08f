//! The macros, as a crate that depends on `forthic-aot` uses them.

#![deny(warnings)]

mod conversions;
mod dialect;
mod embedding;
mod errors;
mod forms;
mod hosts;
mod io;
mod limits;
mod refusals;
