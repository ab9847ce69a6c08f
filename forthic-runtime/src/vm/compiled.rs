//! What emitted code is made of. It changes with the compiler, and is no interface for people.

pub use std::sync::LazyLock;

pub use super::link::Body;
pub use crate::dictionary::MemoUse;
use crate::dictionary::VariableId;
pub use crate::value::{Date, Shape, Time};
use crate::word::Code;
pub use crate::word::Options;
pub use crate::{Error, ErrorKind, Record, Result, Source, SourceRef, Text, Value, Vm, words};

/// One of a compiled program's variables.
#[derive(Clone, Copy)]
pub struct Slot(pub usize);

/// Where a word stands: its own offset, then those of the words whose strings it was inlined from.
pub type Site = &'static [(&'static Source, usize)];

/// Gives an error the frames that the interpreter would.
pub trait At {
    #[must_use]
    fn at(self, site: Site) -> Self;
}

impl<T> At for Result<T> {
    #[inline(always)]
    fn at(self, site: Site) -> Self {
        #[cold]
        fn through(error: Error, site: Site) -> Error {
            site.iter().fold(error, |error, &(source, offset)| {
                error.through(SourceRef::Static(source), offset)
            })
        }
        self.map_err(|error| through(error, site))
    }
}

/// A fault that was found at compile time, and is raised if the program gets that far.
#[cold]
pub fn fail(kind: ErrorKind, message: &str) -> Result<()> {
    Err(Error::new(kind, message))
}

#[doc(hidden)]
impl Vm {
    /// Gives a program that looks up no name its `count` variables.
    pub fn reserve_variables(&mut self, count: usize) {
        let first = self.variables.len();
        self.variables.resize(first + count, Value::Null);
        self.slots =
            (first..first + count).map(|index| Some(VariableId::from_index(index))).collect();
    }

    /// Makes room for `count` variables that the program will declare.
    pub fn reserve_slots(&mut self, count: usize) {
        self.slots = vec![None; count];
    }

    #[inline]
    fn variable_in(&self, slot: Slot) -> VariableId {
        self.slots[slot.0].expect("emitted code declares a variable before using it")
    }

    /// What the variable's name pushes.
    #[inline]
    pub fn reference(&self, slot: Slot) -> Value {
        Value::Variable(self.variable_in(slot))
    }

    #[inline]
    pub fn get(&self, slot: Slot) -> &Value {
        self.cell(self.variable_in(slot))
    }

    #[inline]
    pub fn set(&mut self, slot: Slot, value: Value) {
        *self.cell_mut(self.variable_in(slot)) = value;
    }

    /// Sets a variable to a changed `value`, without copying if that came from the variable.
    #[inline]
    pub fn update(
        &mut self,
        slot: Slot,
        mut value: Value,
        change: impl FnOnce(&mut Value) -> Result<()>,
    ) -> Result<()> {
        let cell = self.cell_mut(self.variable_in(slot));
        if cell.shares_with(&value) {
            drop(value);
            return change(cell);
        }
        change(&mut value)?;
        *cell = value;
        Ok(())
    }

    pub fn empty_memo(&mut self, slot: Slot) {
        self.empty_memo_cell(self.variable_in(slot));
    }

    pub fn memo(&mut self, slot: Slot, usage: MemoUse, body: Code<'_, 0, 1>) -> Result<Value> {
        self.memo_value(self.variable_in(slot), usage, |vm| body(vm, []).map(|[value]| value))
    }

    /// Hands flags that were followed at compile time to a word that is not.
    pub fn set_flags(&mut self, flags: &Value) {
        self.flags = std::mem::take(&mut self.flags).merged(Options::of(flags));
    }
}
