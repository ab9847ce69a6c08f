//! Records: ordered maps whose key lists are shared.

mod index;
mod keys;
mod layer;
mod order;

use std::borrow::Cow;
use std::fmt;

use triomphe::Arc;

pub use self::keys::KeyList;
use self::layer::Layer;
use super::Value;
use super::items::Items;
use super::layers::{self, Layered};
use crate::limits::with_stack;
use crate::{Error, Result};

/// Removing an entry moves up those that follow it, which is cheap if there are at most this many.
const NEAR_END: usize = 32;

/// It is also cheap in a record of at most this many.
const QUICKLY_SHIFTED: usize = 1024;

/// A map that keeps insertion order. Clones share the entries until one of them changes.
#[derive(Clone)]
pub struct Record(Arc<Form>);

#[derive(Clone)]
enum Form {
    Flat(Fields),
    Layer(Box<Layer>),
}

const _: () = assert!(size_of::<Form>() <= 40);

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
        Self::flat(Fields { key_list, values: Items::new(values) })
    }

    #[doc(hidden)]
    #[inline]
    pub fn key_list(&self) -> &KeyList {
        &self.fields().key_list
    }

    /// The keys and values, copied only if they are shared.
    #[doc(hidden)]
    pub fn into_parts(mut self) -> (KeyList, Vec<Value>) {
        let fields = self.fields_mut();
        (std::mem::take(&mut fields.key_list), fields.values.take())
    }

    #[inline]
    pub fn len(&self) -> usize {
        match &*self.0 {
            Form::Flat(fields) => fields.values.len(),
            Form::Layer(layer) => layer.len,
        }
    }

    #[inline]
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    #[inline(always)]
    pub fn get(&self, key: &Value) -> Option<&Value> {
        if let Form::Flat(fields) = &*self.0
            && let Some(position) = fields.key_list.hinted(key)
        {
            return fields.values.get(position);
        }
        self.search(key)
    }

    #[inline(never)]
    fn search(&self, key: &Value) -> Option<&Value> {
        match &*self.0 {
            Form::Flat(fields) => fields.values.get(fields.key_list.search(key)?),
            Form::Layer(layer) => self.search_layer(layer, key),
        }
    }

    #[cold]
    fn search_layer<'a>(&'a self, layer: &'a Layer, key: &Value) -> Option<&'a Value> {
        match layer.copy.if_worthwhile(self, layer.len) {
            Some(copy) => copy.get(key),
            None => layer.get(key),
        }
    }

    pub fn get_mut(&mut self, key: &Value) -> Option<&mut Value> {
        self.contains_key(key).then(|| self.place(key))
    }

    pub fn contains_key(&self, key: &Value) -> bool {
        self.get(key).is_some()
    }

    /// The value of `key`, which is added last with the value NULL if it is missing.
    pub fn entry(&mut self, key: Value) -> &mut Value {
        self.edit().entry(Cow::Owned(key))
    }

    /// Like [`Record::entry`], and clones the key only if it is missing.
    #[doc(hidden)]
    pub fn place(&mut self, key: &Value) -> &mut Value {
        self.edit().entry(Cow::Borrowed(key))
    }

    /// Sets `key`. A key that is already there keeps its position.
    pub fn insert(&mut self, key: Value, value: Value) {
        self.entry(key).assign(value);
    }

    /// Removes `key` and keeps the order of the rest.
    pub fn remove(&mut self, key: &Value) -> Option<Value> {
        self.get(key)?;
        self.open();
        if self.is_slow_to_remove(key) {
            *self = self.clone().covered();
        }
        match self.form_mut() {
            Form::Flat(fields) => Some(fields.remove(fields.key_list.index_of(key)?)),
            Form::Layer(layer) => layer.remove(key),
        }
    }

    pub fn keys(&self) -> impl DoubleEndedIterator<Item = &Value> + ExactSizeIterator + Clone {
        self.key_list().as_slice().iter()
    }

    #[inline]
    pub fn values(&self) -> &[Value] {
        &self.fields().values
    }

    /// The values for writing, copied first if they are shared.
    pub fn values_mut(&mut self) -> &mut [Value] {
        &mut self.fields_mut().values
    }

    pub fn iter(&self) -> impl DoubleEndedIterator<Item = (&Value, &Value)> + ExactSizeIterator {
        self.keys().zip(self.values())
    }

    pub(crate) fn last_value(&self) -> Option<&Value> {
        match &*self.0 {
            Form::Flat(fields) => fields.values.last(),
            Form::Layer(_) => self.get(self.last_key()?),
        }
    }

    /// Whether changing a few entries costs less than copying the rest.
    #[inline]
    pub(crate) fn is_large(&self) -> bool {
        layers::is_large(layers::weight_of(self.len() * size_of::<Value>()))
    }

    /// The values, if they are flat and not shared.
    #[inline]
    pub(super) fn own_values(&mut self) -> Option<&mut [Value]> {
        let Form::Flat(fields) = Arc::get_mut(&mut self.0)? else { return None };
        Some(&mut fields.values)
    }

    pub(super) fn shares_with(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }

    fn last_key(&self) -> Option<&Value> {
        match &*self.0 {
            Form::Layer(layer) if let Some(key) = layer.last_key() => Some(key),
            _ => self.key_list().as_slice().last(),
        }
    }

    fn is_slow_to_remove(&self, key: &Value) -> bool {
        let Form::Flat(Fields { key_list, .. }) = &*self.0 else { return false };
        key_list.len() > QUICKLY_SHIFTED
            && key_list.index_of(key).is_some_and(|position| key_list.len() - position > NEAR_END)
    }

    #[inline]
    fn flat(fields: Fields) -> Self {
        Self(Arc::new(Form::Flat(fields)))
    }

    #[inline]
    fn fields(&self) -> &Fields {
        match &*self.0 {
            Form::Flat(fields) => fields,
            Form::Layer(layer) => self.fields_of_copy(layer),
        }
    }

    #[cold]
    fn fields_of_copy<'a>(&'a self, layer: &'a Layer) -> &'a Fields {
        layer.copy.of(self).fields()
    }

    fn fields_mut(&mut self) -> &mut Fields {
        self.flatten();
        let Form::Flat(fields) = self.form_mut() else { unreachable!("just flattened") };
        fields
    }

    #[inline]
    fn form_mut(&mut self) -> &mut Form {
        Arc::get_mut(&mut self.0).expect("the record was made unique")
    }

    /// The form, ready for one edit.
    #[inline]
    fn edit(&mut self) -> &mut Form {
        if !(self.is_unique() && self.base().is_none()) {
            self.open();
        }
        self.form_mut()
    }
}

impl Form {
    #[inline]
    fn entry(&mut self, key: Cow<'_, Value>) -> &mut Value {
        match self {
            Self::Flat(fields) => fields.entry(key),
            Self::Layer(layer) => layer.entry(key),
        }
    }
}

impl Fields {
    #[inline]
    fn entry(&mut self, key: Cow<'_, Value>) -> &mut Value {
        let position = self.key_list.find_or_push(key);
        if position == self.values.len() {
            self.values.push(Value::Null);
        }
        &mut self.values[position]
    }

    fn remove(&mut self, position: usize) -> Value {
        self.key_list.remove(position);
        self.values.as_mut_vec().remove(position)
    }

    /// Removes those of the distinct `keys` that are there.
    fn remove_all<'a>(&mut self, keys: impl Iterator<Item = &'a Value>) {
        let mut positions: Vec<_> = keys.filter_map(|key| self.key_list.index_of(key)).collect();
        positions.sort_unstable();
        let length = self.values.len();
        if positions.len() <= 1 || length - positions[0] <= NEAR_END {
            positions.into_iter().rev().for_each(|position| drop(self.remove(position)));
            return;
        }
        let mut is_kept = vec![true; length];
        positions.into_iter().for_each(|position| is_kept[position] = false);
        self.key_list.retain(&is_kept);
        let mut is_kept = is_kept.into_iter();
        self.values.as_mut_vec().retain(|_| is_kept.next() == Some(true));
    }
}

impl Layered for Record {
    #[inline]
    fn is_unique(&self) -> bool {
        self.0.is_unique()
    }

    fn weight(&self) -> usize {
        match &*self.0 {
            Form::Flat(fields) => layers::weight_of(size_of_val(&fields.values[..])),
            Form::Layer(layer) => layer.weight(),
        }
    }

    #[inline]
    fn base(&self) -> Option<&Self> {
        if let Form::Layer(layer) = &*self.0 { Some(&layer.base) } else { None }
    }

    #[inline]
    fn cached_copy(&self) -> Option<&Self> {
        if let Form::Layer(layer) = &*self.0 { layer.copy.get() } else { None }
    }

    fn duplicate(&self) -> Self {
        Self(Arc::new(Form::clone(&self.0)))
    }

    fn covered(self) -> Self {
        Self(Arc::new(Form::Layer(Box::new(Layer::over(self)))))
    }

    fn collapses_cheaply(&self) -> bool {
        matches!(&*self.0, Form::Layer(layer) if !layer.shifts_base)
    }

    fn collapse(&mut self) {
        if let Form::Layer(layer) = self.form_mut() {
            layer.apply();
            *self = layer.base.clone();
        }
    }
}

impl Default for Record {
    fn default() -> Self {
        Self::flat(Fields::default())
    }
}

/// A repeated key keeps its first position and its last value.
impl FromIterator<(Value, Value)> for Record {
    fn from_iter<I: IntoIterator<Item = (Value, Value)>>(entries: I) -> Self {
        let entries = entries.into_iter();
        let capacity = entries.size_hint().0;
        let values = Items::new(Vec::with_capacity(capacity));
        let mut fields = Fields { key_list: KeyList::with_capacity(capacity), values };
        entries.for_each(|(key, value)| fields.entry(Cow::Owned(key)).assign(value));
        Self::flat(fields)
    }
}

impl fmt::Debug for Record {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        with_stack(|| formatter.debug_map().entries(self.iter()).finish())
    }
}
