//! Words that reach into records and change them.

use foldhash::HashSet;

use super::lenient::{exact_index, items_of};
use super::positions::position;
use crate::{Dialect, Error, Record, Result, Value};

static NULL: Value = Value::Null;

/// Up to this many keys are removed from a large record, which is quicker than collecting the rest.
const FEW_OMITTED: usize = 8;

impl Value {
    /// What `REC@` finds, without a copy.
    #[doc(hidden)]
    #[inline(always)]
    pub fn field(&self, field: &Self) -> &Self {
        match field {
            Self::Array(path) => self.descendant(path),
            key => self.child(key),
        }
    }

    /// What `REC@` gives. Unlike [`Value::field`], it needs no boxed copy of a packed array.
    #[doc(hidden)]
    #[inline]
    pub fn field_value(&self, field: &Self) -> Self {
        match field {
            Self::Array(path) => self.descendant_value(path),
            key => self.child_value(key),
        }
    }

    /// What the modern `REC@` finds: only strings are keys there.
    #[doc(hidden)]
    #[inline(always)]
    pub fn member(&self, field: &Self) -> &Self {
        match field {
            Self::Text(_) => self.child(field),
            Self::Array(path)
                if self.as_record().is_some() && path.iter().all(|key| key.as_str().is_some()) =>
            {
                self.descendant(path)
            }
            _ => &NULL,
        }
    }

    /// What the TypeScript `REC@` finds: any scalar is a key, and a number also an index.
    #[doc(hidden)]
    #[inline(always)]
    pub fn property(&self, field: &Self) -> &Self {
        match field {
            Self::Text(_) => self.child(field),
            Self::Array(path) => path.iter().fold(self, Self::property_at),
            _ => self.property_at(field),
        }
    }

    fn property_at(&self, key: &Self) -> &Self {
        let found = match self {
            Self::Array(items) => {
                exact_index(key).and_then(|index| items.item_ref(index.try_into().ok()?))
            }
            Self::Record(record) => {
                Dialect::TypeScript.key(key).ok().and_then(|key| record.get(&key))
            }
            _ => None,
        };
        found.unwrap_or(&NULL)
    }

    fn descendant(&self, path: &[Self]) -> &Self {
        path.iter().fold(self, Self::child)
    }

    #[inline]
    fn descendant_value(&self, path: &[Self]) -> Self {
        let Some((last, way)) = path.split_last() else { return self.clone() };
        self.descendant(way).child_value(last)
    }

    #[inline(always)]
    fn child_value(&self, key: &Self) -> Self {
        match (self, key) {
            (Self::Array(items), Self::Int(index)) => {
                position(*index, items.len()).and_then(|index| items.item(index)).into()
            }
            _ => self.child(key).clone(),
        }
    }

    /// What one key of a path finds.
    #[doc(hidden)]
    #[inline(always)]
    pub fn child(&self, key: &Self) -> &Self {
        let found = match (self, key) {
            (Self::Record(record), key) => record.get(key),
            (Self::Array(items), Self::Int(index)) => {
                position(*index, items.len()).and_then(|index| items.item_ref(index))
            }
            _ => None,
        };
        found.unwrap_or(&NULL)
    }
}

pub(crate) fn record_of<'a>(entries: impl Iterator<Item = (&'a Value, &'a Value)>) -> Value {
    entries.map(|(key, value)| (key.clone(), value.clone())).collect::<Record>().into()
}

pub(crate) fn entries_of(value: &Value) -> impl Iterator<Item = (&Value, &Value)> {
    value.as_record().into_iter().flat_map(Record::iter)
}

/// The key that `value` would be. One that cannot be a key is in no record.
fn possible_key(value: &Value, dialect: Dialect) -> Option<Value> {
    dialect.key(value).ok()
}

/// The values of a container. An array is not copied.
pub(crate) fn into_array(items: Value) -> Result<Value> {
    if items.is_array() { Ok(items) } else { items.into_values().map(Value::from) }
}

words!(
    /// Removes a record's key or the item at an index, if it is there. A negative index counts from
    /// the end.
    #[word(
        "DELETE",
        "( items key -- items )",
        example("[7 8 9] -1 DELETE", "[[7,8]]"),
        flow("items -> items, like items; items[item] -> items[item]")
    )]
    pub fn remove(items: &mut Value, key: &Value, dialect: Dialect) -> Result<()> {
        match items {
            Value::Array(items) => {
                let index = exact_index(key)
                    .ok_or_else(|| Error::expected("an integer to index an array", key))?;
                if let Some(index) = position(index, items.len()) {
                    items.remove(index);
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
        example("[['a' 1] ['b' 2]] REC [['a' 3]] REC MERGE", r#"[{"a":3,"b":2}]"#),
        flow("base, overrides -> merged")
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
        example("[['a' 1] ['b' 2]] REC ['b' 'z'] PICK", r#"[{"b":2}]"#),
        flow("record[keys keys] -> picked[]")
    )]
    pub fn pick(record: &Value, keys: &Value, dialect: Dialect) -> Result<Value> {
        let entry = |key| {
            let key = possible_key(key, dialect)?;
            let value = record.as_record()?.read(&key).transpose()?;
            Some(value.map(|value| (key, value.clone())))
        };
        items_of(keys).iter().filter_map(entry).collect::<Result<Record>>().map(Value::from)
    }

    /// Leaves out the entries with the listed keys.
    #[word(
        "OMIT",
        "( record keys -- rest:record )",
        example("[['a' 1] ['b' 2]] REC ['b' 'z'] OMIT", r#"[{"a":1}]"#),
        flow("record -> rest")
    )]
    pub fn omit(record: &Value, keys: &Value, dialect: Dialect) -> Result<Value> {
        let omitted: HashSet<Value> =
            items_of(keys).iter().filter_map(|key| possible_key(key, dialect)).collect();
        if let Value::Record(record) = record
            && record.is_large()
            && omitted.len() <= FEW_OMITTED
        {
            let mut rest = record.clone();
            omitted.iter().for_each(|key| drop(rest.remove(key)));
            return Ok(rest.into());
        }
        Ok(record_of(entries_of(record).filter(|(key, _)| !omitted.contains(key))))
    }

    /// Tells whether a record has a key, whatever its value.
    #[word(
        "HAS-KEY?",
        "( record key -- has_key:bool )",
        example("[['a' NULL]] REC 'a' HAS-KEY?", "[true]"),
        flow("record[key key]")
    )]
    pub fn has_key(record: &Value, key: &Value, dialect: Dialect) -> Result<bool> {
        Ok(record
            .as_record()
            .zip(possible_key(key, dialect))
            .is_some_and(|(record, key)| record.contains_key(&key)))
    }

    /// Gives a `[key value]` pair for each entry of a record.
    #[word(
        "REC>ENTRIES",
        "( record -- pairs:array )",
        example("[['b' 1]] REC REC>ENTRIES", r#"[[["b",1]]]"#),
        flow("scalar -> pairs[][0]; record[] -> pairs[][1]")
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
);
