//! Gathers the observed fields of a sequence's structs, with no allocation for each.

use crate::formats::Projection;
use crate::value::{KeyList, Rows};
use crate::{Array, Value};

#[derive(Default)]
pub(super) struct Table {
    /// Each field of the first struct, and what is observed of it.
    columns: Vec<(&'static str, Option<&'static Projection>)>,
    pub values: Vec<Value>,
    rows: usize,
}

impl Table {
    pub fn for_rows(count: usize) -> Self {
        Self { values: Vec::with_capacity(count), ..Self::default() }
    }

    /// What is observed of the field at `position`, or `None` if the first struct had another there.
    #[inline(always)]
    pub fn column(
        &mut self,
        position: usize,
        name: &'static str,
        observed: &Projection,
    ) -> Option<Option<&'static Projection>> {
        match self.columns.get(position) {
            Some(&(own, field)) if std::ptr::eq(own, name) => Some(field),
            _ => self.new_column(position, name, observed),
        }
    }

    #[cold]
    fn new_column(
        &mut self,
        position: usize,
        name: &'static str,
        observed: &Projection,
    ) -> Option<Option<&'static Projection>> {
        if self.rows == 0 && self.columns.iter().all(|(own, _)| *own != name) {
            self.columns.push((name, observed.of_field(name)));
        }
        self.columns.get(position).filter(|(own, _)| *own == name).map(|&(_, field)| field)
    }

    /// Tells whether a struct of `length` fields was a whole row.
    #[inline(always)]
    pub fn end_row(&mut self, length: usize) -> bool {
        let is_whole = length == self.columns.len() && !self.values.is_empty();
        self.rows += usize::from(is_whole);
        is_whole
    }

    fn names(&self, length: usize) -> impl Iterator<Item = &'static str> {
        self.columns[..length].iter().filter(|(_, field)| field.is_some()).map(|&(name, _)| name)
    }

    /// Takes back the first `length` fields of a struct that has turned out to be no row.
    #[cold]
    pub fn take_back(&mut self, length: usize) -> (Vec<&'static str>, Vec<Value>) {
        let names: Vec<_> = self.names(length).collect();
        let values = self.values.split_off(self.values.len() - names.len());
        (names, values)
    }

    pub fn into_array(self) -> Array {
        if self.rows == 0 {
            return Array::new();
        }
        let keys = KeyList::new(self.names(self.columns.len()).map(Value::from));
        Rows { keys, values: self.values.into() }.into()
    }
}
