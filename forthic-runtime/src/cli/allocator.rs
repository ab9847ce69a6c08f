//! The allocator of commands.

use std::alloc::{GlobalAlloc, Layout};
use std::io::{self, Write};
use std::process;

use mimalloc::MiMalloc;

/// mimalloc, except that running out of memory ends the process with a message and status 1.
/// Rust itself would abort, with status 134, and stable Rust has no other hook for that.
pub struct Allocator;

#[inline(always)]
fn or_exit(memory: *mut u8) -> *mut u8 {
    #[cold]
    fn exit() -> ! {
        // This allocates nothing, and if it fails there is nowhere left to say so.
        let _ = io::stderr().write_all(b"error: the program has run out of memory\n");
        process::exit(1)
    }
    if memory.is_null() { exit() } else { memory }
}

// SAFETY: each method hands its arguments to mimalloc, whose contract is the same, and gives back
// what that returned. Exiting does not unwind.
#[allow(unsafe_code)]
unsafe impl GlobalAlloc for Allocator {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        or_exit(unsafe { MiMalloc.alloc(layout) })
    }

    #[inline]
    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        or_exit(unsafe { MiMalloc.alloc_zeroed(layout) })
    }

    #[inline]
    unsafe fn realloc(&self, memory: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        or_exit(unsafe { MiMalloc.realloc(memory, layout, size) })
    }

    #[inline]
    unsafe fn dealloc(&self, memory: *mut u8, layout: Layout) {
        unsafe { MiMalloc.dealloc(memory, layout) }
    }
}
