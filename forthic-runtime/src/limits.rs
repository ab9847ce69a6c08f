//! Bounds that turn runaway programs and data into errors.

use crate::{Error, ErrorKind, Result};

/// Definitions that may be running at once.
pub const CALL_DEPTH: u32 = 50_000;

/// Strings that may be running at once. A recursive call usually passes through several.
pub const STRING_DEPTH: u32 = 4 * CALL_DEPTH;

/// Levels of nesting in a value that is read from text or written as text.
pub const NESTING: usize = 1_000;

/// Items, or bytes of text, that a word may make from a number alone.
pub const GENERATED_SIZE: usize = 100_000_000;

/// Bits in a big integer.
pub const BIG_BITS: u32 = 2_000_000;

/// Runs one level of a recursion, on a new stack segment if the current one is nearly full.
#[inline]
pub fn with_stack<T>(level: impl FnOnce() -> T) -> T {
    const RED_ZONE: usize = 256 << 10;
    const SEGMENT: usize = 4 << 20;
    stacker::maybe_grow(RED_ZONE, SEGMENT, level)
}

/// Accepts `size` as the length of an array or string that is about to be made.
pub fn generated_size(size: u128) -> Result<usize> {
    usize::try_from(size).ok().filter(|&size| size <= GENERATED_SIZE).ok_or_else(|| {
        let detail = format!("would make {size} items, and the limit is {GENERATED_SIZE}");
        Error::of_word(ErrorKind::Limit, detail)
    })
}

/// Runs one level of a walk over a nested value that is now `depth` levels down.
pub fn descend<T>(depth: usize, level: impl FnOnce() -> Result<T>) -> Result<T> {
    if depth >= NESTING {
        let message = format!("a value is nested more than {NESTING} levels deep");
        return Err(Error::new(ErrorKind::Limit, message));
    }
    with_stack(level)
}
