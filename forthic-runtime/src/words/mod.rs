//! The built-in words, a file for each family.

use std::sync::LazyLock;

use foldhash::HashMap;

use crate::word::Word;

/// Words that belong together, as the reference lists them.
#[derive(Clone, Copy, Debug)]
pub struct Family {
    pub title: &'static str,
    pub words: &'static [Word],
}

macro_rules! families {
    ($($module:ident: $title:literal,)*) => {
        $(pub use $module::*;)*

        pub const FAMILIES: &[Family] = &[$(Family { title: $title, words: $module::WORDS }),*];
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

pub use groups::{count_by, count_by_field};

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
    tables: "Tab-separated values",
    printing: "Printing",

    dates: "Dates",
    times: "Times of day",
    datetimes: "Datetimes and timestamps",

    system: "System",
    profiling: "Profiling",
}

/// Every word, array forms included.
pub fn all() -> impl Iterator<Item = &'static Word> {
    FAMILIES.iter().flat_map(|family| family.words)
}

/// Every name and alias, with its word.
pub fn names() -> impl Iterator<Item = (&'static str, &'static Word)> {
    let spellings = |word: &'static Word| {
        [word.name].into_iter().chain(word.aliases.iter().copied()).map(move |name| (name, word))
    };
    all().filter(|word| !word.is_array_form).flat_map(spellings)
}

pub fn find(name: &str) -> Option<&'static Word> {
    static BY_NAME: LazyLock<HashMap<&str, &Word>> = LazyLock::new(|| names().collect());
    BY_NAME.get(name).copied()
}
