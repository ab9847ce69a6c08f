//! Words that order the items of an array. Any other value stays as it is, or has no items.

use std::cmp::Ordering;

use super::items_of;
use crate::word::{Comparator, Options, Peek};
use crate::words::sets::first_seen;
use crate::words::sorting::{modern_order, sorted, sorted_by, total_order};
use crate::{Dialect, Result, Value, Vm};

#[inline(always)]
fn keys_of(vm: &mut Vm, items: &[Value], key: Peek<'_>) -> Result<Vec<Value>> {
    items.iter().map(|item| key(vm, item)).collect()
}

/// The first item whose key no other is `further` than.
fn extreme_by(
    items: &[Value],
    keys: &[Value],
    further: Ordering,
    dialect: Dialect,
) -> Result<Value> {
    let mut best = 0;
    for (index, key) in keys.iter().enumerate().skip(1) {
        if !dialect.is_modern() && !key.is_null() && !keys[best].is_null() {
            key.compare(&keys[best])?;
        }
        let order = if dialect.is_modern() { modern_order } else { total_order };
        if order(key, &keys[best]) == further {
            best = index;
        }
    }
    Ok(items.get(best).cloned().into())
}

fn first_of_each(items: &[Value], keys: &[Value], dialect: Dialect) -> Value {
    let mut is_new = first_seen(dialect);
    items.iter().zip(keys).filter(|(_, key)| is_new(key)).map(|(item, _)| item.clone()).collect()
}

words!(
    /// Sorts an array: booleans, numbers, strings, dates, times, datetimes, arrays, records and
    /// then NULL. Equal items keep their order. With `comparator`, it sorts as `SORT-BY` does.
    #[word(
        "SORT",
        "( items -- sorted )",
        example("['a' NULL 2.5 TRUE] SORT", r#"[[true,2.5,"a",null]]"#),
        options(&["comparator"])
    )]
    pub fn sort(
        vm: &mut Vm,
        items: Value,
        comparator: Comparator<'_>,
        _options: &Options,
    ) -> Result<Value> {
        match (items, comparator) {
            (items, Some(key)) => sort_by(vm, items, key, Dialect::Modern),
            (Value::Array(items), None) => {
                sorted(items.into_vec(), Dialect::Modern).map(Value::from)
            }
            (other, None) => Ok(other),
        }
    }

    /// Sorts an array by the key that the code gives for each item. Equal keys keep their order.
    #[word(
        "SORT-BY",
        "( items key:code -- sorted )",
        example("['ccc' 'a' 'bb'] 'LENGTH' SORT-BY", r#"[["a","bb","ccc"]]"#)
    )]
    #[inline]
    pub fn sort_by(vm: &mut Vm, items: Value, key: Peek<'_>, dialect: Dialect) -> Result<Value> {
        let Value::Array(items) = items else { return Ok(items) };
        let keys = keys_of(vm, &items, key)?;
        sorted_by(items.into_vec(), &keys, dialect).map(Value::from)
    }

    /// Sorts an array, and keeps the first of each set of equal items.
    #[word("SORT-U", "( items -- sorted )", example("[9 7 9 8] SORT-U", "[[7,8,9]]"))]
    pub fn sort_unique(items: Value, dialect: Dialect) -> Result<Value> {
        let Value::Array(items) = items else { return Ok(items) };
        let items = sorted(items.into_vec(), dialect)?;
        Ok(first_of_each(&items, &items, dialect))
    }

    /// Gives the first item of an array whose key sorts lowest, or NULL if there is none.
    #[word(
        "MIN-BY",
        "( items key:code -- least )",
        example("['ccc' 'a' 'bb'] 'LENGTH' MIN-BY", r#"["a"]"#)
    )]
    #[inline]
    pub fn min_by(vm: &mut Vm, items: &Value, key: Peek<'_>, dialect: Dialect) -> Result<Value> {
        extreme_by(items_of(items), &keys_of(vm, items_of(items), key)?, Ordering::Less, dialect)
    }

    /// Gives the first item of an array whose key sorts highest, or NULL if there is none.
    #[word(
        "MAX-BY",
        "( items key:code -- greatest )",
        example("['ccc' 'a' 'bb'] 'LENGTH' MAX-BY", r#"["ccc"]"#)
    )]
    #[inline]
    pub fn max_by(vm: &mut Vm, items: &Value, key: Peek<'_>, dialect: Dialect) -> Result<Value> {
        extreme_by(items_of(items), &keys_of(vm, items_of(items), key)?, Ordering::Greater, dialect)
    }

    /// Keeps the first item of an array for each key that the code gives.
    #[word(
        "UNIQUE-BY",
        "( items key:code -- distinct )",
        example("['a' 'bb' 'c'] 'LENGTH' UNIQUE-BY", r#"[["a","bb"]]"#)
    )]
    #[inline]
    pub fn unique_by(vm: &mut Vm, items: &Value, key: Peek<'_>, dialect: Dialect) -> Result<Value> {
        let Value::Array(items) = items else { return Ok(items.clone()) };
        Ok(first_of_each(items, &keys_of(vm, items, key)?, dialect))
    }
);
