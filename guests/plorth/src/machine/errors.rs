//! Between the runtime's errors and those that a program holds.

use std::rc::Rc;

use forthic_runtime::{Error, ErrorKind, Result};

use super::Machine;
use crate::value::{Code, Quote, Raised};

#[cold]
pub fn out_of_range(predicate: impl Into<String>) -> Error {
    Error::of_word(ErrorKind::Overflow, predicate)
}

impl Machine {
    pub(crate) fn throw(&mut self, raised: Rc<Raised>) -> Error {
        let message = raised.to_string();
        self.thrown = Some(raised);
        Error::new(ErrorKind::Raised, message)
    }

    /// Runs `quote`, and gives what it throws. A limit or a failed stream cannot be caught.
    pub(crate) fn catch(&mut self, quote: &Quote) -> Result<Option<Rc<Raised>>> {
        self.catchers += 1;
        let outcome = self.run(quote);
        self.catchers -= 1;
        let Err(error) = outcome else { return Ok(None) };
        let code = match error.kind() {
            ErrorKind::Raised => return Ok(self.thrown.take()),
            ErrorKind::Syntax => Code::Syntax,
            ErrorKind::UnknownWord => Code::Reference,
            ErrorKind::Type => Code::Type,
            ErrorKind::Invalid => Code::Value,
            ErrorKind::Overflow | ErrorKind::StackUnderflow => Code::Range,
            ErrorKind::UnknownModule => Code::Import,
            _ => return Err(error),
        };
        Ok(Some(Rc::new(Raised { code, message: error.message(), location: error.location() })))
    }
}
