//! Changes one entry of a container, which is copied only if it is small and shared.

use std::borrow::Borrow;

use super::positions::expect_position;
use crate::value::Types;
use crate::{Error, Record, Result, Value, limits};

/// Fails if `key` would be one too many.
#[inline]
fn room_for(record: &Record, key: &Value) -> Result<()> {
    limits::items(record.len() + 1)
        .map(drop)
        .or_else(|error| if record.contains_key(key) { Ok(()) } else { Err(error) })
}

/// Adds an item to an array or NULL, or a `[key value]` pair to a record.
#[inline(always)]
pub(crate) fn append_to(items: &mut Value, item: Value) -> Result<()> {
    let Value::Array(array) = items else { return append_slowly(items, item) };
    limits::items(array.len() + 1)?;
    array.push(item);
    Ok(())
}

fn append_slowly(items: &mut Value, item: Value) -> Result<()> {
    match (items, item.as_array()) {
        (Value::Record(record), Some([key, value, ..])) => {
            room_for(record, key)?;
            record.insert(key.expect_key()?.clone(), value.clone());
        }
        (Value::Record(_), _) => return Err(Error::expected("a [key value] pair", &item)),
        (items @ Value::Null, _) => *items = vec![item].into(),
        (other, _) => return Err(other.not_a_container()),
    }
    Ok(())
}

/// Sets the value at a key or index, or at the end of an array of them.
#[inline]
pub(crate) fn set_at(container: &mut Value, value: Value, field: &Value) -> Result<()> {
    match container {
        Value::Record(record) if !field.nests() => {
            room_for(record, field)?;
            record.place(field).assign(value);
            Ok(())
        }
        _ => set_other(container, value, field),
    }
}

fn set_other(container: &mut Value, value: Value, field: &Value) -> Result<()> {
    match (&mut *container, field) {
        (Value::Array(items), Value::Int(_)) if !items.is_empty() => {
            items.set(expect_position(field, items.len())?, value);
            Ok(())
        }
        (_, Value::Array(path)) => set_along(container, value, path),
        _ => set_at_path(container, value, &[field]),
    }
}

/// `<REC!` for a path that is written out, and so needs no array.
#[inline]
pub fn set_at_path(container: &mut Value, value: Value, path: &[&Value]) -> Result<()> {
    if let (Value::Array(rows), &[&Value::Int(row), &Value::Int(column)]) = (&mut *container, path)
        && let (Ok(row), Ok(column)) = (usize::try_from(row), usize::try_from(column))
        && let Some(Value::Array(row)) = rows.own_values().and_then(|rows| rows.get_mut(row))
        && column < row.len()
    {
        row.set(column, value);
        return Ok(());
    }
    set_along(container, value, path)
}

fn set_along(mut container: &mut Value, value: Value, path: &[impl Borrow<Value>]) -> Result<()> {
    let Some((last, way)) = path.split_last() else {
        return Err(Error::invalid("needs at least one key in the path"));
    };
    // With the keys checked first, no step can fail once an earlier one has added something.
    path.iter().try_for_each(|key| key.borrow().expect_key().map(drop))?;
    if matches!(container, Value::Array(items) if items.is_empty()) {
        *container = Value::Null;
    }
    for key in way {
        container = place(container, key.borrow())?;
    }
    match container {
        Value::Array(items) => items.set(expect_position(last.borrow(), items.len())?, value),
        _ => place(container, last.borrow())?.assign(value),
    }
    Ok(())
}

/// The place for `key` in `container`. A record gains the key, and NULL becomes a record.
#[inline]
fn place<'a>(container: &'a mut Value, key: &Value) -> Result<&'a mut Value> {
    if container.is_null() {
        *container = Record::new().into();
    }
    match container {
        Value::Record(record) => Ok(record.place(key)),
        Value::Array(items) => {
            let index = expect_position(key, items.len())?;
            let is_null = items.item_ref(index).is_some_and(Value::is_null);
            Ok(items.item_mut(index, if is_null { Types::RECORD } else { Types::empty() }))
        }
        other => Err(other.not_a_container()),
    }
}
