//! Arithmetic that is done in floats, where a whole result becomes an integer.

use std::cmp::Ordering;

use super::{Number, Numeric};
use crate::Value;

/// Up to this size, every integer is exactly a float.
const LARGEST_SAFE: i64 = 1 << f64::MANTISSA_DIGITS;

/// An integer on which integer arithmetic gives what floats would.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub struct SafeInt(pub(crate) i64);

impl SafeInt {
    #[inline(always)]
    pub(crate) fn new(int: i64) -> Option<Self> {
        (-LARGEST_SAFE..=LARGEST_SAFE).contains(&int).then_some(Self(int))
    }
}

impl Numeric for SafeInt {
    #[inline(always)]
    fn exactly(value: &Value) -> Option<Self> {
        Self::new(i64::exactly(value)?)
    }

    #[inline(always)]
    fn int(int: i64) -> Option<Self> {
        Self::new(int)
    }

    #[inline(always)]
    fn float(_: f64) -> Option<Self> {
        None
    }

    #[inline(always)]
    fn to_value(self) -> Value {
        Value::Int(self.0)
    }

    #[inline(always)]
    fn to_float(self) -> f64 {
        self.0 as f64
    }

    #[inline(always)]
    fn plus(self, other: Self) -> Option<Self> {
        Self::new(self.0 + other.0)
    }

    #[inline(always)]
    fn minus(self, other: Self) -> Option<Self> {
        Self::new(self.0 - other.0)
    }

    #[inline(always)]
    fn times(self, other: Self) -> Option<Self> {
        Self::new(self.0.checked_mul(other.0)?)
    }

    #[inline(always)]
    fn modulo(self, other: Self) -> Option<Self> {
        self.0.checked_rem(other.0).map(Self)
    }

    #[inline(always)]
    fn over(self, other: Self) -> Option<Self> {
        (self.0.checked_rem(other.0)? == 0).then(|| Self(self.0 / other.0))
    }
}

/// A number of either kind.
#[derive(Clone, Copy, Debug)]
pub struct Double(pub(crate) Number);

impl Double {
    /// `result`, as an integer if it is a safe one.
    #[inline(always)]
    pub(crate) fn of(result: f64) -> Self {
        let is_whole = result.abs() <= LARGEST_SAFE as f64 && (result as i64) as f64 == result;
        Self(if is_whole { Number::Int(result as i64) } else { Number::Float(result) })
    }
}

/// An integer beside a float is rounded to one.
impl PartialOrd for Double {
    #[inline(always)]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        match (self.0, other.0) {
            (Number::Int(a), Number::Int(b)) => Some(a.cmp(&b)),
            _ => self.to_float().partial_cmp(&other.to_float()),
        }
    }
}

impl PartialEq for Double {
    #[inline(always)]
    fn eq(&self, other: &Self) -> bool {
        self.partial_cmp(other) == Some(Ordering::Equal)
    }
}

impl Numeric for Double {
    #[inline(always)]
    fn exactly(value: &Value) -> Option<Self> {
        Number::exactly(value).map(Self)
    }

    #[inline(always)]
    fn int(int: i64) -> Option<Self> {
        Some(Self(Number::Int(int)))
    }

    #[inline(always)]
    fn float(float: f64) -> Option<Self> {
        Some(Self(Number::Float(float)))
    }

    #[inline(always)]
    fn to_value(self) -> Value {
        self.0.into()
    }

    #[inline(always)]
    fn to_float(self) -> f64 {
        self.0.to_float()
    }

    #[inline(always)]
    fn plus(self, other: Self) -> Option<Self> {
        Some(Self::of(self.to_float() + other.to_float()))
    }

    #[inline(always)]
    fn minus(self, other: Self) -> Option<Self> {
        Some(Self::of(self.to_float() - other.to_float()))
    }

    #[inline(always)]
    fn times(self, other: Self) -> Option<Self> {
        Some(Self::of(self.to_float() * other.to_float()))
    }

    #[inline(always)]
    fn modulo(self, other: Self) -> Option<Self> {
        Some(Self::of(self.to_float() % other.to_float()))
    }

    #[inline(always)]
    fn over(self, other: Self) -> Option<Self> {
        super::float_divide(self.to_float(), other.to_float()).map(Self::of)
    }
}
