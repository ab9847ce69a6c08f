//! Writes values as compact JSON.

use std::fmt::Write;

use crate::limits::descend;
use crate::{Result, Value};

/// The JSON text of `value`. Keys, dates and times become strings, and NaN and infinity `null`.
pub fn to_string(value: &Value) -> Result<String> {
    let mut text = String::new();
    write(&mut text, value)?;
    Ok(text)
}

/// Appends what [`to_string`] gives.
pub fn write(out: &mut String, value: &Value) -> Result<()> {
    write_nested(out, value, 0)
}

fn write_nested(out: &mut String, value: &Value, depth: usize) -> Result<()> {
    match value {
        Value::Float(number) if !number.is_finite() => out.push_str("null"),
        Value::Null | Value::Bool(_) | Value::Int(_) | Value::Float(_) => value.write_text(out)?,
        Value::Array(items) => descend(depth, || {
            write_list(out, ['[', ']'], items.iter(), |out, item| {
                write_nested(out, item, depth + 1)
            })
        })?,
        Value::Record(record) | Value::Options(record) => descend(depth, || {
            write_list(out, ['{', '}'], record.iter(), |out, (key, item)| {
                write_as_string(out, key);
                out.push(':');
                write_nested(out, item, depth + 1)
            })
        })?,
        other => write_as_string(out, other),
    }
    Ok(())
}

fn write_list<T>(
    out: &mut String,
    [open, close]: [char; 2],
    items: impl Iterator<Item = T>,
    write_item: impl Fn(&mut String, T) -> Result<()>,
) -> Result<()> {
    out.push(open);
    for (index, item) in items.enumerate() {
        if index > 0 {
            out.push(',');
        }
        write_item(out, item)?;
    }
    out.push(close);
    Ok(())
}

fn write_as_string(out: &mut String, value: &Value) {
    match value {
        Value::Text(text) => write_quoted(out, text),
        other => write_quoted(out, &other.to_string()),
    }
}

fn write_quoted(out: &mut String, text: &str) {
    let is_plain = |byte: u8| byte >= b' ' && byte != b'"' && byte != b'\\';
    // Not `all`: without an early exit the scan is vectorised.
    if text.bytes().fold(true, |plain, byte| plain & is_plain(byte)) {
        out.extend(["\"", text, "\""]);
    } else {
        write!(out, "{}", serde_json::Value::from(text)).expect("a String accepts any text");
    }
}
