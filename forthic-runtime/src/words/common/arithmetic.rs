//! The two kinds of arithmetic: exact, and in doubles.

use num_integer::Integer;

use crate::machine::builtin::Arithmetic;
use crate::value::number::{Double, Number, Numeric, SafeInt};
use crate::{Dialect, Error, Result, Value};

/// A number, or `None` for NULL.
#[inline]
pub(crate) fn number_or_null(value: &Value) -> Result<Option<Number>> {
    match Number::of(value) {
        None if !value.is_null() => Err(Error::expected("a number", value)),
        number => Ok(number),
    }
}

#[inline(always)]
pub(crate) fn fitting(result: Option<Number>) -> Result<Value> {
    result.map(Value::from).ok_or_else(Error::overflow)
}

/// Only the case of two integers is small enough to inline at every call.
#[inline(always)]
pub(crate) fn integers_or(
    operator: Arithmetic,
    a: &Value,
    b: &Value,
    any: impl FnOnce(&Value, &Value) -> Result<Value>,
) -> Result<Value> {
    match (a, b) {
        (Value::Int(a), Value::Int(b)) if let Some(result) = operator.apply(*a, *b) => {
            Ok(Value::Int(result))
        }
        _ => any(a, b),
    }
}

/// The exact result, if both are integers and one is big. It is not asked to divide.
pub(crate) fn on_big(
    operator: Arithmetic,
    a: &Value,
    b: &Value,
    dialect: Dialect,
) -> Option<Result<Value>> {
    let (a, b) = a.big_pair(b)?;
    Some(Value::big(match operator {
        Arithmetic::Add => a + b,
        Arithmetic::Subtract => a - b,
        Arithmetic::Multiply => a * b,
        Arithmetic::Modulo if b.bits() > 0 => {
            if dialect.rules().remainder_follows_dividend {
                a % b
            } else {
                a.mod_floor(&b)
            }
        }
        Arithmetic::Modulo | Arithmetic::Divide => return None,
    }))
}

/// Works in floats, and makes an integer of a whole result up to 2⁵³.
#[inline(always)]
pub(crate) fn in_doubles(
    operator: Arithmetic,
    a: &Value,
    b: &Value,
    dialect: Dialect,
) -> Result<Value> {
    match SafeInt::exactly(a).zip(SafeInt::exactly(b)).and_then(|(a, b)| operator.apply(a, b)) {
        Some(result) => Ok(result.to_value()),
        None => any_in_doubles(operator, a, b, dialect),
    }
}

fn any_in_doubles(operator: Arithmetic, a: &Value, b: &Value, dialect: Dialect) -> Result<Value> {
    if let Some(exact) = on_big(operator, a, b, dialect) {
        return exact;
    }
    let number = |operand: &Value| match (operator, operand) {
        (Arithmetic::Add | Arithmetic::Multiply, Value::Array(_)) => {
            Err(Error::expected("a number", operand))
        }
        (Arithmetic::Add, _) => Ok(Number::of(operand).or(Some(Number::Int(0)))),
        _ => Ok(Number::of(operand)),
    };
    let result = number(a)?.zip(number(b)?).and_then(|(a, b)| operator.apply(Double(a), Double(b)));
    Ok(result.map(Double::to_value).into())
}

/// The sum or the product of two numbers, in the dialect's kind of arithmetic.
#[inline(always)]
pub(super) fn accumulate(
    operator: Arithmetic,
    a: &Value,
    b: &Value,
    dialect: Dialect,
) -> Result<Value> {
    if dialect.rules().computes_in_doubles {
        return in_doubles(operator, a, b, dialect);
    }
    integers_or(operator, a, b, |a, b| {
        on_big(operator, a, b, dialect).unwrap_or_else(|| {
            fitting(Number::of(a).zip(Number::of(b)).and_then(|(a, b)| operator.apply(a, b)))
        })
    })
}
