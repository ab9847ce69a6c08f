//! Bounds that turn runaway programs and data into errors.

use std::cell::Cell;

pub use super::native_stack::{has_stack, with_more_stack, with_stack};
use super::watch;
use crate::{Error, ErrorKind, Result};

/// Definitions that may be running at once.
pub const CALL_DEPTH: u32 = 50_000;

/// Strings that may be running at once. A recursive call usually passes through several.
pub const STRING_DEPTH: u32 = 4 * CALL_DEPTH;

/// Levels of nesting in a value that is read from text or written as text.
pub const NESTING: usize = 1_000;

/// Levels of nesting in values that a word compares.
pub const COMPARED_NESTING: usize = 100_000;

/// Brackets that may be open at once in a program's text.
pub const OPEN_BRACKETS: usize = 10_000;

/// Items in an array or a record that a word makes.
pub const ITEMS: usize = 100_000_000;

/// Bytes in a string that a word makes.
pub const BYTES: usize = 1_000_000_000;

/// Bits in a big integer.
pub const BIG_BITS: u32 = 2_000_000;

/// The same under a deadline, which cannot stop one operation on such an integer.
pub const BIG_BITS_IN_TIME: u32 = 1 << 16;

thread_local! {
    /// Most words have no Vm to ask, so the running one leaves its budget here.
    static SIZE_BUDGET: Cell<usize> = const { Cell::new(usize::MAX) };
}

pub(super) fn size_budget() -> usize {
    SIZE_BUDGET.get()
}

/// Runs `body` with a lower bound than [`ITEMS`] and [`BYTES`].
pub fn with_size_budget<T>(budget: usize, body: impl FnOnce() -> T) -> T {
    /// Also after a panic in a host word.
    struct Restore(usize);
    impl Drop for Restore {
        fn drop(&mut self) {
            SIZE_BUDGET.set(self.0);
        }
    }
    let _outer = Restore(SIZE_BUDGET.replace(budget));
    body()
}

#[inline]
fn within(size: u128, limit: usize, (unit, bytes): (&str, usize)) -> Result<usize> {
    #[cold]
    fn too_large(size: u128, limit: usize, unit: &str) -> Error {
        let budget = SIZE_BUDGET.get();
        let (bound, most) = if budget < limit { ("size budget", budget) } else { ("limit", limit) };
        Error::of_word(
            ErrorKind::Limit,
            format!("would make {size} {unit}, and the {bound} is {most}"),
        )
    }
    let size = usize::try_from(size)
        .ok()
        .filter(|&size| size <= limit.min(SIZE_BUDGET.get()))
        .ok_or_else(|| too_large(size, limit, unit))?;
    watch::admit(size.saturating_mul(bytes)).map(|()| size)
}

/// Accepts `count` as the length of an array or a record that is about to be made.
#[inline]
pub fn items(count: impl TryInto<u128>) -> Result<usize> {
    within(count.try_into().unwrap_or(0), ITEMS, ("items", 16))
}

/// The greatest count that [`items`] accepts.
#[inline]
pub(crate) fn most_items() -> usize {
    ITEMS.min(SIZE_BUDGET.get())
}

/// Like [`items`], for a string.
#[inline]
pub fn bytes(count: impl TryInto<u128>) -> Result<usize> {
    within(count.try_into().unwrap_or(0), BYTES, ("bytes", 1))
}

/// For text that is at most a few times as long as what it was made from.
#[inline]
pub(crate) fn made_text<T: From<String>>(text: String) -> Result<T> {
    bytes(text.len()).map(|_| text.into())
}

/// Runs one level of a walk over a nested value that is now `depth` levels down.
pub fn descend<T>(depth: usize, level: impl FnOnce() -> Result<T>) -> Result<T> {
    descend_within(NESTING, depth, level)
}

pub(crate) fn descend_within<T>(
    limit: usize,
    depth: usize,
    level: impl FnOnce() -> Result<T>,
) -> Result<T> {
    if depth >= limit {
        let message = format!("a value is nested more than {limit} levels deep");
        return Err(Error::new(ErrorKind::Limit, message));
    }
    watch::check(0)?;
    with_stack(level)
}
