//! The keys of a record, and how one is found.

use std::borrow::Cow;
use std::sync::OnceLock;

use triomphe::Arc;

use super::index::Index;
use crate::base::memory::Charge;
use crate::{Text, Value};

/// Up to this many keys, a scan is faster than hashing.
const FEW_KEYS: usize = 8;

/// A record with more keys than this is no row of a table.
const ROW_KEYS: usize = 32;

const HINTS: usize = 64;

/// The keys of a record, in order. The rows of a table all hold the same one.
#[derive(Clone)]
pub struct KeyList(Holder);

#[derive(Clone)]
enum Holder {
    /// Has no count for threads to contend for.
    Static(&'static Keys),
    Counted(Arc<Keys>),
}

struct Keys {
    list: Vec<Value>,
    /// Where a string with a certain digest probably is. A constant's digest is a constant, so most
    /// fields are found with one comparison, however many there are.
    hints: [u8; HINTS],
    /// Made once there are more than a few keys.
    index: Option<Index>,
    /// The first key list that grew out of this one, so that rows which gain a field keep sharing.
    successor: OnceLock<KeyList>,
    charge: Charge,
}

impl KeyList {
    /// A key list of the distinct `keys`.
    pub fn new(keys: impl IntoIterator<Item = Value>) -> Self {
        let keys = keys.into_iter();
        let mut list = Self::with_capacity(keys.size_hint().0);
        keys.for_each(|key| _ = list.find_or_push(Cow::Owned(key)));
        list
    }

    pub(super) fn with_capacity(capacity: usize) -> Self {
        Self(Holder::Counted(Arc::new(Keys::empty(Vec::with_capacity(capacity)))))
    }

    /// A clone that is free to clone and to drop.
    #[inline]
    pub fn uncounted(&'static self) -> Self {
        Self(Holder::Static(self.keys()))
    }

    #[inline(always)]
    fn keys(&self) -> &Keys {
        match &self.0 {
            Holder::Static(keys) => keys,
            Holder::Counted(keys) => keys,
        }
    }

    #[inline]
    pub fn as_slice(&self) -> &[Value] {
        &self.keys().list
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.as_slice().len()
    }

    pub fn is_empty(&self) -> bool {
        self.as_slice().is_empty()
    }

    #[inline]
    pub fn key(&self, index: usize) -> Option<&Value> {
        self.as_slice().get(index)
    }

    #[inline]
    pub fn index_of(&self, key: &Value) -> Option<usize> {
        self.hinted(key).or_else(|| self.search(key))
    }

    /// The position of a short string, if its hint is right.
    #[inline(always)]
    pub(super) fn hinted(&self, key: &Value) -> Option<usize> {
        match key {
            Value::Text(text) if text.is_inline() => self.keys().hinted(text),
            _ => None,
        }
    }

    #[inline]
    pub(super) fn search(&self, key: &Value) -> Option<usize> {
        self.keys().search(key)
    }

    /// The position of `key`, which is added last if it is missing.
    #[inline]
    pub(super) fn find_or_push(&mut self, key: Cow<'_, Value>) -> usize {
        if let Some(position) = self.hinted(&key) {
            return position;
        }
        if let Holder::Counted(keys) = &mut self.0
            && let Some(keys) = Arc::get_mut(keys)
        {
            return keys.find_or_push(key);
        }
        self.search(&key).unwrap_or_else(|| self.push_to_shared(key))
    }

    fn push_to_shared(&mut self, key: Cow<'_, Value>) -> usize {
        let position = self.len();
        if (1..ROW_KEYS).contains(&position) && matches!(*key, Value::Text(_)) {
            let grow = || Self::new(self.as_slice().iter().chain([&*key]).cloned());
            let successor = match self.0 {
                Holder::Static(keys) => keys.successor.get_or_init(grow).uncounted(),
                Holder::Counted(ref keys) => keys.successor.get_or_init(grow).clone(),
            };
            if successor.key(position) == Some(&*key) {
                *self = successor;
                return position;
            }
        }
        self.keys_mut().find_or_push(key)
    }

    pub(super) fn remove(&mut self, position: usize) {
        self.keys_mut().remove(position);
    }

    /// Removes many keys in one pass.
    pub(super) fn retain(&mut self, is_kept: &[bool]) {
        self.keys_mut().retain(is_kept);
    }

    fn keys_mut(&mut self) -> &mut Keys {
        if let Holder::Static(keys) = self.0 {
            self.0 = Holder::Counted(Arc::new(keys.clone()));
        }
        let Holder::Counted(keys) = &mut self.0 else { unreachable!("just made counted") };
        Arc::make_mut(keys)
    }
}

impl Default for KeyList {
    #[inline]
    fn default() -> Self {
        static NONE: Keys = Keys::empty(Vec::new());
        Self(Holder::Static(&NONE))
    }
}

impl Keys {
    const fn empty(room: Vec<Value>) -> Self {
        Self {
            list: room,
            hints: [0; HINTS],
            index: None,
            successor: OnceLock::new(),
            charge: Charge::NONE,
        }
    }

    /// Half as much again stands for the index.
    fn recharge(&mut self) {
        self.charge =
            Charge::new(size_of::<Self>() + self.list.capacity() * 3 * size_of::<Value>() / 2);
    }

    #[inline(always)]
    fn hinted(&self, text: &Text) -> Option<usize> {
        let position = usize::from(self.hints[text.digest() % HINTS]);
        matches!(self.list.get(position), Some(Value::Text(own)) if own == text).then_some(position)
    }

    fn hint_at(&mut self, position: usize) {
        if position < HINTS
            && let Value::Text(text) = &self.list[position]
        {
            self.hints[text.digest() % HINTS] = position as u8;
        }
    }

    fn renew_hints(&mut self) {
        (0..self.list.len().min(HINTS)).for_each(|position| self.hint_at(position));
    }

    #[inline]
    fn search(&self, key: &Value) -> Option<usize> {
        if let Value::Text(text) = key
            && !text.is_inline()
            && self.list.len() <= HINTS
            && let Some(position) = self.hinted(text)
        {
            return Some(position);
        }
        match &self.index {
            Some(index) => index.find(&self.list, key),
            None => self.list.iter().position(|own| own == key),
        }
    }

    fn find_or_push(&mut self, key: Cow<'_, Value>) -> usize {
        let last = self.list.len();
        if self.index.is_none() && last >= FEW_KEYS {
            self.index = Some(Index::of(&self.list));
        }
        let found = match &mut self.index {
            Some(index) => index.find_or_expect(&self.list, &key),
            None => self.list.iter().position(|own| *own == *key),
        };
        if let Some(position) = found {
            return position;
        }
        self.successor.take();
        self.list.push(key.into_owned());
        self.recharge();
        self.hint_at(last);
        last
    }

    fn remove(&mut self, position: usize) {
        if let Some(index) = &mut self.index {
            index.remove(&self.list, position);
        }
        self.successor.take();
        self.list.remove(position);
        if position < HINTS.min(self.list.len()) {
            self.renew_hints();
        }
    }

    fn retain(&mut self, is_kept: &[bool]) {
        if let Some(index) = &mut self.index {
            index.retain(is_kept);
        }
        self.successor.take();
        let mut is_kept = is_kept.iter();
        self.list.retain(|_| is_kept.next() == Some(&true));
        self.renew_hints();
    }
}

/// A clone is about to change, so it has no successor.
impl Clone for Keys {
    fn clone(&self) -> Self {
        let (list, index) = (self.list.clone(), self.index.clone());
        Self {
            list,
            hints: self.hints,
            index,
            successor: OnceLock::new(),
            charge: self.charge.clone(),
        }
    }
}
