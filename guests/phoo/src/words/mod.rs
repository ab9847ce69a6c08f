//! The built-in words. After its brackets, an effect names the items that the word takes from the
//! array in which it stands.

pub mod arrays;
pub mod callers;
pub mod control;
pub mod definitions;
pub mod iteration;
pub mod javascript;
pub mod logic;
pub mod numbers;
pub mod stack;
pub mod stacks;
pub mod text;

use forthic_guest::{Symbol, Word};

use crate::machine::{Library, Machine};
use crate::value::{Array, Value};

pub(crate) fn library() -> Library {
    let families = [
        stack::WORDS,
        numbers::WORDS,
        logic::WORDS,
        text::WORDS,
        arrays::WORDS,
        stacks::WORDS,
        control::WORDS,
        callers::WORDS,
        iteration::WORDS,
        definitions::WORDS,
        javascript::WORDS,
    ];
    families.into_iter().flatten().copied().flatten().collect()
}

pub(crate) fn machine() -> Machine {
    let mut machine = Machine::new(library());
    machine.ancillaries =
        std::array::from_fn(|_| Array::from_iter([Value::from(Symbol::made(stacks::MARKER))]));
    machine
}

pub fn family_of(word: &Word<Machine>) -> &'static str {
    word.path.rsplit("::").nth(1).unwrap_or_default()
}

/// Whether it runs no code, changes no array, and takes no item from its own.
pub fn is_calm(word: &Word<Machine>) -> bool {
    matches!(family_of(word), "stack" | "numbers" | "logic" | "text" | "arrays")
}
