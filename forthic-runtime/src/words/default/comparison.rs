//! Words that compare values and combine truths.

use std::cmp::Ordering;

use crate::machine::builtin::{Comparison, Logic, Role};
use crate::words::common;
use crate::{Result, Value};

/// Whether the order of `a` and `b` passes `test`, or NULL if either is NULL.
#[inline(always)]
fn ordered(a: &Value, b: &Value, test: fn(Ordering) -> bool) -> Result<Value> {
    if a.is_null() || b.is_null() {
        Ok(Value::Null)
    } else {
        Ok(a.compare(b)?.is_some_and(test).into())
    }
}

words!(
    shared: [common::equal::WORD, common::not_equal::WORD];

    /// Tells whether `a` comes before `b`. Numbers, strings, dates, times and arrays each have an
    /// order. NULL gives NULL.
    #[word(
        "<",
        "( a b -- less:bool|null )",
        example("1 2 <", "[true]"),
        role(Role::Comparison(Comparison::Less))
    )]
    #[inline(always)]
    pub fn less(a: &Value, b: &Value) -> Result<Value> {
        ordered(a, b, Ordering::is_lt)
    }

    /// Tells whether `a` comes before `b` or equals it. NULL gives NULL.
    #[word(
        "<=",
        "( a b -- at_most:bool|null )",
        example("2 2 <=", "[true]"),
        role(Role::Comparison(Comparison::LessOrEqual))
    )]
    #[inline(always)]
    pub fn less_or_equal(a: &Value, b: &Value) -> Result<Value> {
        ordered(a, b, Ordering::is_le)
    }

    /// Tells whether `a` comes after `b`. NULL gives NULL.
    #[word(
        ">",
        "( a b -- greater:bool|null )",
        example("'b' 'a' >", "[true]"),
        role(Role::Comparison(Comparison::Greater))
    )]
    #[inline(always)]
    pub fn greater(a: &Value, b: &Value) -> Result<Value> {
        ordered(a, b, Ordering::is_gt)
    }

    /// Tells whether `a` comes after `b` or equals it. NULL gives NULL.
    #[word(
        ">=",
        "( a b -- at_least:bool|null )",
        example("1 2 >=", "[false]"),
        role(Role::Comparison(Comparison::GreaterOrEqual))
    )]
    #[inline(always)]
    pub fn greater_or_equal(a: &Value, b: &Value) -> Result<Value> {
        ordered(a, b, Ordering::is_ge)
    }

    /// Tells whether both values are true.
    #[word(
        "AND",
        "( a b -- both:bool )",
        example("TRUE 0 AND", "[false]"),
        or_on_array(&and_all::WORD),
        role(Role::Logic(Logic::And)),
        flow("a, b -> truth")
    )]
    #[inline]
    pub fn and(a: &Value, b: &Value) -> Result<bool> {
        Ok(a.is_truthy() && b.is_truthy())
    }

    /// Tells whether every item of an array is true.
    #[word(
        "AND",
        "( values:array -- every:bool )",
        example("[TRUE 1 'x'] AND", "[true]"),
        array_form(),
        flow("values[] -> truth")
    )]
    pub fn and_all(values: &Value) -> Result<bool> {
        Ok(values.expect_items()?.iter().all(Value::is_truthy))
    }

    /// Tells whether either value is true.
    #[word(
        "OR",
        "( a b -- either:bool )",
        example("NULL 3 OR", "[true]"),
        or_on_array(&or_all::WORD),
        role(Role::Logic(Logic::Or)),
        flow("a, b -> truth")
    )]
    #[inline]
    pub fn or(a: &Value, b: &Value) -> Result<bool> {
        Ok(a.is_truthy() || b.is_truthy())
    }

    /// Tells whether some item of an array is true.
    #[word(
        "OR",
        "( values:array -- some:bool )",
        example("[0 '' NULL] OR", "[false]"),
        array_form(),
        flow("values[] -> truth")
    )]
    pub fn or_all(values: &Value) -> Result<bool> {
        Ok(values.expect_items()?.iter().any(Value::is_truthy))
    }

    shared: [common::not::WORD];
);
