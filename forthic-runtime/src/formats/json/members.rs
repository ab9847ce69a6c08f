//! Makes records of the members of objects, and finds keys that are repeated.

use foldhash::{HashMap, HashSet, HashSetExt};

use crate::value::KeyList;
use crate::{Record, Text, Value};

/// Objects with more keys than this are maps, not rows, and are unlikely to share them.
pub(super) const ROW_KEYS: usize = 256;

/// The key lists are forgotten once they hold this many keys.
const KEPT_KEYS: usize = 1 << 16;

pub(super) struct Member {
    pub key: Text,
    /// Whether its value is read. The key of a skipped one can still be a repeat.
    pub is_kept: bool,
}

/// The key lists that rows have had, so that others can share them.
#[derive(Default)]
pub(super) struct KeyLists {
    known: HashMap<Vec<Text>, KeyList>,
    keys: usize,
}

impl KeyLists {
    /// The distinct keys of the `members` that are kept.
    pub fn of(&mut self, members: &[Member]) -> KeyList {
        let keys: Vec<Text> = kept_keys(members).collect();
        if let Some(known) = self.known.get(&keys) {
            return known.clone();
        }
        if self.keys > KEPT_KEYS {
            *self = Self::default();
        }
        let key_list = KeyList::new(keys.iter().cloned().map(Value::Text));
        self.keys += keys.len();
        self.known.insert(keys, key_list.clone());
        key_list
    }

    /// The record with one of `values` for each member that is kept, and the first repeated key.
    pub fn record(&mut self, members: &[Member], values: Vec<Value>) -> (Record, Option<Text>) {
        let shared = (values.len() <= ROW_KEYS).then(|| self.of(members));
        let record = match shared.filter(|key_list| key_list.len() == values.len()) {
            Some(key_list) => Record::with_key_list(key_list, values),
            None => {
                let keys: Vec<Text> = kept_keys(members).collect();
                keys.into_iter().map(Value::Text).zip(values).collect()
            }
        };
        let repeat = if record.len() < members.len() { first_repeat(members) } else { None };
        (record, repeat)
    }
}

fn kept_keys(members: &[Member]) -> impl Iterator<Item = Text> {
    members.iter().filter(|member| member.is_kept).map(|member| member.key.clone())
}

pub(super) fn first_repeat(members: &[Member]) -> Option<Text> {
    let mut seen = HashSet::with_capacity(members.len());
    members.iter().map(|member| &member.key).find(|&key| !seen.insert(key)).cloned()
}
