//! The stack, for the stretches whose values are not locals.

use crate::{Result, Value, Vm};

/// How emitted code moves values to and from the stack.
pub trait Stack {
    /// Pushes each item of an array.
    fn push_all(&mut self, items: &Value);

    /// Pops a word's `N` arguments, deepest first.
    fn take<const N: usize>(&mut self) -> Result<[Value; N]>;

    /// Pops the first `N` arguments of a word whose last `held` ones compiled code already has.
    fn take_below<const N: usize>(&mut self, held: usize) -> Result<[Value; N]>;

    /// Pops `N` values that are known to be there, deepest first.
    fn pop_many<const N: usize>(&mut self) -> [Value; N];

    /// Pops what a code argument has left for the word that ran it.
    fn take_results<const N: usize>(&mut self) -> Result<[Value; N]>;

    /// Pops values that are known to be there.
    fn discard(&mut self, count: usize);

    /// What `]` does, but with the array as the result.
    fn close_array(&mut self) -> Result<Value>;

    /// What the `}` of a record does, but with the record as the result.
    fn close_record(&mut self) -> Result<Value>;
}

impl Stack for Vm {
    fn push_all(&mut self, items: &Value) {
        items.as_array().unwrap_or_default().iter().for_each(|item| self.push(item.clone()));
    }

    #[inline(always)]
    fn take<const N: usize>(&mut self) -> Result<[Value; N]> {
        Vm::take(self)
    }

    #[inline(always)]
    fn take_below<const N: usize>(&mut self, held: usize) -> Result<[Value; N]> {
        Vm::take_below(self, held)
    }

    #[inline(always)]
    fn pop_many<const N: usize>(&mut self) -> [Value; N] {
        Vm::pop_many(self)
    }

    #[inline]
    fn take_results<const N: usize>(&mut self) -> Result<[Value; N]> {
        Vm::take_results(self)
    }

    #[inline]
    fn discard(&mut self, count: usize) {
        (0..count).for_each(|_| drop(self.pop()));
    }

    #[inline]
    fn close_array(&mut self) -> Result<Value> {
        Vm::close_array(self)
    }

    #[inline]
    fn close_record(&mut self) -> Result<Value> {
        Vm::close_record(self)
    }
}
