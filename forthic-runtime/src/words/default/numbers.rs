//! Words that convert, round and draw numbers.

use crate::machine::builtin::{NumericResult, Role};
use crate::value::number::{Number, Numeric};
use crate::words::common;
use crate::words::common::arithmetic::number_or_null;
use crate::words::common::numbers::truncate;
use crate::{Error, Result, Value};

fn read_float(text: &str) -> Result<f64> {
    const OF_COMMAS: &str = ": a comma may mark decimals or thousands, so write 3.5 or 3500, \
        or change it first with `',' '.' REPLACE` or `',' '' REPLACE`";
    text.trim().parse().map_err(|_| {
        let has_comma =
            text.contains(',') && text.trim().replace([',', '.', ' '], "").parse::<f64>().is_ok();
        let reason = if has_comma { OF_COMMAS } else { "" };
        Error::invalid(format!("cannot read {} as a number{reason}", Value::from(text).preview()))
    })
}

/// Reads whole digits exactly, where a float would round them.
fn read_int(text: &str) -> Result<i64> {
    if let Ok(plain) = text.parse() {
        return Ok(plain);
    }
    let whole = match text.trim().split_once('.') {
        Some((whole, fraction)) if fraction.bytes().all(|byte| byte.is_ascii_digit()) => whole,
        _ => text.trim(),
    };
    let digits = whole.strip_prefix(['+', '-']).unwrap_or(whole);
    if !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit()) {
        whole.parse().map_err(|_| Error::overflow())
    } else {
        truncate(read_float(text)?)
    }
}

words!(
    shared: [common::to_bool::WORD];

    /// Makes an integer of a number or its text, dropping any fraction. NULL gives 0, and a
    /// container its length.
    #[word(
        ">INT",
        "( value:number|bool|string|container -- integer:int )",
        example("' 42 ' >INT  -2.7 >INT", "[42,-2]")
    )]
    #[inline]
    pub fn to_int(value: &Value) -> Result<i64> {
        match value {
            Value::Int(number) => Ok(*number),
            Value::Float(number) => truncate(*number),
            Value::Bool(truth) => Ok(i64::from(*truth)),
            Value::Big(int) => i64::try_from(&**int).map_err(|_| Error::overflow()),
            Value::Text(text) => read_int(text),
            Value::Array(_) | Value::Record(_) | Value::Null => super::length(value),
            other => Err(Error::expected("a number or its text", other)),
        }
    }

    /// Makes a float of a number or its text. NULL gives 0.0.
    #[word(
        ">FLOAT",
        "( value:number|bool|string|null -- float:float )",
        example("'2.5e-1' >FLOAT  3 >FLOAT", "[0.25,3.0]")
    )]
    #[inline]
    pub fn to_float(value: &Value) -> Result<f64> {
        match value {
            Value::Text(text) => read_float(text),
            other => Ok(number_or_null(other)?.map_or(0.0, Number::to_float)),
        }
    }

    /// Gives the nearest integer, and the even one of two that are as near. NULL gives NULL.
    #[word(
        "ROUND",
        "( number:number|bool|null -- rounded:int|null )",
        example("2.6 ROUND  2.5 ROUND", "[3,2]"),
        role(Role::Numeric(NumericResult::Int))
    )]
    #[inline]
    pub fn round(number: &Value) -> Result<Value> {
        match number_or_null(number)? {
            Some(Number::Float(number)) => truncate(number.round_ties_even()).map(Value::Int),
            whole => Ok(whole.into()),
        }
    }

    /// Draws an integer between two others, ends included, each as likely as the rest.
    #[word(
        "UNIFORM-RANDOM",
        "( low:int high:int -- drawn:int )",
        example("1 3 UNIFORM-RANDOM [1 2 3] IN", "[true]"),
        impure()
    )]
    pub fn uniform_random(low: &Value, high: &Value) -> Result<i64> {
        let (low, high) = (low.expect_int()?, high.expect_int()?);
        Ok(fastrand::i64(low.min(high)..=low.max(high)))
    }
);
