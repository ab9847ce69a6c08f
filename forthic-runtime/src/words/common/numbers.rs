//! Words that round, limit and write numbers. Most give NULL for any other value.

use std::cmp::Ordering;
use std::fmt::Display;

use super::arithmetic::number_or_null;
use super::lenient::float_of;
use crate::machine::builtin::{NumericResult, Role};
use crate::value::number::{Double, Number, Numeric};
use crate::{Dialect, Error, Result, Value};

const MOST_DECIMALS: f64 = 100.0;

/// Drops the fraction.
#[inline]
pub(crate) fn truncate(number: f64) -> Result<i64> {
    const LIMIT: f64 = -(i64::MIN as f64);
    match number {
        _ if (-LIMIT..LIMIT).contains(&number) => Ok(number as i64),
        _ if number.is_finite() => Err(Error::overflow()),
        _ => Err(Error::invalid(format!("cannot make an integer of {}", Value::Float(number)))),
    }
}

/// A result as the dialect's arithmetic gives it.
#[inline]
pub(crate) fn result_in(dialect: Dialect, number: Number) -> Value {
    if dialect.rules().computes_in_doubles {
        Double::of(number.to_float()).to_value()
    } else {
        number.into()
    }
}

/// Drops the fraction, and counts NaN as 0.
pub(crate) fn truncate_or_zero(float: f64) -> Result<i64> {
    if float.is_nan() { Ok(0) } else { truncate(float) }
}

#[inline]
pub(crate) fn rounded(value: &Value, round: fn(f64) -> f64, dialect: Dialect) -> Result<Value> {
    match Number::of(value) {
        Some(Number::Int(int)) if !dialect.rules().computes_in_doubles || value.is_big() => {
            Ok(int.into())
        }
        Some(Number::Float(float)) if !dialect.rules().computes_in_doubles => {
            truncate(round(float)).map(Value::Int)
        }
        Some(number) => truncate_or_zero(round(number.to_float())).map(Value::Int),
        None => Ok(Value::Null),
    }
}

/// An integer with so many decimals, which are all 0.
pub(crate) fn with_zero_decimals(integer: impl Display, count: usize) -> String {
    if count == 0 { integer.to_string() } else { format!("{integer}.{:0<count$}", "") }
}

words!(
    /// Rounds down to an integer.
    #[word(
        "FLOOR",
        "( number -- rounded:int|null )",
        example("-2.5 FLOOR", "[-3]"),
        role(Role::Numeric(NumericResult::Int))
    )]
    #[inline]
    pub fn floor(number: &Value, dialect: Dialect) -> Result<Value> {
        rounded(number, f64::floor, dialect)
    }

    /// Rounds up to an integer.
    #[word(
        "CEIL",
        "( number -- rounded:int|null )",
        example("2.1 CEIL", "[3]"),
        role(Role::Numeric(NumericResult::Int))
    )]
    #[inline]
    pub fn ceil(number: &Value, dialect: Dialect) -> Result<Value> {
        rounded(number, f64::ceil, dialect)
    }

    /// Gives a number without its sign.
    #[word(
        "ABS",
        "( number -- size:number|null )",
        example("-2.5 ABS", "[2.5]"),
        role(Role::Numeric(NumericResult::Alike))
    )]
    #[inline]
    pub fn abs(number: &Value, dialect: Dialect) -> Result<Value> {
        Ok(match Number::of(number) {
            _ if let Value::Big(int) = number => Value::big(int.magnitude().clone().into())?,
            Some(Number::Int(int)) if !dialect.rules().computes_in_doubles => {
                int.checked_abs().ok_or_else(Error::overflow)?.into()
            }
            other => other
                .map(|number| result_in(dialect, Number::Float(number.to_float().abs())))
                .into(),
        })
    }

    /// Gives the square root, which is NaN for a negative number.
    #[word(
        "SQRT",
        "( number -- root:number|null )",
        example("6.25 SQRT", "[2.5]"),
        role(Role::Numeric(NumericResult::Float))
    )]
    #[inline]
    pub fn sqrt(number: &Value, dialect: Dialect) -> Result<Value> {
        Ok(float_of(number).map(|float| result_in(dialect, Number::Float(float.sqrt()))).into())
    }

    /// Moves a number into a range. If the range is empty, it gives `least`.
    #[word(
        "CLAMP",
        "( number least most -- clamped:number|null )",
        example("12 1 9 CLAMP", "[9]"),
        role(Role::Numeric(NumericResult::Alike))
    )]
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
        } else if number.is_big() {
            return Ok(with_zero_decimals(number, count as usize).into());
        } else if let Number::Int(whole) = exact
            && !dialect.rules().computes_in_doubles
        {
            return Ok(with_zero_decimals(whole, count as usize).into());
        }
        let (float, scale) = (exact.to_float(), 10_f64.powi(count as i32));
        let rounded = Some((float * scale).round() / scale).filter(|rounded| rounded.is_finite());
        let text = format!("{:.*}", count as usize, rounded.unwrap_or(float));
        Ok(if float.is_infinite() { text.replace("inf", "Infinity") } else { text }.into())
    }
);
