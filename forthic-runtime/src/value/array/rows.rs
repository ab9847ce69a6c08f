//! Records with the same keys, which are made only when something needs them.

use super::Array;
use super::form::Form;
use super::layer::Layer;
use crate::value::KeyList;
use crate::{Record, Value};

#[derive(Clone)]
pub(crate) struct Rows {
    /// Not empty.
    pub keys: KeyList,
    /// Those of each record in turn.
    pub values: Array,
}

impl Rows {
    /// So few that the records stay in the processor's first cache.
    const LENT: usize = 64;

    pub(super) fn len(&self) -> usize {
        self.values.len() / self.keys.len()
    }

    fn record(&self, values: &[Value]) -> Value {
        Record::with_key_list(self.keys.clone(), values.to_vec()).into()
    }

    pub fn records(&self) -> impl Iterator<Item = Value> {
        self.values.chunks(self.keys.len()).map(|values| self.record(values))
    }

    /// Visits the records a few at a time. One that `visit` has not kept is filled again.
    pub fn lend<E>(&self, mut visit: impl FnMut(&[Value]) -> Result<(), E>) -> Result<(), E> {
        let (width, mut lent) = (self.keys.len(), vec![Value::Null; Self::LENT]);
        for chunk in self.values.chunks(Self::LENT * width) {
            for (record, values) in lent.iter_mut().zip(chunk.chunks_exact(width)) {
                if let Value::Record(record) = record
                    && let Some(places) = record.own_values()
                {
                    places.iter_mut().zip(values).for_each(|(old, new)| old.assign(new.clone()));
                } else {
                    *record = self.record(values);
                }
            }
            visit(&lent[..chunk.len() / width])?;
        }
        Ok(())
    }
}

impl From<Rows> for Array {
    fn from(rows: Rows) -> Self {
        Self::of(Form::Layer(Box::new(Layer::of_rows(rows))))
    }
}

impl Array {
    /// Its items, unless the records have been made.
    pub(crate) fn as_rows(&self) -> Option<&Rows> {
        let Form::Layer(layer) = &*self.0 else { return None };
        layer.rows.as_ref().filter(|_| layer.copy.get().is_none())
    }
}
