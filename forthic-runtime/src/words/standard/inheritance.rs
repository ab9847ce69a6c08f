//! Records that fall back on a parent, which they hold under the key `__proto__`.

use crate::words::common::updates::set_at;
use crate::{Dialect, Error, Record, Result, Text, Value};

const PARENT: Value = Value::Text(Text::short("__proto__"));

fn record_of(value: &Value) -> Result<&Record> {
    value.as_record().ok_or_else(|| Error::expected("a record", value))
}

/// `value` if it is a record, then its parent, and so on.
fn lineage(value: &Value) -> impl Iterator<Item = &Value> {
    std::iter::successors(Some(value), |own| own.as_record()?.get(&PARENT))
        .filter(|own| own.as_record().is_some())
}

fn find<'a>(record: &'a Value, key: &Value, dialect: Dialect) -> Result<Option<&'a Value>> {
    let key = record_of(record).and(dialect.key(key))?;
    Ok(lineage(record).find_map(|own| own.as_record()?.get(&key)))
}

words!(
    /// Gives a record a parent, under the key `__proto__`. Words from outside this module see that
    /// as any other entry.
    #[word(
        "INHERIT",
        "( record:record parent:record -- record:record )",
        example("{'a' 1} {'b' 2} INHERIT", r#"[{"a":1,"__proto__":{"b":2}}]"#)
    )]
    pub fn inherit(record: &mut Value, parent: Value) -> Result<()> {
        record_of(record).and(record_of(&parent))?;
        set_at(record, parent, &PARENT)
    }

    /// Gives the value of a key in a record or in the nearest ancestor that has it, or else NULL.
    #[word(
        "INHERITED@",
        "( record:record key -- value )",
        example("{'a' 1} {'b' 2} INHERIT 'b' INHERITED@", "[2]")
    )]
    pub fn inherited(record: &Value, key: &Value, dialect: Dialect) -> Result<Value> {
        Ok(find(record, key, dialect)?.cloned().into())
    }

    /// Tells whether a record or one of its ancestors has a key.
    #[word(
        "INHERITED?",
        "( record:record key -- has_key:bool )",
        example("{'a' 1} {'b' NULL} INHERIT 'b' INHERITED?", "[true]")
    )]
    pub fn has_inherited(record: &Value, key: &Value, dialect: Dialect) -> Result<bool> {
        Ok(find(record, key, dialect)?.is_some())
    }

    /// Tells whether a value is a record with an ancestor that equals this one.
    #[word(
        "DESCENDS-FROM?",
        "( value ancestor -- descends:bool )",
        example("{'a' 1} {'b' 2} INHERIT {'b' 2} DESCENDS-FROM?", "[true]")
    )]
    pub fn descends_from(value: &Value, ancestor: &Value, dialect: Dialect) -> Result<bool> {
        Ok(lineage(value).skip(1).any(|own| dialect.equal(own, ancestor)))
    }
);
