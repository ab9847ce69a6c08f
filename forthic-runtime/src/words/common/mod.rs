//! What more than one dialect has: whole words, and the code beneath words that differ.
//!
//! Where dialects differ, code here takes a [`Dialect`](crate::Dialect) and asks for a rule.

pub(super) mod arithmetic;
pub(super) mod comparison;
pub(super) mod control;
pub(super) mod dates;
pub(super) mod dictionary;
pub(super) mod files;
pub(super) mod formats;
pub(super) mod grouping;
pub(super) mod items;
pub(super) mod iteration;
pub(super) mod lenient;
pub(super) mod numbers;
pub(super) mod outcomes;
pub(super) mod paths;
mod plain_order;
pub(super) mod positions;
pub(super) mod printing;
pub(super) mod records;
#[cfg(feature = "complete")]
pub(super) mod regexes;
pub(super) mod reshaping;
pub(super) mod sets;
pub(super) mod sorting;
pub(super) mod stack;
pub(super) mod statistics;
pub(super) mod strict;
pub(super) mod strings;
pub(super) mod types;
pub(super) mod updates;

pub use comparison::*;
pub use control::*;
pub use dates::*;
pub use formats::*;
pub use grouping::*;
pub use iteration::*;
pub use numbers::*;
pub use outcomes::*;
pub use paths::*;
pub use positions::*;
pub use printing::*;
pub use records::*;
#[cfg(feature = "complete")]
pub use regexes::*;
pub use sorting::*;
pub use stack::*;
pub use statistics::*;
pub use strict::*;
pub use strings::*;
pub use types::*;
pub use updates::set_at_path;

use crate::machine::builtin::Word;

/// The words of this folder. A dialect lists those that it has among its own.
#[cfg(feature = "complete")]
pub const COMMON: &[&[Word]] = &[
    comparison::WORDS,
    control::WORDS,
    dates::WORDS,
    formats::WORDS,
    grouping::WORDS,
    iteration::WORDS,
    numbers::WORDS,
    outcomes::WORDS,
    paths::WORDS,
    positions::WORDS,
    printing::WORDS,
    records::WORDS,
    regexes::WORDS,
    sorting::WORDS,
    stack::WORDS,
    statistics::WORDS,
    strict::WORDS,
    strings::WORDS,
    types::WORDS,
];

#[cfg(test)]
mod tests {
    use super::COMMON;
    use crate::{Dialect, words};

    #[test]
    fn every_common_word_is_in_more_than_one_dialect() {
        for word in COMMON.iter().copied().flatten().filter(|word| !word.is_internal) {
            let has_it = |&dialect: &Dialect| {
                words::names(dialect).any(|name| words::find(name, dialect) == Some(word))
            };
            assert!(Dialect::ALL.into_iter().filter(has_it).count() > 1, "{}", word.name);
        }
    }
}
