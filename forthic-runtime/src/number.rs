//! Arithmetic on integers and floats, shared by the words and by compiled loops.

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
    /// TRUE counts as 1, and FALSE as 0.
    #[inline]
    pub fn of(value: &Value) -> Option<Self> {
        match *value {
            Value::Int(int) => Some(Self::Int(int)),
            Value::Float(float) => Some(Self::Float(float)),
            Value::Bool(truth) => Some(Self::Int(truth.into())),
            _ => None,
        }
    }

    #[inline]
    pub fn to_float(self) -> f64 {
        match self {
            Self::Int(int) => int as f64,
            Self::Float(float) => float,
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

    #[inline]
    pub fn plus(self, other: Self) -> Option<Self> {
        self.combine(other, i64::checked_add, |a, b| Some(a + b))
    }

    #[inline]
    pub fn minus(self, other: Self) -> Option<Self> {
        self.combine(other, i64::checked_sub, |a, b| Some(a - b))
    }

    #[inline]
    pub fn times(self, other: Self) -> Option<Self> {
        self.combine(other, i64::checked_mul, |a, b| Some(a * b))
    }

    #[inline]
    pub fn modulo(self, other: Self) -> Option<Self> {
        self.combine(other, int_modulo, float_modulo)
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
