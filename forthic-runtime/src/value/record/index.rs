//! Finds a key among many.

use std::hash::BuildHasher;

use foldhash::fast::RandomState;
use hashbrown::HashTable;
use hashbrown::hash_table::Entry;

use crate::Value;

/// A direct index grows to at most this many slots for each key.
const SPARSEST: usize = 8;

const VACANT: u32 = u32::MAX;

/// The positions of distinct keys, which each method is given.
#[derive(Clone)]
pub(super) enum Index {
    /// The keys are small integers, such as ids, and each is the number of its own slot.
    Direct(Vec<u32>),
    Hashed {
        positions: HashTable<u32>,
        hasher: RandomState,
    },
}

impl Index {
    /// An index with room for more keys.
    pub fn of(keys: &[Value]) -> Self {
        Self::direct(keys).unwrap_or_else(|| Self::hashed(keys))
    }

    fn direct(keys: &[Value]) -> Option<Self> {
        let mut slots = Vec::new();
        for (position, key) in keys.iter().enumerate() {
            *slot_for(&mut slots, key, keys.len())? = narrowed(position);
        }
        Some(Self::Direct(slots))
    }

    fn hashed(keys: &[Value]) -> Self {
        let capacity = keys.len() * 3 / 2 + 4;
        let (mut positions, hasher) = (HashTable::with_capacity(capacity), RandomState::default());
        let hash_at = |&position: &u32| hasher.hash_one(&keys[position as usize]);
        for position in 0..narrowed(keys.len()) {
            positions.insert_unique(hash_at(&position), position, hash_at);
        }
        Self::Hashed { positions, hasher }
    }

    #[inline]
    pub fn find(&self, keys: &[Value], key: &Value) -> Option<usize> {
        let is_key = |&position: &u32| keys[position as usize] == *key;
        let position = match (self, key) {
            (Self::Hashed { positions, hasher }, _) => {
                *positions.find(hasher.hash_one(key), is_key)?
            }
            (Self::Direct(slots), Value::Int(int)) => position_of(slots, *int)?,
            // A float or a big integer may equal an integer, and then hashes as that does.
            (Self::Direct(slots), _) => position_of(slots, key.hash_as_int()).filter(is_key)?,
        };
        Some(position as usize)
    }

    /// The position of `key`. If it has none, the caller must add it after `keys`.
    #[inline]
    pub fn find_or_expect(&mut self, keys: &[Value], key: &Value) -> Option<usize> {
        let last = narrowed(keys.len());
        match self {
            Self::Direct(slots) => match slot_for(slots, key, keys.len()) {
                Some(slot) if *slot == VACANT => *slot = last,
                Some(slot) => return Some(*slot as usize),
                None => return self.renew(Self::hashed, keys, key),
            },
            // Unlike the table's own growth, building it anew reads the keys in order.
            Self::Hashed { positions, .. } if positions.len() == positions.capacity() => {
                return self.renew(Self::of, keys, key);
            }
            Self::Hashed { positions, hasher } => {
                let is_key = |&position: &u32| keys[position as usize] == *key;
                let hash_at = |&position: &u32| hasher.hash_one(&keys[position as usize]);
                match positions.entry(hasher.hash_one(key), is_key, hash_at) {
                    Entry::Occupied(entry) => return Some(*entry.get() as usize),
                    Entry::Vacant(entry) => _ = entry.insert(last),
                }
            }
        }
        None
    }

    /// [`Index::find_or_expect`], for an index that has no room for `key`.
    #[cold]
    fn renew(&mut self, build: fn(&[Value]) -> Self, keys: &[Value], key: &Value) -> Option<usize> {
        self.find(keys, key).or_else(|| {
            *self = build(keys);
            self.find_or_expect(keys, key)
        })
    }

    /// Forgets the key at `removed`, and moves up those after it.
    pub fn remove(&mut self, keys: &[Value], removed: usize) {
        let (removed, end) = (narrowed(removed), narrowed(keys.len()));
        match self {
            Self::Direct(slots) => {
                let mut move_to =
                    |position, key: &Value| slots[key.hash_as_int() as usize] = position;
                move_to(VACANT, &keys[removed as usize]);
                (removed..)
                    .zip(&keys[removed as usize + 1..])
                    .for_each(|(to, key)| move_to(to, key));
            }
            Self::Hashed { positions, hasher } => {
                let hash_at = |position: u32| hasher.hash_one(&keys[position as usize]);
                if let Ok(entry) = positions.find_entry(hash_at(removed), |&own| own == removed) {
                    entry.remove();
                }
                // Finding a key costs several times as much as passing it in a sweep.
                if (end - removed) as usize > positions.capacity() / 8 {
                    positions.iter_mut().for_each(|own| *own -= u32::from(*own > removed));
                    return;
                }
                for later in removed + 1..end {
                    *positions.find_mut(hash_at(later), |&own| own == later).expect("indexed") -= 1;
                }
            }
        }
    }

    /// Forgets the keys that are not kept, and moves up the others.
    pub fn retain(&mut self, is_kept: &[bool]) {
        let mut kept = 0..;
        let moved = is_kept.iter().map(|&is_kept| if is_kept { kept.next() } else { None });
        let moved: Vec<u32> = moved.map(|position| position.unwrap_or(VACANT)).collect();
        let follow = |position: &mut u32| {
            *position = moved.get(*position as usize).copied().unwrap_or(VACANT);
            *position != VACANT
        };
        match self {
            Self::Direct(slots) => slots.iter_mut().for_each(|slot| _ = follow(slot)),
            Self::Hashed { positions, .. } => positions.retain(follow),
        }
    }
}

#[inline]
fn position_of(slots: &[u32], int: i64) -> Option<u32> {
    slots.get(usize::try_from(int).ok()?).copied().filter(|&position| position != VACANT)
}

/// The slot of `key`, if it can have one in the direct index of `count` keys.
#[inline]
fn slot_for<'a>(slots: &'a mut Vec<u32>, key: &Value, count: usize) -> Option<&'a mut u32> {
    let Value::Int(int) = *key else { return None };
    let slot = usize::try_from(int).ok()?;
    if (slots.len()..SPARSEST * count).contains(&slot) {
        slots.resize(slot + 1, VACANT);
    }
    slots.get_mut(slot)
}

#[inline]
fn narrowed(position: usize) -> u32 {
    u32::try_from(position).expect("a record has fewer than 2³² keys")
}
