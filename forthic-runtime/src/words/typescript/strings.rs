//! Words for strings. Positions count UTF-16 units.

use percent_encoding::{AsciiSet, percent_decode_str, utf8_percent_encode};

use super::coercion::{DIALECT, text_or_blank, to_number};
use crate::words::common::formats::ESCAPED_IN_URLS;
use crate::words::common::lenient::items_of;
use crate::words::common::strings::{
    joined, parts_between, replaced, stripped, text_or_empty, with_case,
};
use crate::{Error, Result, Value, limits};

/// The units from `start` to `end`, either of which may count from the back.
fn between(text: &str, start: f64, end: f64) -> Value {
    let units: Vec<u16> = text.encode_utf16().collect();
    let length = units.len() as f64;
    let [start, end] = [start.trunc(), end.trunc()]
        .map(|at| (if at < 0.0 { length + at } else { at.min(length) }, at))
        .map(|(position, at)| if at.is_nan() { 0 } else { position as usize });
    String::from_utf16_lossy(units.get(start..end).unwrap_or_default()).into()
}

/// As `String` gives it, for which NULL is a word.
fn spelled(value: &Value) -> Result<crate::Text> {
    if value.is_null() { Ok("null".into()) } else { DIALECT.text_of(value) }
}

words!(
    /// Counts the UTF-16 units of a string.
    #[word("STR-LENGTH", "( text:string|null -- length:int )", example("'né😀' STR-LENGTH", "[4]"))]
    pub fn str_length(text: &Value) -> Result<i64> {
        Ok(text_or_empty(text)?.chars().map(char::len_utf16).sum::<usize>() as i64)
    }

    /// Gives the part from one position up to another. A negative one counts from the end.
    #[word(
        "SUBSTR",
        "( text:string|null start end -- part:string )",
        example("'forthic' 1 -2 SUBSTR", r#"["orth"]"#)
    )]
    pub fn substr(text: &Value, start: &Value, end: &Value) -> Result<Value> {
        Ok(between(text_or_empty(text)?, to_number(start)?, to_number(end)?))
    }

    /// Replaces that part.
    #[word(
        "SPLICE",
        "( text:string|null start end new -- spliced:string )",
        example("'forthic' 1 -2 '-' SPLICE", r#"["f-ic"]"#)
    )]
    pub fn splice(text: &Value, start: &Value, end: &Value, new: &Value) -> Result<Value> {
        let text = text_or_empty(text)?;
        let [before, after] =
            [between(text, 0.0, to_number(start)?), between(text, to_number(end)?, f64::INFINITY)];
        joined(&[before, new.clone(), after], "", DIALECT)
    }

    /// Cuts a string at each separator. The empty one gives its characters.
    #[word(
        "SPLIT",
        "( text separator -- parts:[string] )",
        example("'a,,b' ',' SPLIT  'ab' '' SPLIT", r#"[["a","","b"],["a","b"]]"#)
    )]
    pub fn split(text: &Value, separator: &Value) -> Result<Value> {
        let (text, separator) = (text_or_blank(text)?, spelled(separator)?);
        if separator.is_empty() {
            return Ok(text.chars().map(|character| character.to_string().into()).collect());
        }
        Ok(parts_between(&text, &separator))
    }

    /// Joins the texts of an array's items, with a separator between them.
    #[word(
        "JOIN",
        "( parts separator -- joined:string )",
        example("['a' 1 NULL] '-' JOIN", r#"["a-1-"]"#)
    )]
    pub fn join(parts: &Value, separator: &Value) -> Result<Value> {
        if DIALECT.is_true(parts) && !parts.is_array() {
            return Err(Error::expected("an array", parts));
        }
        joined(items_of(parts), &spelled(separator)?, DIALECT)
    }

    /// Replaces each occurrence of one string with another. Neither is a pattern.
    #[word(
        "REPLACE",
        "( text:string|null old new -- replaced:string|null )",
        example("'1.2.3' '.' '-' REPLACE", r#"["1-2-3"]"#)
    )]
    pub fn replace(text: &Value, old: &Value, new: &Value) -> Result<Value> {
        match DIALECT.text_of(old)? {
            _ if text.is_null() => Ok(Value::Null),
            old if old.is_empty() => text.expect_str().map(|_| text.clone()),
            old => replaced(text.expect_str()?, &old, &DIALECT.text_of(new)?),
        }
    }

    /// Removes the white space at both ends. A false value stays.
    #[word("STRIP", "( text -- stripped )", example("' a b ' STRIP", r#"["a b"]"#))]
    pub fn strip(text: &Value) -> Result<Value> {
        if text_or_blank(text)?.is_empty() { Ok(text.clone()) } else { stripped(text) }
    }

    /// Changes letters to lower case.
    #[word("LOWERCASE", "( text -- lower:string )", example("'École' LOWERCASE", r#"["école"]"#))]
    pub fn lowercase(text: &Value) -> Result<Value> {
        with_case(&text_or_blank(text)?.into(), false)
    }

    /// Changes letters to upper case.
    #[word("UPPERCASE", "( text -- upper:string )", example("'École' UPPERCASE", r#"["ÉCOLE"]"#))]
    pub fn uppercase(text: &Value) -> Result<Value> {
        with_case(&text_or_blank(text)?.into(), true)
    }

    /// Escapes the text of a value for a URL.
    #[word(
        "URL-ENCODE",
        "( text -- encoded:string )",
        example("'a b&(c)' URL-ENCODE", r#"["a%20b%26(c)"]"#)
    )]
    pub fn url_encode(text: &Value) -> Result<Value> {
        let text = if DIALECT.is_true(text) { DIALECT.text_of(text)? } else { "".into() };
        static ESCAPED: AsciiSet =
            ESCAPED_IN_URLS.remove(b'!').remove(b'*').remove(b'\'').remove(b'(').remove(b')');
        limits::made_text(utf8_percent_encode(&text, &ESCAPED).to_string())
    }

    /// Undoes `URL-ENCODE`. A faulty escape is an error.
    #[word(
        "URL-DECODE",
        "( encoded -- text:string )",
        example("'a%20b+c' URL-DECODE", r#"["a b+c"]"#)
    )]
    pub fn url_decode(encoded: &Value) -> Result<Value> {
        let text = if DIALECT.is_true(encoded) { DIALECT.text_of(encoded)? } else { "".into() };
        let is_escape =
            |rest: &str| rest.bytes().take(2).filter(u8::is_ascii_hexdigit).count() == 2;
        let decoded = percent_decode_str(&text)
            .decode_utf8()
            .ok()
            .filter(|_| text.split('%').skip(1).all(is_escape));
        Ok((*decoded
            .ok_or_else(|| Error::invalid(format!("cannot decode {}", encoded.preview())))?)
        .into())
    }
);
