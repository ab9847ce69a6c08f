//! Logarithms and trigonometry. As with `SQRT`, NULL gives NULL, and what has no result gives NaN.

use num_traits::ToPrimitive;

use super::numbers;
use crate::machine::builtin::{NumericResult, Role};
use crate::value::number::{Number, Numeric};
use crate::words::common::numbers::result_in;
use crate::{Dialect, Result, Value};

#[inline]
fn float_or_null(value: &Value) -> Result<Option<f64>> {
    (!value.is_null()).then(|| numbers::number(value).map(Number::to_float)).transpose()
}

#[inline]
fn result(float: Option<f64>, dialect: Dialect) -> Value {
    float.map(|float| result_in(dialect, Number::Float(float))).into()
}

#[inline]
fn apply(function: fn(f64) -> f64, value: &Value, dialect: Dialect) -> Result<Value> {
    Ok(result(float_or_null(value)?.map(function), dialect))
}

/// A big integer may be beyond every float while its logarithm is not.
#[inline]
fn logarithm(log: fn(f64) -> f64, value: &Value, dialect: Dialect) -> Result<Value> {
    const KEPT_BITS: u64 = 1000;
    let Value::Big(int) = value else { return apply(log, value, dialect) };
    let dropped = int.bits().saturating_sub(KEPT_BITS);
    let leading = (&**int >> dropped).to_f64();
    Ok(result(leading.map(|leading| log(leading) + dropped as f64 * log(2.0)), dialect))
}

words!(
    /// Gives the natural logarithm. That of 0 is minus infinity, and that of a negative number NaN.
    #[word(
        "LOG",
        "( number:number|null -- logarithm:number|null )",
        example("1 LOG  20 LOG 3 >FIXED", r#"[0.0,"2.996"]"#),
        role(Role::Numeric(NumericResult::Float))
    )]
    #[inline]
    pub fn log(number: &Value, dialect: Dialect) -> Result<Value> {
        logarithm(f64::ln, number, dialect)
    }

    /// Gives the logarithm to base 2.
    #[word(
        "LOG2",
        "( number:number|null -- logarithm:number|null )",
        example("1024 LOG2", "[10.0]"),
        role(Role::Numeric(NumericResult::Float))
    )]
    #[inline]
    pub fn log2(number: &Value, dialect: Dialect) -> Result<Value> {
        logarithm(f64::log2, number, dialect)
    }

    /// Gives the logarithm to base 10.
    #[word(
        "LOG10",
        "( number:number|null -- logarithm:number|null )",
        example("1000 LOG10", "[3.0]"),
        role(Role::Numeric(NumericResult::Float))
    )]
    #[inline]
    pub fn log10(number: &Value, dialect: Dialect) -> Result<Value> {
        logarithm(f64::log10, number, dialect)
    }

    /// Raises Euler's number to a power.
    #[word(
        "EXP",
        "( exponent:number|null -- power:number|null )",
        example("0 EXP  5 EXP ROUND", "[1.0,148]"),
        role(Role::Numeric(NumericResult::Float))
    )]
    #[inline]
    pub fn exp(exponent: &Value, dialect: Dialect) -> Result<Value> {
        apply(f64::exp, exponent, dialect)
    }

    /// Gives the sine of an angle in radians.
    #[word(
        "SIN",
        "( angle:number|null -- sine:number|null )",
        example("90 >RADIANS SIN", "[1.0]"),
        role(Role::Numeric(NumericResult::Float))
    )]
    #[inline]
    pub fn sin(angle: &Value, dialect: Dialect) -> Result<Value> {
        apply(f64::sin, angle, dialect)
    }

    /// Gives the cosine of an angle in radians.
    #[word(
        "COS",
        "( angle:number|null -- cosine:number|null )",
        example("180 >RADIANS COS", "[-1.0]"),
        role(Role::Numeric(NumericResult::Float))
    )]
    #[inline]
    pub fn cos(angle: &Value, dialect: Dialect) -> Result<Value> {
        apply(f64::cos, angle, dialect)
    }

    /// Gives the tangent of an angle in radians.
    #[word(
        "TAN",
        "( angle:number|null -- tangent:number|null )",
        example("45 >RADIANS TAN ROUND", "[1]"),
        role(Role::Numeric(NumericResult::Float))
    )]
    #[inline]
    pub fn tan(angle: &Value, dialect: Dialect) -> Result<Value> {
        apply(f64::tan, angle, dialect)
    }

    /// Gives the angle from -π/2 to π/2 that has a sine, or NaN if none has.
    #[word(
        "ASIN",
        "( sine:number|null -- angle:number|null )",
        example("1 ASIN >DEGREES", "[90.0]"),
        role(Role::Numeric(NumericResult::Float))
    )]
    #[inline]
    pub fn asin(sine: &Value, dialect: Dialect) -> Result<Value> {
        apply(f64::asin, sine, dialect)
    }

    /// Gives the angle from 0 to π that has a cosine, or NaN if none has.
    #[word(
        "ACOS",
        "( cosine:number|null -- angle:number|null )",
        example("-1 ACOS >DEGREES", "[180.0]"),
        role(Role::Numeric(NumericResult::Float))
    )]
    #[inline]
    pub fn acos(cosine: &Value, dialect: Dialect) -> Result<Value> {
        apply(f64::acos, cosine, dialect)
    }

    /// Gives the angle from -π/2 to π/2 that has a tangent.
    #[word(
        "ATAN",
        "( tangent:number|null -- angle:number|null )",
        example("1 ATAN >DEGREES", "[45.0]"),
        role(Role::Numeric(NumericResult::Float))
    )]
    #[inline]
    pub fn atan(tangent: &Value, dialect: Dialect) -> Result<Value> {
        apply(f64::atan, tangent, dialect)
    }

    /// Gives the angle from -π to π between the x axis and a point.
    #[word(
        "ATAN2",
        "( y:number|null x:number|null -- angle:number|null )",
        example("1 -1 ATAN2 >DEGREES", "[135.0]"),
        role(Role::Numeric(NumericResult::Float))
    )]
    #[inline]
    pub fn atan2(y: &Value, x: &Value, dialect: Dialect) -> Result<Value> {
        let point = float_or_null(y)?.zip(float_or_null(x)?);
        Ok(result(point.map(|(y, x)| y.atan2(x)), dialect))
    }

    /// Converts degrees to radians.
    #[word(
        ">RADIANS",
        "( degrees:number|null -- radians:number|null )",
        example("180 >RADIANS", "[3.141592653589793]"),
        role(Role::Numeric(NumericResult::Float))
    )]
    #[inline]
    pub fn to_radians(degrees: &Value, dialect: Dialect) -> Result<Value> {
        apply(f64::to_radians, degrees, dialect)
    }

    /// Converts radians to degrees.
    #[word(
        ">DEGREES",
        "( radians:number|null -- degrees:number|null )",
        example("1 >DEGREES ROUND", "[57]"),
        role(Role::Numeric(NumericResult::Float))
    )]
    #[inline]
    pub fn to_degrees(radians: &Value, dialect: Dialect) -> Result<Value> {
        apply(f64::to_degrees, radians, dialect)
    }
);
