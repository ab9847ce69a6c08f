//! Dates and times by the patterns of `strftime`.
//!
//! chrono reads and writes each field. Taking them one at a time lets a message name the field.

mod read;
mod write;

use chrono::format::{Item, StrftimeItems};

pub(crate) use self::read::read;
pub(crate) use self::write::write;
use crate::{Error, Result, Value};

/// Text in which every `%` starts a known field.
#[derive(Clone, Copy)]
pub(crate) struct Pattern<'a>(&'a str);

impl<'a> Pattern<'a> {
    pub fn new(text: &'a str) -> Result<Self> {
        let is_unknown = |piece: &&str| {
            !matches!(piece.as_bytes(), [b'%', b'Y' | b'm' | b'd' | b'H' | b'M' | b'S'])
                && piece.starts_with('%')
                && StrftimeItems::new(piece).any(|item| item == Item::Error)
        };
        let pattern = Self(text);
        let cause = match pattern.pieces().find(is_unknown) {
            Some(field) => format!("`{field}` is no field, and a percent sign is written `%%`"),
            None if !text.contains('%') => {
                "it has no field, so write it like '%Y-%m-%d %H:%M'".into()
            }
            None => return Ok(pattern),
        };
        Err(Error::invalid(format!("cannot read {} as a date pattern: {cause}", pattern.preview())))
    }

    /// Its fields, and the text between them.
    fn pieces(self) -> impl Iterator<Item = &'a str> {
        let mut rest = self.0;
        std::iter::from_fn(move || {
            let length = match rest.strip_prefix('%') {
                Some(field) => {
                    let letter = field.trim_start_matches(|flag: char| {
                        "-_#:.".contains(flag) || flag.is_ascii_digit()
                    });
                    rest.len() - letter.len() + letter.ceil_char_boundary(1)
                }
                None => rest.find('%').unwrap_or(rest.len()),
            };
            let piece;
            (piece, rest) = rest.split_at(length);
            Some(piece).filter(|piece| !piece.is_empty())
        })
    }

    fn preview(self) -> String {
        Value::from(self.0).preview()
    }
}
