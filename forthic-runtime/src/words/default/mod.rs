//! The words of the default dialect.

mod arithmetic;
mod arrays;
mod comparison;
mod control;
mod dates;
mod datetimes;
mod flags;
mod formats;
mod grouping;
mod iteration;
#[cfg(feature = "complete")]
mod markdown;
mod modules;
mod numbers;
mod printing;
mod profiling;
mod records;
#[cfg(feature = "complete")]
mod regexes;
mod reshaping;
mod sets;
mod sorting;
mod statistics;
mod strings;
mod system;
mod tables;
mod template;
mod times;
mod trees;
mod updates;
mod variables;

pub use self::template::template_variables;
use super::common::stack;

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
    #[cfg(feature = "complete")]
    regexes: "Regular expressions",
    formats: "Formats",
    #[cfg(feature = "complete")]
    markdown: "Markdown",
    tables: "Tables",
    printing: "Printing",

    dates: "Dates",
    times: "Times of day",
    datetimes: "Datetimes and timestamps",

    system: "System",
    profiling: "Profiling",
}
