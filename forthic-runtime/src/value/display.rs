//! The text of a value.

use std::fmt::{self, Write};

use chrono::Datelike;

use super::{Date, Text, Value, json};
use crate::Result;

/// Writes the shortest digits that read back as `number`: `2.0`, `0.001`, `1e+16`, `inf`.
fn write_float(out: &mut impl Write, number: f64) -> fmt::Result {
    if number.is_nan() {
        return out.write_str("nan");
    }
    if (1e-4..1e16).contains(&number.abs()) {
        return write!(out, "{number:?}");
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

/// YYYY-MM-DD, if the year has four digits.
fn date_digits(date: Date) -> Option<[u8; 10]> {
    let year = u32::try_from(date.year()).ok().filter(|&year| year <= 9999)?;
    let pair = |number: u32| [number / 10, number % 10].map(|digit| b'0' + digit as u8);
    let [[y1, y2], [y3, y4], [m1, m2], [d1, d2]] =
        [year / 100, year % 100, date.month(), date.day()].map(pair);
    Some([y1, y2, y3, y4, b'-', m1, m2, b'-', d1, d2])
}

impl Value {
    /// The text that `>STR` gives, of a value that is no container. A short one is not allocated.
    pub(crate) fn scalar_text(&self) -> Text {
        match self {
            Self::Int(number) => itoa::Buffer::new().format(*number).into(),
            Self::Date(date) if let Some(digits) = date_digits(*date) => {
                str::from_utf8(&digits).expect("digits are ASCII").into()
            }
            other => {
                let mut text = Text::default();
                write!(text, "{other}").expect("a Text accepts any text");
                text
            }
        }
    }

    /// Appends the text that `>STR` gives. Only a container that is too deep or too large fails.
    #[doc(hidden)]
    #[inline]
    pub fn write_text(&self, out: &mut String) -> Result<()> {
        match self {
            Self::Text(text) => out.push_str(text),
            other => other.write_other_text(out)?,
        }
        Ok(())
    }

    fn write_other_text(&self, out: &mut String) -> Result<()> {
        match self {
            Self::Int(number) => out.push_str(itoa::Buffer::new().format(*number)),
            Self::Date(_) => out.push_str(&self.scalar_text()),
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
