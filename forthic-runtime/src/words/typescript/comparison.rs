//! Words that order values as JavaScript does, and logic that gives one of its operands.

use std::cmp::Ordering;

use super::coercion::{DIALECT, to_number};
use crate::machine::builtin::{Comparison, Role};
use crate::{Error, Result, Value};

/// Two strings go by their UTF-16 units, and any other pair as numbers.
#[inline]
pub(super) fn order(a: &Value, b: &Value) -> Result<Option<Ordering>> {
    match (a, b) {
        (Value::Int(a), Value::Int(b)) => Ok(Some(a.cmp(b))),
        _ => order_of_others(a, b),
    }
}

fn order_of_others(a: &Value, b: &Value) -> Result<Option<Ordering>> {
    let is_textual = |value: &Value| value.as_str().is_some() || value.nests();
    if is_textual(a) && is_textual(b) {
        let (a, b) = (DIALECT.text_of(a)?, DIALECT.text_of(b)?);
        return Ok(Some(if a.is_ascii() || b.is_ascii() {
            a.cmp(&b)
        } else {
            a.encode_utf16().cmp(b.encode_utf16())
        }));
    }
    Ok(to_number(a)?.partial_cmp(&to_number(b)?))
}

fn expect_plain(a: &Value, b: &Value) -> Result<()> {
    [a, b]
        .into_iter()
        .find(|operand| operand.is_array())
        .map_or(Ok(()), |array| Err(Error::expected("a value that is no array", array)))
}

words!(
    /// Tells whether `a` comes before `b`. Unless both are strings, they count as numbers, and NULL as 0.
    #[word(
        "<",
        "( a b -- holds:bool )",
        example("NULL '2' <", "[true]"),
        role(Role::Comparison(Comparison::Less))
    )]
    #[inline]
    pub fn less(a: &Value, b: &Value) -> Result<bool> {
        Ok(order(a, b)?.is_some_and(Ordering::is_lt))
    }

    /// Tells whether `a` comes before `b` or equals it.
    #[word(
        "<=",
        "( a b -- holds:bool )",
        example("NULL '2' <=", "[true]"),
        role(Role::Comparison(Comparison::LessOrEqual))
    )]
    #[inline]
    pub fn less_or_equal(a: &Value, b: &Value) -> Result<bool> {
        Ok(order(a, b)?.is_some_and(Ordering::is_le))
    }

    /// Tells whether `a` comes after `b`.
    #[word(
        ">",
        "( a b -- holds:bool )",
        example("NULL '2' >", "[false]"),
        role(Role::Comparison(Comparison::Greater))
    )]
    #[inline]
    pub fn greater(a: &Value, b: &Value) -> Result<bool> {
        Ok(order(a, b)?.is_some_and(Ordering::is_gt))
    }

    /// Tells whether `a` comes after `b` or equals it.
    #[word(
        ">=",
        "( a b -- holds:bool )",
        example("NULL '2' >=", "[false]"),
        role(Role::Comparison(Comparison::GreaterOrEqual))
    )]
    #[inline]
    pub fn greater_or_equal(a: &Value, b: &Value) -> Result<bool> {
        Ok(order(a, b)?.is_some_and(Ordering::is_ge))
    }

    /// Gives `a` if that is false, and else `b`. For an array, use `ALL?`.
    #[word(
        "AND",
        "( a:plain b:plain -- deciding:plain )",
        example("1 'b' AND", r#"["b"]"#),
        flow("a, b -> deciding; a -> truth")
    )]
    #[inline]
    pub fn and(a: Value, b: Value) -> Result<Value> {
        expect_plain(&a, &b).map(|()| if DIALECT.is_true(&a) { b } else { a })
    }

    /// Gives `a` if that is true, and else `b`. For an array, use `ANY?`.
    #[word(
        "OR",
        "( a:plain b:plain -- deciding:plain )",
        example("NULL 3 OR", "[3]"),
        flow("a, b -> deciding; a -> truth")
    )]
    #[inline]
    pub fn or(a: Value, b: Value) -> Result<Value> {
        expect_plain(&a, &b).map(|()| if DIALECT.is_true(&a) { a } else { b })
    }

    /// Tells whether just one value is true. If neither is, it gives `b`.
    #[word("XOR", "( a b -- one )", example("1 0 XOR  NULL 0 XOR", "[true,0]"))]
    pub fn xor(a: &Value, b: &Value) -> Result<Value> {
        Ok(match [a, b].map(|operand| DIALECT.is_true(operand)) {
            [false, false] => b.clone(),
            [a, b] => (a != b).into(),
        })
    }
);
