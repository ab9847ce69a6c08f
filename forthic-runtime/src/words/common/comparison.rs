//! Words that compare values and combine truths.

use super::lenient::items_of;
use crate::machine::builtin::{Comparison, Logic, Role};
use crate::{Dialect, Error, Result, Value};

fn each_truth(values: &Value, dialect: Dialect) -> Result<impl Iterator<Item = bool>> {
    let values = values.as_array().ok_or_else(|| Error::expected("an array", values))?;
    Ok(values.iter().map(move |value| dialect.is_true(value)))
}

words!(
    /// Tells whether two values are equal. Numbers compare by value, and records in any order.
    #[word(
        "==",
        "( a b -- equal:bool )",
        example("2 2.0 ==", "[true]"),
        role(Role::Comparison(Comparison::Equal)),
        flow("if b:array|record then a -> whole; if a:array|record then b -> whole")
    )]
    #[inline(always)]
    pub fn equal(a: &Value, b: &Value, dialect: Dialect) -> Result<bool> {
        let short =
            |value: &Value| if let Value::Text(text) = value { text.inline_bits() } else { None };
        match (a, b) {
            _ if let Some(a) = short(a)
                && let Some(b) = short(b) =>
            {
                Ok(a == b)
            }
            (Value::Int(a), Value::Int(b)) => Ok(a == b),
            (_, Value::Null) => Ok(a.is_null()),
            _ => a.equals_within(b, dialect, 0),
        }
    }

    /// Tells whether two values differ.
    #[word(
        "!=",
        "( a b -- different:bool )",
        example("2 '2' !=", "[true]"),
        role(Role::Comparison(Comparison::NotEqual)),
        flow("if b:array|record then a -> whole; if a:array|record then b -> whole")
    )]
    #[inline]
    pub fn not_equal(a: &Value, b: &Value, dialect: Dialect) -> Result<bool> {
        Ok(!equal(a, b, dialect)?)
    }

    /// Tells whether a value is false.
    #[word(
        "NOT",
        "( value -- opposite:bool )",
        example("0 NOT", "[true]"),
        role(Role::Logic(Logic::Not)),
        flow("value -> truth")
    )]
    #[inline]
    pub fn not(value: &Value, dialect: Dialect) -> Result<bool> {
        Ok(!dialect.is_true(value))
    }

    /// Tells whether a value is true.
    #[word(
        ">BOOL",
        "( value -- truth:bool )",
        example("'no' >BOOL  '' >BOOL", "[true,false]"),
        flow("value -> truth")
    )]
    #[inline]
    pub fn to_bool(value: &Value, dialect: Dialect) -> Result<bool> {
        Ok(dialect.is_true(value))
    }

    /// Tells whether exactly one of two values is true.
    #[word("XOR", "( a b -- one:bool )", example("TRUE 1 XOR", "[false]"), flow("a, b -> truth"))]
    #[inline]
    pub fn xor(a: &Value, b: &Value, dialect: Dialect) -> Result<bool> {
        Ok(dialect.is_true(a) != dialect.is_true(b))
    }

    /// Tells whether either value is false.
    #[word(
        "NAND",
        "( a b -- not_both:bool )",
        example("TRUE 0 NAND", "[true]"),
        flow("a, b -> truth")
    )]
    #[inline]
    pub fn nand(a: &Value, b: &Value, dialect: Dialect) -> Result<bool> {
        Ok(!(dialect.is_true(a) && dialect.is_true(b)))
    }

    /// Tells whether some item of an array is true.
    #[word(
        "ANY?",
        "( values:array -- some:bool )",
        example("[0 NULL 'a'] ANY?", "[true]"),
        flow("values[] -> truth")
    )]
    pub fn any_true(values: &Value, dialect: Dialect) -> Result<bool> {
        Ok(each_truth(values, dialect)?.any(|truth| truth))
    }

    /// Tells whether every item of an array is true.
    #[word(
        "ALL?",
        "( values:array -- every:bool )",
        example("[1 NULL] ALL?", "[false]"),
        flow("values[] -> truth")
    )]
    pub fn all_true(values: &Value, dialect: Dialect) -> Result<bool> {
        Ok(each_truth(values, dialect)?.all(|truth| truth))
    }

    /// Tells whether an array holds a value.
    #[word(
        "CONTAINS?",
        "( items item -- found:bool )",
        example("[7 8] 8 CONTAINS?", "[true]"),
        flow("items[item]; if item:array|record then items -> whole")
    )]
    #[inline]
    pub fn contains(items: &Value, item: &Value, dialect: Dialect) -> Result<bool> {
        Ok(items_of(items).iter().any(|own| dialect.equal(own, item)))
    }
);
