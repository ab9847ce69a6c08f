//! Running code that may fail, and going back to the state before it.

use super::Vm;
use crate::base::Frame;
use crate::machine::builtin::Options;
use crate::machine::dictionary::Dictionary;
use crate::{Dialect, Error, Record, Result, SourceRef, Value};

impl Vm {
    /// Runs `body`. If it fails, the stack and the open modules go back to what they were, and no
    /// flag is left waiting.
    pub(crate) fn attempt<T>(&mut self, body: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        let scope = self.dictionary().map(Dictionary::scope).unwrap_or_default();
        let checkpoint = self.stack.checkpoint();
        let (shadowed, screens) = (self.shadowed.len(), self.loading_screens.len());
        let result = body(self);
        if result.is_ok() {
            self.stack.commit(checkpoint);
        } else {
            self.stack.roll_back(checkpoint);
            self.flags = Options::NONE;
            self.loading_screens.truncate(screens);
            self.unbind(self.shadowed.len() - shadowed);
            if let Some(world) = &mut self.world {
                world.dictionary.set_scope(scope);
            }
        }
        result
    }

    fn attempt_to_catch<T>(&mut self, body: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        self.catchers += 1;
        let result = self.attempt(body);
        self.catchers -= 1;
        result
    }

    /// Like [`Vm::attempt`], for a word that hands the error to the program as a value.
    pub(crate) fn catch<T>(
        &mut self,
        body: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<Result<T, Value>> {
        match self.attempt_to_catch(body) {
            Err(error) if error.is_catchable(self.dialect) => {
                Ok(Err(error.to_record(self.dialect).into()))
            }
            other => other.map(Ok),
        }
    }

    /// Tells the `CATCH` that runs next where it stands.
    pub(crate) fn catch_at(&mut self, source: SourceRef, offset: usize) {
        self.catcher = Some(Frame::new(source, offset));
    }

    /// The record of the error if `body` fails, with its position.
    pub(crate) fn error_of(
        &mut self,
        body: impl FnOnce(&mut Self) -> Result<()>,
    ) -> Result<Option<Value>> {
        let catcher = self.catcher.take();
        let error = match self.attempt_to_catch(body) {
            Err(error) if error.is_catchable(self.dialect) => error,
            other => return other.map(|()| None),
        };
        // A string's place is found in the file around it.
        let program = self.program.clone().map(|source| Frame::new(source, 0));
        let position = error.location_within(catcher.into_iter().chain(program)).map(|place| {
            Record::of([
                ("file", place.file.into()),
                ("line", place.line.into()),
                ("column", place.column.into()),
            ])
        });
        let mut record = error.to_record(self.dialect);
        record.insert("position".into(), position.into());
        Ok(Some(record.into()))
    }

    /// What `TRY` gives: `ok` with the top value if `body` has changed the stack, or else `error`.
    pub(crate) fn outcome(&mut self, body: impl FnOnce(&mut Self) -> Result<()>) -> Result<Value> {
        let caught = self.catch(|vm| {
            let start = vm.stack.position();
            body(vm)?;
            Ok(if vm.stack.is_back_at(start) {
                Value::Null
            } else {
                vm.take().map(|[top]| top).unwrap_or_default()
            })
        })?;
        Ok(Record::of([caught.map_or_else(|error| ("error", error), |result| ("ok", result))])
            .into())
    }
}

impl Error {
    /// The record that a program sees when it catches this error.
    fn to_record(&self, dialect: Dialect) -> Record {
        Record::of([
            ("message", self.message().into()),
            ("error_type", self.type_name(dialect).into()),
        ])
    }
}
