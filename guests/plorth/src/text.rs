//! The two texts of a value: `>source` and `>string`.

use std::fmt;

use forthic_runtime::Result;
use forthic_runtime::limits::{self, descend};

use crate::value::{Raised, Value};

impl Value {
    pub fn to_source(&self) -> Result<String> {
        let mut text = String::new();
        write(&mut text, self, true, 0).map(|()| text)
    }

    pub fn to_text(&self) -> Result<String> {
        let mut text = String::new();
        write(&mut text, self, false, 0).map(|()| text)
    }
}

impl fmt::Display for Raised {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            formatter,
            "{:?} error{}{}",
            self.code,
            if self.message.is_empty() { "" } else { ": " },
            self.message
        )
    }
}

fn write(out: &mut String, value: &Value, is_source: bool, depth: usize) -> Result<()> {
    let inner = |out: &mut String, part: &Value, is_source| {
        descend(depth, || write(out, part, is_source, depth + 1))
    };
    let code = |out: &mut String, items: Vec<Value>| {
        separated(out, " ", &items, |out, item| inner(out, item, true))
    };
    let [opening, closing] = match value {
        Value::Array(_) if is_source => ["[", "]"],
        Value::Object(_) if is_source => ["{", "}"],
        Value::Quote(_) if is_source => ["(", ")"],
        Value::Error(_) if is_source => ["<", ">"],
        Value::Word(_) => [": ", " ;"],
        _ => ["", ""],
    };
    out.push_str(opening);
    match value {
        Value::Null => out.push_str(if is_source { "null" } else { "" }),
        Value::Boolean(truth) => out.push_str(&truth.to_string()),
        Value::Number(number) => out.push_str(&number.to_string()),
        Value::String(text) if is_source => write_quoted(out, text),
        Value::String(text) => out.push_str(text),
        Value::Array(items) => {
            separated(out, ", ", items.iter(), |out, item| inner(out, item, is_source))?
        }
        Value::Object(properties) => {
            separated(out, ", ", properties.iter(), |out, (key, value)| {
                if is_source {
                    write_quoted(out, key);
                    out.push_str(": ");
                } else {
                    out.extend([key, "="]);
                }
                inner(out, value, is_source)
            })?
        }
        Value::Symbol(symbol) => out.push_str(&symbol.name),
        Value::Quote(quote) => code(out, quote.items())?,
        Value::Word(word) => {
            out.extend([&word.symbol.name, " "]);
            code(out, word.quote.items())?
        }
        Value::Error(error) => out.push_str(&error.to_string()),
    }
    out.push_str(closing);
    limits::bytes(out.len()).map(drop)
}

pub fn separated<T>(
    out: &mut String,
    separator: &str,
    parts: impl IntoIterator<Item = T>,
    write_part: impl Fn(&mut String, T) -> Result<()>,
) -> Result<()> {
    parts.into_iter().enumerate().try_for_each(|(index, part)| {
        out.push_str(if index == 0 { "" } else { separator });
        write_part(out, part)
    })
}

/// Each escape's letter, and what it stands for.
pub const ESCAPES: [(char, char); 8] = [
    ('b', '\u{8}'),
    ('t', '\t'),
    ('n', '\n'),
    ('f', '\u{c}'),
    ('r', '\r'),
    ('"', '"'),
    ('\\', '\\'),
    ('/', '/'),
];

fn write_quoted(out: &mut String, text: &str) {
    let is_invisible =
        |it: char| it.is_control() || matches!(it, '\u{ad}' | '\u{200b}'..='\u{200f}' | '\u{feff}');
    out.push('"');
    for character in text.chars() {
        match ESCAPES.iter().find(|&&(_, meant)| meant == character) {
            Some(&(letter, _)) => out.extend(['\\', letter]),
            None if is_invisible(character) => {
                out.push_str(&format!("\\u{:04x}", u32::from(character)))
            }
            None => out.push(character),
        }
    }
    out.push('"');
}
