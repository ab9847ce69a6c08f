//! Scalars outside a [`Value`]. They have no destructor, so they can stay in registers.

use std::mem::ManuallyDrop;

use crate::Value;
use crate::value::number::Number;

/// A scalar whose type is known only at run time. No variant holds a `bool`, which would not lie
/// where the numbers do.
#[derive(Clone, Copy, Debug, Default)]
pub enum Tagged {
    #[default]
    Null,
    False,
    True,
    Int(i64),
    Float(f64),
}

#[cold]
fn misjudged() -> ! {
    unreachable!("the compiler proved this value to have another type")
}

/// The methods that narrow are called only where the compiler has proved that they can.
impl Tagged {
    #[inline(always)]
    pub fn bool(self) -> bool {
        match self {
            Self::False => false,
            Self::True => true,
            _ => misjudged(),
        }
    }

    #[inline(always)]
    pub fn int(self) -> i64 {
        if let Self::Int(int) = self { int } else { misjudged() }
    }

    #[inline(always)]
    pub fn float(self) -> f64 {
        if let Self::Float(float) = self { float } else { misjudged() }
    }

    #[inline(always)]
    pub(super) fn number(self) -> Option<Number> {
        match self {
            Self::Int(int) => Some(Number::Int(int)),
            Self::Float(float) => Some(Number::Float(float)),
            _ => None,
        }
    }
}

#[doc(hidden)]
impl Value {
    #[inline(always)]
    pub fn tagged(&self) -> Tagged {
        match *self {
            Self::Null => Tagged::Null,
            Self::Bool(truth) => truth.into(),
            Self::Int(int) => Tagged::Int(int),
            Self::Float(float) => Tagged::Float(float),
            _ => misjudged(),
        }
    }

    #[inline(always)]
    pub fn into_tagged(self) -> Tagged {
        ManuallyDrop::new(self).tagged()
    }
}

/// A scalar for a word to read, which needs no call of a destructor afterwards.
#[inline(always)]
pub fn lent(scalar: impl Into<Value>) -> ManuallyDrop<Value> {
    ManuallyDrop::new(scalar.into())
}

impl From<Tagged> for Value {
    #[inline(always)]
    fn from(scalar: Tagged) -> Self {
        match scalar {
            Tagged::Null => Self::Null,
            Tagged::False => Self::Bool(false),
            Tagged::True => Self::Bool(true),
            Tagged::Int(int) => Self::Int(int),
            Tagged::Float(float) => Self::Float(float),
        }
    }
}

impl From<bool> for Tagged {
    #[inline(always)]
    fn from(truth: bool) -> Self {
        if truth { Self::True } else { Self::False }
    }
}

impl From<i64> for Tagged {
    #[inline(always)]
    fn from(int: i64) -> Self {
        Self::Int(int)
    }
}

impl From<f64> for Tagged {
    #[inline(always)]
    fn from(float: f64) -> Self {
        Self::Float(float)
    }
}

impl From<Number> for Tagged {
    #[inline(always)]
    fn from(number: Number) -> Self {
        match number {
            Number::Int(int) => Self::Int(int),
            Number::Float(float) => Self::Float(float),
        }
    }
}
