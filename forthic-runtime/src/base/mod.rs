//! Sources, errors, limits and threads.
//!
//! The lexer is here because an error records only an offset, and its report finds the token again.

pub(crate) mod byte_positions;
mod error;
mod fault;
pub(crate) mod hints;
mod ids;
pub(crate) mod lexer;
pub mod limits;
pub(crate) mod memory;
mod native_stack;
pub(crate) mod pace;
pub mod parallel;
mod report;
mod source;
pub(crate) mod suggestion;
pub(crate) mod watch;

pub(crate) use error::Frame;
pub use error::{Error, ErrorClass, ErrorKind, Result};
pub use fault::Fault;
pub(crate) use ids::ids;
pub use report::Location;
pub(crate) use source::line_and_column;
pub use source::{Source, SourceRef, Span};
