//! Arithmetic. Both operands are big integers, or neither is.

use forthic_guest::words;
use forthic_runtime::{Error, ErrorKind, Result};
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{Pow, Signed, ToPrimitive, Zero};

use crate::machine::{Machine, Numeric};
use crate::value::{Value, check_bits};

#[inline(always)]
fn binary(
    a: Numeric,
    b: Numeric,
    numbers: fn(f64, f64) -> f64,
    bigs: fn(&BigInt, &BigInt) -> Result<BigInt>,
) -> Result<Value> {
    match (a, b) {
        (Numeric::Number(a), Numeric::Number(b)) => Ok(numbers(a, b).into()),
        (Numeric::Big(a), Numeric::Big(b)) => Value::big(bigs(&a, &b)?),
        _ => Err(Error::of_word(
            ErrorKind::Type,
            "cannot mix a big integer with another number: use `big` on that",
        )),
    }
}

#[inline(always)]
fn unary(a: Numeric, number: fn(f64) -> f64, big: fn(&BigInt) -> Result<BigInt>) -> Result<Value> {
    match a {
        Numeric::Number(a) => Ok(number(a).into()),
        Numeric::Big(a) => Value::big(big(&a)?),
    }
}

fn divisor(int: &BigInt) -> Result<&BigInt> {
    if int.is_zero() { Err(Error::invalid("cannot divide a big integer by zero")) } else { Ok(int) }
}

/// The low 32 bits of the whole part.
#[inline]
fn bits(number: f64) -> i32 {
    (if number.abs() < i64::MAX as f64 { number } else { number % 2_f64.powi(32) }) as i64 as i32
}

fn shifted(int: &BigInt, left: &BigInt) -> Result<BigInt> {
    let places = left.magnitude().to_u64().unwrap_or(u64::MAX);
    if left.is_negative() {
        Ok(int >> places.min(int.bits()))
    } else {
        check_bits(places.into()).map(|()| int << places)
    }
}

words!(
    /// Adds, or joins texts if either is a string or an array.
    #[word("+", "( a b -- c )", r#"4 0.5 + 4 $ "a" +"#, r#"[4.5, "4a"]"#)]
    pub fn add(a: Value, b: Value) -> Result<Value> {
        let is_text = |value: &Value| matches!(value, Value::String(_) | Value::Array(_));
        if is_text(&a) || is_text(&b) {
            return super::text::join(a, b).map(Value::String);
        }
        binary(Numeric::of(a)?, Numeric::of(b)?, |a, b| a + b, |a, b| Ok(a + b))
    }

    /// Subtracts the top number.
    #[word("-", "( a b -- c )", "4 6 -", "[-2]")]
    pub fn subtract(a: Numeric, b: Numeric) -> Result<Value> {
        binary(a, b, |a, b| a - b, |a, b| Ok(a - b))
    }

    /// Multiplies.
    #[word("*", "( a b -- c )", "4n 6n *", "[24n]")]
    pub fn multiply(a: Numeric, b: Numeric) -> Result<Value> {
        binary(a, b, |a, b| a * b, |a, b| Ok(a * b))
    }

    /// Divides. A big quotient is cut towards zero.
    #[word("/", "( a b -- c )", "1 4 / -7n 2n /", "[0.25, -3n]")]
    pub fn divide(a: Numeric, b: Numeric) -> Result<Value> {
        binary(a, b, |a, b| a / b, |a, b| Ok(a / divisor(b)?))
    }

    /// Divides, and rounds down.
    #[word("/~", "( a b -- c )", "-9 2 /~ -9n 2n /~", "[-5, -5n]")]
    pub fn divide_down(a: Numeric, b: Numeric) -> Result<Value> {
        binary(a, b, |a, b| (a / b).floor(), |a, b| Ok(a.div_floor(divisor(b)?)))
    }

    /// Gives the remainder that has the sign of the dividend.
    #[word("mod", "( a b -- c )", "-9 4 mod", "[-1]")]
    pub fn remainder(a: Numeric, b: Numeric) -> Result<Value> {
        binary(a, b, |a, b| a % b, |a, b| Ok(a % divisor(b)?))
    }

    /// Gives what `/~` and `mod` do.
    #[word("/mod", "( a b -- quotient remainder )", "-9 4 /mod", "[-3, -1]")]
    pub fn divide_with_remainder(a: Numeric, b: Numeric) -> Result<(Value, Value)> {
        Ok((divide_down(a.clone(), b.clone())?, remainder(a, b)?))
    }

    /// Raises to a power.
    #[word("**", "( a b -- c )", "3 4 ** 2n 65n **", "[81, 36893488147419103232n]")]
    pub fn power(a: Numeric, b: Numeric) -> Result<Value> {
        binary(
            a,
            b,
            |a, b| if a.abs() == 1.0 && !b.is_finite() { f64::NAN } else { a.powf(b) },
            |a, b| {
                let exponent = b.to_biguint().ok_or_else(|| {
                    Error::invalid("cannot raise a big integer to a negative power")
                })?;
                check_bits(
                    u128::from(a.bits().saturating_sub(1))
                        .saturating_mul(exponent.to_u128().unwrap_or(u128::MAX)),
                )?;
                Ok(Pow::pow(a, exponent))
            },
        )
    }

    /// Keeps the bits that both have. An ordinary number has 32.
    #[word("&", "( a b -- c )", "12 10 &", "[8]")]
    pub fn bit_and(a: Numeric, b: Numeric) -> Result<Value> {
        binary(a, b, |a, b| (bits(a) & bits(b)).into(), |a, b| Ok(a & b))
    }

    /// Keeps the bits that either has.
    #[word("|", "( a b -- c )", "12 10 |", "[14]")]
    pub fn bit_or(a: Numeric, b: Numeric) -> Result<Value> {
        binary(a, b, |a, b| (bits(a) | bits(b)).into(), |a, b| Ok(a | b))
    }

    /// Keeps the bits in which two numbers differ.
    #[word("^", "( a b -- c )", "12 10 ^", "[6]")]
    pub fn bit_xor(a: Numeric, b: Numeric) -> Result<Value> {
        binary(a, b, |a, b| (bits(a) ^ bits(b)).into(), |a, b| Ok(a ^ b))
    }

    /// Shifts left.
    #[word("<<", "( a b -- c )", "3 2 << 1 31 <<", "[12, -2147483648]")]
    pub fn shift_left(a: Numeric, b: Numeric) -> Result<Value> {
        binary(a, b, |a, b| bits(a).wrapping_shl(bits(b) as u32).into(), shifted)
    }

    /// Shifts right, and keeps the sign.
    #[word(">>", "( a b -- c )", "-12 2 >>", "[-3]")]
    pub fn shift_right(a: Numeric, b: Numeric) -> Result<Value> {
        binary(a, b, |a, b| bits(a).wrapping_shr(bits(b) as u32).into(), |a, b| shifted(a, &-b))
    }

    /// Flips each bit.
    #[word("~", "( a -- b )", "4 ~", "[-5]")]
    pub fn bit_not(a: Numeric) -> Result<Value> {
        unary(a, |a| (!bits(a)).into(), |a| Ok(!a))
    }

    /// Adds one.
    #[word("1+", "( a -- b )", "4 1+ 4n 1+", "[5, 5n]")]
    pub fn increment(a: Numeric) -> Result<Value> {
        unary(a, |a| a + 1.0, |a| Ok(a + 1))
    }

    /// Subtracts one.
    #[word("1-", "( a -- b )", "4 1-", "[3]")]
    pub fn decrement(a: Numeric) -> Result<Value> {
        unary(a, |a| a - 1.0, |a| Ok(a - 1))
    }

    /// Changes the sign.
    #[word("negate", "( a -- b )", "4 negate", "[-4]")]
    pub fn negate(a: Numeric) -> Result<Value> {
        unary(a, |a| -a, |a| Ok(-a))
    }

    /// Takes the sign away.
    #[word("abs", "( a -- b )", "-4 abs", "[4]")]
    pub fn abs(a: Numeric) -> Result<Value> {
        unary(a, f64::abs, |a| Ok(a.abs()))
    }

    /// Gives a power of two.
    #[word("bit", "( a -- b )", "33 bit", "[8589934592]")]
    pub fn bit(a: Numeric) -> Result<Value> {
        unary(a, f64::exp2, |a| shifted(&1.into(), a))
    }

    /// Makes a big integer of a whole number or of digits.
    #[word("big", "( a -- big )", "4 big", "[4n]")]
    pub fn big(value: Value) -> Result<Value> {
        Value::big(value.to_big()?)
    }
);
