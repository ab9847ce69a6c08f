//! Words that change one entry of a container. They copy it only if it is shared.

use super::records::position;
use crate::{Error, Record, Result, Value, limits};

/// The position that `index` names in an array of `length` items, which must hold it.
pub(super) fn expect_position(index: &Value, length: usize) -> Result<usize> {
    let Value::Int(index) = *index else {
        return Err(Error::expected("an integer to index an array", index));
    };
    position(index, length)
        .ok_or_else(|| Error::invalid(format!("found no index {index} in an array of {length}")))
}

/// Fails if `key` would be one too many.
#[inline]
fn room_for(record: &Record, key: &Value) -> Result<()> {
    limits::items(record.len() + 1)
        .map(drop)
        .or_else(|error| if record.contains_key(key) { Ok(()) } else { Err(error) })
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

words!(
    /// Adds an item at the end of an array, or a `[key value]` pair to a record. NULL counts as an
    /// empty array.
    #[word(
        "APPEND",
        "( items:container item -- items:array|record )",
        example("[7] 8 APPEND  {'a' 1} ['b' 2] APPEND", r#"[[7,8],{"a":1,"b":2}]"#)
    )]
    #[inline(always)]
    pub fn append(items: &mut Value, item: Value) -> Result<()> {
        let Value::Array(array) = items else { return append_slowly(items, item) };
        limits::items(array.len() + 1)?;
        array.make_mut().push(item);
        Ok(())
    }

    /// Sets the value at a key or index, or at the end of an array of them. Where the way leads
    /// through NULL or a missing key, or starts at an empty array, it makes a record.
    #[word(
        "<REC!",
        "( container:container value field -- container:array|record )",
        example("{'a' 1} 2 ['b' 'c'] <REC!", r#"[{"a":1,"b":{"c":2}}]"#)
    )]
    #[inline]
    pub fn set_field(container: &mut Value, value: Value, field: &Value) -> Result<()> {
        match container {
            Value::Record(record) if !field.nests() => {
                room_for(record, field)?;
                record.insert(field.clone(), value);
            }
            _ => set_path(container, value, field)?,
        }
        Ok(())
    }

    /// Removes the item at an index, or a record's key if it is there. A negative index counts from
    /// the end.
    #[word(
        "<DEL",
        "( items:container key -- items:container )",
        example("[7 8 9] -1 <DEL  {'a' 1 'b' 2} 'a' <DEL", r#"[[7,8],{"b":2}]"#)
    )]
    pub fn delete(items: &mut Value, key: &Value) -> Result<()> {
        match items {
            Value::Array(items) if !items.is_empty() => {
                let index = expect_position(key, items.len())?;
                items.make_mut().remove(index);
            }
            Value::Record(record) => drop(record.remove(key.expect_key()?)),
            Value::Array(_) | Value::Null => {}
            other => return Err(other.not_a_container()),
        }
        Ok(())
    }
);
