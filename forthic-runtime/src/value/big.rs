//! Integers of any size. Only `>BIG`, JSON and the host make one, and arithmetic on one gives another.

use std::cmp::Ordering;
use std::sync::Arc;

use num_bigint::BigInt;
use num_traits::{FromPrimitive, ToPrimitive};

use super::Value;
use crate::base::watch;
use crate::limits::{BIG_BITS, BIG_BITS_IN_TIME};
use crate::value::number::Number;
use crate::{Error, ErrorKind, Result};

impl Value {
    pub(crate) fn big(int: BigInt) -> Result<Self> {
        Self::check_bits(int.bits().into())?;
        let int = Arc::new(int);
        watch::track(&int, int.bits() as usize / 8);
        Ok(Self::Big(int))
    }

    pub(crate) fn check_bits(bits: u128) -> Result<()> {
        let most = if watch::has_deadline() { BIG_BITS_IN_TIME } else { BIG_BITS };
        if bits <= most.into() {
            return Ok(());
        }
        Err(Error::of_word(
            ErrorKind::Limit,
            format!("would make an integer of more than {most} bits"),
        ))
    }

    /// An integer from its digits, which is big only if it must be. `None` if they are not valid.
    pub(crate) fn from_digits(digits: &str, base: u32) -> Option<Result<Self>> {
        let unsigned = digits.strip_prefix(['+', '-']).unwrap_or(digits);
        if unsigned.is_empty() || !unsigned.chars().all(|digit| digit.is_digit(base)) {
            return None;
        }
        if let Ok(int) = i64::from_str_radix(digits, base) {
            return Some(Ok(Self::Int(int)));
        }
        // Reading takes quadratic time, so the length is checked first.
        let fits = Self::check_bits(unsigned.len() as u128 * u128::from(base.ilog2()));
        Some(fits.and_then(|()| {
            Self::big(BigInt::parse_bytes(digits.as_bytes(), base).unwrap_or_default())
        }))
    }

    #[inline]
    pub(crate) fn is_big(&self) -> bool {
        matches!(self, Self::Big(_))
    }

    /// The value of an `Int` or a `Big`.
    pub fn to_big_int(&self) -> Option<BigInt> {
        self.to_big().filter(|_| self.as_bool().is_none())
    }

    /// An integer of either kind, or a boolean as one.
    pub(crate) fn to_big(&self) -> Option<BigInt> {
        match self {
            Self::Big(int) => Some(BigInt::clone(int)),
            Self::Int(int) => Some((*int).into()),
            Self::Bool(truth) => Some((*truth).into()),
            _ => None,
        }
    }

    /// Both, if they are integers and one is big.
    pub(crate) fn big_pair(&self, other: &Self) -> Option<(BigInt, BigInt)> {
        (self.is_big() || other.is_big()).then(|| self.to_big().zip(other.to_big()))?
    }
}

/// The nearest ordinary number.
pub(crate) fn approximate(int: &BigInt) -> Number {
    int.to_i64().map_or_else(|| Number::Float(int.to_f64().unwrap_or(f64::NAN)), Number::Int)
}

/// The exact order of a big integer and a number.
pub(super) fn compare(int: &BigInt, number: &Value) -> Option<Ordering> {
    let Value::Float(float) = *number else { return Some(int.cmp(&number.to_big()?)) };
    match BigInt::from_f64(float.trunc()) {
        Some(whole) => Some(int.cmp(&whole).then(0.0.partial_cmp(&float.fract())?)),
        None => 0.0.partial_cmp(&float),
    }
}
