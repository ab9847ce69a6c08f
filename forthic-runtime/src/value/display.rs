//! The text of a value.

use std::fmt::{self, Write};

use super::{Value, json};
use crate::Result;

/// Writes the shortest digits that read back as `number`: `2.0`, `0.001`, `1e+16`, `inf`.
fn write_float(out: &mut impl Write, number: f64) -> fmt::Result {
    if number.is_nan() {
        return out.write_str("nan");
    }
    let digits = format!("{number:?}");
    match digits.split_once('e') {
        None => out.write_str(&digits),
        Some((mantissa, exponent)) => match exponent.strip_prefix('-') {
            Some(magnitude) => write!(out, "{mantissa}e-{magnitude:0>2}"),
            None => write!(out, "{mantissa}e+{exponent:0>2}"),
        },
    }
}

impl Value {
    /// Appends the text that `>STR` gives. Only a container that is too deep or too large fails.
    #[doc(hidden)]
    #[inline]
    pub fn write_text(&self, out: &mut String) -> Result<()> {
        match self {
            Self::Text(text) => out.push_str(text),
            Self::Array(_) | Self::Record(_) => json::write(out, self)?,
            other => write!(out, "{other}").expect("a String accepts any text"),
        }
        Ok(())
    }

    /// The value for an error message: its type, and the start of its text.
    #[doc(hidden)]
    pub fn describe(&self) -> String {
        let kind = match self {
            Self::Null => return "NULL".to_owned(),
            Self::Bool(truth) => return truth.to_string().to_uppercase(),
            Self::Int(_) => "the integer",
            Self::Big(_) => "the big integer",
            Self::Float(_) => "the float",
            Self::Text(_) => "the string",
            Self::Array(_) => "the array",
            Self::Record(_) => "the record",
            Self::Date(_) => "the date",
            Self::Time(_) => "the time",
            Self::DateTime(_) => "the datetime",
            Self::Object(opaque) => return format!("an object of type `{}`", opaque.type_name),
            other => return other.type_of().in_words(),
        };
        format!("{kind} {}", self.preview())
    }

    /// The start of the value's text, with strings in quotes.
    #[doc(hidden)]
    pub fn preview(&self) -> String {
        const SHOWN: usize = 40;
        match self {
            Self::Text(_) | Self::Big(_) | Self::Array(_) | Self::Record(_) => {
                json::abridged(self, SHOWN)
            }
            other => other.to_string(),
        }
    }
}

/// The text that `>STR` gives: a string as it is, and a container as JSON.
impl fmt::Display for Value {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Null => out.write_str("null"),
            Self::Bool(truth) => truth.fmt(out),
            Self::Int(number) => number.fmt(out),
            Self::Big(number) => number.fmt(out),
            Self::Float(number) => write_float(out, *number),
            Self::Text(text) => text.fmt(out),
            Self::Array(_) | Self::Record(_) => {
                out.write_str(&json::to_string(self).unwrap_or_else(|_| self.preview()))
            }
            Self::Date(date) => date.fmt(out),
            Self::Time(time) => time.fmt(out),
            Self::DateTime(moment) => moment.fmt(out),
            other => write!(out, "<{}>", other.type_of()),
        }
    }
}
