//! Words that pick entries by position. A record goes by the order in which its keys were added.

use std::ops::Range;

use super::lenient::{items_of, or_empty, values_of, whole};
use crate::machine::builtin::Role;
use crate::{Array, Dialect, Error, Record, Result, Value};

/// The position that `index` names among `length` items. A negative one counts from the end.
#[inline]
pub(super) fn position(index: i64, length: usize) -> Option<usize> {
    let distance = usize::try_from(index.unsigned_abs()).ok()?;
    if index < 0 { length.checked_sub(distance) } else { (distance < length).then_some(distance) }
}

/// The position that `index` names in an array of `length` items, which must hold it.
pub(crate) fn expect_position(index: &Value, length: usize) -> Result<usize> {
    let Value::Int(index) = *index else {
        return Err(Error::expected("an integer to index an array", index));
    };
    position(index, length)
        .ok_or_else(|| Error::invalid(format!("found no index {index} in an array of {length}")))
}

/// The entries of `container` at `indices`. An array has NULL for one that is missing.
pub(crate) fn entries_at(container: &Value, indices: impl Iterator<Item = usize>) -> Value {
    match container {
        Value::Array(items) => indices.map(|index| items.item(index).into()).collect(),
        Value::Record(record) => {
            let entry =
                |index| Some((container.key_at(index), record.values().get(index)?.clone()));
            indices.filter_map(entry).collect::<Record>().into()
        }
        other => or_empty(other),
    }
}

/// The entries of `container` in a range of its positions.
pub(crate) fn entries_in(container: &Value, range: Range<usize>) -> Value {
    match container {
        Value::Array(items) => items.part(range).into(),
        other => entries_at(other, range),
    }
}

/// The item of an array or the value of a record at `index`, or else NULL.
#[inline]
pub(crate) fn entry_at(container: &Value, index: usize) -> Value {
    match container {
        Value::Array(items) => items.item(index).into(),
        other => values_of(other).get(index).cloned().into(),
    }
}

/// `count` as a number from 0 to the length of `container`, and that length.
pub(crate) fn within(container: &Value, count: &Value) -> (usize, usize) {
    let length = container.entry_count().unwrap_or(0);
    (usize::try_from(whole(count).unwrap_or(0)).unwrap_or(0).min(length), length)
}

/// The items of a container or the characters of a string.
#[inline]
pub(crate) fn length_of(value: &Value) -> Option<i64> {
    let length = match value {
        Value::Array(items) => items.len(),
        Value::Record(record) => record.len(),
        Value::Text(text) => text.char_count(),
        Value::Null => 0,
        _ => return None,
    };
    Some(length as i64)
}

/// The index or key of the first of a container's items that equals `item`, or else NULL.
pub(crate) fn key_of_equal(items: &Value, item: &Value, dialect: Dialect) -> Value {
    let index = values_of(items).iter().position(|own| dialect.equal(own, item));
    index.map(|index| items.key_at(index)).into()
}

words!(
    /// Gives the first item of an array or value of a record, or NULL if there is none.
    #[word("FIRST", "( items -- item )", example("[7 8 9] FIRST", "[7]"), flow("items[] -> item"))]
    #[inline]
    pub fn first(items: &Value) -> Result<Value> {
        Ok(entry_at(items, 0))
    }

    /// Gives a container without its first entries.
    #[word(
        "SKIP",
        "( items count -- rest )",
        example("[7 8 9] 2 SKIP", "[[9]]"),
        flow("items -> some rest"),
        role(Role::Rearrange)
    )]
    pub fn skip(items: &Value, count: &Value) -> Result<Value> {
        if whole(count).is_none_or(|count| count <= 0) {
            return Ok(items.clone());
        }
        let (count, length) = within(items, count);
        Ok(entries_in(items, count..length))
    }

    /// Gives the last entries.
    #[word(
        "TAKE-LAST",
        "( items count -- taken )",
        example("[7 8 9] 2 TAKE-LAST", "[[8,9]]"),
        flow("items -> some taken")
    )]
    pub fn take_last(items: &Value, count: &Value) -> Result<Value> {
        if items.entry_count().is_none() && whole(count).is_none_or(|count| count <= 0) {
            return Ok(Array::new().into());
        }
        let (count, length) = within(items, count);
        Ok(entries_in(items, length - count..length))
    }

    /// Pairs each item of an array with its index, which comes first.
    #[word(
        "NUMBERED",
        "( items -- pairs:array )",
        example("['x' 'y'] NUMBERED", r#"[[[0,"x"],[1,"y"]]]"#),
        flow("scalar -> pairs[][0]; items[] -> pairs[][1]")
    )]
    pub fn numbered(items: &Value) -> Result<Value> {
        Ok(items_of(items)
            .iter()
            .enumerate()
            .map(|(index, item)| vec![index.into(), item.clone()].into())
            .collect())
    }
);
