//! The machine that compiled and interpreted code share.
//!
//! It knows how a word is declared, but no word. Those come in a [`Library`].

#[macro_use]
pub mod builtin;

mod advice;
mod cache;
mod catching;
pub mod dictionary;
mod hosts;
mod interpreter;
mod io;
mod library;
pub(crate) mod link;
mod loading;
mod meter;
mod presets;
mod profile;
mod rounds;
mod shortcuts;
mod stack;
mod variables;
mod vm;

pub(crate) use cache::LateCode;
pub use hosts::{Call, HostModule, HostWord};
pub use interpreter::Parsed;
pub use io::Io;
pub use library::Library;
pub use loading::ModuleFiles;
pub use meter::Canceller;
pub(crate) use profile::Profile;
pub use vm::Vm;
