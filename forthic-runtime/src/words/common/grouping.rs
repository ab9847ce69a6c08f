//! Gathers items under keys.

use std::hash::{BuildHasher, Hash, Hasher};
use std::mem::take;

use foldhash::fast::RandomState;
use hashbrown::HashTable;

use super::items::open;
use super::iteration::Visitor;
use crate::machine::builtin::{Options, Peek};
use crate::{Dialect, Error, Record, Result, Text, Value, Vm};

/// Numbers keys in the order first seen.
#[derive(Default)]
pub(crate) struct KeyIndex {
    hasher: RandomState,
    /// Unlike an ordered map's, this table's look-up is inlined into the loop.
    indices: HashTable<usize>,
    keys: Vec<Value>,
}

impl KeyIndex {
    /// The number of the key that `value` stands for.
    #[inline(always)]
    pub fn index_of(&mut self, value: &Value, dialect: Dialect) -> Result<usize> {
        if dialect.rules().keys_are_strings && value.as_str().is_none() {
            self.index_of_key(&dialect.key(value)?)
        } else {
            self.index_of_key(value)
        }
    }

    #[inline(always)]
    fn index_of_key(&mut self, key: &Value) -> Result<usize> {
        #[allow(clippy::manual_hash_one)]
        let hash = {
            let mut state = self.hasher.build_hasher();
            key.hash(&mut state);
            state.finish()
        };
        match self.indices.find(
            hash,
            #[inline(always)]
            |&index| self.keys[index] == *key,
        ) {
            Some(&index) => Ok(index),
            None => self.add(hash, key),
        }
    }

    #[inline(never)]
    fn add(&mut self, hash: u64, key: &Value) -> Result<usize> {
        let index = self.keys.len();
        self.keys.push(key.expect_key()?.clone());
        self.indices.insert_unique(hash, index, |&index| self.hasher.hash_one(&self.keys[index]));
        Ok(index)
    }

    pub fn into_keys(self) -> Vec<Value> {
        self.keys
    }
}

/// Groups under their keys.
#[derive(Default)]
pub(crate) struct Groups {
    keys: KeyIndex,
    groups: Vec<Vec<Value>>,
}

impl Groups {
    #[inline(always)]
    fn under(&mut self, key: &Value, dialect: Dialect) -> Result<&mut Vec<Value>> {
        let index = self.keys.index_of(key, dialect)?;
        if index == self.groups.len() {
            self.groups.push(Vec::new());
        }
        Ok(&mut self.groups[index])
    }

    pub fn into_record(self) -> Value {
        let groups = self.groups.into_iter().map(Value::from);
        self.keys.into_keys().into_iter().zip(groups).collect::<Record>().into()
    }

    #[inline]
    pub fn by_field(records: Value, field: &Value, dialect: Dialect) -> Result<Value> {
        let mut groups = Self::default();
        for item in records.into_values()? {
            match keys_in_field(&item, field, dialect)? {
                [key] => groups.under(key, dialect)?.push(item),
                keys => {
                    for key in keys {
                        groups.under(key, dialect)?.push(item.clone());
                    }
                }
            }
        }
        Ok(dialect.ordered(groups.into_record()))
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
            groups.under(&key, dialect).map_err(on_item)?.push(std::mem::take(item));
            key.discard();
        }
        Ok(dialect.ordered(groups.into_record()))
    }
}

/// The keys that `GROUP-BY-FIELD` puts `item` under.
#[inline(always)]
pub(crate) fn keys_in_field<'a>(
    item: &'a Value,
    field: &Value,
    dialect: Dialect,
) -> Result<&'a [Value]> {
    static MISSING: [Value; 2] = [Value::Text(Text::short("")), Value::Null];
    let groups_anything = dialect.rules().groups_anything;
    let key = match item {
        Value::Record(record) => record.read(field)?,
        Value::Null if groups_anything => return Err(Error::expected("a record", item)),
        _ if groups_anything => None,
        other => field_of(other, field)?,
    };
    let key = key.filter(|key| !key.is_null()).unwrap_or(&MISSING[usize::from(groups_anything)]);
    Ok(key.as_array().unwrap_or(std::slice::from_ref(key)))
}

/// The value of `field` in an item that must be a record or NULL.
#[inline]
pub(crate) fn field_of<'a>(item: &'a Value, field: &Value) -> Result<Option<&'a Value>> {
    item.expect_record()?.map_or(Ok(None), |record| record.read(field))
}

/// Each item under every string that `keys` gives for it, in lower case.
pub(crate) fn index_by(vm: &mut Vm, items: &Value, keys: Peek<'_>) -> Result<Value> {
    let mut groups = Groups::default();
    let mut add = |item: &Value| -> Result<()> {
        for key in keys(vm, item)?.expect_items()? {
            let key = key.expect_str()?.to_lowercase().into();
            groups.under(&key, Dialect::Default)?.push(item.clone());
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
    /// What a fused `LENGTH` or `COUNT` does for each item.
    #[word("LENGTH", "( count:int -- count:int )", internal())]
    #[inline(always)]
    pub fn count_one(count: &Value) -> Result<i64> {
        Ok(count.expect_int()? + 1)
    }
);
