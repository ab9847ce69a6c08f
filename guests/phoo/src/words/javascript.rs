//! The words that need a JavaScript host.

use forthic_guest::words;
use forthic_runtime::Result;

use crate::machine::{Machine, only_in_javascript};

words!(
    /// Fails, as a `.property` does, since it has a meaning only in JavaScript.
    #[word("new@", "( function -- object )", "null new@", "error")]
    #[word("call@", "( function -- a )", "null call@", "error")]
    #[word("use", "( -- ) path", "use math", "error")]
    #[word("reuse", "( -- ) path", "reuse math", "error")]
    pub fn refuse() -> Result<()> {
        Err(only_in_javascript())
    }
);
