//! Words that convert, round and limit numbers. Most give NULL for any other value.

use crate::value::number::Number;
use crate::words::common;
use crate::words::common::lenient::{float_of, items_of};
use crate::words::common::numbers::{rounded, truncate_or_zero};
use crate::{Dialect, Result, Value};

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
            (_, Some(Number::Float(float))) => truncate_or_zero(float),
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

    shared: [
        common::floor::WORD,
        common::ceil::WORD,
        common::abs::WORD,
        common::sqrt::WORD,
        common::clamp::WORD,
        common::format_fixed::WORD,
    ];
);
