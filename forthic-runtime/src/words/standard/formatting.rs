//! Text for the columns of a report. A width counts characters.

use std::iter::repeat_n;

use crate::words::common::dates::is_blank;
use crate::{Dialect, Error, Result, Text, Value, limits};

/// The sign that starts `text`, if any, and the rest.
fn split_sign(text: &str) -> (&str, &str) {
    text.split_at(usize::from(text.starts_with(['-', '+'])))
}

/// The text of `value`, with copies of `fill` where `split` cuts it.
fn padded(
    value: &Value,
    width: &Value,
    fill: &Value,
    dialect: Dialect,
    split: fn(&str, char) -> (&str, &str),
) -> Result<Value> {
    let width = usize::try_from(width.expect_int()?).unwrap_or(0);
    let fill: char = fill.expect_str()?.parse().map_err(|_| {
        Error::invalid(format!("takes one character to fill with, not {}", fill.preview()))
    })?;
    let text = if value.is_null() { Text::default() } else { dialect.text_of(value)? };
    let count = width.saturating_sub(text.chars().count());
    let size = limits::bytes(text.len() as u128 + count as u128 * fill.len_utf8() as u128)?;
    let (before, after) = split(&text, fill);
    let mut padded = String::with_capacity(size);
    padded.push_str(before);
    padded.extend(repeat_n(fill, count));
    padded.push_str(after);
    Ok(padded.into())
}

/// The digits of a number or of its text, with no exponent.
fn decimal_text(number: &Value, dialect: Dialect) -> Result<Text> {
    match number {
        Value::Text(text) => Ok(text.trim().into()),
        Value::Int(_) | Value::Big(_) => dialect.text_of(number),
        Value::Float(float) => {
            let text = dialect.text_of(number)?;
            Ok(if text.contains('e') { float.to_string().into() } else { text })
        }
        other => Err(Error::expected("a number or its text", other)),
    }
}

words!(
    /// Puts a character before a value's text until that has a width. Zeros go after a number's
    /// sign. Longer text stays whole, and NULL is empty text.
    #[word(
        "PAD-LEFT",
        "( value width:int fill:string -- padded:string )",
        example("'né' 4 ' ' PAD-LEFT  -7 4 '0' PAD-LEFT", r#"["  né","-007"]"#)
    )]
    pub fn pad_left(value: &Value, width: &Value, fill: &Value, dialect: Dialect) -> Result<Value> {
        padded(value, width, fill, dialect, |text, fill| match split_sign(text) {
            (sign, digits) if fill == '0' && digits.starts_with(char::is_numeric) => (sign, digits),
            _ => ("", text),
        })
    }

    /// Puts a character after a value's text until that has a width. Longer text stays whole, and
    /// NULL is empty text.
    #[word(
        "PAD-RIGHT",
        "( value width:int fill:string -- padded:string )",
        example("'Total' 8 '.' PAD-RIGHT", r#"["Total..."]"#)
    )]
    pub fn pad_right(
        value: &Value,
        width: &Value,
        fill: &Value,
        dialect: Dialect,
    ) -> Result<Value> {
        padded(value, width, fill, dialect, |text, _| (text, ""))
    }

    /// Writes a number, or text such as `FORMAT-FIXED` gives, with a separator between its
    /// thousands. If that is a point, a comma marks the decimals. NULL or blank text gives NULL.
    #[word(
        "GROUP-DIGITS",
        "( number:number|string|null separator:string -- text:string|null )",
        example(
            "-1234567 ',' GROUP-DIGITS  1234.5 2 FORMAT-FIXED '.' GROUP-DIGITS",
            r#"["-1,234,567","1.234,50"]"#
        )
    )]
    pub fn group_digits(number: &Value, separator: &Value, dialect: Dialect) -> Result<Value> {
        let separator = separator.expect_str()?;
        if is_blank(number) {
            return Ok(Value::Null);
        }
        let text = decimal_text(number, dialect)?;
        let (sign, unsigned) = split_sign(&text);
        let (whole, fraction) = unsigned.split_at(unsigned.find('.').unwrap_or(unsigned.len()));
        if text.parse::<f64>().is_err() || unsigned.contains(['e', 'E']) {
            let text = number.preview();
            return Err(Error::invalid(format!("cannot read {text} as a number in plain digits")));
        } else if whole.starts_with(char::is_alphabetic) {
            // Infinity or NaN.
            return Ok(text.into());
        }
        let separators = whole.len().saturating_sub(1) / 3;
        let size = text.len() as u128 + separators as u128 * separator.len() as u128;
        let mut grouped = String::with_capacity(limits::bytes(size)?);
        let (first, groups) = whole.split_at(whole.len() - 3 * separators);
        grouped.extend([sign, first]);
        for start in (0..groups.len()).step_by(3) {
            grouped.extend([separator, &groups[start..start + 3]]);
        }
        if let Some(decimals) = fraction.strip_prefix('.') {
            grouped.extend([if separator == "." { "," } else { "." }, decimals]);
        }
        Ok(grouped.into())
    }
);
