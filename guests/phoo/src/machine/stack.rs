//! How words take their arguments and give their results.

use std::rc::Rc;

use forthic_guest::{Give, Symbol, Take};
use forthic_runtime::{Error, ErrorKind, Result};
use num_bigint::BigInt;

use super::Machine;
use crate::value::{Array, Sequence, Text, Value};

/// An operand of arithmetic.
#[derive(Clone)]
pub enum Numeric {
    Number(f64),
    Big(Rc<BigInt>),
}

impl Numeric {
    #[inline(always)]
    pub fn of(value: Value) -> Result<Self> {
        match value {
            Value::Number(number) => Ok(Self::Number(number)),
            Value::Big(int) => Ok(Self::Big(int)),
            other => other.to_number().map(Self::Number),
        }
    }
}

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

    /// Where the top `count` values start.
    #[inline(always)]
    pub(crate) fn start_of(&self, count: i64) -> Result<usize> {
        let count =
            usize::try_from(count).map_err(|_| Error::invalid("cannot take a negative count"))?;
        self.stack.len().checked_sub(count).ok_or_else(underflow)
    }

    /// Runs `code` on `arguments`, and takes its result.
    pub(crate) fn apply<T: Take<Self>>(
        &mut self,
        code: &Value,
        arguments: impl Give<Self>,
    ) -> Result<T> {
        arguments.give(self)?;
        self.run(code)?;
        T::take(self)
    }

    /// The item that follows the running word, which then does not run by itself.
    pub(crate) fn ahead(&mut self) -> Result<Value> {
        self.frame().take_item()
    }

    pub(crate) fn name_ahead(&mut self) -> Result<Rc<Symbol>> {
        match self.ahead()? {
            Value::Symbol(symbol) => Ok(symbol),
            other => Err(other.refused("a name after it")),
        }
    }
}

macro_rules! parameters {
    ($($type:ty: $wanted:literal { $($pattern:pat => $result:expr),+ })*) => {$(
        impl Take<Machine> for $type {
            #[inline(always)]
            fn take(machine: &mut Machine) -> Result<Self> {
                match machine.pop()? {
                    $($pattern => $result,)+
                    #[allow(unreachable_patterns)]
                    other => Err(other.refused($wanted)),
                }
            }
        }
    )*};
}

parameters! {
    Value: "a value" { any => Ok(any) }
    bool: "a value" { any => Ok(any.is_true()) }
    f64: "a number" { any => any.to_number() }
    Numeric: "a number" { any => Numeric::of(any) }
    i64: "a count or an index" { number @ (Value::Number(_) | Value::Big(_) | Value::Boolean(_)) => number.to_number().map(|it| it as i64) }
    Text: "a string" { Value::String(text) => Ok(text) }
    Array: "an array" { Value::Array(array) => Ok(array) }
    Rc<Symbol>: "a symbol" { Value::Symbol(symbol) => Ok(symbol) }
    Sequence: "an array or a string" { Value::Array(array) => Ok(Sequence::Array(array)), Value::String(text) => Ok(Sequence::String(text)) }
}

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

results!(Value, bool, f64, usize, Text, String, &str, Array, Rc<Symbol>);
