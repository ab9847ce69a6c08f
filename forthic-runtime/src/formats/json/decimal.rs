//! Numbers without an exponent, which is what nearly all are, read eight digits at a time.

use crate::value::number::Number;

/// So many digits always fit in an `i64`.
const INTEGER_DIGITS: usize = 18;

/// So many digits are exactly a float, as is their power of ten, and so one division rounds right.
const EXACT_DIGITS: usize = 15;

/// So many digits are far from infinity.
const FLOAT_DIGITS: usize = 100;

const POWERS_OF_TEN: [u64; EXACT_DIGITS + 1] = {
    let (mut powers, mut exponent) = ([1; _], 1);
    while exponent <= EXACT_DIGITS {
        powers[exponent] = 10 * powers[exponent - 1];
        exponent += 1;
    }
    powers
};

/// A valid number that is known to be in range.
pub(super) struct Decimal<'a> {
    pub text: &'a [u8],
    is_negative: bool,
    /// All the digits as one number, which has wrapped around if they are many.
    mantissa: u64,
    whole_digits: usize,
    fraction_digits: usize,
}

impl<'a> Decimal<'a> {
    /// The one that `bytes` start with. Any other number, valid or not, gives none.
    #[inline(always)]
    pub fn starting(bytes: &'a [u8]) -> Option<Self> {
        let is_negative = *bytes.first()? == b'-';
        let (unsigned, mut mantissa) = (&bytes[usize::from(is_negative)..], 0);
        let whole_digits = read_digits(unsigned, &mut mantissa);
        if whole_digits == 0 || (whole_digits > 1) & (unsigned[0] == b'0') {
            return None;
        }
        let (mut rest, mut fraction_digits) = (&unsigned[whole_digits..], 0);
        let is_valid = if let [b'.', fraction @ ..] = rest {
            fraction_digits = read_digits(fraction, &mut mantissa);
            rest = &fraction[fraction_digits..];
            fraction_digits > 0 && whole_digits <= FLOAT_DIGITS
        } else {
            whole_digits <= INTEGER_DIGITS
        };
        let text = &bytes[..bytes.len() - rest.len()];
        (is_valid && !matches!(rest, [b'e' | b'E', ..])).then_some(Self {
            text,
            is_negative,
            mantissa,
            whole_digits,
            fraction_digits,
        })
    }

    #[inline(always)]
    pub fn number(&self) -> Number {
        let magnitude = self.mantissa.cast_signed();
        if self.fraction_digits == 0 {
            Number::Int(if self.is_negative { -magnitude } else { magnitude })
        } else if self.whole_digits + self.fraction_digits <= EXACT_DIGITS {
            let float = magnitude as f64 / POWERS_OF_TEN[self.fraction_digits] as f64;
            Number::Float(if self.is_negative { -float } else { float })
        } else {
            Number::Float(long_float(self.text))
        }
    }
}

#[inline(never)]
fn long_float(text: &[u8]) -> f64 {
    str::from_utf8(text).ok().and_then(|text| text.parse().ok()).expect("a decimal is a float")
}

/// Appends the digits that `bytes` start with to `number`, and counts them.
#[inline(always)]
fn read_digits(bytes: &[u8], number: &mut u64) -> usize {
    const ONES: u64 = u64::MAX / 255;
    let mut rest = bytes;
    while let Some(word) = rest.first_chunk() {
        let digits = u64::from_le_bytes(*word) ^ (ONES * u64::from(b'0'));
        let above_nine = (digits | digits.wrapping_add(ONES * (0x7f - 9))) & (ONES << 7);
        let count = above_nine.trailing_zeros() as usize / 8;
        if count > 0 {
            let more = join_digits(digits << (64 - 8 * count));
            *number = number.wrapping_mul(POWERS_OF_TEN[count]).wrapping_add(more);
        }
        rest = &rest[count..];
        if count < 8 {
            return bytes.len() - rest.len();
        }
    }
    while let [digit @ b'0'..=b'9', more @ ..] = rest {
        *number = number.wrapping_mul(10).wrapping_add(u64::from(digit - b'0'));
        rest = more;
    }
    bytes.len() - rest.len()
}

/// The number that has a digit in each byte, the first in the lowest.
#[inline(always)]
fn join_digits(digits: u64) -> u64 {
    let pairs = (digits * 10 + (digits >> 8)) & 0x00ff_00ff_00ff_00ff;
    let fours = (pairs * 100 + (pairs >> 16)) & 0x0000_ffff_0000_ffff;
    (fours.wrapping_mul(10_000) + (fours >> 32)) & 0xffff_ffff
}
