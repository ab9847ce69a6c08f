//! Constants, division, bases and big integers.

use std::cmp::Ordering;

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{FromPrimitive, Pow};

use super::indices;
use crate::machine::builtin::{NumericResult, Role};
use crate::value::number::{Number, Numeric};
use crate::{Error, Result, Value, limits};

pub(super) fn number(value: &Value) -> Result<Number> {
    Number::of(value).filter(|_| value.as_bool().is_none()).ok_or_else(|| {
        let is_spelled = value.as_str().is_some_and(|text| text.trim().parse::<f64>().is_ok());
        let advice = "make a number of the text with `>FLOAT`, or read a table with `--typed`";
        Error::expected("a number", value).with_help(is_spelled.then(|| advice.to_owned()))
    })
}

pub(super) fn integer(value: &Value) -> Result<BigInt> {
    value
        .to_big()
        .filter(|_| value.as_bool().is_none())
        .ok_or_else(|| Error::expected("an integer", value))
}

/// `result` is big if one of the `operands` that it came from is.
pub(super) fn like<const N: usize>(operands: [&Value; N], result: BigInt) -> Result<Value> {
    if operands.into_iter().any(Value::is_big) {
        Value::big(result)
    } else {
        i64::try_from(result).map(Value::Int).map_err(|_| Error::overflow())
    }
}

fn floored_quotient(a: &Value, b: &Value) -> Result<Value> {
    let (dividend, divisor) = (number(a)?.to_float(), number(b)?.to_float());
    match (a, b) {
        _ if divisor == 0.0 => Err(Error::invalid("cannot divide by zero")),
        (Value::Float(_), _) | (_, Value::Float(_)) => Ok((dividend / divisor).floor().into()),
        _ => like([a, b], integer(a)?.div_floor(&integer(b)?)),
    }
}

fn base_of(base: &Value) -> Result<u32> {
    let fitting = u32::try_from(base.expect_int()?).ok().filter(|base| (2..=36).contains(base));
    fitting.ok_or_else(|| Error::invalid(format!("takes a base from 2 to 36, not {base}")))
}

words!(
    /// Pushes π.
    #[word("PI", "( -- pi:float )", example("PI", "[3.141592653589793]"))]
    pub fn pi() -> Result<f64> {
        Ok(std::f64::consts::PI)
    }

    /// Pushes Euler's number.
    #[word("E", "( -- e:float )", example("E", "[2.718281828459045]"))]
    pub fn e() -> Result<f64> {
        Ok(std::f64::consts::E)
    }

    /// Pushes positive infinity. JSON has none, and shows it as `null`.
    #[word(
        "INFINITY",
        "( -- infinity:float )",
        example("INFINITY >STR  INFINITY -1 * >STR", r#"["inf","-inf"]"#)
    )]
    pub fn infinity() -> Result<f64> {
        Ok(f64::INFINITY)
    }

    /// Pushes the float that is not a number, and equals nothing.
    #[word("NAN", "( -- nan:float )", example("NAN NAN ==", "[false]"))]
    pub fn nan() -> Result<f64> {
        Ok(f64::NAN)
    }

    /// Tells whether a value is NaN.
    #[word("NAN?", "( value -- is_nan:bool )", example("NAN NAN?  1 NAN?", "[true,false]"))]
    #[inline]
    pub fn is_nan(value: &Value) -> Result<bool> {
        Ok(matches!(value, Value::Float(float) if float.is_nan()))
    }

    /// Tells whether a value is a number other than NaN and the infinities.
    #[word(
        "FINITE?",
        "( value -- is_finite:bool )",
        example("1 FINITE?  INFINITY FINITE?", "[true,false]")
    )]
    #[inline]
    pub fn is_finite(value: &Value) -> Result<bool> {
        Ok(value.is_big() || number(value).is_ok_and(|number| number.to_float().is_finite()))
    }

    /// Tells whether a number lies in a range, ends included.
    #[word(
        "BETWEEN?",
        "( number:number least:number most:number -- is_between:bool )",
        example("9 1 9 BETWEEN?", "[true]")
    )]
    #[inline]
    pub fn is_between(value: &Value, least: &Value, most: &Value) -> Result<bool> {
        number(value).and(number(least)).and(number(most))?;
        Ok(least.compare(value)?.is_some_and(Ordering::is_le)
            && value.compare(most)?.is_some_and(Ordering::is_le))
    }

    /// Divides and rounds down. Two integers give an integer, and a divisor of zero is an error.
    #[word(
        "FLOOR-DIV",
        "( a:number b:number -- quotient:number )",
        example("7 2 FLOOR-DIV  -7 2 FLOOR-DIV", "[3,-4]"),
        role(Role::Numeric(NumericResult::Alike))
    )]
    #[inline(always)]
    pub fn floor_divide(a: &Value, b: &Value) -> Result<Value> {
        match (a, b) {
            (Value::Int(a), Value::Int(b @ 1..)) => Ok(a.div_euclid(*b).into()),
            _ => floored_quotient(a, b),
        }
    }

    /// Raises a number to a power. An integer with an exponent of 0 or more gives an integer.
    #[word(
        "POWER",
        "( base:number exponent:number -- power:number )",
        example("2 10 POWER  2 -1 POWER", "[1024,0.5]")
    )]
    pub fn power(base: &Value, exponent: &Value) -> Result<Value> {
        if let (Value::Int(base), Value::Int(times)) = (base, exponent)
            && let Some(power) = u32::try_from(*times).ok().and_then(|it| base.checked_pow(it))
        {
            return Ok(power.into());
        }
        let (Some(int), Some(Ok(times))) = (base.to_big(), exponent.to_big().map(u64::try_from))
        else {
            return Ok(number(base)?.to_float().powf(number(exponent)?.to_float()).into());
        };
        number(base).and(number(exponent))?;
        let least_bits = u128::from(int.bits().saturating_sub(1)) * u128::from(times);
        if !base.is_big() && least_bits > 64 {
            return Err(Error::overflow());
        }
        Value::check_bits(least_bits)?;
        like([base], Pow::pow(int, times))
    }

    /// Gives the integers that `FOR` would count.
    #[word(
        "INTEGERS",
        "( first:int last:int step:int -- integers:[int] )",
        example("1 9 4 INTEGERS  3 1 -1 INTEGERS", "[[1,5,9],[3,2,1]]"),
        role(Role::Integers)
    )]
    pub fn integers(first: &Value, last: &Value, step: &Value) -> Result<Value> {
        let all = indices(first, last, step)?;
        let steps = (i128::from(last.expect_int()?) - i128::from(first.expect_int()?))
            / i128::from(step.expect_int()?);
        limits::items(steps.max(0).unsigned_abs() + 1)?;
        Ok(all.map(Value::Int).collect())
    }

    /// Writes an integer in a base from 2 to 36.
    #[word(
        ">BASE",
        "( integer:int|big base:int -- digits:string )",
        example("255 16 >BASE", r#"["ff"]"#)
    )]
    pub fn to_base(int: &Value, base: &Value) -> Result<Value> {
        Ok(integer(int)?.to_str_radix(base_of(base)?).into())
    }

    /// Reads an integer in a base from 2 to 36. One beyond 64 bits is big.
    #[word(
        "BASE>",
        "( digits:string base:int -- integer:int|big )",
        example("'-101' 2 BASE>", "[-5]")
    )]
    pub fn from_base(digits: &Value, base: &Value) -> Result<Value> {
        let unreadable = || {
            Err(Error::invalid(format!(
                "cannot read {} as an integer in base {base}",
                digits.preview()
            )))
        };
        Value::from_digits(digits.expect_str()?.trim(), base_of(base)?).unwrap_or_else(unreadable)
    }

    /// Makes a big integer of a whole number or its digits. Adding, subtracting or multiplying one
    /// gives another, and so do `MOD` and the words of this module. With a float, or with `/`, the
    /// result is a float. `>INT` goes back.
    #[word(
        ">BIG",
        "( value:number|string -- integer:big )",
        example("2 >BIG 100 POWER 1 + >STR", r#"["1267650600228229401496703205377"]"#)
    )]
    pub fn to_big(value: &Value) -> Result<Value> {
        Value::big(match value {
            Value::Text(_) => integer(&from_base(value, &10.into())?)?,
            Value::Float(float) => BigInt::from_f64(*float)
                .filter(|_| float.fract() == 0.0)
                .ok_or_else(|| Error::invalid(format!("cannot make an integer of {value}")))?,
            other => integer(other)?,
        })
    }
);
