//! The words of the modern dialect.
//!
//! Most of them accept any value, and give NULL or leave it as it is where a default word would fail.

mod arithmetic;
mod arrays;
mod comparison;
mod control;
mod dates;
mod formats;
mod grouping;
mod iteration;
mod numbers;
mod positions;
mod printing;
mod records;
#[cfg(feature = "complete")]
mod regexes;
mod sorting;
mod statistics;
mod strings;
mod types;
mod variables;

use super::common::{outcomes, paths};

families! {
    types: "Stack and types" in "core",
    variables: "Variables and modules" in "core",
    control: "Running code" in "core",
    outcomes: "Outcomes" in "core",
    printing: "Printing" in "core",
    positions: "Sizes and positions" in "array",
    arrays: "Combining arrays" in "array",
    iteration: "Iteration" in "array",
    sorting: "Order" in "array",
    grouping: "Grouping" in "array",
    records: "Records" in "record",
    paths: "Paths" in "record",
    comparison: "Comparison and logic" in "boolean",
    arithmetic: "Arithmetic" in "math",
    numbers: "Numbers" in "math",
    statistics: "Statistics" in "math",
    strings: "Strings" in "string",
    #[cfg(feature = "complete")]
    regexes: "Regular expressions" in "string",
    formats: "JSON" in "json",
    dates: "Dates and times" in "datetime",
}
