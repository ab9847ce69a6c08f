//! Drops nested values without deep recursion.

use std::cell::{Cell, RefCell};

use super::Value;
use crate::limits::with_stack;

/// The contents of an array or a record, which can be dropped however deeply they nest.
#[derive(Clone, Default)]
pub struct Items(pub Vec<Value>);

thread_local! {
    /// How many containers are being dropped, one inside the other.
    static DEPTH: Cell<u32> = const { Cell::new(0) };
    static POSTPONED: RefCell<Vec<Vec<Value>>> = const { RefCell::new(Vec::new()) };
}

/// The container at this depth also drops those that were postponed at twice the depth.
const RELAY: u32 = 24;

impl Items {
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

impl Drop for Items {
    fn drop(&mut self) {
        let depth = DEPTH.replace(DEPTH.get() + 1);
        if depth < RELAY {
            self.clear()
        } else {
            self.clear_deep(depth)
        }
        DEPTH.set(depth);
    }
}
