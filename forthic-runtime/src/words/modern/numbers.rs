//! Words that convert, round and limit numbers. Most give NULL for any other value.

use std::cmp::Ordering;

use super::{float_of, items_of};
use crate::number::{Double, Number, Numeric};
use crate::words::arithmetic::number_or_null;
use crate::words::numbers::truncate;
use crate::{Dialect, Error, Result, Value, words};

const MOST_DECIMALS: f64 = 100.0;

/// A result as the dialect's arithmetic gives it.
#[inline]
pub(super) fn result_in(dialect: Dialect, number: Number) -> Value {
    if dialect.is_modern() { Double::of(number.to_float()).to_value() } else { number.into() }
}

fn integer(float: f64) -> Result<i64> {
    if float.is_nan() { Ok(0) } else { truncate(float) }
}

#[inline]
fn rounded(value: &Value, round: fn(f64) -> f64, dialect: Dialect) -> Result<Value> {
    match Number::of(value) {
        Some(Number::Int(int)) if !dialect.is_modern() || value.is_big() => Ok(int.into()),
        Some(Number::Float(float)) if !dialect.is_modern() => {
            truncate(round(float)).map(Value::Int)
        }
        Some(number) => integer(round(number.to_float())).map(Value::Int),
        None => Ok(Value::Null),
    }
}

words!(
    /// Makes an integer of a number or of an integer's text. An array gives its length, and any
    /// other value 0.
    #[word(
        ">INT",
        "( value -- integer:int )",
        example("'42' >INT  -2.7 >INT  'x' >INT", "[42,-2,0]")
    )]
    #[inline]
    pub fn to_int(value: &Value) -> Result<i64> {
        match (value, Number::of(value)) {
            (_, Some(Number::Int(int))) => Ok(int),
            (_, Some(Number::Float(float))) => integer(float),
            (Value::Text(text), _) => Ok(text.parse().unwrap_or(0)),
            _ => Ok(items_of(value).len() as i64),
        }
    }

    /// Makes a float of a number or its text. Any other value gives 0.0.
    #[word(">FLOAT", "( value -- float:float )", example("'2.5' >FLOAT  'x' >FLOAT", "[2.5,0.0]"))]
    #[inline]
    pub fn to_float(value: &Value) -> Result<f64> {
        Ok(float_of(value).or_else(|| value.as_str()?.parse().ok()).unwrap_or(0.0))
    }

    /// Gives the nearest integer, and of two that are as near the one further from zero.
    #[word("ROUND", "( number -- rounded:int|null )", example("2.5 ROUND  -2.5 ROUND", "[3,-3]"))]
    #[inline]
    pub fn round(number: &Value) -> Result<Value> {
        rounded(number, f64::round, Dialect::Modern)
    }

    /// Rounds down to an integer.
    #[word("FLOOR", "( number -- rounded:int|null )", example("-2.5 FLOOR", "[-3]"))]
    #[inline]
    pub fn floor(number: &Value, dialect: Dialect) -> Result<Value> {
        rounded(number, f64::floor, dialect)
    }

    /// Rounds up to an integer.
    #[word("CEIL", "( number -- rounded:int|null )", example("2.1 CEIL", "[3]"))]
    #[inline]
    pub fn ceil(number: &Value, dialect: Dialect) -> Result<Value> {
        rounded(number, f64::ceil, dialect)
    }

    /// Gives a number without its sign.
    #[word("ABS", "( number -- size:number|null )", example("-2.5 ABS", "[2.5]"))]
    #[inline]
    pub fn abs(number: &Value, dialect: Dialect) -> Result<Value> {
        Ok(match Number::of(number) {
            _ if let Value::Big(int) = number => Value::big(int.magnitude().clone().into())?,
            Some(Number::Int(int)) if !dialect.is_modern() => {
                int.checked_abs().ok_or_else(Error::overflow)?.into()
            }
            other => other
                .map(|number| result_in(dialect, Number::Float(number.to_float().abs())))
                .into(),
        })
    }

    /// Gives the square root, which is NaN for a negative number.
    #[word("SQRT", "( number -- root:number|null )", example("6.25 SQRT", "[2.5]"))]
    #[inline]
    pub fn sqrt(number: &Value, dialect: Dialect) -> Result<Value> {
        Ok(float_of(number).map(|float| result_in(dialect, Number::Float(float.sqrt()))).into())
    }

    /// Moves a number into a range. If the range is empty, it gives `least`.
    #[word("CLAMP", "( number least most -- clamped:number|null )", example("12 1 9 CLAMP", "[9]"))]
    #[inline]
    pub fn clamp(number: &Value, least: &Value, most: &Value, dialect: Dialect) -> Result<Value> {
        let floats = [number, least, most].map(float_of);
        if floats.contains(&None) {
            return Ok(Value::Null);
        } else if floats.into_iter().flatten().any(f64::is_nan) {
            return Ok(f64::NAN.into());
        }
        let capped = if number.compare(most)? == Some(Ordering::Greater) { most } else { number };
        let clamped = if capped.compare(least)? == Some(Ordering::Less) { least } else { capped };
        Ok(Number::of(clamped)
            .filter(|_| !clamped.is_big())
            .map_or_else(|| clamped.clone(), |number| result_in(dialect, number)))
    }

    /// Writes a number with 0 to 100 decimals, rounding a half away from zero. NULL gives NULL.
    #[word(
        "FORMAT-FIXED",
        "( number:number|bool|null decimals -- text:string|null )",
        example("2.5 0 FORMAT-FIXED  5 2 FORMAT-FIXED", r#"["3","5.00"]"#)
    )]
    pub fn format_fixed(number: &Value, decimals: &Value, dialect: Dialect) -> Result<Value> {
        let Some(exact) = number_or_null(number)? else { return Ok(Value::Null) };
        let count = number_or_null(decimals)?.map_or(0.0, Number::to_float).trunc();
        if !(0.0..=MOST_DECIMALS).contains(&count) {
            return Err(Error::invalid(format!(
                "takes 0 to {MOST_DECIMALS} decimals, not {decimals}"
            )));
        } else if number.is_big() || (matches!(exact, Number::Int(_)) && !dialect.is_modern()) {
            return words::to_fixed(number, &Value::Int(count as i64));
        }
        let (float, scale) = (exact.to_float(), 10_f64.powi(count as i32));
        let rounded = Some((float * scale).round() / scale).filter(|rounded| rounded.is_finite());
        Ok(format!("{:.*}", count as usize, rounded.unwrap_or(float))
            .replace("inf", "Infinity")
            .into())
    }
);
