//! Scalars outside a [`Value`]. They have no destructor, so they can stay in registers.

use std::mem::ManuallyDrop;

use crate::value::number::Number;
use crate::{Result, Value};

/// A scalar whose type is known only at run time. An enum would keep its payload in memory, or move
/// a float through an integer register. Each of these fields gets a register of its own kind.
#[derive(Clone, Copy, Debug, Default)]
pub struct Tagged {
    kind: Kind,
    /// Also a boolean, as 0 or 1.
    int: i64,
    float: f64,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
enum Kind {
    #[default]
    Null,
    Bool,
    Int,
    Float,
}

#[cold]
fn misjudged() -> ! {
    unreachable!("the compiler proved this value to have another type")
}

/// The methods that narrow are called only where the compiler has proved that they can.
impl Tagged {
    pub const NULL: Self = Self { kind: Kind::Null, int: 0, float: 0.0 };

    #[inline(always)]
    pub fn bool(self) -> bool {
        if self.kind == Kind::Bool { self.int != 0 } else { misjudged() }
    }

    #[inline(always)]
    pub fn int(self) -> i64 {
        if self.kind == Kind::Int { self.int } else { misjudged() }
    }

    #[inline(always)]
    pub fn float(self) -> f64 {
        if self.kind == Kind::Float { self.float } else { misjudged() }
    }

    #[inline(always)]
    pub(super) fn as_int(self) -> Option<i64> {
        (self.kind == Kind::Int).then_some(self.int)
    }

    /// Either kind of number, as a float.
    #[inline(always)]
    pub(super) fn to_float(self) -> Option<f64> {
        if self.kind == Kind::Float { Some(self.float) } else { Some(self.as_int()? as f64) }
    }

    #[inline(always)]
    pub(super) fn number(self) -> Option<Number> {
        self.as_int().map(Number::Int).or_else(|| self.to_float().map(Number::Float))
    }

    /// A form that a call takes in registers. Passing the struct would pin it in memory.
    #[inline(always)]
    pub(super) fn pack(self) -> Packed {
        Packed(self.kind, self.int.cast_unsigned() | self.float.to_bits())
    }
}

/// A [`Tagged`] on its way to a function that is seldom called.
#[derive(Clone, Copy)]
pub(super) struct Packed(Kind, u64);

impl Packed {
    #[inline(always)]
    pub fn unpack(self) -> Tagged {
        let Self(kind, bits) = self;
        let (int, float) = if kind == Kind::Float { (0, bits) } else { (bits, 0) };
        Tagged { kind, int: int.cast_signed(), float: f64::from_bits(float) }
    }

    pub fn value(self) -> Value {
        self.unpack().into()
    }
}

/// What such a function gives, copied so that its place in memory is not that of the usual result.
#[inline(always)]
pub(super) fn rejoin(result: Result<Tagged>) -> Result<Tagged> {
    let Tagged { kind, int, float } = result?;
    Ok(Tagged { kind, int, float })
}

#[doc(hidden)]
impl Value {
    #[inline(always)]
    pub fn tagged(&self) -> Tagged {
        match *self {
            Self::Null => Tagged::NULL,
            Self::Bool(truth) => truth.into(),
            Self::Int(int) => int.into(),
            Self::Float(float) => float.into(),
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
        match scalar.kind {
            Kind::Null => Self::Null,
            Kind::Bool => Self::Bool(scalar.int != 0),
            Kind::Int => Self::Int(scalar.int),
            Kind::Float => Self::Float(scalar.float),
        }
    }
}

impl From<bool> for Tagged {
    #[inline(always)]
    fn from(truth: bool) -> Self {
        Self { kind: Kind::Bool, int: truth.into(), ..Self::NULL }
    }
}

impl From<i64> for Tagged {
    #[inline(always)]
    fn from(int: i64) -> Self {
        Self { kind: Kind::Int, int, ..Self::NULL }
    }
}

impl From<f64> for Tagged {
    #[inline(always)]
    fn from(float: f64) -> Self {
        Self { kind: Kind::Float, float, ..Self::NULL }
    }
}

impl From<Number> for Tagged {
    #[inline(always)]
    fn from(number: Number) -> Self {
        match number {
            Number::Int(int) => int.into(),
            Number::Float(float) => float.into(),
        }
    }
}
