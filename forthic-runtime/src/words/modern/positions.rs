//! Words that pick entries by position. A record goes by the order in which its keys were added.

use crate::machine::builtin::{Options, Role};
use crate::value::number::Numeric;
use crate::words::common;
use crate::words::common::lenient::whole;
use crate::words::common::positions::{
    entries_at, entries_in, entry_at, key_of_equal, length_of, within,
};
use crate::{Array, Dialect, Result, Value, Vm, limits};

words!(
    /// Counts the entries of a container or the characters of a string. Any other value has none.
    #[word(
        "LENGTH",
        "( items -- length:int )",
        example("[7 8 9] LENGTH  5 LENGTH", "[3,0]"),
        role(Role::Length),
        flow("items[]")
    )]
    #[inline]
    pub fn length(items: &Value) -> Result<i64> {
        Ok(length_of(items).unwrap_or(0))
    }

    /// Gives the item at a position counted from 0, or NULL if there is none.
    #[word(
        "NTH",
        "( items position -- item )",
        example("[7 8 9] 1 NTH", "[8]"),
        flow("items[key position] -> item"),
        role(Role::Nth)
    )]
    #[inline]
    pub fn nth(items: &Value, position: &Value) -> Result<Value> {
        let index = i64::exactly(position).and_then(|index| usize::try_from(index).ok());
        Ok(index.map_or(Value::Null, |index| entry_at(items, index)))
    }

    shared: [common::first::WORD];

    /// Gives the last item of an array or value of a record, or NULL if there is none.
    #[word(
        "LAST",
        "( items -- item )",
        example("[7 8 9] LAST", "[9]"), flow("items[] -> item"),
        role(Role::Last)
    )]
    #[inline]
    pub fn last(items: &Value) -> Result<Value> {
        Ok(match items {
            Value::Array(items) => items.last_item().into(),
            Value::Record(record) => record.last_value().cloned().into(),
            _ => Value::Null,
        })
    }

    /// Gives the entries from one position to another, ends included, backwards if the second comes
    /// first. A negative position counts from the end. A start outside the container gives nothing,
    /// and each later position outside an array gives NULL.
    #[word(
        "SLICE",
        "( items start end -- slice )",
        example("[6 7 8 9] -1 1 SLICE  [6 7] 1 2 SLICE", "[[9,8,7],[7,null]]"),
        flow("items -> some slice; null -> slice[item]")
    )]
    pub fn slice(items: &Value, start: &Value, end: &Value) -> Result<Value> {
        let length = items.entry_count().unwrap_or(0) as i128;
        let [start, end] = [start, end]
            .map(|end| i128::from(whole(end).unwrap_or(0)))
            .map(|end| if end < 0 { end + length } else { end });
        let span = limits::items(start.abs_diff(end) + 1)?;
        if 0 <= start && start <= end && end < length {
            return Ok(entries_in(items, start as usize..end as usize + 1));
        }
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
        options(&["push_rest"]),
        flow("items -> some taken")
    )]
    pub fn take(vm: &mut Vm, items: &Value, count: &Value, options: &Options) -> Result<Value> {
        let taken = entries_in(items, 0..within(items, count).0);
        if !options.is_set("push_rest") {
            return Ok(taken);
        }
        vm.push(taken);
        let (count, length) = within(items, count);
        if items.entry_count().is_some() {
            Ok(entries_in(items, count..length))
        } else {
            Ok(Array::new().into())
        }
    }

    shared: [common::skip::WORD, common::take_last::WORD];

    /// Gives the index or key of the first item that equals a value, or NULL if none does.
    #[word("KEY-OF", "( items item -- key )", example("[7 8] 8 KEY-OF", "[1]"))]
    pub fn key_of(items: &Value, item: &Value) -> Result<Value> {
        Ok(key_of_equal(items, item, Dialect::Modern))
    }

    /// Pushes each item of an array or value of a record. Any other value stays.
    #[word("UNPACK", "( items -- ? )", example("[1 2] UNPACK", "[1,2]"), role(Role::Unpack))]
    pub fn unpack(vm: &mut Vm, items: Value) -> Result<()> {
        match items {
            Value::Array(items) => vm.push_items(items),
            Value::Record(_) => items.into_values()?.into_iter().for_each(|value| vm.push(value)),
            other => vm.push(other),
        }
        Ok(())
    }
);
