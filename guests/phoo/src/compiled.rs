//! Starting a program, and what only emitted code calls. That knows an item by its index in the
//! running array.
//!
//! Code *strays* when something has moved its position, changed its array or redefined a word that
//! it has bound. The interpreter then finishes the array.

pub use forthic_guest::Console;
use forthic_guest::{Operation, Take};
use forthic_runtime::Error;
pub use forthic_runtime::{Result, Source};

pub use crate::machine::{Function, Machine};
use crate::value::Value;
pub use crate::words;

/// `bound` names the built-in words that `functions` call directly. Without those, it is interpreted.
pub fn start(
    source: Source,
    functions: &'static [Option<Function>],
    bound: &[&str],
    console: &mut Console,
) -> Result<()> {
    let mut machine = words::machine();
    machine.functions = functions;
    bound.iter().for_each(|name| machine.dictionary.mark_bound(name));
    std::mem::swap(console, &mut machine.console);
    let outcome = machine
        .read(&source.into(), Some(&mut Vec::new()))
        .and_then(|program| machine.run(&program.into()));
    *console = machine.console;
    outcome
}

#[cold]
fn blame(item: Value, error: Error) -> Error {
    if let Value::Symbol(symbol) = item { symbol.blame(error) } else { error }
}

impl Machine {
    #[inline]
    fn item(&mut self, index: usize) -> Value {
        self.frame().array.get(index).unwrap_or_default()
    }

    #[inline]
    fn has_strayed(&mut self, expected: usize) -> bool {
        let frame = self.frame();
        frame.next != expected || frame.array.written().is_none() || self.dictionary.has_diverged
    }

    #[inline]
    pub fn push_item(&mut self, index: usize) {
        let item = self.item(index);
        self.push(item);
    }

    #[inline]
    pub fn condition(&mut self, index: usize) -> Result<bool> {
        bool::take(self).map_err(|error| blame(self.item(index), error))
    }

    /// For a word that only works on the stack.
    #[inline]
    pub fn word<Signature>(
        &mut self,
        index: usize,
        word: impl Operation<Self, Signature>,
    ) -> Result<()> {
        word.perform(self).map_err(|error| blame(self.item(index), error))
    }

    /// For any other, after which the item at `next` should come.
    #[inline]
    pub fn strays_in_word<Signature>(
        &mut self,
        index: usize,
        next: usize,
        word: impl Operation<Self, Signature>,
    ) -> Result<bool> {
        let item = self.item(index);
        self.frame().next = index + 1;
        word.perform(self).map_err(|error| blame(item, error))?;
        Ok(self.has_strayed(next))
    }

    /// For an array, or a name that is looked up now.
    #[inline]
    pub fn strays_in_item(&mut self, index: usize) -> Result<bool> {
        let item = self.item(index);
        self.frame().next = index + 1;
        self.execute(&item)?;
        Ok(self.has_strayed(index + 1))
    }
}
