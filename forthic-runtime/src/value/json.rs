//! Writes values as JSON, which is also the text of an array or a record.

use std::fmt::Write;

use super::array::Slice;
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
    #[inline(always)]
    fn value(&mut self, value: &Value, depth: usize) -> Result<()> {
        match value {
            Value::Text(text) => write_string(self.out, text),
            Value::Int(int) => self.out.push_str(itoa::Buffer::new().format(*int)),
            other => self.other_value(other, depth)?,
        }
        limits::bytes(self.out.len()).map(drop)
    }

    #[inline(never)]
    fn other_value(&mut self, value: &Value, depth: usize) -> Result<()> {
        match value {
            Value::Null => self.out.push_str("null"),
            Value::Bool(true) => self.out.push_str("true"),
            Value::Bool(false) => self.out.push_str("false"),
            Value::Float(float) => self.float(*float)?,
            Value::Int(_) | Value::Big(_) => value.write_text(self.out)?,
            Value::Array(items) => match items.slice() {
                Slice::Values(items) => {
                    self.list(['[', ']'], items.iter(), depth, |this, item| {
                        this.value(item, depth + 1)
                    })?
                }
                // Reading these as a slice of values would leave a boxed copy behind.
                _ => self.list(['[', ']'], 0..items.len(), depth, |this, index| {
                    this.value(&items.item(index).unwrap_or_default(), depth + 1)
                })?,
            },
            Value::Record(record) | Value::Options(record) => {
                self.list(['{', '}'], record.iter(), depth, |this, (key, item)| {
                    this.key(key);
                    this.value(item, depth + 1)
                })?
            }
            other => write_string(self.out, &other.to_string()),
        }
        Ok(())
    }

    #[inline(always)]
    fn list<T>(
        &mut self,
        [open, close]: [char; 2],
        entries: impl ExactSizeIterator<Item = T>,
        depth: usize,
        write: impl Fn(&mut Self, T) -> Result<()>,
    ) -> Result<()> {
        descend(depth, || {
            let is_empty = entries.len() == 0;
            self.out.push(open);
            for (index, entry) in entries.enumerate() {
                if self.out.len() > self.enough {
                    break;
                }
                if index > 0 {
                    self.out.push(',');
                }
                self.new_line(depth + 1);
                write(self, entry)?;
            }
            if !is_empty {
                self.new_line(depth);
            }
            self.out.push(close);
            Ok(())
        })
    }

    #[inline(always)]
    fn new_line(&mut self, depth: usize) {
        if self.indents {
            self.out.push('\n');
            (0..depth).for_each(|_| self.out.push_str("  "));
        }
    }

    #[inline(always)]
    fn key(&mut self, key: &Value) {
        match key {
            Value::Text(text) => write_string(self.out, text),
            other => write_string(self.out, &other.to_string()),
        }
        self.out.push(':');
        if self.indents {
            self.out.push(' ');
        }
    }

    fn float(&mut self, float: f64) -> Result<()> {
        if !float.is_finite() {
            self.out.push_str("null");
            return Ok(());
        }
        if self.dialect.rules().has_one_number_type {
            super::by_dialect::write_as_javascript(self.out, float);
            return Ok(());
        }
        let mut buffer = zmij::Buffer::new();
        let digits = buffer.format_finite(float);
        if self.dialect.rules().json_pads_exponents && !is_also_its_text(float, digits) {
            return Value::Float(float).write_text(self.out);
        }
        self.out.push_str(digits);
        Ok(())
    }
}

/// Whether the slower `Display` is sure to give these `digits` too. It differs in exponents, and
/// rounds another way where the exact value is midway between two shortest texts. That takes 16
/// digits, and a value with hardly more decimal places than are written.
fn is_also_its_text(float: f64, digits: &str) -> bool {
    const FEW_PLACES: f64 = (1 << 24) as f64;
    let is_midway = || digits.len() > 16 && (float * FEW_PLACES).fract() == 0.0;
    (1e-4..1e15).contains(&float.abs()) && !is_midway()
}

#[inline(always)]
fn write_string(out: &mut String, text: &str) {
    out.push('"');
    if is_plain(text.as_bytes()) {
        out.push_str(text)
    } else {
        write_escaped(out, text)
    }
    out.push('"');
}

/// Whether no byte needs an escape. Loads that overlap take the place of a loop over the last few.
#[inline(always)]
fn is_plain(bytes: &[u8]) -> bool {
    let stops = if let Some(last) = bytes.last_chunk() {
        let words = bytes.as_chunks().0.iter().chain([last]);
        words.fold(0, |stops, word| stops | string_stops(u64::from_le_bytes(*word)))
    } else if let (Some(first), Some(last)) = (bytes.first_chunk(), bytes.last_chunk()) {
        let half = |bytes: &[u8; 4]| u64::from(u32::from_le_bytes(*bytes));
        string_stops(half(first) << 32 | half(last))
    } else {
        return !bytes.iter().copied().any(needs_escape);
    };
    stops == 0
}

#[inline(never)]
fn write_escaped(out: &mut String, mut text: &str) {
    while let Some(at) = text.bytes().position(needs_escape) {
        out.push_str(&text[..at]);
        match text.as_bytes()[at] {
            b'"' => out.push_str("\\\""),
            b'\\' => out.push_str("\\\\"),
            b'\x08' => out.push_str("\\b"),
            b'\x0c' => out.push_str("\\f"),
            b'\n' => out.push_str("\\n"),
            b'\r' => out.push_str("\\r"),
            b'\t' => out.push_str("\\t"),
            control => write!(out, "\\u{control:04x}").expect("a String accepts any text"),
        }
        text = &text[at + 1..];
    }
    out.push_str(text);
}

#[inline(always)]
pub(crate) fn needs_escape(byte: u8) -> bool {
    matches!(byte, b'"' | b'\\' | ..b' ')
}

/// Marks the first of eight bytes that [`needs_escape`], and perhaps some after it.
#[inline(always)]
pub(crate) fn string_stops(word: u64) -> u64 {
    const ONES: u64 = u64::MAX / 255;
    let below = |word: u64, limit: u8| word.wrapping_sub(ONES * u64::from(limit)) & !word;
    let equal = |byte: u8| below(word ^ (ONES * u64::from(byte)), 1);
    (below(word, b' ') | equal(b'"') | equal(b'\\')) & (ONES << 7)
}
