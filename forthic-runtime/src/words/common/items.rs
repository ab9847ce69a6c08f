//! Where an item is in its container: for code that asks for the key, and for an error's report.

use crate::value::KeyList;
use crate::{Error, Result, Value};

/// A record's keys. Any other container has none.
pub(super) struct Keys(Option<KeyList>);

impl Keys {
    #[inline]
    fn of(container: &Value) -> Self {
        Self(container.as_record().map(|record| record.key_list().clone()))
    }

    #[inline]
    fn get(&self, index: usize) -> Option<&Value> {
        self.0.as_ref()?.key(index)
    }

    /// The key at `index`, or else that index.
    #[inline]
    pub fn at(&self, index: usize) -> Value {
        self.get(index).cloned().unwrap_or(index.into())
    }
}

/// The values of a container for writing, and its keys.
#[inline]
pub(super) fn open(container: &mut Value) -> Result<(&mut [Value], Keys)> {
    let keys = Keys::of(container);
    match container {
        Value::Array(items) => Ok((items.make_mut(), keys)),
        Value::Record(record) => Ok((record.values_mut(), keys)),
        Value::Null => Ok((&mut [], keys)),
        other => Err(other.not_a_container()),
    }
}

/// None of these is inlined, so a loop pays only for knowing its index.
impl Error {
    #[cold]
    #[inline(never)]
    pub(crate) fn on_index(self, index: usize) -> Self {
        self.on(format_args!("the item at index {index}"))
    }

    #[cold]
    #[inline(never)]
    pub(super) fn on_key(self, key: &Value) -> Self {
        self.on(format_args!("the item at key {}", key.preview()))
    }

    #[cold]
    #[inline(never)]
    pub(super) fn on_entry(self, keys: &Keys, index: usize) -> Self {
        match keys.get(index) {
            Some(key) => self.on_key(key),
            None => self.on_index(index),
        }
    }

    #[cold]
    #[inline(never)]
    pub(crate) fn on_item(self, container: &Value, index: usize) -> Self {
        self.on_entry(&Keys::of(container), index)
    }
}
