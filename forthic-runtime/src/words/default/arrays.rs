//! Words that measure containers and pick items from them by position.

use std::borrow::Cow;

use super::numbers::to_int;
use super::sorting::entries_by_key;
use crate::machine::builtin::{Options, Peek, Role};
use crate::words::common;
use crate::words::common::iteration::first_passing;
use crate::words::common::positions::{key_of_equal, length_of};
use crate::words::common::records::into_array;
use crate::words::common::sorting::total_order;
use crate::{Array, Dialect, Error, Record, Result, Value, Vm, limits};

/// The items of an array, or the values of a record in the order of its sorted keys.
pub(super) fn in_order(items: &Value) -> Result<Cow<'_, [Value]>> {
    Ok(match items {
        Value::Record(record) => {
            entries_by_key(record).into_iter().map(|(_, value)| value.clone()).collect()
        }
        other => other.expect_values()?.into(),
    })
}

fn nth_in_order(items: &Value, index: Option<usize>) -> Result<Value> {
    let items = in_order(items)?;
    Ok(index.and_then(|index| items.get(index)).cloned().into())
}

/// [`in_order`] as an array.
fn array_in_order(items: Value) -> Result<Array> {
    match items {
        Value::Array(items) => Ok(items),
        other => Ok(in_order(&other)?.into_owned().into()),
    }
}

#[inline]
fn int_or_null(value: &Value) -> Result<Option<i64>> {
    (!value.is_null()).then(|| value.expect_int()).transpose()
}

/// Where `length` items split after the first `count`. A negative count leaves that many.
fn split_point(count: i64, length: usize) -> usize {
    let distance = usize::try_from(count.unsigned_abs()).unwrap_or(usize::MAX);
    if count < 0 { length.saturating_sub(distance) } else { distance.min(length) }
}

/// The position that one end of a slice names, which may lie outside the `length` items.
fn slice_end(end: &Value, length: usize) -> Result<i128> {
    if !matches!(end, Value::Int(_) | Value::Float(_)) {
        return Err(Error::expected("a number", end));
    }
    let index = i128::from(to_int(end)?);
    Ok(if index < 0 { index + length as i128 } else { index })
}

fn slice_array(items: &Array, start: i128, end: i128) -> Result<Value> {
    let item = |index| items.item(usize::try_from(index).ok()?);
    let count = limits::items(start.abs_diff(end) + 1)?;
    if 0 <= start && start <= end && end < items.len() as i128 {
        return Ok(items.part(start as usize..end as usize + 1).into());
    }
    let step = (end - start).signum();
    // The Python runtime does not pad for the start itself.
    let skipped = usize::from(item(start).is_none());
    Ok((skipped..count).map(|taken| item(start + step * taken as i128).into()).collect())
}

fn slice_record(record: &Record, start: i128, end: i128) -> Record {
    let span = start.min(end)..=start.max(end);
    let mut entries: Vec<_> =
        (0..).zip(entries_by_key(record)).filter(|(index, _)| span.contains(index)).collect();
    if start > end {
        entries.reverse();
    }
    entries.into_iter().map(|(_, (key, value))| (key.clone(), value.clone())).collect()
}

words!(
    shared: [common::is_array::WORD];

    /// Counts the items of a container or the characters of a string. NULL has none.
    #[word(
        "LENGTH",
        "( items:container|string -- length:int )",
        example("[7 8 9] LENGTH  'héllo' LENGTH", "[3,5]"),
        role(Role::Length),
        flow("items[]")
    )]
    #[inline]
    pub fn length(items: &Value) -> Result<i64> {
        length_of(items).ok_or_else(|| Error::expected("an array, a record or a string", items))
    }

    /// Gives the keys of a record, or the indices of an array.
    #[word(
        "KEYS",
        "( items:container -- keys:array )",
        example("{'b' 1 'a' 2} KEYS  [7 8] KEYS", r#"[["b","a"],[0,1]]"#),
        flow("items[]; scalar -> keys[]")
    )]
    pub fn keys(items: &Value) -> Result<Value> {
        Ok((0..items.expect_values()?.len()).map(|index| items.key_at(index)).collect())
    }

    /// Gives the values of a record. An array stays as it is.
    #[word(
        "VALUES",
        "( items:container -- values:array )",
        example("{'b' 1 'a' 2} VALUES", "[[1,2]]"),
        flow("items[] -> values[]")
    )]
    pub fn values(items: Value) -> Result<Value> {
        into_array(items)
    }

    /// Gives the item at a position counted from 0, or NULL if there is none. A record goes by its
    /// sorted keys.
    #[word(
        "NTH",
        "( items:container position:int|null -- item )",
        example("[7 8 9] 1 NTH  {'b' 1 'a' 2} 0 NTH", "[8,2]"),
        flow("items[key position] -> item"),
        role(Role::Nth)
    )]
    #[inline]
    pub fn nth(items: &Value, position: &Value) -> Result<Value> {
        let index = int_or_null(position)?.and_then(|index| usize::try_from(index).ok());
        match items {
            Value::Array(items) => Ok(index.and_then(|index| items.item(index)).into()),
            other => nth_in_order(other, index),
        }
    }

    /// Gives the last item, or NULL if there is none. A record goes by its sorted keys.
    #[word(
        "LAST",
        "( items:container -- item )",
        example("[7 8 9] LAST", "[9]"),
        flow("items[] -> item"),
        role(Role::Last)
    )]
    #[inline]
    pub fn last(items: &Value) -> Result<Value> {
        let last = match items {
            Value::Array(items) => return Ok(items.last_item().into()),
            Value::Record(record) => {
                record.iter().max_by(|a, b| total_order(a.0, b.0)).map(|(_, value)| value)
            }
            other => other.expect_values()?.last(),
        };
        Ok(last.cloned().into())
    }

    /// Gives the first items as an array: all of them for NULL, and all but that many for a
    /// negative count. A record goes by its sorted keys. `push_rest` also gives the others.
    #[word(
        "TAKE",
        "( items:container count:int|null -- taken:array )",
        example("[7 8 9] 2 TAKE", "[[7,8]]"),
        flags(&["push_rest"]),
        flow("items[] -> taken[]")
    )]
    pub fn take(vm: &mut Vm, items: &Value, count: &Value, options: &Options) -> Result<Value> {
        let count = int_or_null(count)?.unwrap_or(i64::MAX);
        let items = array_in_order(items.clone())?;
        let split = split_point(count, items.len());
        let taken = items.part(0..split);
        if !options.is_set("push_rest") {
            return Ok(taken.into());
        }
        vm.push(taken);
        Ok(items.part(split..items.len()).into())
    }

    /// Gives an array without the first items. A negative count keeps that many. A record goes by
    /// its sorted keys.
    #[word(
        "DROP",
        "( items:container count:int|null -- rest:array )",
        example("[7 8 9] 2 DROP", "[[9]]"),
        flow("items[] -> rest[]"),
        role(Role::Rearrange)
    )]
    pub fn drop_first(items: Value, count: &Value) -> Result<Value> {
        let count = int_or_null(count)?.unwrap_or(0);
        let mut items = array_in_order(items)?;
        items.narrow(split_point(count, items.len())..items.len());
        Ok(items.into())
    }

    /// Gives the items from one position to another, ends included, backwards if the second comes
    /// first. A negative position counts from the end. Each position after the start that lies
    /// outside an array gives NULL. A record goes by its sorted keys.
    #[word(
        "SLICE",
        "( items:array|record start:number end:number -- slice:array|record )",
        example("[6 7 8 9] -1 1 SLICE  [6 7] 1 2 SLICE", "[[9,8,7],[7,null]]"),
        flow("items -> some slice; null -> slice[item]")
    )]
    pub fn slice(items: &Value, start: &Value, end: &Value) -> Result<Value> {
        let length = items.entry_count().ok_or_else(|| items.not_a_container())?;
        let (start, end) = (slice_end(start, length)?, slice_end(end, length)?);
        match items {
            Value::Array(items) => slice_array(items, start, end),
            Value::Record(record) => Ok(slice_record(record, start, end).into()),
            other => Err(other.not_a_container()),
        }
    }

    /// Gives the index or key of the first item that equals a value, or NULL if none does.
    #[word(
        "KEY-OF",
        "( items:container item -- key )",
        example("[7 8] 8 KEY-OF  {'a' 1} 1 KEY-OF", r#"[1,"a"]"#)
    )]
    pub fn key_of(items: &Value, item: &Value) -> Result<Value> {
        items.expect_values()?;
        Ok(key_of_equal(items, item, Dialect::Default))
    }

    /// Gives two indices: of the first item that passes `starts`, and of the first from there on
    /// that passes `ends`. One that is not found is NULL.
    #[word(
        "RANGE",
        "( items:container starts:code ends:code -- indices:array )",
        example("[1 5 8 2] '4 >' '3 <' RANGE", "[[1,3]]"),
        flow("items[] -> starts, ends; starts, ends -> truth")
    )]
    pub fn range(vm: &mut Vm, items: &Value, starts: Peek<'_>, ends: Peek<'_>) -> Result<Value> {
        let length = items.expect_values()?.len();
        let start = first_passing(vm, items, 0, starts, Dialect::Default)?;
        let end = first_passing(vm, items, start.unwrap_or(length), ends, Dialect::Default)?;
        Ok(vec![start.into(), end.into()].into())
    }
);
