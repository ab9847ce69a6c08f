//! Direct access to an array's items for the length of a loop. For any other value a window shows
//! no items, and each use falls through to the `word` that it stands for.

use std::mem::take;

use super::items::{Append, Lookup, Set, position};
use super::tagged::{Packed, rejoin};
use super::{Tagged, append_scalar, last_scalar, scalar_at, set_scalar};
use crate::value::Scalar;
use crate::{Result, Value, limits};

type Last = fn(&Value) -> Result<Value>;
type Length = fn(&Value) -> Result<i64>;

#[inline(never)]
fn at_slowly<T: Scalar + Into<Tagged>>(
    whole: &Value,
    index: Packed,
    word: Lookup,
) -> Result<Tagged> {
    scalar_at::<T>(whole, index.unpack(), word)
}

#[inline(never)]
fn last_slowly<T: Scalar + Into<Tagged>>(whole: &Value, word: Last) -> Result<Tagged> {
    last_scalar::<T>(whole, word)
}

/// A window for a loop that only reads. The items are likely to be `T`, if they are scalars.
pub struct Window<'a, T> {
    whole: &'a Value,
    packed: &'a [T],
    boxed: &'a [Value],
}

impl<'a, T: Scalar + Into<Tagged>> Window<'a, T> {
    #[inline]
    pub fn on(whole: &'a Value) -> Self {
        let (packed, boxed) =
            if let Value::Array(items) = whole { items.as_held() } else { Default::default() };
        Self { whole, packed, boxed }
    }

    #[inline(always)]
    pub fn item(&self, index: Tagged) -> Option<&'a Value> {
        self.boxed.get(position(index)?)
    }

    #[inline(always)]
    pub fn at(&self, index: Tagged, word: Lookup) -> Result<Tagged> {
        let packed = position(index).and_then(|index| self.packed.get(index)).copied();
        if let Some(item) = packed.or_else(|| T::unboxed(self.item(index)?)) {
            return Ok(item.into());
        }
        std::hint::cold_path();
        rejoin(at_slowly::<T>(self.whole, index.pack(), word))
    }

    #[inline(always)]
    pub fn last(&self, word: Last) -> Result<Tagged> {
        last_scalar::<T>(self.whole, word)
    }

    #[inline(always)]
    pub fn length(&self, word: Length) -> Result<i64> {
        word(self.whole)
    }
}

/// A window for a loop that also writes. While the array is packed and not shared, the window has
/// its items. It puts them back for a word, and when it is dropped.
pub struct WindowMut<'a, T: Scalar> {
    whole: &'a mut Value,
    /// Empty unless they have been taken.
    items: Vec<T>,
    /// The length up to which `items` can grow with no allocation, and within the limits.
    room: usize,
}

impl<'a, T: Scalar + Into<Tagged>> WindowMut<'a, T> {
    #[inline]
    pub fn on(whole: &'a mut Value) -> Self {
        let mut window = Self { whole, items: Vec::new(), room: 0 };
        window.open();
        window
    }

    #[inline(always)]
    pub fn at(&mut self, index: Tagged, word: Lookup) -> Result<Tagged> {
        if let Some(&item) = position(index).and_then(|index| self.items.get(index)) {
            return Ok(item.into());
        }
        let index = index.pack();
        rejoin(self.closed(move |whole| at_slowly::<T>(whole, index, word)))
    }

    #[inline(always)]
    pub fn last(&mut self, word: Last) -> Result<Tagged> {
        match self.items.last() {
            Some(&item) => Ok(item.into()),
            None => rejoin(last_slowly::<T>(self.whole, word)),
        }
    }

    #[inline(always)]
    pub fn length(&self, word: Length) -> Result<i64> {
        if self.items.is_empty() { word(self.whole) } else { Ok(self.items.len() as i64) }
    }

    #[inline(always)]
    pub fn set(&mut self, item: T, index: Tagged, word: Set) -> Result<()> {
        if let Some(place) = position(index).and_then(|index| self.items.get_mut(index)) {
            *place = item;
            return Ok(());
        }
        let index = index.pack();
        self.closed(move |whole| {
            set_scalar(whole, item, index.unpack(), word)?;
            if let Value::Array(items) = whole {
                items.pack::<T>();
            }
            Ok(())
        })
    }

    #[inline(always)]
    pub fn append(&mut self, item: T, word: Append) -> Result<()> {
        if self.items.len() < self.room {
            self.items.push(item);
            return Ok(());
        }
        self.closed(move |whole| append_scalar(whole, item, word))
    }

    #[cold]
    #[inline(never)]
    fn closed<R>(&mut self, action: impl FnOnce(&mut Value) -> R) -> R {
        self.close();
        let result = action(self.whole);
        self.open();
        result
    }

    #[inline]
    fn open(&mut self) {
        if let Some(items) = self.home().filter(|items| !items.is_empty()) {
            self.items = take(items);
            self.room = self.items.capacity().min(limits::most_items());
        }
    }
}

impl<T: Scalar> WindowMut<'_, T> {
    #[inline]
    fn home(&mut self) -> Option<&mut Vec<T>> {
        if let Value::Array(items) = self.whole { items.packed_mut() } else { None }
    }

    #[inline]
    fn close(&mut self) {
        if !self.items.is_empty() {
            let items = take(&mut self.items);
            *self.home().expect("nothing else can reach the array") = items;
            self.room = 0;
        }
    }
}

impl<T: Scalar> Drop for WindowMut<'_, T> {
    #[inline]
    fn drop(&mut self) {
        self.close();
    }
}
