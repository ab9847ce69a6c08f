//! Words that build arrays, and combine two.

use crate::machine::builtin::{Options, Role};
use crate::words::common;
use crate::words::common::lenient::{items_of, or_empty, values_of, whole};
use crate::words::common::records::record_of;
use crate::words::common::reshaping::flattened;
use crate::words::common::sets::{among, first_seen};
use crate::words::common::updates::append_to;
use crate::{Dialect, Result, Value, limits};

/// Containers are the same here only if they are written the same: `[1]` is not `[1.0]`.
fn distinct(items: &[&Value]) -> Result<Value> {
    let identity = |&item: &&Value| {
        Ok(if item.nests() {
            vec![Dialect::Modern.json_of(item)?.into()].into()
        } else {
            item.clone()
        })
    };
    let identities = items.iter().map(identity).collect::<Result<Vec<Value>>>()?;
    let mut is_new = first_seen(Dialect::Modern);
    Ok(items
        .iter()
        .zip(&identities)
        .filter(|(_, identity)| is_new(identity))
        .map(|(&item, _)| item.clone())
        .collect())
}

/// The entries of `left` that are among `right`, or those that are not.
fn filtered_by(left: &Value, right: &Value, keeps_shared: bool) -> Value {
    let is_listed = among(items_of(right), Dialect::Modern);
    match left {
        Value::Array(items) => {
            let is_value = among(values_of(right), Dialect::Modern);
            items.iter().filter(|item| is_value(item) == keeps_shared).cloned().collect()
        }
        Value::Record(record) => {
            let is_key = |key| {
                right.as_record().map_or_else(|| is_listed(key), |right| right.contains_key(key))
            };
            record_of(record.iter().filter(|(key, _)| is_key(key) == keeps_shared))
        }
        other => or_empty(other),
    }
}

words!(
    /// Counts from one integer to another, ends included.
    #[word(
        "RANGE",
        "( first last -- integers:[int] )",
        example("2 5 RANGE", "[[2,3,4,5]]"),
        role(Role::Integers)
    )]
    pub fn range(first: &Value, last: &Value) -> Result<Value> {
        let [first, last] = [first, last].map(|end| whole(end).unwrap_or(0));
        limits::items((i128::from(last) - i128::from(first) + 1).max(0).unsigned_abs())?;
        Ok((first..=last).map(Value::Int).collect())
    }

    /// Adds an item at the end of an array, or a `[key value]` pair to a record. NULL counts as an
    /// empty array.
    #[word(
        "APPEND",
        "( items item -- items )",
        example("[7] 8 APPEND", "[[7,8]]"),
        flow(
            "items -> items, like items; item -> items[item];
             if items:record then item -> whole; if items:record then unknown -> items[value]"
        ),
        role(Role::Append)
    )]
    #[inline(always)]
    pub fn append(items: &mut Value, item: Value) -> Result<()> {
        match items {
            Value::Array(_) | Value::Null => append_to(items, item),
            Value::Record(_) if matches!(items_of(&item), [Value::Text(_), _, ..]) => {
                append_to(items, item)
            }
            _ => Ok(()),
        }
    }

    /// Turns an array round.
    #[word(
        "REVERSE",
        "( items -- reversed )",
        example("[7 8 9] REVERSE", "[[9,8,7]]"),
        flow("items -> some reversed")
    )]
    pub fn reverse(items: Value) -> Result<Value> {
        let mut items = items;
        if let Value::Array(items) = &mut items {
            items.make_mut().reverse();
        }
        Ok(items)
    }

    shared: [common::numbered::WORD];

    /// Pairs the items of two arrays, as far as both go.
    #[word(
        "ZIP",
        "( left right -- pairs:array )",
        example("[1 2] ['a'] ZIP", r#"[[[1,"a"]]]"#),
        flow("left[] -> pairs[][0]; right[] -> pairs[][1]")
    )]
    pub fn zip(left: &Value, right: &Value) -> Result<Value> {
        Ok(items_of(left)
            .iter()
            .zip(items_of(right))
            .map(|(a, b)| vec![a.clone(), b.clone()].into())
            .collect())
    }

    /// Replaces nested arrays with their items, or nested records with their entries, whose keys it
    /// joins with tabs. `depth` limits how many levels it undoes.
    #[word(
        "FLATTEN",
        "( nested -- flat )",
        example("[1 [2 [3]]] [.depth 1] ~> FLATTEN", "[[1,2,[3]]]"),
        options(&["depth"]),
        flow("nested[leaf] -> flat[item]; nested[value+] -> flat[value]; nested -> like flat"),
        role(Role::Flatten)
    )]
    pub fn flatten(nested: Value, options: &Options) -> Result<Value> {
        if nested.entry_count().is_none() {
            return Ok(nested);
        }
        flattened(nested, options, Dialect::Modern)
    }

    /// Keeps the first of each set of equal items in an array.
    #[word("UNIQUE", "( items -- distinct )",
        flow("items -> whole, some distinct"), example("[9 7 9 8 7] UNIQUE", "[[9,7,8]]"))]
    pub fn unique(items: &Value) -> Result<Value> {
        items.as_array().map_or_else(|| Ok(items.clone()), |items| distinct(&Vec::from_iter(items)))
    }

    /// Gives the distinct items of two arrays.
    #[word("UNION", "( left right -- either:array )", example("[9 7] [7 8] UNION", "[[9,7,8]]"))]
    pub fn union(left: &Value, right: &Value) -> Result<Value> {
        let arrays = left.as_array().zip(right.as_array());
        distinct(&Vec::from_iter(
            arrays.into_iter().flat_map(|(left, right)| left.iter().chain(right)),
        ))
    }

    /// Keeps the items of an array that the second container holds, or the entries of a record
    /// whose keys the second has or lists.
    #[word(
        "INTERSECTION",
        "( left right -- both )",
        example("[9 7 8] [8 9] INTERSECTION", "[[9,8]]")
    )]
    pub fn intersection(left: &Value, right: &Value) -> Result<Value> {
        Ok(filtered_by(left, right, true))
    }

    /// Keeps what `INTERSECTION` does not.
    #[word(
        "DIFFERENCE",
        "( left right -- only_left )",
        example("[9 7 8] [7] DIFFERENCE", "[[9,8]]")
    )]
    pub fn difference(left: &Value, right: &Value) -> Result<Value> {
        Ok(filtered_by(left, right, false))
    }
);
