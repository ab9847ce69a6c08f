//! Gathers items under keys, or only counts them.

use std::hash::{BuildHasher, Hash, Hasher};
use std::mem::take;

use foldhash::fast::RandomState;
use hashbrown::HashTable;

use super::items::open;
use super::iteration::Visitor;
use crate::machine::builtin::{Options, Peek};
use crate::{Dialect, Error, Record, Result, Text, Value, Vm};

/// What is kept of the items under one key.
pub(crate) trait Group: Default + Into<Value> {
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
pub(crate) struct Groups<G> {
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
        if dialect.rules().keys_are_strings && value.as_str().is_none() {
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
        let groups_anything = dialect.rules().groups_anything;
        let missing = if groups_anything { Value::Null } else { Value::Text(Text::default()) };
        let mut groups = Self::default();
        for item in records.into_values()? {
            let key = match &item {
                Value::Record(record) => record.get(field),
                Value::Null if groups_anything => {
                    return Err(Error::expected("a record", &item));
                }
                _ if groups_anything => None,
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
        if dialect.rules().groups_anything && items.as_values().is_none() {
            return Ok(Record::new().into());
        }
        let (items, keys) = open(&mut items)?;
        let mut visitor = Visitor::keyed(options);
        let mut groups = Self::default();
        for (index, item) in items.iter_mut().enumerate() {
            let on_item = |error: Error| error.on_entry(&keys, index);
            let key = visitor.visit(vm, || keys.at(index), |vm| key(vm, item)).map_err(on_item)?;
            groups.under_key_of(&key, dialect).map_err(on_item)?.add(std::mem::take(item));
            key.discard();
        }
        Ok(groups.into_record())
    }
}

/// The value of `field` in an item that must be a record or NULL.
#[inline]
pub(crate) fn field_of<'a>(item: &'a Value, field: &Value) -> Result<Option<&'a Value>> {
    Ok(item.expect_record()?.and_then(|record| record.get(field)))
}

/// Each item under every string that `keys` gives for it, in lower case.
pub(crate) fn index_by(vm: &mut Vm, items: &Value, keys: Peek<'_>) -> Result<Value> {
    let mut groups = Groups::<Vec<Value>>::default();
    let mut add = |item: &Value| -> Result<()> {
        for key in keys(vm, item)?.expect_items()? {
            groups.under(&key.expect_str()?.to_lowercase().into())?.push(item.clone());
        }
        Ok(())
    };
    for (index, item) in items.expect_values()?.iter().enumerate() {
        add(item).map_err(|error| error.on_item(items, index))?;
    }
    Ok(if items.is_null() { Value::Null } else { groups.into_record() })
}

/// Containers of the same kind, each with `size` of the items.
pub(crate) fn chunks(mut items: Value, size: i64) -> Result<Value> {
    if size < 1 {
        return Err(Error::invalid(format!("needs a size of 1 or more, got {size}")));
    }
    let size = usize::try_from(size).unwrap_or(usize::MAX);
    let is_record = items.as_record().is_some();
    let (items, keys) = open(&mut items)?;
    let group = |(number, chunk): (usize, &mut [Value])| {
        let values = chunk.iter_mut().map(take);
        if is_record {
            values
                .zip(number * size..)
                .map(|(value, index)| (keys.at(index), value))
                .collect::<Record>()
                .into()
        } else {
            values.collect::<Value>()
        }
    };
    Ok(items.chunks_mut(size).enumerate().map(group).collect())
}

words!(
    /// What `GROUP-BY "LENGTH" MAP` gives.
    #[word(
        "GROUP-BY",
        "( items key:code -- counts:record )",
        flags(&["with_key"]), internal(),
        flow("items[] -> key")
    )]
    #[inline(always)]
    pub fn count_by(
        vm: &mut Vm,
        items: Value,
        key: Peek<'_>,
        options: &Options,
        dialect: Dialect,
    ) -> Result<Value> {
        Groups::<i64>::by_code(vm, items, key, options, dialect)
    }
);
