//! The words of the modern dialect.
//!
//! Most of them accept any value, and give NULL or pass it through where a default word would fail.

mod arithmetic;
mod arrays;
mod comparison;
mod control;
mod dates;
mod formats;
mod grouping;
mod iteration;
mod numbers;
mod outcomes;
mod paths;
mod positions;
mod printing;
mod records;
mod regexes;
mod sorting;
mod statistics;
mod strings;
mod types;
mod variables;

use crate::number::{Number, Numeric};
use crate::{Array, Value};

families! {
    types: "Stack and types" in "core",
    variables: "Variables and modules" in "core",
    control: "Running code" in "core",
    outcomes: "Outcomes" in "core",
    printing: "Printing" in "core",
    positions: "Sizes and positions" in "array",
    arrays: "Combining arrays" in "array",
    iteration: "Iteration" in "array",
    sorting: "Order" in "array",
    grouping: "Grouping" in "array",
    records: "Records" in "record",
    paths: "Paths" in "record",
    comparison: "Comparison and logic" in "boolean",
    arithmetic: "Arithmetic" in "math",
    numbers: "Numbers" in "math",
    statistics: "Statistics" in "math",
    strings: "Strings" in "string",
    regexes: "Regular expressions" in "string",
    formats: "JSON" in "json",
    dates: "Dates and times" in "datetime",
}

/// A number without its fraction.
#[inline]
fn whole(value: &Value) -> Option<i64> {
    match *value {
        Value::Int(int) => Some(int),
        Value::Float(float) => Some(float as i64),
        Value::Big(_) => whole(&Number::of(value)?.into()),
        _ => None,
    }
}

/// A number that has no fraction. One beyond 64 bits is past the end of every array.
#[inline]
fn exact_index(value: &Value) -> Option<i64> {
    whole(value).filter(|_| !matches!(value, Value::Float(float) if float.fract() != 0.0))
}

/// An index that is not negative, as a number or as its text.
fn spelled_index(value: &Value) -> Option<usize> {
    usize::try_from(exact_index(value).or_else(|| value.as_str()?.parse().ok())?).ok()
}

/// A number, with TRUE as 1 and FALSE as 0.
#[inline]
fn float_of(value: &Value) -> Option<f64> {
    Number::of(value).map(Number::to_float)
}

/// The items of an array. Any other value has none.
#[inline]
fn items_of(value: &Value) -> &[Value] {
    value.as_array().unwrap_or_default()
}

/// The items of an array or the values of a record. Any other value has none.
#[inline]
fn values_of(value: &Value) -> &[Value] {
    value.as_values().unwrap_or_default()
}

/// `value`, with an empty array in place of NULL.
fn or_empty(value: &Value) -> Value {
    if value.is_null() { Array::new().into() } else { value.clone() }
}
