//! An array as edits to another.

use std::ops::Range;

use foldhash::HashMap;

use super::{Array, Rows, form};
use crate::base::memory::Charge;
use crate::limits::with_stack;
use crate::value::items::Items;
use crate::value::layers::{FlatCopy, Layered};
use crate::value::{Types, Value};

/// The `kept` items of `base`, some of them `replaced`, and then `tail`.
#[derive(Clone)]
pub struct Layer {
    pub(super) base: Array,
    kept: Range<usize>,
    /// By index in the base. Those outside `kept` no longer count.
    replaced: HashMap<usize, Value>,
    tail: Items,
    /// Only over an empty base, so that any edit collapses the layer first.
    pub(super) rows: Option<Rows>,
    charge: Charge,
    /// The types that the edits may have brought in.
    types: Types,
    pub(super) copy: FlatCopy<Array>,
}

impl Layer {
    pub(super) fn over(base: Array) -> Self {
        Self {
            kept: 0..base.len(),
            base,
            replaced: HashMap::default(),
            tail: Items::default(),
            rows: None,
            charge: Charge::new(size_of::<Self>()),
            types: Types::empty(),
            copy: FlatCopy::default(),
        }
    }

    pub(super) fn of_rows(rows: Rows) -> Self {
        let mut layer = Self::over(Array::new());
        (layer.rows, layer.types) = (Some(rows), Types::RECORD);
        layer
    }

    #[inline]
    pub(super) fn len(&self) -> usize {
        self.kept.end - self.kept.start + self.tail.len() + self.rows.as_ref().map_or(0, Rows::len)
    }

    /// Dropped items count too, which bounds the memory that they hold on to.
    pub(super) fn weight(&self) -> usize {
        self.base.len() - self.kept.len() + self.replaced.len() + self.tail.len()
    }

    pub(super) fn item_types(&self) -> Types {
        self.base.item_types() | self.types
    }

    /// The items, if they are just a run of the base's.
    pub(super) fn as_view(&self) -> Option<&[Value]> {
        (self.replaced.is_empty() && self.len() == self.kept.len())
            .then(|| &self.base[self.kept.clone()])
    }

    /// The item at `index` of `array`, whose form this is.
    pub(super) fn read<'a, T>(
        &'a self,
        array: &'a Array,
        index: usize,
        of_array: fn(&'a Array, usize) -> Option<T>,
        of_edit: fn(&'a Value) -> T,
    ) -> Option<T> {
        let of_rows = || self.rows.as_ref().map(|_| self.copy.of(array));
        if let Some(copy) = self.copy.if_worthwhile(array, self.len()).or_else(of_rows) {
            return of_array(copy, index);
        }
        if let Some(index) = index.checked_sub(self.kept.len()) {
            return self.tail.get(index).map(of_edit);
        }
        let index = self.kept.start + index;
        self.replaced.get(&index).map(of_edit).or_else(|| of_array(&self.base, index))
    }

    pub(super) fn push(&mut self, item: Value) {
        self.types |= item.type_of();
        self.tail.push(item);
    }

    pub(super) fn item_mut(&mut self, index: usize, may_become: Types) -> &mut Value {
        self.types |= may_become;
        if let Some(index) = index.checked_sub(self.kept.len()) {
            return &mut self.tail[index];
        }
        let index = self.kept.start + index;
        let entries = (self.replaced.len() + 1) * 2 * size_of::<(usize, Value)>();
        self.charge = Charge::new(size_of::<Self>() + entries);
        self.replaced.entry(index).or_insert_with(|| self.base.item(index).unwrap_or_default())
    }

    pub(super) fn narrow(&mut self, Range { start, end }: Range<usize>) {
        let (first, kept) = (self.kept.start, self.kept.len());
        self.kept = first + start.min(kept)..first + end.min(kept);
        form::narrow(self.tail.as_mut_vec(), start.saturating_sub(kept)..end.saturating_sub(kept));
    }

    /// A flat base would have to move all its items up.
    pub(super) fn collapses_cheaply(&self) -> bool {
        self.rows.is_none() && (self.kept.start == 0 || self.base.base().is_some())
    }

    /// Moves the edits into the base.
    pub(super) fn apply(&mut self) {
        self.base.own();
        let base = self.base.form_mut();
        if self.kept.len() < base.len() {
            base.narrow(self.kept.clone());
        }
        for (index, item) in self.replaced.drain().filter(|(index, _)| self.kept.contains(index)) {
            // The item may be a layer too, which this collapses in turn.
            with_stack(|| base.set(index - self.kept.start, item));
        }
        self.rows.take().iter().flat_map(Rows::records).for_each(|record| base.push(record));
        self.tail.as_mut_vec().drain(..).for_each(|item| base.push(item));
    }
}

impl Drop for Layer {
    fn drop(&mut self) {
        if !self.replaced.is_empty() {
            drop(Items::new(self.replaced.drain().map(|(_, item)| item).collect()));
        }
    }
}
