//! A record as edits to another.

use std::borrow::Cow;

use foldhash::HashMap;

use super::{Form, Record};
use crate::Value;
use crate::base::memory::Charge;
use crate::limits::with_stack;
use crate::value::items::Items;
use crate::value::layers::{FlatCopy, Layered};

#[derive(Clone)]
pub(super) struct Layer {
    pub base: Record,
    changes: HashMap<Value, Change>,
    /// The keys that were added, in order. One counts only if its change points back at it.
    added: Vec<Value>,
    pub len: usize,
    has_removals: bool,
    /// Whether the removals would move many of the base's entries up.
    pub shifts_base: bool,
    /// Whether the keys have yet to be put in [order](super::order).
    pub needs_order: bool,
    pub copy: FlatCopy<Record>,
    charge: Charge,
}

#[derive(Clone)]
enum Change {
    /// The key keeps its position in the base.
    Replaced(Value),
    /// The key comes after the base's, even if the base has it.
    Added {
        position: usize,
        value: Value,
    },
    Removed,
}

impl Layer {
    pub fn over(base: Record) -> Self {
        Self {
            len: base.len(),
            base,
            changes: HashMap::default(),
            added: Vec::new(),
            has_removals: false,
            shifts_base: false,
            needs_order: false,
            copy: FlatCopy::default(),
            charge: Charge::new(size_of::<Self>()),
        }
    }

    pub fn weight(&self) -> usize {
        self.changes.len().max(self.added.len())
    }

    pub fn get(&self, key: &Value) -> Option<&Value> {
        match self.changes.get(key) {
            Some(Change::Replaced(value) | Change::Added { value, .. }) => Some(value),
            Some(Change::Removed) => None,
            None => self.base.get(key),
        }
    }

    /// The last key, if that is known without a search.
    pub fn last_key(&self) -> Option<&Value> {
        if self.needs_order {
            return None;
        }
        let last = self.added.last().or_else(|| self.base.last_key())?;
        match self.changes.get(last) {
            Some(Change::Removed) => None,
            _ => Some(last),
        }
    }

    fn charge_for_change(&mut self) {
        let entries = (self.weight() + 1) * 2 * size_of::<(Value, Change)>();
        self.charge = Charge::new(size_of::<Self>() + entries);
    }

    pub fn entry(&mut self, key: Cow<'_, Value>) -> &mut Value {
        self.charge_for_change();
        let unchanged = || self.base.get(&key).cloned().map_or(Change::Removed, Change::Replaced);
        let change = self.changes.entry(Value::clone(&key)).or_insert_with(unchanged);
        if matches!(change, Change::Removed) {
            *change = Change::Added { position: self.added.len(), value: Value::Null };
            self.added.push(key.into_owned());
            self.len += 1;
        }
        match change {
            Change::Replaced(value) | Change::Added { value, .. } => value,
            Change::Removed => unreachable!("just added"),
        }
    }

    pub fn remove(&mut self, key: &Value) -> Option<Value> {
        let value = self.get(key)?.clone();
        self.charge_for_change();
        self.changes.insert(key.clone(), Change::Removed);
        self.len -= 1;
        self.has_removals = true;
        self.shifts_base |= self.base.is_slow_to_remove(key);
        Some(value)
    }

    /// Moves the edits into the base.
    pub fn apply(&mut self) {
        self.base.own();
        let base = self.base.form_mut();
        if self.has_removals {
            let gone = self.changes.iter().filter(|(_, it)| !matches!(it, Change::Replaced(_)));
            let gone = gone.map(|(key, _)| key);
            match base {
                Form::Flat(fields) => fields.remove_all(gone),
                Form::Layer(layer) => gone.for_each(|key| drop(layer.remove(key))),
            }
        }
        for (index, key) in self.added.drain(..).enumerate() {
            if let Some(Change::Added { position, value }) = self.changes.get_mut(&key)
                && *position == index
            {
                *base.entry(Cow::Owned(key)) = std::mem::take(value);
            }
        }
        for (key, change) in self.changes.drain() {
            if let Change::Replaced(value) = change {
                // The value may be a layer too, which this collapses in turn.
                with_stack(|| base.entry(Cow::Owned(key)).assign(value));
            }
        }
        match base {
            _ if !self.needs_order => {}
            Form::Flat(fields) => fields.put_indices_first(),
            Form::Layer(layer) => (layer.needs_order, layer.shifts_base) = (true, true),
        }
    }
}

impl Drop for Layer {
    fn drop(&mut self) {
        let values = self.changes.drain().filter_map(|(_, change)| match change {
            Change::Replaced(value) | Change::Added { value, .. } => Some(value),
            Change::Removed => None,
        });
        drop(Items::new(values.collect()));
    }
}
