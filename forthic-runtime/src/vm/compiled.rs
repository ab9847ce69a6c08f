//! What emitted code is made of. It changes with the compiler, and is no interface for people.

pub use std::sync::LazyLock;

pub use super::link::Body;
use crate::ErrorClass;
pub use crate::dictionary::MemoUse;
use crate::dictionary::VariableId;
use crate::limits::CALL_DEPTH;
pub use crate::number::{Double, Number, Numeric, SafeInt, float_divide, float_modulo};
pub use crate::syntax::Fault;
pub use crate::value::{Date, Shape, Time};
use crate::word::Code;
pub use crate::word::Options;
pub use crate::{
    Dialect, Error, ErrorKind, Record, Result, Source, SourceRef, Text, Value, Vm, words,
};

/// One of a compiled program's variables.
#[derive(Clone, Copy)]
pub struct Slot(pub usize);

/// Where a word stands: its own offset, then those of the words whose strings it was inlined from.
pub type Site = &'static [(&'static Source, usize)];

/// Gives an error the frames that the interpreter would.
pub trait At {
    #[must_use]
    fn at(self, site: Site) -> Self;

    /// For the result of a definition, in the dialect whose `error_type` tells those apart.
    #[must_use]
    fn of_definition(self) -> Self;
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

    #[inline(always)]
    fn of_definition(self) -> Self {
        self.map_err(Error::leaving_definition)
    }
}

/// A fault that was found at compile time, and is raised if the program gets that far.
#[cold]
pub fn fail(class: impl Into<ErrorClass>, message: &str) -> Result<()> {
    Err(Error::of_class(crate::transition::class_of(class.into(), message), message))
}

/// Makes a guess give up unless `condition` holds.
#[inline(always)]
pub fn ensure(condition: bool) -> Option<()> {
    condition.then_some(())
}

/// A string of at most [`Text::INLINE`] bytes.
#[inline(always)]
pub const fn text(text: &str) -> Value {
    Value::Text(Text::short(text))
}

#[inline]
pub fn array<const N: usize>(items: [Value; N]) -> Value {
    Vec::from(items).into()
}

pub fn record<const N: usize>(entries: [(Value, Value); N]) -> Record {
    entries.into_iter().collect()
}

#[doc(hidden)]
impl Shape {
    #[inline]
    pub fn record<const N: usize>(&self, values: [Value; N]) -> Value {
        Record::with_shape(self.clone(), values.into()).into()
    }
}

#[doc(hidden)]
impl Value {
    #[inline]
    pub fn is_array(&self) -> bool {
        matches!(self, Self::Array(_))
    }

    /// Whether the variable that holds this has been made.
    #[inline]
    pub fn exists(&self) -> bool {
        !matches!(self, Self::Mark)
    }

    #[inline]
    pub fn as_bool(&self) -> Option<bool> {
        if let Self::Bool(truth) = *self { Some(truth) } else { None }
    }

    /// The items of an array or the values of a record. NULL has none.
    #[inline]
    pub fn as_values(&self) -> Option<&[Self]> {
        self.expect_values().ok()
    }

    /// A string of code, or `None` for NULL.
    #[inline]
    pub fn as_code(&self) -> Result<Option<&[u8]>> {
        match self {
            Self::Text(code) => Ok(Some(code.as_bytes())),
            Self::Null => Ok(None),
            other => Err(Error::expected("a string of code", other)),
        }
    }

    /// An assignment that does not call a destructor for a number.
    #[inline(always)]
    pub fn assign(&mut self, value: Self) {
        std::mem::replace(self, value).discard();
    }
}

#[doc(hidden)]
impl Vm {
    /// The top `N` values, if a word could take them.
    #[inline]
    pub fn peek<const N: usize>(&self) -> Option<&[Value; N]> {
        self.stack().last_chunk().filter(|_| self.holds(N))
    }

    /// Pops values that are known to be there.
    #[inline]
    pub fn discard(&mut self, count: usize) {
        (0..count).for_each(|_| drop(self.pop()));
    }

    /// How many levels a guess may recurse. Deeper recursions run as general code, which can grow
    /// the native stack.
    pub fn room(&self) -> u32 {
        const FRAME: usize = if cfg!(debug_assertions) { 32 << 10 } else { 4 << 10 };
        let levels = (stacker::remaining_stack().unwrap_or(0) / FRAME).saturating_sub(16);
        (CALL_DEPTH - self.call_depth).min(levels.try_into().unwrap_or(u32::MAX))
    }

    /// Gives a program that looks up no name its `count` variables.
    pub fn reserve_variables(&mut self, count: usize) {
        if self.rounds.is_repeat() {
            return;
        }
        let first = self.variables.len();
        // A mark stands for a variable that has not been made.
        self.variables.resize(
            first + count,
            if self.dialect.rules().tells_unset_variables { Value::Mark } else { Value::Null },
        );
        self.slots =
            (first..first + count).map(|index| Some(VariableId::from_index(index))).collect();
    }

    /// Makes room for `count` variables that the program will declare.
    pub fn reserve_slots(&mut self, count: usize) {
        match &self.world {
            _ if !self.rounds.is_repeat() => self.slots = vec![None; count],
            Some(world) => self.slots.iter_mut().for_each(|slot| {
                _ = slot.take_if(|variable| world.dictionary.is_hiding(*variable))
            }),
            None => {}
        }
    }

    #[inline]
    fn variable_in(&self, slot: Slot) -> VariableId {
        self.slots[slot.0].expect("emitted code declares a variable before using it")
    }

    /// The value of the app module's variable `name`, if that has been made.
    #[inline]
    pub fn look_up(&mut self, slot: Slot, name: &str) -> Option<&Value> {
        if self.slots[slot.0].is_none() {
            self.slots[slot.0] = self.dictionary()?.find_variable(&name.into());
        }
        Some(self.cell(self.slots[slot.0]?)).filter(|value| value.exists())
    }

    #[inline]
    pub fn require(&mut self, slot: Slot, name: &str) -> Result<()> {
        self.look_up(slot, name).map(drop).ok_or_else(|| Error::unknown_variable(name))
    }

    /// Makes the variable, unless it has been made.
    pub fn touch(&mut self, slot: Slot) {
        if !self.get(slot).exists() {
            self.set(slot, Value::Null);
        }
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

    /// What a guess reads: it gives up on a variable that the dictionary does not have yet.
    #[inline]
    pub fn try_get(&self, slot: Slot) -> Option<&Value> {
        self.slots[slot.0].map(|variable| self.cell(variable))
    }

    #[inline]
    pub fn set(&mut self, slot: Slot, value: Value) {
        self.get_mut(slot).assign(value);
    }

    #[inline]
    pub fn get_mut(&mut self, slot: Slot) -> &mut Value {
        self.cell_mut(self.variable_in(slot))
    }

    #[inline]
    pub fn bind(&mut self, slot: Slot, value: Value) {
        self.bind_variable(self.variable_in(slot), value);
    }

    /// Sets a variable to a changed `value`, without copying if that came from the variable.
    #[inline]
    pub fn update(
        &mut self,
        slot: Slot,
        mut value: Value,
        change: impl FnOnce(&mut Value) -> Result<()>,
    ) -> Result<()> {
        let cell = self.get_mut(slot);
        if cell.shares_with(&value) {
            drop(value);
            return change(cell);
        }
        change(&mut value)?;
        *cell = value;
        Ok(())
    }

    /// Makes the cell of a memo that no string can name.
    pub fn declare_cell(&mut self, slot: Slot) {
        if !self.rounds.keeps(slot) {
            let cell = self.change_dictionary(|dictionary| dictionary.new_cell());
            self.slots[slot.0] = Some(cell);
            self.empty_memo_cell(cell);
        }
    }

    pub fn empty_memo(&mut self, slot: Slot) {
        if !self.rounds.keeps(slot) {
            self.empty_memo_cell(self.variable_in(slot));
        }
    }

    pub fn memo(&mut self, slot: Slot, usage: MemoUse, body: Code<'_, 0, 1>) -> Result<Value> {
        self.memo_value(self.variable_in(slot), usage, |vm| body(vm, []).map(|[value]| value))
    }

    /// Pops the value of a Rust variable.
    #[inline]
    pub fn capture(&mut self, slot: Slot) {
        let value = self.pop().unwrap_or_default();
        self.set(slot, value);
    }

    /// Hands flags that were followed at compile time to a word that is not.
    pub fn set_flags(&mut self, flags: &Value) {
        self.flags = std::mem::take(&mut self.flags).merged(Options::of(flags));
    }
}
