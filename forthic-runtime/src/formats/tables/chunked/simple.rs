//! Finds the cells of a simple row, 64 bytes at a time.
//!
//! A row is simple if it is one line, and each of its quotes wraps a cell or is doubled inside one.

use std::ops::Range;

use crate::base::byte_positions::{self, BLOCK, padded_block};

/// Splits rows, and keeps where the first cells of the latest one end.
pub(super) struct Splitter {
    delimiter: u8,
    ends: Vec<usize>,
}

#[derive(Clone, Copy)]
pub(super) struct SimpleRow {
    /// In bytes, without the line's ending.
    pub length: usize,
    pub width: usize,
    pub has_doubled_quotes: bool,
}

impl Splitter {
    /// Cells beyond the first `wanted` are only counted.
    pub fn new(delimiter: u8, wanted: usize) -> Self {
        Self { delimiter, ends: vec![0; wanted] }
    }

    /// The row at the start of `text`, if it is simple.
    #[inline]
    pub fn split(&mut self, text: &str) -> Option<SimpleRow> {
        #[cfg(target_arch = "x86_64")]
        if avx2::is_available() {
            // SAFETY: the processor has the features that the function is compiled for.
            #[allow(unsafe_code)]
            return unsafe { avx2::split(self, text.as_bytes()) };
        }
        self.split_by(text.as_bytes(), byte_positions::positions)
    }

    /// Where a wanted cell of the latest row is in `text`, without the quotes around it.
    #[inline(always)]
    pub fn span(&self, text: &str, column: usize) -> Range<usize> {
        let start = column.checked_sub(1).map_or(0, |previous| self.ends[previous] + 1);
        let quote = usize::from(text.as_bytes().get(start) == Some(&b'"'));
        start + quote..self.ends[column] - quote
    }

    /// `positions` gives a bit for each byte of a block, set where that is the byte asked for.
    #[inline(always)]
    fn split_by(
        &mut self,
        text: &[u8],
        positions: impl Fn(&[u8; BLOCK], u8) -> u64,
    ) -> Option<SimpleRow> {
        let (mut offset, mut width, mut doubled) = (0, 0, 0);
        // What the previous block's last byte was.
        let (mut was_inside, mut was_end, mut was_closing) = (0, 1, 0);
        loop {
            let last;
            let block = match text[offset..].first_chunk() {
                Some(block) => block,
                None => {
                    last = padded_block(&text[offset..], b'\n');
                    &last
                }
            };
            let breaks = positions(block, b'\n') | positions(block, b'\r');
            let line_end = breaks & breaks.wrapping_neg();
            let in_line = line_end.wrapping_sub(1);
            let quotes = positions(block, b'"') & in_line;
            let inside = running_parity(quotes) ^ u64::wrapping_neg(was_inside);
            let ends = (positions(block, self.delimiter) & in_line | line_end) & !inside;

            // A doubled quote counts as one that closes and one that opens.
            let (opening, closing) = (quotes & inside, quotes & !inside);
            let (after_end, after_closing) = (ends << 1 | was_end, closing << 1 | was_closing);
            let stray = opening & !(after_end | after_closing) | after_closing & !(ends | opening);
            if stray | line_end & inside != 0 {
                return None;
            }
            doubled |= opening & after_closing;

            let mut unseen = ends;
            for end in self.ends.get_mut(width..).unwrap_or_default() {
                if unseen == 0 {
                    break;
                }
                *end = offset + unseen.trailing_zeros() as usize;
                unseen &= unseen - 1;
            }
            width += ends.count_ones() as usize;
            if line_end != 0 {
                let length = offset + line_end.trailing_zeros() as usize;
                return Some(SimpleRow { length, width, has_doubled_quotes: doubled != 0 });
            }
            (was_inside, was_end, was_closing) = (inside >> 63, ends >> 63, closing >> 63);
            offset += BLOCK;
        }
    }
}

/// Sets each bit up to which, itself included, an odd number of `bits` are set.
#[inline(always)]
fn running_parity(bits: u64) -> u64 {
    [1, 2, 4, 8, 16, 32].iter().fold(bits, |bits, shift| bits ^ bits << shift)
}

#[cfg(target_arch = "x86_64")]
mod avx2 {
    use std::arch::x86_64::{
        _mm256_cmpeq_epi8, _mm256_movemask_epi8, _mm256_set1_epi8, _mm256_setr_epi64x,
    };

    use super::{SimpleRow, Splitter};

    #[inline(always)]
    pub fn is_available() -> bool {
        is_x86_feature_detected!("avx2")
            && is_x86_feature_detected!("bmi1")
            && is_x86_feature_detected!("popcnt")
    }

    #[target_feature(enable = "avx2,bmi1,popcnt")]
    pub fn split(splitter: &mut Splitter, text: &[u8]) -> Option<SimpleRow> {
        splitter.split_by(text, |block, byte| {
            let half = |first: usize| {
                let word = |index: usize| i64::from_le_bytes(block.as_chunks().0[first + index]);
                let bytes = _mm256_setr_epi64x(word(0), word(1), word(2), word(3));
                let equal = _mm256_cmpeq_epi8(bytes, _mm256_set1_epi8(byte.cast_signed()));
                u64::from(_mm256_movemask_epi8(equal).cast_unsigned())
            };
            half(0) | half(4) << 32
        })
    }
}
