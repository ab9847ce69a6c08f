//! Words that build records, reach into them and change them.

use crate::machine::builtin::Role;
use crate::words::common;
use crate::words::common::lenient::{items_of, values_of};
use crate::words::common::records::{entries_of, into_array, record_of};
use crate::words::common::reshaping::with_keys_inverted;
use crate::{Record, Result, Value};

words!(
    /// Makes a record from `[key value]` pairs. It skips those whose key is no string.
    #[word(
        "REC",
        "( pairs -- record:record )",
        example("[['a' 1] [2 'b']] REC", r#"[{"a":1}]"#),
        role(Role::Record),
        flow("pairs[][0] -> whole; pairs[][1] -> record[]")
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
        role(Role::Field),
        checked_by(&crate::words::common::check_field::WORD),
        flow("record[path field] -> value")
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
        example("NULL 2 ['a' 'b'] <REC!", r#"[{"a":{"b":2}}]"#),
        flow(
            "record -> record; value -> record[path field];
             if field:array then record[path field]"
        )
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
                record.place(key).assign(value);
                break;
            } else if !record.contains_key(key) {
                record.insert(key.clone(), Record::new().into());
            }
            place = record.place(key);
        }
        Ok(())
    }

    shared: [
        common::remove::WORD,
        common::merge::WORD,
        common::pick::WORD,
        common::omit::WORD,
        common::has_key::WORD,
    ];

    /// Gives the keys of a record, or the indices of an array.
    #[word(
        "KEYS",
        "( items -- keys:array )",
        example("[['b' 1] ['a' 2]] REC KEYS", r#"[["b","a"]]"#),
        flow("items[]; scalar -> keys[]")
    )]
    pub fn keys(items: &Value) -> Result<Value> {
        Ok((0..values_of(items).len()).map(|index| items.key_at(index)).collect())
    }

    /// Gives the values of a record. An array stays as it is.
    #[word(
        "VALUES",
        "( items -- values:array )",
        example("[['b' 1] ['a' 2]] REC VALUES", "[[1,2]]"),
        flow("items[] -> values[]")
    )]
    pub fn values(items: Value) -> Result<Value> {
        into_array(if items.as_values().is_some() { items } else { Value::Null })
    }

    shared: [common::to_entries::WORD, common::from_entries::WORD];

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
        with_keys_inverted(&record_of(
            entries_of(table).filter(|(_, row)| row.as_record().is_some()),
        ))
    }
);
