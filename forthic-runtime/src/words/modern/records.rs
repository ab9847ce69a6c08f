//! Words that build records, reach into them and change them.

use foldhash::HashSet;

use super::{exact_index, items_of, values_of};
use crate::word::Role;
use crate::words::records::position;
use crate::words::sets::record_of;
use crate::{Dialect, Error, Record, Result, Value, words};

fn entries_of(value: &Value) -> impl Iterator<Item = (&Value, &Value)> {
    value.as_record().into_iter().flat_map(Record::iter)
}

/// The key that `value` would be. One that cannot be a key is in no record.
fn possible_key(value: &Value, dialect: Dialect) -> Option<Value> {
    dialect.key(value).ok()
}

words!(
    /// Makes a record from `[key value]` pairs. It skips those whose key is no string.
    #[word(
        "REC",
        "( pairs -- record:record )",
        example("[['a' 1] [2 'b']] REC", r#"[{"a":1}]"#),
        role(Role::Record)
    )]
    pub fn record(pairs: &Value) -> Result<Value> {
        Ok(record_of(items_of(pairs).iter().filter_map(|pair| match items_of(pair) {
            [key @ Value::Text(_), value, ..] => Some((key, value)),
            _ => None,
        })))
    }

    /// Gives the value at a key, or at the end of an array of them. What is not there is NULL.
    #[word(
        "REC@",
        "( record field -- value )",
        example("[['a' [['b' 6]] REC]] REC ['a' 'b'] REC@", "[6]"),
        role(Role::Field)
    )]
    #[inline]
    pub fn field(record: &Value, field: &Value) -> Result<Value> {
        Ok(record.member(field).clone())
    }

    /// Sets the value at a key, or at the end of an array of them, and makes the records that are
    /// missing on the way. It stops at a value that is no record, and at a key that is no string.
    #[word(
        "<REC!",
        "( record value field -- record )",
        example("NULL 2 ['a' 'b'] <REC!", r#"[{"a":{"b":2}}]"#)
    )]
    #[inline]
    pub fn set_field(record: &mut Value, value: Value, field: &Value) -> Result<()> {
        if record.is_null() {
            *record = Record::new().into();
        }
        let path = field.as_array().unwrap_or(std::slice::from_ref(field));
        let mut place = record;
        for (depth, key) in path.iter().enumerate() {
            let (Value::Record(record), Value::Text(_)) = (place, key) else { break };
            if depth + 1 == path.len() {
                record.insert(key.clone(), value);
                break;
            } else if !record.contains_key(key) {
                record.insert(key.clone(), Record::new().into());
            }
            place = record.entry(key.clone());
        }
        Ok(())
    }

    /// Removes a record's key or the item at an index, if it is there. A negative index counts from
    /// the end.
    #[word("DELETE", "( items key -- items )", example("[7 8 9] -1 DELETE", "[[7,8]]"))]
    pub fn delete(items: &mut Value, key: &Value, dialect: Dialect) -> Result<()> {
        match items {
            Value::Array(items) => {
                let index = exact_index(key)
                    .ok_or_else(|| Error::expected("an integer to index an array", key))?;
                if let Some(index) = position(index, items.len()) {
                    items.make_mut().remove(index);
                }
            }
            Value::Record(record) => {
                drop(possible_key(key, dialect).and_then(|key| record.remove(&key)))
            }
            _ => {}
        }
        Ok(())
    }

    /// Gives the entries of two records. Where both have a key, the second one's value wins.
    #[word(
        "MERGE",
        "( base overrides -- merged:record )",
        example("[['a' 1] ['b' 2]] REC [['a' 3]] REC MERGE", r#"[{"a":3,"b":2}]"#)
    )]
    pub fn merge(base: &mut Value, overrides: &Value) -> Result<()> {
        let mut merged =
            if let Value::Record(record) = std::mem::take(base) { record } else { Record::new() };
        entries_of(overrides).for_each(|(key, value)| merged.insert(key.clone(), value.clone()));
        *base = merged.into();
        Ok(())
    }

    /// Keeps the entries with the listed keys, in the order of the list.
    #[word(
        "PICK",
        "( record keys -- picked:record )",
        example("[['a' 1] ['b' 2]] REC ['b' 'z'] PICK", r#"[{"b":2}]"#)
    )]
    pub fn pick(record: &Value, keys: &Value, dialect: Dialect) -> Result<Value> {
        let entry = |key| {
            let key = possible_key(key, dialect)?;
            record.as_record()?.get(&key).map(|value| (key, value.clone()))
        };
        Ok(items_of(keys).iter().filter_map(entry).collect::<Record>().into())
    }

    /// Leaves out the entries with the listed keys.
    #[word(
        "OMIT",
        "( record keys -- rest:record )",
        example("[['a' 1] ['b' 2]] REC ['b' 'z'] OMIT", r#"[{"a":1}]"#)
    )]
    pub fn omit(record: &Value, keys: &Value, dialect: Dialect) -> Result<Value> {
        let omitted: HashSet<Value> =
            items_of(keys).iter().filter_map(|key| possible_key(key, dialect)).collect();
        Ok(record_of(entries_of(record).filter(|(key, _)| !omitted.contains(key))))
    }

    /// Tells whether a record has a key, whatever its value.
    #[word(
        "HAS-KEY?",
        "( record key -- has_key:bool )",
        example("[['a' NULL]] REC 'a' HAS-KEY?", "[true]")
    )]
    pub fn has_key(record: &Value, key: &Value, dialect: Dialect) -> Result<bool> {
        Ok(record
            .as_record()
            .zip(possible_key(key, dialect))
            .is_some_and(|(record, key)| record.contains_key(&key)))
    }

    /// Gives the keys of a record, or the indices of an array.
    #[word(
        "KEYS",
        "( items -- keys:array )",
        example("[['b' 1] ['a' 2]] REC KEYS", r#"[["b","a"]]"#)
    )]
    pub fn keys(items: &Value) -> Result<Value> {
        Ok((0..values_of(items).len()).map(|index| items.key_at(index)).collect())
    }

    /// Gives the values of a record. An array stays as it is.
    #[word(
        "VALUES",
        "( items -- values:array )",
        example("[['b' 1] ['a' 2]] REC VALUES", "[[1,2]]")
    )]
    pub fn values(items: Value) -> Result<Value> {
        words::values(if items.as_values().is_some() { items } else { Value::Null })
    }

    /// Gives a `[key value]` pair for each entry of a record.
    #[word(
        "REC>ENTRIES",
        "( record -- pairs:array )",
        example("[['b' 1]] REC REC>ENTRIES", r#"[[["b",1]]]"#)
    )]
    pub fn to_entries(record: &Value) -> Result<Value> {
        Ok(entries_of(record).map(|(key, value)| vec![key.clone(), value.clone()].into()).collect())
    }

    /// Makes a record from `[key value]` pairs. An item that is no such pair is an error.
    #[word(
        "ENTRIES>REC",
        "( pairs -- record:record )",
        example("[['b' 1]] ENTRIES>REC", r#"[{"b":1}]"#)
    )]
    pub fn from_entries(pairs: &Value, dialect: Dialect) -> Result<Value> {
        let entry = |pair| match items_of(pair) {
            [key, value] => Ok((dialect.key(key)?, value.clone())),
            _ => Err(Error::expected("a [key value] pair", pair)),
        };
        items_of(pairs).iter().map(entry).collect::<Result<Record>>().map(Value::from)
    }

    /// Keeps only the entries at the old keys, and gives them the new ones. Unless the two arrays
    /// are as long, nothing changes.
    #[word(
        "RELABEL",
        "( record old new -- relabelled )",
        example("[['a' 1] ['b' 2]] REC ['b'] ['z'] RELABEL", r#"[{"z":2}]"#)
    )]
    pub fn relabel(record: &Value, old: &Value, new: &Value) -> Result<Value> {
        Ok(match (record, old, new) {
            (Value::Record(record), Value::Array(old), Value::Array(new))
                if old.len() == new.len() =>
            {
                let renamed = old.iter().zip(new.iter()).filter(|(_, new)| new.as_str().is_some());
                record_of(renamed.filter_map(|(old, new)| Some((new, record.get(old)?))))
            }
            _ => record.clone(),
        })
    }

    /// Swaps the outer and inner keys of a record of records.
    #[word(
        "INVERT-KEYS",
        "( table -- inverted )",
        example("[['ann' [['q1' 3]] REC]] REC INVERT-KEYS", r#"[{"q1":{"ann":3}}]"#)
    )]
    pub fn invert_keys(table: &Value) -> Result<Value> {
        if table.as_record().is_none() {
            return Ok(table.clone());
        }
        words::invert_keys(&record_of(
            entries_of(table).filter(|(_, row)| row.as_record().is_some()),
        ))
    }
);
