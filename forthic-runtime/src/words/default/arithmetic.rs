//! The five operators. TRUE counts as 1 and FALSE as 0, and an integer that overflows is an error.

use crate::machine::builtin::{Arithmetic, Role};
use crate::value::number::{Number, Numeric, float_divide};
use crate::words::common::arithmetic::{fitting, integers_or, number_or_null, on_big};
use crate::words::common::strings::repeat_text;
use crate::{Dialect, Error, ErrorKind, Result, Value, limits};

/// The result of `operation` on two numbers, or NULL if either is NULL.
#[inline(always)]
fn on_numbers(
    a: &Value,
    b: &Value,
    operation: impl FnOnce(Number, Number) -> Result<Value>,
) -> Result<Value> {
    number_or_null(a)?.zip(number_or_null(b)?).map_or(Ok(Value::Null), |(a, b)| operation(a, b))
}

/// Like [`integers_or`], and for two floats too.
#[inline(always)]
fn numbers_or(
    operator: Arithmetic,
    a: &Value,
    b: &Value,
    any: fn(&Value, &Value) -> Result<Value>,
) -> Result<Value> {
    integers_or(
        operator,
        a,
        b,
        #[inline(always)]
        |a, b| match (a, b) {
            (&Value::Float(a), &Value::Float(b))
                if let Some(result) = operator.apply(Number::Float(a), Number::Float(b)) =>
            {
                Ok(result.into())
            }
            _ => any(a, b),
        },
    )
}

fn add_any(a: &Value, b: &Value) -> Result<Value> {
    if let Some(exact) = on_big(Arithmetic::Add, a, b, Dialect::Default) {
        return exact;
    }
    if let (Value::Text(a), Value::Text(b)) = (a, b) {
        limits::bytes(a.len() + b.len())?;
        return Ok(a.followed_by(b).into());
    }
    // A NULL must not turn a big integer into a float.
    if let (big @ Value::Big(_), Value::Null) | (Value::Null, big @ Value::Big(_)) = (a, b) {
        return Ok(big.clone());
    }
    let addend = |value| number_or_null(value).map(|number| number.unwrap_or(Number::Int(0)));
    fitting(addend(a)?.plus(addend(b)?))
}

fn subtract_any(a: &Value, b: &Value) -> Result<Value> {
    if let Some(exact) = on_big(Arithmetic::Subtract, a, b, Dialect::Default) {
        return exact;
    }
    match (a, b) {
        (Value::Date(a), Value::Date(b)) => Ok(Value::Float((*a - *b).num_days() as f64)),
        (Value::DateTime(a), Value::DateTime(b)) => Ok(Value::Float(a.days_since(b))),
        (Value::Date(_) | Value::DateTime(_), Value::Null)
        | (Value::Null, Value::Date(_) | Value::DateTime(_)) => Ok(Value::Null),
        _ => on_numbers(a, b, |a, b| fitting(a.minus(b))),
    }
}

fn multiply_any(a: &Value, b: &Value) -> Result<Value> {
    if let Some(exact) = on_big(Arithmetic::Multiply, a, b, Dialect::Default) {
        return exact;
    }
    match (a, b) {
        (Value::Text(text), times) | (times, Value::Text(text)) => repeat_text(text, times),
        _ => on_numbers(a, b, |a, b| fitting(a.times(b))),
    }
}

fn multiply_any_briefly(a: &Value, b: &Value) -> Result<Value> {
    const MOST_BYTES: i64 = 4096;
    if let (Value::Text(text), Value::Int(times)) | (Value::Int(times), Value::Text(text)) = (a, b)
        && times.saturating_mul(text.len() as i64) > MOST_BYTES
    {
        return Err(Error::gave_up());
    }
    multiply_any(a, b)
}

fn modulo_any(a: &Value, b: &Value) -> Result<Value> {
    if let Some(exact) = on_big(Arithmetic::Modulo, a, b, Dialect::Default) {
        return exact;
    }
    let by_zero = || Error::of_word(ErrorKind::Invalid, "cannot divide by zero");
    on_numbers(a, b, |a, b| a.modulo(b).map(Value::from).ok_or_else(by_zero))
}

words!(
    /// Adds two numbers, counting NULL as 0, or joins two strings.
    #[word(
        "+",
        "( a:number|bool|string|null b:number|bool|string|null -- sum:number|string )",
        example("2 3 +  0.5 1 +", "[5,1.5]"),
        or_on_array(&add_all::WORD),
        role(Role::Arithmetic(Arithmetic::Add))
    )]
    #[inline(always)]
    pub fn add(a: &Value, b: &Value) -> Result<Value> {
        numbers_or(Arithmetic::Add, a, b, add_any)
    }

    /// Adds up an array of numbers, counting NULL as 0.
    #[word(
        "+",
        "( numbers:array -- sum:number )",
        example("[1 2 3] +", "[6]"),
        array_form(),
        role(Role::Sum(None))
    )]
    pub fn add_all(numbers: &Value) -> Result<Value> {
        numbers.expect_items()?.iter().try_fold(Value::Int(0), |sum, number| add(&sum, number))
    }

    /// Subtracts the top number from the one below, or gives the days between two dates or two
    /// datetimes as a float.
    /// NULL gives NULL.
    #[word(
        "-",
        "( a:number|bool|date|datetime|null b:number|bool|date|datetime|null -- difference:number|null )",
        example("10 4 -", "[6]"),
        role(Role::Arithmetic(Arithmetic::Subtract))
    )]
    #[inline(always)]
    pub fn subtract(a: &Value, b: &Value) -> Result<Value> {
        numbers_or(Arithmetic::Subtract, a, b, subtract_any)
    }

    /// Multiplies two numbers, or repeats a string. NULL gives NULL.
    #[word(
        "*",
        "( a:number|bool|string|null b:number|bool|string|null -- product:number|string|null )",
        example("6 7 *  '-' 3 *", r#"[42,"---"]"#),
        or_on_array(&multiply_all::WORD),
        role(Role::Arithmetic(Arithmetic::Multiply))
    )]
    #[inline(always)]
    pub fn multiply(a: &Value, b: &Value) -> Result<Value> {
        numbers_or(Arithmetic::Multiply, a, b, multiply_any)
    }

    /// `*` in a fused loop, which gives up rather than make a long string for nothing.
    #[word(
        "*",
        "( a:number|bool|string|null b:number|bool|string|null -- product:number|string|null )",
        role(Role::Arithmetic(Arithmetic::Multiply)),
        internal()
    )]
    #[inline(always)]
    pub fn multiply_briefly(a: &Value, b: &Value) -> Result<Value> {
        numbers_or(Arithmetic::Multiply, a, b, multiply_any_briefly)
    }

    /// Multiplies an array of numbers. A NULL among them gives NULL.
    #[word(
        "*",
        "( numbers:array -- product:number|string|null )",
        example("[2 5 7] *", "[70]"),
        array_form()
    )]
    pub fn multiply_all(numbers: &Value) -> Result<Value> {
        numbers
            .expect_items()?
            .iter()
            .try_fold(Value::Int(1), |product, number| multiply(&product, number))
    }

    /// Divides, and always gives a float. NULL or a divisor of zero gives NULL.
    #[word(
        "/",
        "( a:number|bool|null b:number|bool|null -- quotient:float|null )",
        example("9 2 /  1 0 /", "[4.5,null]"),
        role(Role::Arithmetic(Arithmetic::Divide))
    )]
    #[inline]
    pub fn divide(a: &Value, b: &Value) -> Result<Value> {
        on_numbers(a, b, |a, b| Ok(float_divide(a.to_float(), b.to_float()).into()))
    }

    /// Gives the remainder, which has the sign of the divisor. NULL gives NULL.
    #[word(
        "MOD",
        "( a:number|bool|null b:number|bool|null -- remainder:number|null )",
        example("17 5 MOD  -1 5 MOD", "[2,4]"),
        role(Role::Arithmetic(Arithmetic::Modulo))
    )]
    #[inline(always)]
    pub fn modulo(a: &Value, b: &Value) -> Result<Value> {
        integers_or(Arithmetic::Modulo, a, b, modulo_any)
    }
);
