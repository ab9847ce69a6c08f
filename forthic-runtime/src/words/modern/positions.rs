//! Words that pick entries by position. A record goes by the order in which its keys were added.

use super::{or_empty, values_of, whole};
use crate::number::Numeric;
use crate::word::{Options, Role};
use crate::{Array, Dialect, Record, Result, Value, Vm, limits, words};

/// The entries of `container` at `indices`. An array has NULL for one that is missing.
pub(super) fn entries_at(container: &Value, indices: impl Iterator<Item = usize>) -> Value {
    match container {
        Value::Array(items) => indices.map(|index| items.get(index).cloned().into()).collect(),
        Value::Record(record) => {
            let entry =
                |index| Some((container.key_at(index), record.values().get(index)?.clone()));
            indices.filter_map(entry).collect::<Record>().into()
        }
        other => or_empty(other),
    }
}

/// `count` as a number from 0 to the length of `container`, and that length.
fn within(container: &Value, count: &Value) -> (usize, usize) {
    let length = values_of(container).len();
    (usize::try_from(whole(count).unwrap_or(0)).unwrap_or(0).min(length), length)
}

words!(
    /// Counts the entries of a container or the characters of a string. Any other value has none.
    #[word(
        "LENGTH",
        "( items -- length:int )",
        example("[7 8 9] LENGTH  5 LENGTH", "[3,0]"),
        role(Role::Length)
    )]
    #[inline]
    pub fn length(items: &Value) -> Result<i64> {
        Ok(words::length(items).unwrap_or(0))
    }

    /// Gives the item at a position counted from 0, or NULL if there is none.
    #[word("NTH", "( items position -- item )", example("[7 8 9] 1 NTH", "[8]"))]
    #[inline]
    pub fn nth(items: &Value, position: &Value) -> Result<Value> {
        let index = i64::exactly(position).and_then(|index| usize::try_from(index).ok());
        Ok(index.and_then(|index| values_of(items).get(index)).cloned().into())
    }

    /// Gives the first item of an array or value of a record, or NULL if there is none.
    #[word("FIRST", "( items -- item )", example("[7 8 9] FIRST", "[7]"))]
    #[inline]
    pub fn first(items: &Value) -> Result<Value> {
        Ok(values_of(items).first().cloned().into())
    }

    /// Gives the last item of an array or value of a record, or NULL if there is none.
    #[word("LAST", "( items -- item )", example("[7 8 9] LAST", "[9]"))]
    #[inline]
    pub fn last(items: &Value) -> Result<Value> {
        Ok(values_of(items).last().cloned().into())
    }

    /// Gives the entries from one position to another, ends included, backwards if the second comes
    /// first. A negative position counts from the end. A start outside the container gives nothing,
    /// and each later position outside an array gives NULL.
    #[word(
        "SLICE",
        "( items start end -- slice )",
        example("[6 7 8 9] -1 1 SLICE  [6 7] 1 2 SLICE", "[[9,8,7],[7,null]]")
    )]
    pub fn slice(items: &Value, start: &Value, end: &Value) -> Result<Value> {
        let length = values_of(items).len() as i128;
        let [start, end] = [start, end]
            .map(|end| i128::from(whole(end).unwrap_or(0)))
            .map(|end| if end < 0 { end + length } else { end });
        let span = limits::items(start.abs_diff(end) + 1)?;
        let count = if (0..length).contains(&start) { span } else { 0 };
        let index = |taken| {
            usize::try_from(start + (end - start).signum() * taken as i128).unwrap_or(usize::MAX)
        };
        Ok(entries_at(items, (0..count).map(index)))
    }

    /// Gives the first entries. `push_rest` also gives the others.
    #[word(
        "TAKE",
        "( items count -- taken )",
        example("[7 8 9] 2 TAKE", "[[7,8]]"),
        options(&["push_rest"])
    )]
    pub fn take(vm: &mut Vm, items: &Value, count: &Value, options: &Options) -> Result<Value> {
        let taken = entries_at(items, 0..within(items, count).0);
        if !options.is_set("push_rest") {
            return Ok(taken);
        }
        vm.push(taken);
        let (count, length) = within(items, count);
        if items.as_values().is_some() {
            Ok(entries_at(items, count..length))
        } else {
            Ok(Array::new().into())
        }
    }

    /// Gives a container without its first entries.
    #[word("SKIP", "( items count -- rest )", example("[7 8 9] 2 SKIP", "[[9]]"))]
    pub fn skip(items: &Value, count: &Value) -> Result<Value> {
        if whole(count).is_none_or(|count| count <= 0) {
            return Ok(items.clone());
        }
        let (count, length) = within(items, count);
        Ok(entries_at(items, count..length))
    }

    /// Gives the last entries.
    #[word("TAKE-LAST", "( items count -- taken )", example("[7 8 9] 2 TAKE-LAST", "[[8,9]]"))]
    pub fn take_last(items: &Value, count: &Value) -> Result<Value> {
        if items.as_values().is_none() && whole(count).is_none_or(|count| count <= 0) {
            return Ok(Array::new().into());
        }
        let (count, length) = within(items, count);
        Ok(entries_at(items, length - count..length))
    }

    /// Gives the index or key of the first item that equals a value, or NULL if none does.
    #[word("KEY-OF", "( items item -- key )", example("[7 8] 8 KEY-OF", "[1]"))]
    pub fn key_of(items: &Value, item: &Value) -> Result<Value> {
        let index = values_of(items).iter().position(|own| Dialect::Modern.equal(own, item));
        Ok(index.map(|index| items.key_at(index)).into())
    }

    /// Pushes each item of an array or value of a record. Any other value stays.
    #[word("UNPACK", "( items -- ? )", example("[1 2] UNPACK", "[1,2]"), role(Role::Unpack))]
    pub fn unpack(vm: &mut Vm, items: Value) -> Result<()> {
        match items {
            Value::Array(_) | Value::Record(_) => words::unpack(vm, words::values(items)?)?,
            other => vm.push(other),
        }
        Ok(())
    }
);
