//! Gathers items under keys, or only counts them.

use std::hash::{BuildHasher, Hash, Hasher};

use foldhash::fast::RandomState;
use hashbrown::HashTable;

use super::grouping::field_of;
use super::iteration::{Visitor, open};
use crate::word::{Options, Peek};
use crate::{Record, Result, Text, Value, Vm};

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

    pub fn by_field(records: Value, field: &Value) -> Result<Value> {
        let field = field.expect_key()?;
        let missing = Value::Text(Text::default());
        let mut groups = Self::default();
        for item in records.into_values()? {
            match field_of(&item, field)?.filter(|key| !key.is_null()).unwrap_or(&missing) {
                Value::Array(keys) => {
                    for key in keys.iter() {
                        groups.under(key)?.add(item.clone());
                    }
                }
                key => groups.under(key)?.add(item),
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
    ) -> Result<Value> {
        let (items, key_at) = open(&mut items)?;
        let mut visitor = Visitor::keyed(options);
        let mut groups = Self::default();
        for (index, item) in items.iter_mut().enumerate() {
            let key = visitor.visit(vm, || key_at(index), |vm| key(vm, item))?;
            groups.under(&key)?.add(std::mem::take(item));
            key.discard();
        }
        Ok(groups.into_record())
    }
}

// No program can name these. The compiler calls them for a grouping word and a `"LENGTH" MAP`.
words!(
    /// What `GROUP-BY "LENGTH" MAP` gives.
    #[word("GROUP-BY", "( items:container key:code -- counts:record )", flags(&["with_key"]))]
    #[inline(always)]
    pub fn count_by(vm: &mut Vm, items: Value, key: Peek<'_>, options: &Options) -> Result<Value> {
        Groups::<i64>::by_code(vm, items, key, options)
    }

    /// What `GROUP-BY-FIELD "LENGTH" MAP` gives.
    #[word("GROUP-BY-FIELD", "( records:container field -- counts:record )")]
    pub fn count_by_field(records: Value, field: &Value) -> Result<Value> {
        Groups::<i64>::by_field(records, field)
    }
);
