//! Records: ordered maps whose key lists are shared.

use std::fmt;
use std::sync::OnceLock;

use foldhash::fast::RandomState;
use indexmap::IndexSet;
use triomphe::Arc;

use super::Value;
use super::array::Items;
use crate::limits::with_stack;
use crate::{Error, Result};

/// Up to this many keys, a scan is faster than hashing and a key list is worth sharing.
const FEW_KEYS: usize = 8;

/// The keys of a record, in order. The rows of a table all hold the same one.
#[derive(Clone, Default)]
pub struct KeyList(Arc<Keys>);

#[derive(Default)]
struct Keys {
    set: IndexSet<Value, RandomState>,
    /// The first key list that grew out of this one, so that rows which gain a field keep sharing.
    successor: OnceLock<KeyList>,
}

impl KeyList {
    /// A key list of the distinct `keys`.
    pub fn new(keys: impl IntoIterator<Item = Value>) -> Self {
        Self(Arc::new(Keys { set: keys.into_iter().collect(), successor: OnceLock::new() }))
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.0.set.len()
    }

    pub fn is_empty(&self) -> bool {
        self.0.set.is_empty()
    }

    #[inline]
    pub fn key(&self, index: usize) -> Option<&Value> {
        self.0.set.get_index(index)
    }

    #[inline(always)]
    pub fn index_of(&self, key: &Value) -> Option<usize> {
        match key {
            Value::Text(text) if self.len() <= FEW_KEYS => {
                self.0.set.iter().position(|own| matches!(own, Value::Text(own) if own == text))
            }
            _ => self.look_up(key),
        }
    }

    fn look_up(&self, key: &Value) -> Option<usize> {
        self.0.set.get_index_of(key)
    }

    fn keys_mut(&mut self) -> &mut IndexSet<Value, RandomState> {
        if Arc::get_mut(&mut self.0).is_none() {
            self.0 = Arc::new(Keys { set: self.0.set.clone(), successor: OnceLock::new() });
        }
        let keys = Arc::get_mut(&mut self.0).expect("just made unique");
        keys.successor.take();
        &mut keys.set
    }

    fn push(&mut self, key: Value) {
        let is_row = Arc::strong_count(&self.0) > 1 && self.len() < 4 * FEW_KEYS;
        if is_row && matches!(key, Value::Text(_)) {
            let grow = || Self::new(self.0.set.iter().chain([&key]).cloned());
            let successor = self.0.successor.get_or_init(grow);
            if successor.0.set.last() == Some(&key) {
                *self = successor.clone();
                return;
            }
        }
        self.keys_mut().insert(key);
    }
}

/// A map that keeps insertion order. Clones share the entries until one of them changes.
#[derive(Clone, Default)]
pub struct Record(Arc<Fields>);

#[derive(Clone, Default)]
struct Fields {
    key_list: KeyList,
    values: Items,
}

impl Record {
    pub fn new() -> Self {
        Self::default()
    }

    pub(crate) fn of<const N: usize>(fields: [(&str, Value); N]) -> Self {
        fields.into_iter().map(|(name, value)| (name.into(), value)).collect()
    }

    /// The record of `key value key value …`.
    #[doc(hidden)]
    pub fn from_alternating(items: &[Value]) -> Result<Self> {
        match items.as_chunks() {
            (pairs, []) => pairs
                .iter()
                .map(|[key, value]| Ok((key.expect_key()?.clone(), value.clone())))
                .collect(),
            (_, [key, ..]) => {
                Err(Error::invalid(format!("found no value for the key {}", key.preview())))
            }
        }
    }

    /// A record with one of `values` for each key of `key_list`.
    #[doc(hidden)]
    #[inline]
    pub fn with_key_list(key_list: KeyList, values: Vec<Value>) -> Self {
        assert_eq!(key_list.len(), values.len(), "one value for each key");
        Self(Arc::new(Fields { key_list, values: Items(values) }))
    }

    #[doc(hidden)]
    #[inline]
    pub fn key_list(&self) -> &KeyList {
        &self.0.key_list
    }

    /// The keys and values, copied only if they are shared.
    #[doc(hidden)]
    pub fn into_parts(self) -> (KeyList, Vec<Value>) {
        let mut fields = Arc::unwrap_or_clone(self.0);
        (fields.key_list, std::mem::take(&mut fields.values.0))
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.values().len()
    }

    pub fn is_empty(&self) -> bool {
        self.values().is_empty()
    }

    #[inline(always)]
    pub fn get(&self, key: &Value) -> Option<&Value> {
        self.values().get(self.0.key_list.index_of(key)?)
    }

    pub fn get_mut(&mut self, key: &Value) -> Option<&mut Value> {
        let index = self.0.key_list.index_of(key)?;
        self.values_mut().get_mut(index)
    }

    pub fn contains_key(&self, key: &Value) -> bool {
        self.0.key_list.index_of(key).is_some()
    }

    /// The value of `key`, which is added last with the value NULL if it is missing.
    pub fn entry(&mut self, key: Value) -> &mut Value {
        let Fields { key_list, values } = Arc::make_mut(&mut self.0);
        let index = key_list.index_of(&key).unwrap_or_else(|| {
            key_list.push(key);
            values.0.push(Value::Null);
            values.0.len() - 1
        });
        &mut values.0[index]
    }

    /// Sets `key`. A key that is already there keeps its position.
    pub fn insert(&mut self, key: Value, value: Value) {
        *self.entry(key) = value;
    }

    /// Removes `key` and keeps the order of the rest.
    pub fn remove(&mut self, key: &Value) -> Option<Value> {
        let index = self.0.key_list.index_of(key)?;
        let Fields { key_list, values } = Arc::make_mut(&mut self.0);
        key_list.keys_mut().shift_remove_index(index);
        Some(values.0.remove(index))
    }

    pub fn keys(&self) -> impl DoubleEndedIterator<Item = &Value> + ExactSizeIterator + Clone {
        self.0.key_list.0.set.iter()
    }

    #[inline]
    pub fn values(&self) -> &[Value] {
        &self.0.values.0
    }

    /// The values for writing, copied first if they are shared.
    pub fn values_mut(&mut self) -> &mut [Value] {
        &mut Arc::make_mut(&mut self.0).values.0
    }

    pub fn iter(&self) -> impl DoubleEndedIterator<Item = (&Value, &Value)> + ExactSizeIterator {
        self.keys().zip(self.values())
    }

    pub(super) fn shares_with(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

/// A repeated key keeps its first position and its last value.
impl FromIterator<(Value, Value)> for Record {
    fn from_iter<I: IntoIterator<Item = (Value, Value)>>(entries: I) -> Self {
        let entries = entries.into_iter();
        let mut set =
            IndexSet::with_capacity_and_hasher(entries.size_hint().0, RandomState::default());
        let mut values = Vec::with_capacity(entries.size_hint().0);
        for (key, value) in entries {
            match set.insert_full(key) {
                (_, true) => values.push(value),
                (index, false) => values[index] = value,
            }
        }
        Self::with_key_list(KeyList(Arc::new(Keys { set, successor: OnceLock::new() })), values)
    }
}

impl fmt::Debug for Record {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        with_stack(|| formatter.debug_map().entries(self.iter()).finish())
    }
}
