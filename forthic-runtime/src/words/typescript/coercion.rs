//! How JavaScript makes a number or a string of another value.

use crate::value::number::{Double, Numeric};
use crate::words::common::lenient::float_of;
use crate::{Dialect, Error, Result, Text, Value};

pub(super) const DIALECT: Dialect = Dialect::TypeScript;

pub(super) fn number(float: f64) -> Value {
    Double::of(float).to_value()
}

/// The longest start of `text` that spells a decimal number.
fn leading_number(text: &str) -> &str {
    let digits = |from: usize| from + text[from..].bytes().take_while(u8::is_ascii_digit).count();
    let signed = |from: usize| from + usize::from(text[from..].starts_with(['+', '-']));
    if text[signed(0)..].starts_with("Infinity") {
        return &text[..signed(0) + "Infinity".len()];
    }
    let mut end = digits(signed(0));
    if text[end..].starts_with('.') {
        end = digits(end + 1);
    }
    if text[end..].starts_with(['e', 'E']) && digits(signed(end + 1)) > signed(end + 1) {
        end = digits(signed(end + 1));
    }
    &text[..end]
}

/// What `parseFloat` gives.
pub(super) fn parsed(value: &Value) -> Result<f64> {
    match value {
        Value::Int(_) | Value::Float(_) | Value::Big(_) => to_number(value),
        other => {
            Ok(leading_number(DIALECT.text_of(other)?.trim_start()).parse().unwrap_or(f64::NAN))
        }
    }
}

/// What `Number` gives.
pub(super) fn to_number(value: &Value) -> Result<f64> {
    match value {
        Value::Date(_) | Value::Time(_) | Value::DateTime(_) => {
            Err(Error::expected("a number", value))
        }
        _ if let Some(float) = float_of(value) => Ok(float),
        other => Ok(match DIALECT.text_of(other)?.trim() {
            "" => 0.0,
            text if leading_number(text) == text => text.parse().unwrap_or(f64::NAN),
            _ => f64::NAN,
        }),
    }
}

/// A string, or the empty one for any false value.
pub(super) fn text_or_blank(value: &Value) -> Result<Text> {
    match value {
        Value::Text(text) => Ok(text.clone()),
        other if DIALECT.is_true(other) => Err(Error::expected("a string", other)),
        _ => Ok(Text::default()),
    }
}
