//! Comparing, truth and types.

use std::cmp::Ordering;

use forthic_guest::words;
use forthic_runtime::Result;

use crate::machine::Machine;
use crate::value::{Array, Text, Value};

words!(
    /// Compares as JavaScript's `==` does, so an array equals no other.
    #[word("=", "( a b -- boolean )", r#"4 $ "4" = [] [] ="#, "[true, false]")]
    pub fn equals(a: Value, b: Value) -> Result<bool> {
        a.equals(&b)
    }

    /// Gives the opposite of `=`.
    #[word("!=", "( a b -- boolean )", "null undefined !=", "[false]")]
    pub fn differs(a: Value, b: Value) -> Result<bool> {
        Ok(!a.equals(&b)?)
    }

    /// Tells whether the first is less. Two strings compare by their characters.
    #[word("<", "( a b -- boolean )", "4 5n <", "[true]")]
    #[word("$<", "( a b -- boolean )", r#"$ "10" $ "9" $<"#, "[true]")]
    pub fn is_less(a: Value, b: Value) -> Result<bool> {
        Ok(a.order(&b)? == Some(Ordering::Less))
    }

    /// Tells whether the first is greater. Two strings compare by their characters.
    #[word(">", "( a b -- boolean )", "4 5 >", "[false]")]
    #[word("$>", "( a b -- boolean )", r#"$ "b" $ "ab" $>"#, "[true]")]
    pub fn is_greater(a: Value, b: Value) -> Result<bool> {
        Ok(a.order(&b)? == Some(Ordering::Greater))
    }

    /// Tells whether the first is less or equal.
    #[word("<=", "( a b -- boolean )", "4 4 <=", "[true]")]
    pub fn is_at_most(a: Value, b: Value) -> Result<bool> {
        Ok(a.order(&b)?.is_some_and(Ordering::is_le))
    }

    /// Tells whether the first is greater or equal.
    #[word(">=", "( a b -- boolean )", "4 5 >=", "[false]")]
    pub fn is_at_least(a: Value, b: Value) -> Result<bool> {
        Ok(a.order(&b)?.is_some_and(Ordering::is_ge))
    }

    /// Keeps the lesser.
    #[word("min", "( a b -- c )", "4 5 min", "[4]")]
    pub fn min(a: Value, b: Value) -> Result<Value> {
        Ok(if a.order(&b)? == Some(Ordering::Greater) { b } else { a })
    }

    /// Keeps the greater.
    #[word("max", "( a b -- c )", "4 5 max", "[5]")]
    pub fn max(a: Value, b: Value) -> Result<Value> {
        Ok(if a.order(&b)? == Some(Ordering::Less) { b } else { a })
    }

    /// Brings a value within bounds.
    #[word("clamp", "( low high a -- b )", "1 4 7 clamp", "[4]")]
    pub fn clamp(low: Value, high: Value, a: Value) -> Result<Value> {
        max(min(a, high)?, low)
    }

    /// Tells whether a value is at least the low bound, and below the high one.
    #[word("within", "( low high a -- boolean )", "1 4 1 within 1 4 4 within", "[true, false]")]
    pub fn is_within(low: Value, high: Value, a: Value) -> Result<bool> {
        Ok(is_at_most(low, a.clone())? && is_less(a, high)?)
    }

    /// Tells whether a value counts as false.
    #[word("not", "( a -- boolean )", r#"$ "" not [] not"#, "[true, false]")]
    pub fn not(a: bool) -> bool {
        !a
    }

    /// Tells whether both count as true.
    #[word("and", "( a b -- boolean )", "4 0 and", "[false]")]
    pub fn and(a: bool, b: bool) -> bool {
        a && b
    }

    /// Tells whether either counts as true.
    #[word("or", "( a b -- boolean )", "4 0 or", "[true]")]
    pub fn or(a: bool, b: bool) -> bool {
        a || b
    }

    /// Tells whether just one counts as true.
    #[word("xor", "( a b -- boolean )", "4 5 xor", "[false]")]
    pub fn xor(a: bool, b: bool) -> bool {
        a != b
    }

    /// Gives the opposite of `and`.
    #[word("nand", "( a b -- boolean )", "4 0 nand", "[true]")]
    pub fn nand(a: bool, b: bool) -> bool {
        !(a && b)
    }

    /// Names a type as JavaScript's `typeof` does, apart from `array`.
    #[word("type", "( a -- string )", "4n type null type", r#"["bigint", "object"]"#)]
    pub fn type_of(value: Value) -> &'static str {
        value.type_name()
    }

    /// Tells whether a value has a type.
    #[word("isa?", "( a type -- boolean )", r#"[] $ "array" isa?"#, "[true]")]
    pub fn has_type(value: Value, name: Text) -> bool {
        name == value.type_name().into()
    }

    /// Tells whether a value has one of several types.
    #[word(
        "isoneof",
        "( a types -- boolean )",
        r#"4 ' [ $ "string" $ "number" ] isoneof"#,
        "[true]"
    )]
    #[word("isoneof?", "( a types -- boolean )", "4 [] isoneof?", "[false]")]
    pub fn has_any_type(value: Value, names: Array) -> bool {
        names
            .items()
            .iter()
            .any(|name| matches!(name, Value::String(name) if *name == value.type_name().into()))
    }
);
