//! Words for records, whose keys are the texts of any scalars.

use super::coercion::DIALECT;
use crate::machine::builtin::Role;
use crate::words::common::lenient::{items_of, whole};
use crate::{Error, Record, Result, Value, limits, words};

/// The place of `key` in `container`, which is made if it is missing.
fn place<'a>(container: &'a mut Value, key: &Value) -> Result<&'a mut Value> {
    match (container, whole(key).and_then(|index| usize::try_from(index).ok())) {
        (Value::Record(record), _) => Ok(record.place_in_order(&DIALECT.key(key)?)),
        (Value::Array(items), Some(index)) => {
            (items.len()..=index).for_each(|_| items.push(Value::Null));
            Ok(items.item_mut(index, crate::value::Types::ANY))
        }
        (other, _) => Err(other.not_a_container()),
    }
}

/// Fails where setting would, so that nothing is changed then.
fn check_path(mut container: Option<&Value>, path: &[Value]) -> Result<()> {
    for key in path {
        container = match (container, whole(key)) {
            (None, _) => DIALECT.key(key).map(|_| None)?,
            (Some(Value::Record(record)), _) => record.get(&DIALECT.key(key)?),
            (Some(Value::Array(items)), Some(index @ 0..)) => items.item_ref(limits::items(index)?),
            (Some(Value::Array(_)), _) => {
                return Err(Error::expected("an index of the array", key));
            }
            (Some(other), _) => return Err(other.not_a_container()),
        };
    }
    Ok(())
}

words!(
    /// Makes a record from `[key value]` pairs.
    #[word("REC", "( pairs:array|null -- record:record )", example("[['a' 1] [2 'b']] REC", r#"[{"2":"b","a":1}]"#), aliases(&["ENTRIES>REC"]), role(Role::Record), flow("pairs[][0] -> whole; pairs[][1] -> record[]; pairs[][]"))]
    pub fn record(pairs: &Value) -> Result<Value> {
        let entry = |pair: &Value| match items_of(pair) {
            [key, value] => Ok((DIALECT.key(key)?, value.clone())),
            _ => Err(Error::expected("a [key value] pair", pair)),
        };
        let record: Record = pairs.expect_items()?.iter().map(entry).collect::<Result<_>>()?;
        Ok(DIALECT.ordered(record.into()))
    }

    /// Gives the value at a key or an index, or at the end of an array of them. What is not there is NULL.
    #[word("REC@", "( record field -- value )", example("[['a' [5 6]]] REC ['a' 1] REC@", "[6]"), role(Role::Field), checked_by(&words::check_field::WORD), flow("record[path field] -> value"))]
    #[inline]
    pub fn field(record: &Value, field: &Value) -> Result<Value> {
        Ok(record.property(field).clone())
    }

    /// Sets the value at a key or an index, or at the end of an array of them, and makes the records that are missing on the way.
    #[word(
        "<REC!",
        "( record value field -- record:array|record )",
        example("NULL 2 ['a' 7] <REC!", r#"[{"a":{"7":2}}]"#)
    )]
    pub fn set_field(record: &mut Value, value: Value, field: &Value) -> Result<()> {
        let path = field.as_array().unwrap_or(std::slice::from_ref(field));
        let (last, way) = path.split_last().ok_or_else(|| Error::expected("a key", field))?;
        check_path(Some(&*record).filter(|record| DIALECT.is_true(record)), path)?;
        if !DIALECT.is_true(record) {
            *record = Record::new().into();
        }
        let mut container = record;
        for key in way {
            container = place(container, key)?;
            if container.is_null() {
                *container = Record::new().into();
            }
        }
        place(container, last).map(|place| place.assign(value))
    }

    /// Gives the entries of two records. Where both have a key, the second one's value wins.
    #[word(
        "MERGE",
        "( base overrides -- merged:record )",
        example("[['a' 1]] REC [[0 3]] REC MERGE", r#"[{"0":3,"a":1}]"#),
        flow("base, overrides -> merged")
    )]
    pub fn merge(base: &Value, overrides: &Value) -> Result<Value> {
        let entries = [base, overrides].into_iter().flat_map(words::common::records::entries_of);
        Ok(DIALECT.ordered(words::common::records::record_of(entries)))
    }

    /// Keeps the entries with these keys.
    #[word(
        "PICK",
        "( record keys -- picked:record )",
        example("[['a' 1] [2 3] ['c' 4]] REC ['c' 2] PICK", r#"[{"2":3,"c":4}]"#),
        flow("record[keys keys] -> picked[]")
    )]
    pub fn pick(record: &Value, keys: &Value) -> Result<Value> {
        let entry = |key| {
            DIALECT
                .key(key)
                .ok()
                .and_then(|key| Some((key.clone(), record.as_record()?.get(&key)?.clone())))
        };
        Ok(DIALECT.ordered(items_of(keys).iter().filter_map(entry).collect::<Record>().into()))
    }
);
