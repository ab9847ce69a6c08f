//! Words that compare values and combine truths.

use std::cmp::Ordering;

use crate::machine::builtin::{Comparison, Role};
use crate::value::number::{Double, Numeric};
use crate::words::common;
use crate::words::common::lenient::items_of;
use crate::words::common::sets::among;
use crate::{Dialect, Error, Result, Value};

/// Only two numbers or two strings have an order.
#[inline(always)]
fn order(a: &Value, b: &Value) -> Option<Ordering> {
    match (a, b) {
        (Value::Text(a), Value::Text(b)) => Some(a.cmp(b)),
        (Value::Big(_), _) | (_, Value::Big(_)) => a.compare(b).ok()?,
        _ => Double::exactly(a)?.partial_cmp(&Double::exactly(b)?),
    }
}

#[inline(always)]
fn truths(a: &Value, b: &Value) -> Result<[bool; 2]> {
    match [a, b].into_iter().find(|operand| operand.is_array()) {
        Some(array) => Err(Error::expected("a value that is no array", array)),
        None => Ok([a, b].map(|operand| Dialect::Modern.is_true(operand))),
    }
}

words!(
    shared: [
        common::equal::WORD,
        common::not_equal::WORD,
        common::not::WORD,
        common::to_bool::WORD,
    ];

    /// Tells whether `a` comes before `b`. Only two numbers or two strings have an order.
    #[word(
        "<",
        "( a b -- holds:bool )",
        example("1 2 <  1 'a' <", "[true,false]"),
        role(Role::Comparison(Comparison::Less))
    )]
    #[inline]
    pub fn less(a: &Value, b: &Value) -> Result<bool> {
        Ok(order(a, b) == Some(Ordering::Less))
    }

    /// Tells whether `a` comes before `b` or equals it.
    #[word(
        "<=",
        "( a b -- holds:bool )",
        example("2 2 <=", "[true]"),
        role(Role::Comparison(Comparison::LessOrEqual))
    )]
    #[inline]
    pub fn less_or_equal(a: &Value, b: &Value) -> Result<bool> {
        Ok(order(a, b).map_or_else(|| Dialect::Modern.equal(a, b), Ordering::is_le))
    }

    /// Tells whether `a` comes after `b`.
    #[word(
        ">",
        "( a b -- holds:bool )",
        example("'b' 'a' >", "[true]"),
        role(Role::Comparison(Comparison::Greater))
    )]
    #[inline]
    pub fn greater(a: &Value, b: &Value) -> Result<bool> {
        Ok(order(a, b) == Some(Ordering::Greater))
    }

    /// Tells whether `a` comes after `b` or equals it.
    #[word(
        ">=",
        "( a b -- holds:bool )",
        example("1 2 >=", "[false]"),
        role(Role::Comparison(Comparison::GreaterOrEqual))
    )]
    #[inline]
    pub fn greater_or_equal(a: &Value, b: &Value) -> Result<bool> {
        Ok(order(a, b).map_or_else(|| Dialect::Modern.equal(a, b), Ordering::is_ge))
    }

    /// Tells whether both values are true. For an array, use `ALL?`.
    #[word(
        "AND",
        "( a:plain b:plain -- both:bool )",
        example("TRUE 0 AND", "[false]"),
        flow("a, b -> truth")
    )]
    #[inline(always)]
    pub fn and(a: &Value, b: &Value) -> Result<bool> {
        truths(a, b).map(|[a, b]| a && b)
    }

    /// Tells whether either value is true. For an array, use `ANY?`.
    #[word(
        "OR",
        "( a:plain b:plain -- either:bool )",
        example("NULL 3 OR", "[true]"),
        flow("a, b -> truth")
    )]
    #[inline(always)]
    pub fn or(a: &Value, b: &Value) -> Result<bool> {
        truths(a, b).map(|[a, b]| a || b)
    }

    shared: [
        common::xor::WORD,
        common::nand::WORD,
        common::any_true::WORD,
        common::all_true::WORD,
        common::contains::WORD,
    ];

    /// Tells whether two arrays share an item.
    #[word("ANY", "( items wanted -- some:bool )", example("[7 8] [8 9] ANY", "[true]"))]
    pub fn has_any(items: &Value, wanted: &Value) -> Result<bool> {
        Ok(items_of(wanted).iter().any(among(items_of(items), Dialect::Modern)))
    }

    /// Tells whether an array holds every item of a second one.
    #[word("ALL", "( items wanted -- every:bool )", example("[7 8] [8 9] ALL", "[false]"))]
    pub fn has_all(items: &Value, wanted: &Value) -> Result<bool> {
        Ok(items.is_array()
            && wanted.is_array()
            && items_of(wanted).iter().all(among(items_of(items), Dialect::Modern)))
    }
);
