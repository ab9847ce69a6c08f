//! JavaScript's order of keys: those that spell an index first, ascending, and then the others.

use super::{Fields, Form, KeyList, Record};
use crate::Value;
use crate::value::items::Items;
use crate::value::layers::Layered;

impl Value {
    /// The index that this string spells.
    #[doc(hidden)]
    #[inline]
    pub fn as_index_key(&self) -> Option<u32> {
        let text =
            self.as_str().filter(|text| matches!(text.as_bytes(), [b'0'] | [b'1'..=b'9', ..]))?;
        text.parse().ok().filter(|&index| index != u32::MAX)
    }
}

fn rank(key: &Value) -> u32 {
    key.as_index_key().unwrap_or(u32::MAX)
}

impl Fields {
    pub(super) fn put_indices_first(&mut self) {
        let keys = self.key_list.as_slice().iter().cloned();
        let mut entries: Vec<_> = keys.zip(self.values.take()).collect();
        entries.sort_by_cached_key(|(key, _)| rank(key));
        let (keys, values): (Vec<_>, Vec<_>) = entries.into_iter().unzip();
        *self = Self { key_list: KeyList::new(keys), values: Items::new(values) };
    }
}

impl Record {
    pub(crate) fn put_indices_first(&mut self) {
        if !self.keys().is_sorted_by_key(rank) {
            self.fields_mut().put_indices_first();
        }
    }

    /// Like [`Record::place`], and keeps that order. Moving the later entries each time would be
    /// quadratic, so a layer takes the key, and is put in order when it collapses.
    pub(crate) fn place_in_order(&mut self, key: &Value) -> &mut Value {
        let is_last =
            || self.base().is_none() && self.last_key().is_none_or(|last| rank(last) < rank(key));
        if key.as_index_key().is_none() || self.contains_key(key) || is_last() {
            return self.place(key);
        }
        self.open();
        if self.base().is_none() {
            *self = self.clone().covered();
        }
        let Form::Layer(layer) = self.form_mut() else { unreachable!("just covered") };
        (layer.needs_order, layer.shifts_base) = (true, true);
        layer.entry(std::borrow::Cow::Borrowed(key))
    }
}
