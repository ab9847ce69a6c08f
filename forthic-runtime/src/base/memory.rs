//! Counts the bytes that values hold, for a memory budget.
//!
//! The count is a thread's, and only its change during a call means anything: a value may be made
//! on one thread and dropped on another.

use std::any::Any;
use std::cell::{Cell, RefCell};
use std::sync::{Arc, Weak};

/// What a container or a string costs besides its contents.
pub(crate) const HEADER: usize = 64;

thread_local! {
    static HELD: Cell<isize> = const { Cell::new(0) };
    /// Values whose drop tells nobody.
    static TRACKED: RefCell<Vec<(Weak<dyn Any>, Charge)>> = const { RefCell::new(Vec::new()) };
}

#[inline(always)]
pub(crate) fn held() -> isize {
    HELD.get()
}

#[inline(always)]
pub(crate) fn charge(bytes: usize) {
    HELD.set(HELD.get().wrapping_add_unsigned(bytes));
}

#[inline(always)]
pub(crate) fn release(bytes: usize) {
    HELD.set(HELD.get().wrapping_sub_unsigned(bytes));
}

/// Bytes that count for as long as this lives.
pub(crate) struct Charge(usize);

impl Charge {
    pub const NONE: Self = Self(0);

    #[inline]
    pub fn new(bytes: usize) -> Self {
        charge(bytes);
        Self(bytes)
    }
}

impl Clone for Charge {
    fn clone(&self) -> Self {
        Self::new(self.0)
    }
}

impl Drop for Charge {
    #[inline]
    fn drop(&mut self) {
        release(self.0);
    }
}

/// Counts `bytes` until a [`sweep`] finds that `value` is gone.
pub(super) fn track<T: Any>(value: &Arc<T>, bytes: usize) {
    if TRACKED.with_borrow(|all| all.len() == all.capacity()) {
        sweep();
        TRACKED.with_borrow_mut(|all| all.reserve(all.len()));
    }
    let value: Weak<T> = Arc::downgrade(value);
    TRACKED.with_borrow_mut(|all| all.push((value, Charge::new(bytes + HEADER))));
}

pub(super) fn sweep() {
    TRACKED.with_borrow_mut(|all| all.retain(|(value, _)| value.strong_count() > 0));
}
