//! Looks at many bytes at once. Bit `n` of a mask stands for byte `n`.
//!
//! The portable functions are what other processors run, and what the tests hold the rest to.

/// The bytes that [`Marks`] describe.
pub(super) const BLOCK: usize = 64;

/// Where a block has the bytes that give JSON its structure, inside strings or not.
#[derive(Debug, PartialEq, Eq)]
pub(super) struct Marks {
    pub quotes: u64,
    pub backslashes: u64,
    pub openers: u64,
    pub closers: u64,
    pub separators: u64,
}

/// Square brackets differ from braces in this bit alone.
const BRACE_BIT: u8 = b'[' ^ b'{';

/// The bytes of a string that are looked at in one go.
const STRIDE: usize = 32;

/// How many bytes come before the first quote, backslash or control character.
#[inline(always)]
pub(super) fn plain_length(bytes: &[u8]) -> usize {
    #[inline(never)]
    fn at_end(rest: &[u8]) -> usize {
        portable::plain_length(rest)
    }
    let mut rest = bytes;
    while let Some((stride, more)) = rest.split_first_chunk() {
        if let Some(stop) = first_stop(stride) {
            return bytes.len() - rest.len() + stop;
        }
        rest = more;
    }
    bytes.len() - rest.len() + at_end(rest)
}

/// The first quote, backslash or control character.
#[inline(always)]
pub(super) fn first_stop(stride: &[u8; STRIDE]) -> Option<usize> {
    #[cfg(target_arch = "x86_64")]
    {
        // SAFETY: every x86-64 processor has SSE2.
        #[allow(unsafe_code)]
        let stops = unsafe { x86::string_stops(stride) };
        (stops != 0).then(|| stops.trailing_zeros() as usize)
    }
    #[cfg(not(target_arch = "x86_64"))]
    Some(portable::plain_length(stride)).filter(|&length| length < STRIDE)
}

/// A loop over blocks, which is compiled once for each way to find their marks.
pub(super) trait BlockLoop {
    type Output;

    /// Must be inlined, to take on the instructions of its caller.
    fn run(self, marks_of: impl Fn(&[u8; BLOCK], u8) -> Marks) -> Self::Output;
}

/// Runs `body` with the best instructions that this processor has.
pub(super) fn dispatch<L: BlockLoop>(body: L) -> L::Output {
    #[cfg(target_arch = "x86_64")]
    if is_x86_feature_detected!("avx2")
        && is_x86_feature_detected!("bmi1")
        && is_x86_feature_detected!("popcnt")
    {
        // SAFETY: the processor has just shown the features that the function enables.
        #[allow(unsafe_code)]
        return unsafe { x86::run(body) };
    }
    body.run(portable::marks_of)
}

mod portable {
    use super::{BLOCK, BRACE_BIT, Marks};
    use crate::value::json::{needs_escape, string_stops};

    #[inline(always)]
    pub fn plain_length(bytes: &[u8]) -> usize {
        let (words, rest) = bytes.as_chunks();
        for (index, word) in words.iter().enumerate() {
            let stops = string_stops(u64::from_le_bytes(*word));
            if stops != 0 {
                return 8 * index + stops.trailing_zeros() as usize / 8;
            }
        }
        8 * words.len() + rest.iter().take_while(|&&byte| !needs_escape(byte)).count()
    }

    #[inline(always)]
    pub fn marks_of(block: &[u8; BLOCK], separator: u8) -> Marks {
        /// Multiplying by this gathers the lowest bit of each byte in the highest byte.
        const GATHER: u64 = 0x0102_0408_1020_4080;
        let find = |ignored: u8, wanted: u8| {
            let found = block.map(|byte| u8::from(byte | ignored == wanted));
            found.as_chunks().0.iter().rfold(0, |mask, word| {
                mask << 8 | u64::from_le_bytes(*word).wrapping_mul(GATHER) >> 56
            })
        };
        Marks {
            quotes: find(0, b'"'),
            backslashes: find(0, b'\\'),
            openers: find(BRACE_BIT, b'{'),
            closers: find(BRACE_BIT, b'}'),
            separators: find(0, separator),
        }
    }
}

#[cfg(target_arch = "x86_64")]
mod x86 {
    use std::arch::x86_64::*;
    use std::mem::transmute;

    use super::{BLOCK, BRACE_BIT, BlockLoop, Marks, STRIDE};

    #[inline]
    #[target_feature(enable = "sse2")]
    pub fn string_stops(bytes: &[u8; STRIDE]) -> u32 {
        // SAFETY: any bytes are a valid vector.
        #[allow(unsafe_code)]
        let [low, high] = unsafe { transmute::<[u8; STRIDE], [__m128i; 2]>(*bytes) };
        let stops = |half| {
            let all = |byte: u8| _mm_set1_epi8(byte.cast_signed());
            let controls = _mm_cmpeq_epi8(_mm_min_epu8(half, all(b' ' - 1)), half);
            let marks =
                _mm_or_si128(_mm_cmpeq_epi8(half, all(b'"')), _mm_cmpeq_epi8(half, all(b'\\')));
            _mm_movemask_epi8(_mm_or_si128(controls, marks)).cast_unsigned()
        };
        stops(low) | stops(high) << 16
    }

    #[target_feature(enable = "avx2,bmi1,popcnt")]
    pub fn run<L: BlockLoop>(body: L) -> L::Output {
        body.run(|block, separator| marks_of(block, separator))
    }

    #[inline]
    #[target_feature(enable = "avx2")]
    fn marks_of(block: &[u8; BLOCK], separator: u8) -> Marks {
        // SAFETY: any bytes are a valid vector.
        #[allow(unsafe_code)]
        let [low, high] = unsafe { transmute::<[u8; BLOCK], [__m256i; 2]>(*block) };
        let find = |ignored: u8, wanted: u8| {
            let all = |byte: u8| _mm256_set1_epi8(byte.cast_signed());
            let in_half = |half| {
                let found = _mm256_cmpeq_epi8(_mm256_or_si256(half, all(ignored)), all(wanted));
                u64::from(_mm256_movemask_epi8(found).cast_unsigned())
            };
            in_half(low) | in_half(high) << 32
        };
        Marks {
            quotes: find(0, b'"'),
            backslashes: find(0, b'\\'),
            openers: find(BRACE_BIT, b'{'),
            closers: find(BRACE_BIT, b'}'),
            separators: find(0, separator),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    impl BlockLoop for &[u8; BLOCK] {
        type Output = Marks;

        fn run(self, marks_of: impl Fn(&[u8; BLOCK], u8) -> Marks) -> Marks {
            marks_of(self, b',')
        }
    }

    #[test]
    fn every_byte_is_told_apart_in_every_position() {
        for (byte, at) in (0..=u8::MAX).flat_map(|byte| (0..BLOCK).map(move |at| (byte, at))) {
            let mut block = [b'a'; BLOCK];
            block[at] = byte;
            let mask = |any_of: &[u8]| u64::from(any_of.contains(&byte)) << at;
            let marks = Marks {
                quotes: mask(b"\""),
                backslashes: mask(b"\\"),
                openers: mask(b"[{"),
                closers: mask(b"]}"),
                separators: mask(b","),
            };
            assert_eq!(dispatch(&block), marks);
            assert_eq!(portable::marks_of(&block, b','), marks);

            let text = &block[..BLOCK - 3];
            let stops = matches!(byte, b'"' | b'\\' | ..b' ');
            let length = if stops { at.min(text.len()) } else { text.len() };
            assert_eq!((plain_length(text), portable::plain_length(text)), (length, length));
        }
    }
}
