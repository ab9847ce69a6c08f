//! Words that build, split and change strings. Positions count characters.

use std::borrow::Cow;

use percent_encoding::{percent_decode_str, utf8_percent_encode};

use crate::machine::builtin::Role;
use crate::words::common;
use crate::words::common::formats::ESCAPED_IN_URLS;
use crate::words::common::lenient::items_of;
use crate::words::common::strings::{both, joined, parts_between, replaced, stripped, with_case};
use crate::{Array, Dialect, Error, Result, Value, limits};

/// What `change` makes of a string. Any other value gives the empty one.
#[inline]
fn on_text(text: &Value, change: impl FnOnce(&Value) -> Result<Value>) -> Result<Value> {
    if text.as_str().is_some() { change(text) } else { Ok("".into()) }
}

words!(
    shared: [common::newline::WORD, common::carriage_return::WORD, common::tab::WORD];

    /// Gives the text of a value: nothing for NULL, JSON for a record, and the items with commas
    /// for an array.
    #[word(
        ">STR",
        "( value -- text:string )",
        example("2.0 >STR  [1 NULL 'a'] >STR", r#"["2","1,,a"]"#)
    )]
    #[inline]
    pub fn to_str(value: &Value, dialect: Dialect) -> Result<Value> {
        dialect.text_of(value).map(Value::Text)
    }

    /// Joins the text of an array's items.
    #[word(
        "CONCAT",
        "( parts:array -- joined:string )",
        example("['v' 1 NULL] CONCAT", r#"["v1"]"#),
        role(Role::Concat)
    )]
    pub fn concat(parts: &Value, dialect: Dialect) -> Result<Value> {
        joined(
            parts.as_array().ok_or_else(|| Error::expected("an array", parts))?,
            "",
            dialect,
        )
    }

    /// Joins the strings in an array, with a separator between them. It skips the other items.
    #[word(
        "JOIN",
        "( parts separator -- joined:string )",
        example("['a' 1 'b'] '-' JOIN", r#"["a-b"]"#)
    )]
    pub fn join(parts: &Value, separator: &Value) -> Result<Value> {
        let is_text = |part: &Value| part.as_str().is_some();
        let mut parts = Cow::from(items_of(parts));
        if !parts.iter().all(is_text) {
            parts.to_mut().retain(is_text);
        }
        on_text(separator, |separator| joined(&parts, separator.expect_str()?, Dialect::Modern))
    }

    /// Cuts a string at each separator.
    #[word(
        "SPLIT",
        "( text separator -- parts:[string] )",
        example("'a,,b' ',' SPLIT", r#"[["a","","b"]]"#)
    )]
    pub fn split(text: &Value, separator: &Value) -> Result<Value> {
        let Some((text, separator)) = both(text, separator) else { return Ok(Array::new().into()) };
        Ok(parts_between(text, separator))
    }

    shared: [common::lines::WORD, common::unlines::WORD, common::cut::WORD];

    /// Replaces each occurrence of one string with another. Neither is a pattern.
    #[word(
        "REPLACE",
        "( text old new -- replaced:string )",
        example("'1.2.3' '.' '-' REPLACE", r#"["1-2-3"]"#)
    )]
    pub fn replace(text: &Value, old: &Value, new: &Value) -> Result<Value> {
        match text.as_str().zip(both(old, new)) {
            Some((text, (old, new))) => replaced(text, old, new),
            None => Ok("".into()),
        }
    }

    shared: [
        common::str_length::WORD,
        common::substr::WORD,
        common::splice::WORD,
        common::starts_with::WORD,
        common::ends_with::WORD,
        common::trim_prefix::WORD,
        common::trim_suffix::WORD,
    ];

    /// Removes the white space at both ends.
    #[word("STRIP", "( text -- stripped:string )", example("' a b ' STRIP", r#"["a b"]"#))]
    pub fn strip(text: &Value) -> Result<Value> {
        on_text(text, stripped)
    }

    /// Changes letters to lower case.
    #[word("LOWERCASE", "( text -- lower:string )", example("'École' LOWERCASE", r#"["école"]"#))]
    #[inline]
    pub fn lowercase(text: &Value) -> Result<Value> {
        on_text(text, |text| with_case(text, false))
    }

    /// Changes letters to upper case.
    #[word("UPPERCASE", "( text -- upper:string )", example("'École' UPPERCASE", r#"["ÉCOLE"]"#))]
    #[inline]
    pub fn uppercase(text: &Value) -> Result<Value> {
        on_text(text, |text| with_case(text, true))
    }

    /// Keeps the characters whose code points are below 256.
    #[word("ASCII", "( text -- plain:string )", example("'“café”' ASCII", r#"["café"]"#))]
    pub fn ascii(text: &Value) -> Result<Value> {
        Ok(text
            .as_str()
            .unwrap_or_default()
            .chars()
            .filter(|&character| character <= '\u{ff}')
            .collect::<String>()
            .into())
    }

    /// Escapes a string for a URL.
    #[word(
        "URL-ENCODE",
        "( text -- encoded:string )",
        example("'a b&c' URL-ENCODE", r#"["a%20b%26c"]"#)
    )]
    pub fn url_encode(text: &Value) -> Result<Value> {
        limits::made_text(
            utf8_percent_encode(text.as_str().unwrap_or_default(), ESCAPED_IN_URLS).to_string(),
        )
    }

    /// Undoes `URL-ENCODE`. Bytes that are no UTF-8 give the empty string.
    #[word(
        "URL-DECODE",
        "( encoded -- text:string )",
        example("'a%20b+c' URL-DECODE", r#"["a b+c"]"#)
    )]
    pub fn url_decode(encoded: &Value) -> Result<Value> {
        Ok(Value::from(
            &*percent_decode_str(encoded.as_str().unwrap_or_default())
                .decode_utf8()
                .unwrap_or_default(),
        ))
    }
);
