//! The standard modules, which every dialect can import.
//!
//! An import replaces a program's own words of the same names, so a released module gains no word.

mod auxiliary;
mod bits;
mod code;
mod collections;
mod control;
mod dates;
mod errors;
mod formatting;
mod inheritance;
mod io;
mod loops;
mod numbers;
mod scientific;
mod source;
mod stack;
mod statistics;
mod text;

use super::Family;
pub use io::*;

families! {
    stack: "Stack" in "stack",
    auxiliary: "Auxiliary stacks" in "stack",
    loops: "Loops" in "control",
    control: "Cases, scopes and deferred actions" in "control",
    errors: "Errors" in "errors",
    code: "Code" in "code",
    source: "Source text and types" in "code",
    numbers: "Numbers" in "numbers",
    bits: "Bits" in "numbers",
    text: "Text" in "text",
    collections: "Collections" in "collections",
    inheritance: "Records that inherit" in "collections",
    dates: "Date patterns, zones and periods" in "dates",
    statistics: "Statistics" in "statistics",
    scientific: "Logarithms and trigonometry" in "scientific",
    formatting: "Padding and grouped digits" in "formatting",
}

/// Apart from [`FAMILIES`], so that a binary holds these words only if its program may use them.
pub const IO: Family = Family { title: "Input and output", module: "io", declared: io::WORDS };

/// The names alone link no code.
const IO_NAMES: [&str; io::WORDS.len()] = {
    let (mut names, mut index) = ([""; io::WORDS.len()], 0);
    while index < names.len() {
        names[index] = io::WORDS[index].name;
        index += 1;
    }
    names
};

pub fn modules() -> impl Iterator<Item = &'static Family> {
    FAMILIES.iter().chain([&IO])
}

pub fn is_module(name: &str) -> bool {
    name == "io" || FAMILIES.iter().any(|family| family.module == name)
}

/// The module that has the word `name`.
pub fn module_of(name: &str) -> Option<&'static str> {
    let family = FAMILIES.iter().find(|family| family.words().any(|word| word.name == name));
    family.map(|family| family.module).or(IO_NAMES.contains(&name).then_some("io"))
}
