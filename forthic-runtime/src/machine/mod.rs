//! The machine that compiled and interpreted code share.
//!
//! It knows how a word is declared, but no word. Those come in a [`Library`].

#[macro_use]
pub mod builtin;

mod advice;
mod bridge;
mod cache;
mod catching;
pub mod dictionary;
mod fork;
mod hosts;
mod interpreter;
mod io;
mod lanes;
mod library;
pub(crate) mod link;
mod loading;
mod locals;
mod meter;
mod outline;
mod presets;
mod profile;
mod rounds;
mod shortcuts;
mod stack;
mod unread;
mod variables;
mod vm;

pub(crate) use cache::LateCode;
pub(crate) use fork::EmptyMemo;
pub use hosts::{Call, HostModule, HostWord};
pub use interpreter::Parsed;
pub use io::Io;
pub use library::Library;
pub use loading::ModuleFiles;
pub use meter::Canceller;
pub use outline::Outline;
pub(crate) use profile::Profile;
pub use vm::Vm;
