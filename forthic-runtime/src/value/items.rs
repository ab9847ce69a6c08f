//! Counts the memory of a container's values, and drops nested ones without deep recursion.

use std::cell::{Cell, RefCell};
use std::ops::{Deref, DerefMut};

use super::Value;
use crate::base::memory;
use crate::limits::with_stack;

/// The contents of an array or a record, which can be dropped however deeply they nest.
pub struct Items(Vec<Value>);

thread_local! {
    /// How many containers are being dropped, one inside the other.
    static DEPTH: Cell<u32> = const { Cell::new(0) };
    static POSTPONED: RefCell<Vec<Vec<Value>>> = const { RefCell::new(Vec::new()) };
}

/// The container at this depth also drops those that were postponed at twice the depth.
const RELAY: u32 = 24;

impl Items {
    #[inline(always)]
    pub fn new(values: Vec<Value>) -> Self {
        let items = Self(values);
        memory::charge(memory::HEADER + items.bytes());
        items
    }

    #[inline(always)]
    fn bytes(&self) -> usize {
        self.0.capacity() * size_of::<Value>()
    }

    #[inline(always)]
    pub fn push(&mut self, value: Value) {
        if self.0.len() == self.0.capacity() {
            self.grow();
        }
        self.0.push(value);
    }

    #[inline(never)]
    fn grow(&mut self) {
        memory::release(self.bytes());
        self.0.reserve(1);
        memory::charge(self.bytes());
    }

    /// For a caller that adds nothing, which would go uncounted.
    #[inline(always)]
    pub fn as_mut_vec(&mut self) -> &mut Vec<Value> {
        &mut self.0
    }

    #[inline(always)]
    pub fn take(&mut self) -> Vec<Value> {
        memory::release(self.bytes());
        std::mem::take(&mut self.0)
    }

    /// Most values own nothing, and a test here is quicker than a call to find that out.
    #[inline(always)]
    fn clear(&mut self) {
        self.0.drain(..).for_each(Value::discard);
    }

    #[cold]
    fn clear_deep(&mut self, depth: u32) {
        if depth < 2 * RELAY {
            self.clear();
        } else if POSTPONED
            .try_with(|later| later.borrow_mut().push(std::mem::take(&mut self.0)))
            .is_err()
        {
            // The thread is ending.
            with_stack(|| self.clear());
        }
        while depth == RELAY
            && let Ok(Some(items)) = POSTPONED.try_with(|later| later.borrow_mut().pop())
        {
            drop(items);
        }
    }
}

impl Default for Items {
    #[inline]
    fn default() -> Self {
        Self::new(Vec::new())
    }
}

impl Clone for Items {
    #[inline]
    fn clone(&self) -> Self {
        Self::new(self.0.clone())
    }
}

impl Deref for Items {
    type Target = [Value];

    #[inline(always)]
    fn deref(&self) -> &[Value] {
        &self.0
    }
}

impl DerefMut for Items {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut [Value] {
        &mut self.0
    }
}

impl Drop for Items {
    fn drop(&mut self) {
        memory::release(memory::HEADER + self.bytes());
        let depth = DEPTH.replace(DEPTH.get() + 1);
        if depth < RELAY {
            self.clear()
        } else {
            self.clear_deep(depth)
        }
        DEPTH.set(depth);
    }
}
