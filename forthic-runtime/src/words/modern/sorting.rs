//! Words that order the items of an array. Any other value stays as it is, or has no items.

use crate::machine::builtin::{Comparator, Options};
use crate::words::common;
use crate::words::common::sorting::sorted;
use crate::{Dialect, Result, Value, Vm};

words!(
    /// Sorts an array: booleans, numbers, strings, dates, times, datetimes, arrays, records and
    /// then NULL. Equal items keep their order. With `comparator`, it sorts as `SORT-BY` does.
    #[word(
        "SORT",
        "( items -- sorted )",
        example("['a' NULL 2.5 TRUE] SORT", r#"[[true,2.5,"a",null]]"#),
        options(&["comparator"]),
        flow("items[] -> comparator; items -> some sorted")
    )]
    pub fn sort(
        vm: &mut Vm,
        items: Value,
        comparator: Comparator<'_>,
        _options: &Options,
        dialect: Dialect,
    ) -> Result<Value> {
        match (items, comparator) {
            (items, Some(key)) => common::sort_by(vm, items, key, dialect),
            (Value::Array(items), None) => {
                sorted(items.into_vec(), dialect).map(Value::from)
            }
            (other, None) => Ok(other),
        }
    }

    shared: [
        common::sort_by::WORD,
        common::sort_unique::WORD,
        common::min_by::WORD,
        common::max_by::WORD,
        common::unique_by::WORD,
    ];
);
