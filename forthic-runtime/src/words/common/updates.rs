//! Changes one entry of a container, which is copied only if it is shared.

use super::positions::expect_position;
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
    array.make_mut().push(item);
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
            record.insert(field.clone(), value);
        }
        _ => set_path(container, value, field)?,
    }
    Ok(())
}

fn set_path(container: &mut Value, value: Value, field: &Value) -> Result<()> {
    let path = field.as_array().unwrap_or(std::slice::from_ref(field));
    if path.is_empty() {
        return Err(Error::invalid("needs at least one key in the path"));
    }
    // With the keys checked first, no step can fail once an earlier one has added something.
    path.iter().try_for_each(|key| key.expect_key().map(drop))?;
    if container.as_array().is_some_and(<[Value]>::is_empty) {
        *container = Value::Null;
    }
    *path.iter().try_fold(container, place)? = value;
    Ok(())
}

/// The place for `key` in `container`. A record gains the key, and NULL becomes a record.
fn place<'a>(container: &'a mut Value, key: &Value) -> Result<&'a mut Value> {
    if container.is_null() {
        *container = Record::new().into();
    }
    match container {
        Value::Record(record) => Ok(record.entry(key.clone())),
        Value::Array(items) => {
            let index = expect_position(key, items.len())?;
            Ok(&mut items.make_mut()[index])
        }
        other => Err(other.not_a_container()),
    }
}
