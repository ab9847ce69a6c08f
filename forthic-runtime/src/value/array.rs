//! Arrays.

use std::cell::{Cell, RefCell};
use std::fmt;
use std::ops::Deref;

use triomphe::Arc;

use super::Value;
use crate::limits::with_stack;

/// An array of values. Clones share the items until one of them changes.
#[derive(Clone, Default)]
pub struct Array(Arc<Items>);

/// The contents of an array or a record, which can be dropped however deeply they nest.
#[derive(Clone, Default)]
pub(super) struct Items(pub Vec<Value>);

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

impl Array {
    pub fn new() -> Self {
        Self::default()
    }

    /// The items for writing, copied first if they are shared.
    #[inline]
    pub fn make_mut(&mut self) -> &mut Vec<Value> {
        &mut Arc::make_mut(&mut self.0).0
    }

    /// The items, copied only if they are shared.
    #[inline]
    pub fn into_vec(self) -> Vec<Value> {
        std::mem::take(&mut Arc::unwrap_or_clone(self.0).0)
    }

    pub(super) fn shares_with(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

impl Deref for Array {
    type Target = [Value];

    #[inline]
    fn deref(&self) -> &[Value] {
        &self.0.0
    }
}

impl From<Vec<Value>> for Array {
    #[inline]
    fn from(items: Vec<Value>) -> Self {
        Self(Arc::new(Items(items)))
    }
}

impl FromIterator<Value> for Array {
    fn from_iter<I: IntoIterator<Item = Value>>(items: I) -> Self {
        Vec::from_iter(items).into()
    }
}

impl IntoIterator for Array {
    type Item = Value;
    type IntoIter = std::vec::IntoIter<Value>;

    fn into_iter(self) -> Self::IntoIter {
        self.into_vec().into_iter()
    }
}

impl fmt::Debug for Array {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        with_stack(|| formatter.debug_list().entries(self.iter()).finish())
    }
}
