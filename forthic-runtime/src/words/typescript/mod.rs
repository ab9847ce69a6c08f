//! The words of the TypeScript dialect that differ from the modern ones, or that those lack.

mod arrays;
mod classic;
mod coercion;
mod comparison;
mod dates;
mod fs;
mod json;
mod numbers;
mod records;
#[cfg(feature = "complete")]
mod regexes;
mod strings;
mod variables;

pub use fs::*;

use super::Family;

families! {
    variables: "Variables and options" in "core",
    arrays: "Arrays" in "array",
    records: "Records" in "record",
    comparison: "Comparison and logic" in "boolean",
    numbers: "Numbers" in "math",
    strings: "Strings" in "string",
    #[cfg(feature = "complete")]
    regexes: "Regular expressions" in "string",
    json: "JSON" in "json",
    dates: "Dates and times" in "datetime",
    classic: "Classic names" in "classic",
}

/// Apart from [`FAMILIES`], as `io` is.
pub const FS: Family = Family { title: "Files", module: "fs", declared: fs::WORDS };
