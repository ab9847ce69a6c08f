//! The built-in words: the global ones, and those of each kind's prototype.

pub mod array;
pub mod boolean;
pub mod code;
pub mod control;
pub mod error;
pub mod io;
pub mod iteration;
pub mod number;
pub mod object;
pub mod quote;
pub mod stack;
pub mod string;
pub mod symbol;
pub mod types;
pub mod word;

use forthic_runtime::Result;

use crate::machine::{GLOBALS, Library, out_of_range};
use crate::number::Number;
use crate::value::Kind;

pub(crate) fn library() -> Library {
    let families = [
        (GLOBALS, stack::WORDS),
        (GLOBALS, types::WORDS),
        (GLOBALS, control::WORDS),
        (GLOBALS, code::WORDS),
        (GLOBALS, io::WORDS),
        (Kind::Boolean, boolean::WORDS),
        (Kind::Number, number::WORDS),
        (Kind::String, string::WORDS),
        (Kind::Array, array::WORDS),
        (Kind::Array, iteration::WORDS),
        (Kind::Object, object::WORDS),
        (Kind::Symbol, symbol::WORDS),
        (Kind::Quote, quote::WORDS),
        (Kind::Word, word::WORDS),
        (Kind::Error, error::WORDS),
    ];
    let mut library = Library::default();
    for (kind, words) in families {
        library[kind as usize].extend(words.iter().copied().flatten());
    }
    library
}

/// A negative `index` counts from the end.
fn position(index: Number, length: usize) -> Option<usize> {
    let index = index.int();
    usize::try_from(if index < 0 { index + length as i64 } else { index })
        .ok()
        .filter(|&index| index < length)
}

fn count(number: Number) -> Result<usize> {
    usize::try_from(number.int())
        .map_err(|_| out_of_range(format!("cannot take the count {number}")))
}
