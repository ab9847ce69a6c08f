//! The built-in words, a file for each family.

use std::sync::LazyLock;

use foldhash::HashMap;

use crate::Dialect;
use crate::word::Word;

/// Words that belong together, as the reference lists them.
#[derive(Clone, Copy, Debug)]
pub struct Family {
    pub title: &'static str,
    /// The module that a program can import them from, if there is one.
    pub module: &'static str,
    declared: &'static [Word],
}

impl Family {
    /// Internal words included.
    pub const fn declared(&self) -> &'static [Word] {
        self.declared
    }

    /// Array forms included.
    pub fn words(&self) -> impl Iterator<Item = &'static Word> + use<> {
        self.declared.iter().filter(|word| !word.is_internal)
    }
}

macro_rules! families {
    ($($file:ident: $title:literal $(in $module:literal)?,)*) => {
        $(pub use $file::*;)*

        pub const FAMILIES: &[$crate::words::Family] = &[$($crate::words::Family {
            title: $title,
            module: concat!($($module)?),
            declared: $file::WORDS,
        }),*];
    };
}

mod arithmetic;
mod arrays;
mod comparison;
mod control;
mod dates;
mod datetimes;
mod flags;
mod formats;
mod grouping;
mod groups;
mod iteration;
mod markdown;
pub mod modern;
mod modules;
mod numbers;
mod printing;
mod profiling;
mod records;
mod regexes;
mod reshaping;
mod sets;
mod sorting;
mod spelling;
mod stack;
pub mod standard;
mod statistics;
mod strings;
mod system;
mod tables;
mod template;
mod times;
mod trees;
mod updates;
mod variables;

pub use template::template_variables;

families! {
    stack: "Stack",
    variables: "Variables",
    modules: "Modules, memos and screens",
    control: "Running code",
    flags: "Flags and options",
    iteration: "Iteration",

    records: "Records",
    updates: "Changing an entry",
    arrays: "Sizes and positions",
    reshaping: "Pairing and flattening",
    grouping: "Grouping",
    sorting: "Order",
    sets: "Sets",
    trees: "Trees",

    arithmetic: "Arithmetic",
    numbers: "Numbers",
    statistics: "Statistics",
    comparison: "Comparison and logic",

    strings: "Strings",
    regexes: "Regular expressions",
    formats: "Formats",
    tables: "Tables",
    printing: "Printing",

    dates: "Dates",
    times: "Times of day",
    datetimes: "Datetimes and timestamps",

    system: "System",
    profiling: "Profiling",
}

/// The families that were written for `dialect`.
pub fn families(dialect: Dialect) -> &'static [Family] {
    if dialect.is_modern() { modern::FAMILIES } else { FAMILIES }
}

/// Every declaration, array forms included, with the dialect of its example.
pub fn all() -> impl Iterator<Item = (Dialect, &'static Word)> {
    let of =
        |dialect| families(dialect).iter().flat_map(Family::words).map(move |word| (dialect, word));
    let standard = standard::modules().flat_map(Family::words).map(|word| (Dialect::Default, word));
    Dialect::ALL.into_iter().flat_map(of).chain(standard)
}

/// The names and aliases that were declared for `dialect`.
pub fn own_names(dialect: Dialect) -> impl Iterator<Item = (&'static str, &'static Word)> {
    let spellings = |word: &'static Word| {
        [word.name].into_iter().chain(word.aliases.iter().copied()).map(move |name| (name, word))
    };
    families(dialect)
        .iter()
        .flat_map(Family::words)
        .filter(|word| !word.is_array_form)
        .flat_map(spellings)
}

/// The default dialect also has each modern word whose name it does not use itself.
fn table(dialect: Dialect) -> &'static HashMap<&'static str, &'static Word> {
    type Table = LazyLock<HashMap<&'static str, &'static Word>>;
    static MODERN: Table = LazyLock::new(|| own_names(Dialect::Modern).collect());
    static DEFAULT: Table =
        LazyLock::new(|| own_names(Dialect::Modern).chain(own_names(Dialect::Default)).collect());
    if dialect.is_modern() { &MODERN } else { &DEFAULT }
}

/// Every name that needs no import, in no order.
pub fn names(dialect: Dialect) -> impl Iterator<Item = &'static str> {
    table(dialect).keys().copied()
}

pub fn find(name: &str, dialect: Dialect) -> Option<&'static Word> {
    table(dialect).get(name).copied()
}

/// The words of the built-in module `name`, unless that is `io`.
pub fn of_module(name: &str, dialect: Dialect) -> impl Iterator<Item = &'static Word> {
    families(dialect)
        .iter()
        .chain(standard::FAMILIES)
        .filter(move |family| family.module == name && !name.is_empty())
        .flat_map(Family::words)
}
