//! What the guest languages share: names, places, the standard streams, and how a word is declared.
//! Their errors, sources and limits are those of the runtime.

#[cfg(feature = "compiler")]
pub mod compiler;
mod console;
mod symbol;
mod word;

pub use console::{Console, Program, main, run};
pub use symbol::{Name, NameMap, Place, Symbol};
pub use word::{Entry, Give, Operation, Take, Word};
