//! Writes values as JSON, which is also the text of an array or a record.

use std::fmt::Write;

use crate::limits::{self, descend};
use crate::{Dialect, Result, Value};

/// The JSON text of `value`. Keys, dates and times become strings, and NaN and infinity `null`.
pub fn to_string(value: &Value) -> Result<String> {
    Dialect::Default.json_of(value)
}

/// Appends what [`to_string`] gives.
pub fn write(out: &mut String, value: &Value) -> Result<()> {
    write_in(Dialect::Default, out, value)
}

/// The dialects differ in the exponents of floats.
pub(crate) fn write_in(dialect: Dialect, out: &mut String, value: &Value) -> Result<()> {
    Writer { out, dialect, indents: false, enough: usize::MAX }.value(value, 0)
}

/// JSON with an entry on each line.
pub(crate) fn indented(dialect: Dialect, value: &Value) -> Result<String> {
    let mut out = String::new();
    Writer { out: &mut out, dialect, indents: true, enough: usize::MAX }
        .value(value, 0)
        .map(|()| out)
}

/// The first `characters` of the text, with a `…` if there are more. It does not write the rest.
pub fn abridged(value: &Value, characters: usize) -> String {
    let mut out = String::new();
    let enough = characters * char::MAX_LEN_UTF8;
    let written =
        Writer { out: &mut out, dialect: Dialect::Default, indents: false, enough }.value(value, 0);
    match out.char_indices().nth(characters) {
        Some((cut, _)) => format!("{}…", &out[..cut]),
        None if written.is_err() => out + "…",
        None => out,
    }
}

struct Writer<'a> {
    out: &'a mut String,
    dialect: Dialect,
    indents: bool,
    /// The length after which further entries are left out.
    enough: usize,
}

impl Writer<'_> {
    fn value(&mut self, value: &Value, depth: usize) -> Result<()> {
        match value {
            Value::Float(number)
                if !number.is_finite() || !self.dialect.rules().json_pads_exponents =>
            {
                self.by_serde(*number)
            }
            Value::Null | Value::Bool(_) | Value::Int(_) | Value::Big(_) | Value::Float(_) => {
                value.write_text(self.out)?
            }
            Value::Array(items) => {
                self.list(['[', ']'], items.iter().map(|item| (None, item)), depth)?
            }
            Value::Record(record) | Value::Options(record) => {
                self.list(['{', '}'], record.iter().map(|(key, item)| (Some(key), item)), depth)?
            }
            other => self.as_string(other),
        }
        limits::bytes(self.out.len()).map(drop)
    }

    fn list<'v>(
        &mut self,
        [open, close]: [char; 2],
        entries: impl ExactSizeIterator<Item = (Option<&'v Value>, &'v Value)>,
        depth: usize,
    ) -> Result<()> {
        descend(depth, || {
            let is_empty = entries.len() == 0;
            self.out.push(open);
            for (index, (key, item)) in entries.enumerate() {
                if self.out.len() > self.enough {
                    break;
                }
                if index > 0 {
                    self.out.push(',');
                }
                self.new_line(depth + 1);
                if let Some(key) = key {
                    self.as_string(key);
                    self.out.push_str(if self.indents { ": " } else { ":" });
                }
                self.value(item, depth + 1)?;
            }
            if !is_empty {
                self.new_line(depth);
            }
            self.out.push(close);
            Ok(())
        })
    }

    fn new_line(&mut self, depth: usize) {
        if self.indents {
            self.out.extend(['\n'].into_iter().chain(std::iter::repeat_n(' ', 2 * depth)));
        }
    }

    fn as_string(&mut self, value: &Value) {
        let is_plain = |byte: u8| byte >= b' ' && byte != b'"' && byte != b'\\';
        match value {
            // Not `all`: without an early exit the scan is vectorised.
            Value::Text(text) if text.bytes().fold(true, |plain, byte| plain & is_plain(byte)) => {
                self.out.extend(["\"", text, "\""])
            }
            other => self.by_serde(other.to_string()),
        }
    }

    fn by_serde(&mut self, scalar: impl Into<serde_json::Value>) {
        write!(self.out, "{}", scalar.into()).expect("a String accepts any text");
    }
}

/// Marks the first of eight bytes that a string cannot hold as it is, and perhaps some after it.
#[inline(always)]
pub(crate) fn string_stops(word: u64) -> u64 {
    const ONES: u64 = u64::MAX / 255;
    let below = |word: u64, limit: u8| word.wrapping_sub(ONES * u64::from(limit)) & !word;
    let equal = |byte: u8| below(word ^ (ONES * u64::from(byte)), 1);
    (below(word, b' ') | equal(b'"') | equal(b'\\')) & (ONES << 7)
}
