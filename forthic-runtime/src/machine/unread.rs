//! A command's inputs, one of which a program that streams may find still unread.

use std::cell::RefCell;

use super::Vm;
use crate::formats::{Chunked, Input, Projection};
use crate::{Error, Result};

pub(super) enum Unread {
    Waiting(Input, &'static Projection),
    /// The command reports this, whatever the program has made of it.
    Faulty(Error),
}

impl Vm {
    /// Pushes the `parts` of `input`, and tells of any doubts.
    pub(crate) fn read_input(&mut self, input: &Input, parts: &'static Projection) -> Result<()> {
        let (threads, vm) = (self.threads, RefCell::new(self));
        let warn = |doubt: &str| vm.borrow_mut().warn(doubt);
        let value = input.read_parts(parts, threads, &warn)?;
        vm.into_inner().push(value);
        Ok(())
    }

    pub(crate) fn leave_unread(&mut self, input: Input, parts: &'static Projection) {
        self.unread = Some(Box::new(Unread::Waiting(input, parts)));
    }

    pub(crate) fn has_unread(&self) -> bool {
        self.unread.is_some()
    }

    /// The items of the unread input, if it is a sequence. It still counts as unread.
    pub(crate) fn unread_chunks(&self) -> Option<Box<dyn Chunked>> {
        let Unread::Waiting(input, _) = self.unread.as_deref()? else { return None };
        input.chunked()
    }

    /// For when all its chunks have been read, which shows that it has no fault.
    pub(crate) fn forget_unread(&mut self) {
        self.unread = None;
    }

    /// Pushes the unread input, if there is one. After a fault it fails each time.
    pub(crate) fn load_unread(&mut self) -> Result<()> {
        let outcome = match self.unread.take().map(|unread| *unread) {
            None => Ok(()),
            Some(Unread::Waiting(input, parts)) => self.read_input(&input, parts),
            Some(Unread::Faulty(error)) => Err(error),
        };
        outcome.inspect_err(|error| self.unread = Some(Box::new(Unread::Faulty(error.clone()))))
    }
}
