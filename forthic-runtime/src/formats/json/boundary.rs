//! Finds where to cut a run of entries, from its quotes and brackets alone.
//!
//! It is right about valid JSON. Whatever it makes of other text, the parser refuses some piece.

use std::hint::select_unpredictable;
use std::mem;

use super::vector::{self, BLOCK, BlockLoop, Marks};

#[derive(Clone, Copy)]
pub(super) enum Boundary {
    /// The separator after an entry, or the bracket that closes the run's container.
    After(usize),
    /// The bracket that opens a container which is larger than a chunk.
    Large(usize),
}

/// A search that starts at an entry, and goes on as more of the text arrives.
#[derive(Clone, Copy, Default)]
pub(super) struct Search {
    separator: u8,
    /// Separators before this offset are passed over.
    size: usize,
    stops_at_large: bool,
    /// Brackets before this offset are only counted.
    skimmed: usize,
    offset: usize,
    depth: usize,
    /// The latest opening bracket outside all others.
    opened: usize,
    /// All ones if the next block starts inside a string.
    in_string: u64,
    /// One if the next block starts with an escaped byte.
    escaped: u64,
}

impl Search {
    pub fn new(separator: u8, size: usize, stops_at_large: bool) -> Self {
        Self { separator, size, stops_at_large, ..Self::default() }
    }

    /// A quicker search, for a container that nothing may follow. It sees the end of that only if no
    /// bracket opens soon after, and it can tell that an entry is large, but not where that starts.
    pub fn skimming(self) -> Self {
        Self { skimmed: self.size, opened: self.size, ..self }
    }

    /// Goes on in `text`, which starts as it did before, and is all that there is if it `is_last`.
    pub fn resume(&mut self, text: &[u8], is_last: bool) -> Option<Boundary> {
        let (blocks, rest) = text[self.offset..].as_chunks();
        vector::dispatch(Blocks(self, blocks)).or_else(|| {
            let mut last = is_last.then_some([b' '; BLOCK])?;
            last[..rest.len()].copy_from_slice(rest);
            vector::dispatch(Blocks(self, &[last]))
        })
    }

    #[inline(always)]
    fn in_block(&mut self, marks: Marks) -> Option<Boundary> {
        let outside = !self.strings(&marks);
        let (openers, closers) = (marks.openers & outside, marks.closers & outside);
        let (opened, closed) = (openers.count_ones() as usize, closers.count_ones() as usize);
        let is_skimmed = self.offset + BLOCK <= self.skimmed;
        // Unless as many close as this, the block has no boundary.
        let fewest = if is_skimmed { self.depth + opened + 1 } else { self.depth };
        if closed < fewest {
            self.depth = self.depth + opened - closed;
        } else {
            let mut rest = openers | closers;
            if self.offset + BLOCK > self.size {
                rest |= marks.separators & outside & !0 << self.size.saturating_sub(self.offset);
            }
            while rest != 0 {
                let bit = rest.trailing_zeros();
                let (opens, closes) =
                    ((openers >> bit & 1) as usize, (closers >> bit & 1) as usize);
                let at = self.offset + bit as usize;
                if self.depth | opens == 0 {
                    return Some(Boundary::After(at));
                }
                self.opened = select_unpredictable(self.depth == 0, at, self.opened);
                self.depth = self.depth + opens - closes;
                rest &= rest - 1;
            }
        }
        self.offset += BLOCK;
        let is_large = self.offset.saturating_sub(self.opened) > self.size && self.depth > 0;
        (is_large && self.stops_at_large).then_some(Boundary::Large(self.opened))
    }

    /// The bytes of the block that are in strings.
    #[inline(always)]
    fn strings(&mut self, marks: &Marks) -> u64 {
        let mut escaped = mem::take(&mut self.escaped);
        let mut escapes = marks.backslashes & !escaped;
        while escapes != 0 {
            let first = escapes & escapes.wrapping_neg();
            escaped |= first << 1;
            escapes &= !(first | first << 1);
            self.escaped = first >> 63;
        }
        // Each bit becomes the parity of the quotes up to it.
        let quotes = marks.quotes & !escaped;
        let parity = [1, 2, 4, 8, 16, 32].iter().fold(quotes, |bits, shift| bits ^ bits << shift);
        let strings = parity ^ self.in_string;
        self.in_string = (strings >> 63).wrapping_neg();
        strings
    }
}

struct Blocks<'a>(&'a mut Search, &'a [[u8; BLOCK]]);

impl BlockLoop for Blocks<'_> {
    type Output = Option<Boundary>;

    #[inline(always)]
    fn run(self, marks_of: impl Fn(&[u8; BLOCK], u8) -> Marks) -> Self::Output {
        // A copy stays in registers.
        let mut search = *self.0;
        for block in self.1 {
            if let Some(boundary) = search.in_block(marks_of(block, search.separator)) {
                return Some(boundary);
            }
        }
        *self.0 = search;
        None
    }
}
