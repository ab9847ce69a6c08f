//! What fused pipelines are made of. They word no errors: any failure makes the plain code run.

use std::borrow::Cow;
use std::mem::take;

use crate::machine::builtin::Options;
use crate::value::Scalar;
use crate::words::{KeyIndex, flatten, keys_in_field};
use crate::{Dialect, Error, Record, Result, Value, Vm};

/// Runs fused code, unless the host counts steps. `None` means that it gave up.
#[inline(always)]
pub fn attempt<T>(vm: &mut Vm, fused: impl FnOnce(&mut Vm) -> Result<T>) -> Option<T> {
    if vm.is_metered() { None } else { fused(vm).ok() }
}

/// Gives up unless `condition` holds.
#[inline(always)]
pub fn ensure(condition: bool) -> Result<()> {
    if condition { Ok(()) } else { Err(Error::gave_up()) }
}

/// The values that a front has emitted, `N` for each iteration of the sink.
#[inline(always)]
pub fn rows<const N: usize>(values: &mut [Value]) -> impl Iterator<Item = [Value; N]> {
    values.as_chunks_mut::<N>().0.iter_mut().map(|row| row.each_mut().map(take))
}

/// What a fused loop goes through.
#[doc(hidden)]
impl Value {
    #[inline]
    pub fn items(&self) -> Result<&[Self]> {
        self.as_array().ok_or_else(Error::gave_up)
    }

    #[inline]
    pub fn items_or_values(&self) -> Result<&[Self]> {
        self.as_values().ok_or_else(Error::gave_up)
    }

    /// The items of an array that holds only `T`.
    #[inline]
    pub fn scalars<T: Scalar>(&self) -> Result<impl Iterator<Item = T>> {
        let Self::Array(items) = self else { return Err(Error::gave_up()) };
        Ok(items.iter_as::<T>().map(|item| item.expect("the compiler proved the items' type")))
    }

    /// What `FLATTEN` makes of this item.
    #[inline]
    pub fn leaves(&self) -> Result<Cow<'_, [Self]>> {
        let Some(items) = self.as_array() else { return Ok(std::slice::from_ref(self).into()) };
        if !items.iter().any(Self::is_array) {
            return Ok(items.into());
        }
        flatten(self.clone(), &Options::NONE, Dialect::Default)?.into_values().map(Cow::from)
    }

    /// The keys that `GROUP-BY-FIELD` puts this item under.
    #[inline(always)]
    pub fn keys_in(&self, field: &Self, dialect: Dialect) -> Result<&[Self]> {
        keys_in_field(self, field, dialect)
    }
}

/// Groups that keep a few running totals in place of their items.
pub struct Totals {
    keys: KeyIndex,
    /// What the totals of a new group start as.
    initial: Vec<Value>,
    /// Those of each group in turn.
    totals: Vec<Value>,
}

impl Totals {
    pub fn new(initial: Vec<Value>) -> Self {
        Self { keys: KeyIndex::default(), initial, totals: Vec::new() }
    }

    /// Where the totals of the group with `key` start.
    #[inline]
    pub fn find(&mut self, key: &Value, dialect: Dialect) -> Result<i64> {
        let start = self.keys.index_of(key, dialect)? * self.initial.len();
        if start == self.totals.len() {
            self.open();
        }
        Ok(start as i64)
    }

    #[inline(never)]
    fn open(&mut self) {
        self.totals.extend_from_slice(&self.initial);
    }

    #[inline(always)]
    pub fn take(&mut self, group: i64, total: usize) -> Value {
        take(&mut self.totals[group as usize + total])
    }

    /// Puts back what [`Self::take`] took.
    #[inline(always)]
    pub fn put(&mut self, group: i64, total: usize, value: Value) {
        std::mem::forget(std::mem::replace(&mut self.totals[group as usize + total], value));
    }

    /// A record with each group's one total, or an array of its several.
    pub fn finish(&mut self, dialect: Dialect) -> Value {
        let groups = self.totals.chunks_mut(self.initial.len()).map(|totals| match totals {
            [total] => take(total),
            totals => totals.iter_mut().map(take).collect(),
        });
        dialect.ordered(
            take(&mut self.keys).into_keys().into_iter().zip(groups).collect::<Record>().into(),
        )
    }
}
