//! Finds all of a byte's places in a block at once, which pays where they are a few bytes apart.

pub(crate) const BLOCK: usize = 64;

/// A bit for each byte of `block`, set where that is `byte`. It compares eight at a time.
#[inline(always)]
pub(crate) fn positions(block: &[u8; BLOCK], byte: u8) -> u64 {
    const LOW_BITS: u64 = u64::from_le_bytes([0x7f; 8]);
    /// Multiplying by this gathers the high bit of each byte in the highest byte.
    const GATHER: u64 = 0x0002_0408_1020_4081;
    block.as_chunks().0.iter().rfold(0, |positions, &word| {
        let difference = u64::from_le_bytes(word) ^ u64::from_le_bytes([byte; 8]);
        let equal = !(((difference & LOW_BITS) + LOW_BITS) | difference | LOW_BITS);
        positions << 8 | equal.wrapping_mul(GATHER) >> 56
    })
}

/// A block of `bytes`, of which there are no more than fit, and then `filler`.
pub(crate) fn padded_block(bytes: &[u8], filler: u8) -> [u8; BLOCK] {
    let mut block = [filler; BLOCK];
    block[..bytes.len()].copy_from_slice(bytes);
    block
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_equal_byte_is_found() {
        let mut rng = fastrand::Rng::with_seed(1);
        for byte in 0..=u8::MAX {
            let near = [byte, byte ^ 1, byte ^ 0x80, !byte, 0];
            let block = [(); BLOCK].map(|()| rng.choice(near).unwrap());
            let expected = (0..BLOCK).map(|at| u64::from(block[at] == byte) << at).sum::<u64>();
            assert_eq!(positions(&block, byte), expected, "{block:?}");
        }
    }
}
