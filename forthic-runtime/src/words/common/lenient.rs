//! Reads arguments for the words that accept any value.

use crate::value::number::{Number, Numeric};
use crate::{Array, Value};

/// A number without its fraction.
#[inline]
pub(crate) fn whole(value: &Value) -> Option<i64> {
    match *value {
        Value::Int(int) => Some(int),
        Value::Float(float) => Some(float as i64),
        Value::Big(_) => whole(&Number::of(value)?.into()),
        _ => None,
    }
}

/// A number that has no fraction. One beyond 64 bits is past the end of every array.
#[inline]
pub(super) fn exact_index(value: &Value) -> Option<i64> {
    whole(value).filter(|_| !matches!(value, Value::Float(float) if float.fract() != 0.0))
}

/// An index that is not negative, as a number or as its text.
pub(super) fn spelled_index(value: &Value) -> Option<usize> {
    usize::try_from(exact_index(value).or_else(|| value.as_str()?.parse().ok())?).ok()
}

/// A number, with TRUE as 1 and FALSE as 0.
#[inline]
pub(crate) fn float_of(value: &Value) -> Option<f64> {
    Number::of(value).map(Number::to_float)
}

/// The items of an array. Any other value has none.
#[inline]
pub(crate) fn items_of(value: &Value) -> &[Value] {
    value.as_array().unwrap_or_default()
}

/// The items of an array or the values of a record. Any other value has none.
#[inline]
pub(crate) fn values_of(value: &Value) -> &[Value] {
    value.as_values().unwrap_or_default()
}

/// `value`, with an empty array in place of NULL.
pub(crate) fn or_empty(value: &Value) -> Value {
    if value.is_null() { Array::new().into() } else { value.clone() }
}
