//! How words take their arguments and give their results.

use std::rc::Rc;

use forthic_guest::{Give, Symbol, Take};
use forthic_runtime::{Error, ErrorKind, Result};

use super::Machine;
use crate::number::Number;
use crate::value::{Array, Body, Definition, Kind, Object, Quote, Raised, Text, Value};

#[cold]
fn underflow() -> Error {
    Error::of_word(ErrorKind::StackUnderflow, "needs more values than the stack holds")
}

impl Machine {
    #[inline(always)]
    pub fn push(&mut self, value: impl Into<Value>) {
        self.stack.push(value.into());
    }

    #[inline(always)]
    pub(crate) fn pop(&mut self) -> Result<Value> {
        self.stack.pop().ok_or_else(underflow)
    }

    #[inline(always)]
    pub(crate) fn top(&self) -> Result<&Value> {
        self.stack.last().ok_or_else(underflow)
    }

    /// Runs `quote` on `arguments`, and takes its result.
    pub(crate) fn apply<T: Take<Self>>(
        &mut self,
        quote: &Quote,
        arguments: impl Give<Self>,
    ) -> Result<T> {
        arguments.give(self)?;
        self.run(quote)?;
        T::take(self)
    }

    #[cold]
    fn put_back(&mut self, value: Value, wanted: Kind) -> Error {
        let predicate = format!(
            "expects a value of the type `{}`, but gets one of the type `{}`",
            wanted.name(),
            value.kind().name()
        );
        self.push(value);
        Error::of_word(ErrorKind::Type, predicate)
    }
}

impl Take<Machine> for Value {
    #[inline(always)]
    fn take(machine: &mut Machine) -> Result<Self> {
        machine.pop()
    }
}

macro_rules! parameters {
    ($($kind:ident: $type:ty),*) => {$(
        impl Take<Machine> for $type {
            #[inline(always)]
            fn take(machine: &mut Machine) -> Result<Self> {
                match machine.pop()? {
                    Value::$kind(contents) => Ok(contents),
                    other => Err(machine.put_back(other, Kind::$kind)),
                }
            }
        }
    )*};
}

parameters!(Boolean: bool, Number: Number, String: Text, Array: Array, Object: Object, Symbol: Rc<Symbol>, Quote: Quote, Word: Rc<Definition>, Error: Rc<Raised>);

macro_rules! results {
    ($($type:ty),*) => {$(
        impl Give<Machine> for $type {
            #[inline(always)]
            fn give(self, machine: &mut Machine) -> Result<()> {
                machine.push(self);
                Ok(())
            }
        }
    )*};
}

results!(
    Value,
    bool,
    Number,
    i64,
    usize,
    f64,
    Text,
    String,
    &str,
    Array,
    Object,
    Rc<Symbol>,
    Quote,
    Body,
    Rc<Definition>,
    Rc<Raised>,
    Option<usize>
);
