//! Gathers items under keys, or only counts them.

use std::hash::{BuildHasher, Hash, Hasher};

use foldhash::fast::RandomState;
use hashbrown::HashTable;

use super::grouping::field_of;
use super::iteration::{Visitor, open};
use crate::word::{Options, Peek};
use crate::{Dialect, Error, Record, Result, Text, Value, Vm};

/// What is kept of the items under one key.
pub(super) trait Group: Default + Into<Value> {
    fn add(&mut self, item: Value);
}

impl Group for Vec<Value> {
    #[inline(always)]
    fn add(&mut self, item: Value) {
        self.push(item);
    }
}

impl Group for i64 {
    #[inline(always)]
    fn add(&mut self, item: Value) {
        item.discard();
        *self += 1;
    }
}

/// Groups under their keys, which stay in the order first seen.
#[derive(Default)]
pub(super) struct Groups<G> {
    hasher: RandomState,
    /// Unlike an ordered map's, this table's look-up is inlined into the loop.
    indices: HashTable<usize>,
    groups: Vec<(Value, G)>,
}

impl<G: Group> Groups<G> {
    #[inline(always)]
    pub fn under(&mut self, key: &Value) -> Result<&mut G> {
        #[allow(clippy::manual_hash_one)]
        let hash = {
            let mut state = self.hasher.build_hasher();
            key.hash(&mut state);
            state.finish()
        };
        let index = match self.indices.find(
            hash,
            #[inline(always)]
            |&index| self.groups[index].0 == *key,
        ) {
            Some(&index) => index,
            None => self.open(hash, key)?,
        };
        Ok(&mut self.groups[index].1)
    }

    #[inline(always)]
    fn under_key_of(&mut self, value: &Value, dialect: Dialect) -> Result<&mut G> {
        if dialect.is_modern() && value.as_str().is_none() {
            self.under(&dialect.key(value)?)
        } else {
            self.under(value)
        }
    }

    #[inline(never)]
    fn open(&mut self, hash: u64, key: &Value) -> Result<usize> {
        let index = self.groups.len();
        self.groups.push((key.expect_key()?.clone(), G::default()));
        self.indices
            .insert_unique(hash, index, |&index| self.hasher.hash_one(&self.groups[index].0));
        Ok(index)
    }

    pub fn into_record(self) -> Value {
        self.groups.into_iter().map(|(key, group)| (key, group.into())).collect::<Record>().into()
    }

    #[inline]
    pub fn by_field(records: Value, field: &Value, dialect: Dialect) -> Result<Value> {
        let missing = if dialect.is_modern() { Value::Null } else { Value::Text(Text::default()) };
        let mut groups = Self::default();
        for item in records.into_values()? {
            let key = match &item {
                Value::Record(record) => record.get(field),
                Value::Null if dialect.is_modern() => {
                    return Err(Error::expected("a record", &item));
                }
                _ if dialect.is_modern() => None,
                other => field_of(other, field)?,
            };
            match key.filter(|key| !key.is_null()).unwrap_or(&missing) {
                Value::Array(keys) => {
                    for key in keys.iter() {
                        groups.under_key_of(key, dialect)?.add(item.clone());
                    }
                }
                key => groups.under_key_of(key, dialect)?.add(item),
            }
        }
        Ok(groups.into_record())
    }

    #[inline(always)]
    pub fn by_code(
        vm: &mut Vm,
        mut items: Value,
        key: Peek<'_>,
        options: &Options,
        dialect: Dialect,
    ) -> Result<Value> {
        if dialect.is_modern() && items.as_values().is_none() {
            return Ok(Record::new().into());
        }
        let (items, key_at) = open(&mut items)?;
        let mut visitor = Visitor::keyed(options);
        let mut groups = Self::default();
        for (index, item) in items.iter_mut().enumerate() {
            let key = visitor.visit(vm, || key_at(index), |vm| key(vm, item))?;
            groups.under_key_of(&key, dialect)?.add(std::mem::take(item));
            key.discard();
        }
        Ok(groups.into_record())
    }
}
