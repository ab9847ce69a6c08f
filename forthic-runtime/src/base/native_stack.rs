//! Lets a recursion go on when the thread's own stack is full.

use std::cell::Cell;

/// What one level may use, with all that it calls.
const RED_ZONE: usize = 256 << 10;
const SEGMENT: usize = 4 << 20;

thread_local! {
    /// Where the red zone of the current segment starts. Asking `stacker` takes two calls, which
    /// cost as much as a level of a small recursion.
    static FLOOR: Cell<usize> = const { Cell::new(usize::MAX) };
}

#[inline(always)]
fn here() -> usize {
    let marker = std::mem::MaybeUninit::<u8>::uninit();
    (&raw const marker).addr()
}

fn floor() -> Option<usize> {
    stacker::remaining_stack().map(|left| here().saturating_sub(left) + RED_ZONE)
}

/// Whether there is known to be room for one more level.
#[inline(always)]
pub fn has_stack() -> bool {
    here() > FLOOR.get()
}

/// Runs `level` where [`has_stack`] holds.
#[cold]
#[inline(never)]
pub fn with_more_stack<T>(level: impl FnOnce() -> T) -> T {
    let (mut level, mut result) = (Some(level), None);
    make_room(&mut || result = level.take().map(|level| level()));
    result.expect("the level has run")
}

fn make_room(level: &mut dyn FnMut()) {
    /// Also after a panic in a host word.
    struct Restore(usize);
    impl Drop for Restore {
        fn drop(&mut self) {
            FLOOR.set(self.0);
        }
    }
    if FLOOR.get() == usize::MAX {
        FLOOR.set(floor().unwrap_or(usize::MAX));
    }
    if has_stack() {
        return level();
    }
    let _segment = super::memory::Charge::new(SEGMENT);
    stacker::grow(SEGMENT, || {
        let _outer = Restore(FLOOR.replace(floor().unwrap_or(0)));
        level();
    });
}

/// Runs one level of a recursion, on a new stack segment if the current one is nearly full.
#[inline(always)]
pub fn with_stack<T>(level: impl FnOnce() -> T) -> T {
    if has_stack() { level() } else { with_more_stack(level) }
}
