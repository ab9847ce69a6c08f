//! The five operators. They work in floats, and a whole result up to 2⁵³ becomes an integer.

use crate::number::{Double, Number, Numeric, SafeInt};
use crate::word::{Arithmetic, Role};
use crate::words::arithmetic::on_big;
use crate::{Dialect, Error, Result, Value};

/// Only the case of two integers is small enough to inline at every call.
#[inline(always)]
fn operate(operator: Arithmetic, a: &Value, b: &Value) -> Result<Value> {
    match SafeInt::exactly(a).zip(SafeInt::exactly(b)).and_then(|(a, b)| operator.apply(a, b)) {
        Some(result) => Ok(result.to_value()),
        None => operate_on_any(operator, a, b),
    }
}

fn operate_on_any(operator: Arithmetic, a: &Value, b: &Value) -> Result<Value> {
    if let Some(exact) = on_big(operator, a, b, Dialect::Modern) {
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

words!(
    /// Adds two numbers. Any other value counts as 0, but an array is an error: use `SUM`.
    #[word(
        "+",
        "( a:plain b:plain -- sum:number )",
        example("2 3 +  0.5 1.5 +", "[5,2]"),
        role(Role::Arithmetic(Arithmetic::Add))
    )]
    #[inline(always)]
    pub fn add(a: &Value, b: &Value) -> Result<Value> {
        operate(Arithmetic::Add, a, b)
    }

    /// Subtracts the top number from the one below. Any other value gives NULL.
    #[word(
        "-",
        "( a b -- difference:number|null )",
        example("10 4 -", "[6]"),
        role(Role::Arithmetic(Arithmetic::Subtract))
    )]
    #[inline(always)]
    pub fn subtract(a: &Value, b: &Value) -> Result<Value> {
        operate(Arithmetic::Subtract, a, b)
    }

    /// Multiplies two numbers. Any other value gives NULL, but an array is an error: use `PRODUCT`.
    #[word(
        "*",
        "( a:plain b:plain -- product:number|null )",
        example("6 7 *", "[42]"),
        role(Role::Arithmetic(Arithmetic::Multiply))
    )]
    #[inline(always)]
    pub fn multiply(a: &Value, b: &Value) -> Result<Value> {
        operate(Arithmetic::Multiply, a, b)
    }

    /// Divides. A divisor of zero, or a value that is no number, gives NULL.
    #[word(
        "/",
        "( a b -- quotient:number|null )",
        example("9 2 /  8 2 /", "[4.5,4]"),
        role(Role::Arithmetic(Arithmetic::Divide))
    )]
    #[inline(always)]
    pub fn divide(a: &Value, b: &Value) -> Result<Value> {
        operate(Arithmetic::Divide, a, b)
    }

    /// Gives the remainder, which has the sign of the dividend. A divisor of zero gives NaN.
    #[word(
        "MOD",
        "( a b -- remainder:number|null )",
        example("-7 5 MOD", "[-2]"),
        role(Role::Arithmetic(Arithmetic::Modulo))
    )]
    #[inline(always)]
    pub fn modulo(a: &Value, b: &Value) -> Result<Value> {
        operate(Arithmetic::Modulo, a, b)
    }
);
