//! Words for numbers, which take a string for the number that it spells.

use std::cmp::Ordering;

use super::coercion::{DIALECT, number, parsed, to_number};
use super::comparison::order;
use crate::machine::builtin::{Arithmetic, Role};
use crate::value::number::Number;
use crate::words::common::arithmetic::in_doubles;
use crate::words::common::strings::joined;
use crate::{Error, Result, Value};

#[inline(always)]
fn apply(operator: Arithmetic, a: &Value, b: &Value) -> Result<Value> {
    let is_scalar = |value: &Value| value.is_null() || Number::of(value).is_some();
    if is_scalar(a) && is_scalar(b) {
        in_doubles(operator, a, b, DIALECT)
    } else {
        coerced(operator, a, b)
    }
}

fn coerced(operator: Arithmetic, a: &Value, b: &Value) -> Result<Value> {
    let is_sum = operator == Arithmetic::Add;
    let operand = |value: &Value| match value {
        Value::Array(_) if is_sum || operator == Arithmetic::Multiply => {
            Err(Error::expected("a number", value))
        }
        Value::Null => Ok(if is_sum { Value::Int(0) } else { Value::Null }),
        Value::Text(_) if is_sum => Ok(value.clone()),
        Value::Record(_) if is_sum => Err(Error::expected("a number or a string", value)),
        _ if Number::of(value).is_some() => Ok(value.clone()),
        other => to_number(other).map(Value::Float),
    };
    let operands = [operand(a)?, operand(b)?];
    match operands.iter().any(|operand| operand.as_str().is_some()) {
        true => joined(&operands, "", DIALECT),
        false => in_doubles(operator, &operands[0], &operands[1], DIALECT),
    }
}

fn changed(value: &Value, change: fn(f64) -> f64) -> Result<Value> {
    if value.is_null() { Ok(Value::Null) } else { Ok(number(change(to_number(value)?))) }
}

fn extreme(items: &Value, further: Ordering) -> Result<Value> {
    let items = items.as_array().ok_or_else(|| Error::expected("an array", items))?;
    items.iter().filter(|item| !item.is_null()).try_fold(Value::Null, |best, item| {
        Ok(if best.is_null() || order(item, &best)? == Some(further) { item.clone() } else { best })
    })
}

words!(
    /// Adds two numbers, with NULL as 0. If either is a string, it joins their texts.
    #[word(
        "+",
        "( a:plain b:plain -- sum:number|string )",
        example("2 3 +  'a' 1 +", r#"[5,"a1"]"#),
        role(Role::Arithmetic(Arithmetic::Add))
    )]
    #[inline]
    pub fn add(a: &Value, b: &Value) -> Result<Value> {
        apply(Arithmetic::Add, a, b)
    }

    /// Subtracts the top number from the one below. NULL gives NULL, and a string counts as its number.
    #[word(
        "-",
        "( a b -- difference:number|null )",
        example("'10' 4 -", "[6]"),
        role(Role::Arithmetic(Arithmetic::Subtract))
    )]
    #[inline]
    pub fn subtract(a: &Value, b: &Value) -> Result<Value> {
        apply(Arithmetic::Subtract, a, b)
    }

    /// Multiplies two numbers.
    #[word(
        "*",
        "( a:plain b:plain -- product:number|null )",
        example("6 7 *", "[42]"),
        role(Role::Arithmetic(Arithmetic::Multiply))
    )]
    #[inline]
    pub fn multiply(a: &Value, b: &Value) -> Result<Value> {
        apply(Arithmetic::Multiply, a, b)
    }

    /// Divides. A divisor of zero gives NULL.
    #[word(
        "/",
        "( a b -- quotient:number|null )",
        example("9 2 /", "[4.5]"),
        role(Role::Arithmetic(Arithmetic::Divide))
    )]
    #[inline]
    pub fn divide(a: &Value, b: &Value) -> Result<Value> {
        apply(Arithmetic::Divide, a, b)
    }

    /// Gives the remainder, which has the sign of the dividend.
    #[word(
        "MOD",
        "( a b -- remainder:number|null )",
        example("-7 5 MOD", "[-2]"),
        role(Role::Arithmetic(Arithmetic::Modulo))
    )]
    #[inline]
    pub fn modulo(a: &Value, b: &Value) -> Result<Value> {
        apply(Arithmetic::Modulo, a, b)
    }

    /// Gives the nearest integer, and of two that are as near the greater.
    #[word("ROUND", "( number -- result:number|null )", example("2.5 ROUND  -2.5 ROUND", "[3,-2]"))]
    pub fn round(number: &Value) -> Result<Value> {
        changed(number, |float| float.floor() + f64::from(float - float.floor() >= 0.5))
    }

    /// Rounds down.
    #[word("FLOOR", "( number -- result:number|null )", example("'-2.5' FLOOR", "[-3]"))]
    pub fn floor(number: &Value) -> Result<Value> {
        changed(number, f64::floor)
    }

    /// Rounds up.
    #[word("CEIL", "( number -- result:number|null )", example("2.5 CEIL", "[3]"))]
    pub fn ceil(number: &Value) -> Result<Value> {
        changed(number, f64::ceil)
    }

    /// Gives the size of a number.
    #[word("ABS", "( number -- result:number|null )", example("-2 ABS", "[2]"))]
    pub fn abs(number: &Value) -> Result<Value> {
        changed(number, f64::abs)
    }

    /// Gives the square root.
    #[word("SQRT", "( number -- result:number|null )", example("9 SQRT", "[3]"))]
    pub fn sqrt(number: &Value) -> Result<Value> {
        changed(number, f64::sqrt)
    }

    /// Gives the greatest item of an array, or NULL if it has only NULL.
    #[word("MAX", "( items:array -- greatest )", example("[4 NULL 9] MAX", "[9]"))]
    pub fn max(items: &Value) -> Result<Value> {
        extreme(items, Ordering::Greater)
    }

    /// Gives the least item of an array.
    #[word("MIN", "( items:array -- least )", example("['b' 'a'] MIN", r#"["a"]"#))]
    pub fn min(items: &Value) -> Result<Value> {
        extreme(items, Ordering::Less)
    }

    /// Gives the integer that a text starts with, or NaN. A container gives its length.
    #[word(">INT", "( value -- integer:number )", example("'42.5 px' >INT  [7] >INT", "[42,1]"))]
    pub fn to_int(value: &Value) -> Result<Value> {
        value
            .entry_count()
            .map_or_else(|| Ok(number(parsed(value)?.trunc())), |count| Ok(count.into()))
    }

    /// Gives the number that a text starts with, or NaN. NULL gives 0.
    #[word(">FLOAT", "( value -- number:number )", example("'2.5 kg' >FLOAT", "[2.5]"))]
    pub fn to_float(value: &Value) -> Result<Value> {
        Ok(number(if value.is_null() { 0.0 } else { parsed(value)? }))
    }

    /// Writes a number with up to 100 decimals. One that is exactly midway goes away from zero.
    #[word(
        "FORMAT-FIXED",
        "( number:number|null decimals -- text:string|null )",
        example("2.5 0 FORMAT-FIXED  1.005 2 FORMAT-FIXED", r#"["3","1.00"]"#)
    )]
    pub fn format_fixed(number: &Value, decimals: &Value) -> Result<Value> {
        let float = match number {
            Value::Null => return Ok(Value::Null),
            Value::Int(_) | Value::Float(_) | Value::Big(_) => to_number(number)?,
            other => return Err(Error::expected("a number", other)),
        };
        let count = to_number(decimals)?.trunc();
        if count.is_sign_negative() && count != 0.0 || count > 100.0 {
            return Err(Error::expected("0 to 100 decimals", decimals));
        } else if float.is_nan() || float.abs() >= 1e21 {
            return DIALECT.text_of(&Value::Float(float)).map(Value::Text);
        }
        // Only a float with one more binary place than that can be midway, and Rust would go to even.
        let is_midway = (float.abs() * 2_f64.powi(count as i32)).fract() == 0.5;
        let size = if is_midway { float.abs().next_up() } else { float.abs() };
        Ok(format!(
            "{}{size:.places$}",
            if float < 0.0 { "-" } else { "" },
            places = count as usize
        )
        .into())
    }
);
