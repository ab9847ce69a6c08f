//! Words that treat integers as bits, in two's complement.

use num_bigint::BigInt;

use super::numbers::{integer, like};
use crate::{Error, Result, Value};

#[inline(always)]
fn bitwise(
    a: &Value,
    b: &Value,
    small: fn(i64, i64) -> i64,
    big: fn(BigInt, BigInt) -> BigInt,
) -> Result<Value> {
    #[cold]
    fn on_big(a: &Value, b: &Value, big: fn(BigInt, BigInt) -> BigInt) -> Result<Value> {
        Value::big(big(integer(a)?, integer(b)?))
    }
    match (a, b) {
        (Value::Int(a), Value::Int(b)) => Ok(small(*a, *b).into()),
        _ => on_big(a, b, big),
    }
}

#[inline]
fn places_of(places: &Value) -> Result<u64> {
    u64::try_from(places.expect_int()?)
        .map_err(|_| Error::invalid(format!("cannot shift by {places} places")))
}

words!(
    /// Keeps the bits that both integers have.
    #[word("BIT-AND", "( a:int|big b:int|big -- bits:int|big )", example("12 10 BIT-AND", "[8]"))]
    #[inline]
    pub fn bit_and(a: &Value, b: &Value) -> Result<Value> {
        bitwise(a, b, |a, b| a & b, |a, b| a & b)
    }

    /// Keeps the bits that either integer has.
    #[word("BIT-OR", "( a:int|big b:int|big -- bits:int|big )", example("12 10 BIT-OR", "[14]"))]
    #[inline]
    pub fn bit_or(a: &Value, b: &Value) -> Result<Value> {
        bitwise(a, b, |a, b| a | b, |a, b| a | b)
    }

    /// Keeps the bits that only one of two integers has.
    #[word("BIT-XOR", "( a:int|big b:int|big -- bits:int|big )", example("12 10 BIT-XOR", "[6]"))]
    #[inline]
    pub fn bit_xor(a: &Value, b: &Value) -> Result<Value> {
        bitwise(a, b, |a, b| a ^ b, |a, b| a ^ b)
    }

    /// Flips every bit.
    #[word("BIT-NOT", "( a:int|big -- bits:int|big )", example("5 BIT-NOT", "[-6]"))]
    #[inline]
    pub fn bit_not(a: &Value) -> Result<Value> {
        bit_xor(a, &Value::Int(-1))
    }

    /// Multiplies by a power of two. Unless the integer is big, a result beyond 64 bits is an
    /// error.
    #[word(
        "SHIFT-LEFT",
        "( a:int|big places:int -- bits:int|big )",
        example("3 4 SHIFT-LEFT", "[48]")
    )]
    #[inline]
    pub fn shift_left(a: &Value, places: &Value) -> Result<Value> {
        match (a, places_of(places)?) {
            (Value::Int(a), places) => i64::try_from(i128::from(*a) << places.min(64))
                .map(Value::Int)
                .map_err(|_| Error::overflow()),
            (_, places) => {
                let int = integer(a)?;
                Value::check_bits(places.into())?;
                like([a], int << places)
            }
        }
    }

    /// Divides by a power of two, and rounds down.
    #[word(
        "SHIFT-RIGHT",
        "( a:int|big places:int -- bits:int|big )",
        example("-7 1 SHIFT-RIGHT", "[-4]")
    )]
    #[inline]
    pub fn shift_right(a: &Value, places: &Value) -> Result<Value> {
        match (a, places_of(places)?) {
            (Value::Int(a), places) => Ok(Value::Int(a >> places.min(63))),
            (_, places) => like([a], integer(a)? >> places),
        }
    }
);
