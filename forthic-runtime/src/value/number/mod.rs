//! Arithmetic on integers and floats, shared by the words and by compiled loops.

mod double;

use std::cmp::Ordering;

pub use self::double::{Double, SafeInt};
use super::{big, compare_int_to_float};
use crate::Value;

/// A number of either kind. An operation gives `None` where its word fails or gives NULL.
#[derive(Clone, Copy, Debug)]
pub enum Number {
    Int(i64),
    Float(f64),
}

/// The remainder with the sign of the divisor.
#[inline]
pub fn int_modulo(dividend: i64, divisor: i64) -> Option<i64> {
    if divisor > 0 {
        return Some(dividend.rem_euclid(divisor));
    }
    let remainder = (divisor != 0).then(|| dividend.wrapping_rem(divisor))?;
    Some(if remainder > 0 { remainder + divisor } else { remainder })
}

/// The remainder with the sign of the divisor.
#[inline]
pub fn float_modulo(dividend: f64, divisor: f64) -> Option<f64> {
    let remainder = (divisor != 0.0).then_some(dividend % divisor)?;
    Some(match remainder {
        0.0 => 0.0_f64.copysign(divisor),
        _ if (remainder < 0.0) != (divisor < 0.0) => remainder + divisor,
        _ => remainder,
    })
}

#[inline]
pub fn float_divide(dividend: f64, divisor: f64) -> Option<f64> {
    (divisor != 0.0).then_some(dividend / divisor)
}

impl Number {
    /// TRUE counts as 1, FALSE as 0, and a big integer as the nearest number.
    #[inline]
    pub fn of(value: &Value) -> Option<Self> {
        match *value {
            Value::Int(int) => Some(Self::Int(int)),
            Value::Float(float) => Some(Self::Float(float)),
            Value::Bool(truth) => Some(Self::Int(truth.into())),
            Value::Big(ref int) => Some(big::approximate(int)),
            _ => None,
        }
    }

    #[inline(always)]
    fn combine(
        self,
        other: Self,
        ints: fn(i64, i64) -> Option<i64>,
        floats: fn(f64, f64) -> Option<f64>,
    ) -> Option<Self> {
        match (self, other) {
            (Self::Int(a), Self::Int(b)) => ints(a, b).map(Self::Int),
            _ => floats(self.to_float(), other.to_float()).map(Self::Float),
        }
    }
}

impl From<Number> for Value {
    #[inline]
    fn from(number: Number) -> Self {
        match number {
            Number::Int(int) => Self::Int(int),
            Number::Float(float) => Self::Float(float),
        }
    }
}

/// Exact, as the comparison words are.
impl PartialOrd for Number {
    #[inline(always)]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        match (*self, *other) {
            (Self::Int(a), Self::Int(b)) => Some(a.cmp(&b)),
            (Self::Float(a), Self::Float(b)) => a.partial_cmp(&b),
            (Self::Int(a), Self::Float(b)) => compare_int_to_float(a, b),
            (Self::Float(a), Self::Int(b)) => compare_int_to_float(b, a).map(Ordering::reverse),
        }
    }
}

impl PartialEq for Number {
    #[inline(always)]
    fn eq(&self, other: &Self) -> bool {
        self.partial_cmp(other) == Some(Ordering::Equal)
    }
}

/// What compiled loops compute with: first `i64`, and [`Number`] if a float turns up.
/// A dialect that computes in doubles has [`SafeInt`] and [`Double`] in their place.
pub trait Numeric: Copy + PartialOrd {
    /// `None` unless [`Numeric::to_value`] would give `value` back.
    fn exactly(value: &Value) -> Option<Self>;
    fn int(int: i64) -> Option<Self>;
    fn float(float: f64) -> Option<Self>;
    fn to_value(self) -> Value;
    fn to_float(self) -> f64;
    fn plus(self, other: Self) -> Option<Self>;
    fn minus(self, other: Self) -> Option<Self>;
    fn times(self, other: Self) -> Option<Self>;
    fn modulo(self, other: Self) -> Option<Self>;
    fn over(self, other: Self) -> Option<Self>;
}

impl Numeric for i64 {
    #[inline(always)]
    fn exactly(value: &Value) -> Option<Self> {
        if let Value::Int(int) = *value { Some(int) } else { None }
    }

    #[inline(always)]
    fn int(int: i64) -> Option<Self> {
        Some(int)
    }

    #[inline(always)]
    fn float(_: f64) -> Option<Self> {
        None
    }

    #[inline(always)]
    fn to_value(self) -> Value {
        Value::Int(self)
    }

    #[inline(always)]
    fn to_float(self) -> f64 {
        self as f64
    }

    #[inline(always)]
    fn plus(self, other: Self) -> Option<Self> {
        self.checked_add(other)
    }

    #[inline(always)]
    fn minus(self, other: Self) -> Option<Self> {
        self.checked_sub(other)
    }

    #[inline(always)]
    fn times(self, other: Self) -> Option<Self> {
        self.checked_mul(other)
    }

    #[inline(always)]
    fn modulo(self, other: Self) -> Option<Self> {
        int_modulo(self, other)
    }

    #[inline(always)]
    fn over(self, _: Self) -> Option<Self> {
        None
    }
}

impl Numeric for Number {
    #[inline(always)]
    fn exactly(value: &Value) -> Option<Self> {
        match *value {
            Value::Int(int) => Some(Self::Int(int)),
            Value::Float(float) => Some(Self::Float(float)),
            _ => None,
        }
    }

    #[inline(always)]
    fn int(int: i64) -> Option<Self> {
        Some(Self::Int(int))
    }

    #[inline(always)]
    fn float(float: f64) -> Option<Self> {
        Some(Self::Float(float))
    }

    #[inline(always)]
    fn to_value(self) -> Value {
        self.into()
    }

    #[inline(always)]
    fn to_float(self) -> f64 {
        match self {
            Self::Int(int) => int as f64,
            Self::Float(float) => float,
        }
    }

    #[inline(always)]
    fn plus(self, other: Self) -> Option<Self> {
        self.combine(other, i64::checked_add, |a, b| Some(a + b))
    }

    #[inline(always)]
    fn minus(self, other: Self) -> Option<Self> {
        self.combine(other, i64::checked_sub, |a, b| Some(a - b))
    }

    #[inline(always)]
    fn times(self, other: Self) -> Option<Self> {
        self.combine(other, i64::checked_mul, |a, b| Some(a * b))
    }

    #[inline(always)]
    fn modulo(self, other: Self) -> Option<Self> {
        self.combine(other, int_modulo, float_modulo)
    }

    #[inline(always)]
    fn over(self, other: Self) -> Option<Self> {
        float_divide(self.to_float(), other.to_float()).map(Self::Float)
    }
}
