//! Words that build, split and change strings.

use crate::{Dialect, Error, Result, Text, Value, limits};

/// DLE, the quote that no keyboard types.
const QUOTE: &str = "\u{10}";

/// A string, with NULL as the empty one.
#[inline]
pub(super) fn text_or_empty(value: &Value) -> Result<&str> {
    if value.is_null() { Ok("") } else { value.expect_str() }
}

#[inline]
pub(super) fn text_of(value: &Value) -> Result<Text> {
    Dialect::Default.text_of(value)
}

/// What `JOIN` and `CONCAT` make of an array's items.
#[inline]
pub fn joined(parts: &[Value], separator: &str, dialect: Dialect) -> Result<Value> {
    const TYPICAL_NUMBER: usize = 4;
    let width = |part: &Value| match part {
        Value::Text(text) => text.as_bytes().len(),
        _ => TYPICAL_NUMBER,
    };
    let size: usize = parts.iter().map(|part| width(part) + separator.len()).sum();
    // No part is shorter than its estimate by more than this.
    limits::bytes(size.saturating_sub(separator.len() + TYPICAL_NUMBER * parts.len()))?;
    let separators = std::iter::once("").chain(std::iter::repeat(separator));
    if size <= Text::INLINE + separator.len() {
        let mut short = Text::default();
        for (separator, part) in separators.zip(parts) {
            short.push_str(separator);
            short.push_str(&dialect.text_of(part)?);
        }
        return limits::bytes(short.as_bytes().len()).map(|_| short.into());
    }
    let mut long = String::with_capacity(size);
    for (separator, part) in separators.zip(parts) {
        if !separator.is_empty() {
            long.push_str(separator);
        }
        match part {
            Value::Text(text) => long.push_str(text),
            other => dialect.write_text(&mut long, other)?,
        }
    }
    limits::made_text(long)
}

#[inline]
fn with_case(text: &Value, upper: bool) -> Result<Value> {
    if let Value::Text(text) = text
        && let Some(short) = text.with_ascii_case(upper)
    {
        return Ok(short.into());
    }
    let text = text_or_empty(text)?;
    Ok(if upper { text.to_uppercase() } else { text.to_lowercase() }.into())
}

/// Parts are usually short, so it finds the separators of 64 bytes at once, with no branch.
pub(super) fn split_at_byte(text: &str, separator: u8) -> Value {
    let mut parts = Vec::with_capacity(1 + text.bytes().filter(|&byte| byte == separator).count());
    let mut start = 0;
    for (block, bytes) in text.as_bytes().chunks(64).enumerate() {
        let mut found =
            bytes.iter().rfold(0_u64, |found, &byte| found << 1 | u64::from(byte == separator));
        while found != 0 {
            let end = 64 * block + found.trailing_zeros() as usize;
            parts.push(Value::Text(text[start..end].into()));
            (start, found) = (end + 1, found & (found - 1));
        }
    }
    parts.push(text[start..].into());
    parts.into()
}

/// `part` as a value, sharing `whole` if it is all of it.
#[inline]
fn part_of(whole: &Value, part: &str) -> Value {
    match whole {
        Value::Text(text) if text.as_bytes().len() == part.len() => whole.clone(),
        _ => part.into(),
    }
}

words!(
    /// Joins the text of two values.
    #[word(
        "CONCAT",
        "( start end -- joined:string )",
        example("'PR-' 42 CONCAT", r#"["PR-42"]"#),
        or_on_array(&concat_all::WORD)
    )]
    #[inline]
    pub fn concat(start: &mut Value, end: &Value) -> Result<()> {
        let end = text_of(end)?;
        if let Value::Text(text) = start {
            limits::bytes(text.as_bytes().len() + end.as_bytes().len())?;
            text.push_str(&end);
        } else {
            let mut text = text_of(start)?;
            limits::bytes(text.as_bytes().len() + end.as_bytes().len())?;
            text.push_str(&end);
            *start = text.into();
        }
        Ok(())
    }

    /// Joins the text of an array's items.
    #[word(
        "CONCAT",
        "( parts:array -- joined:string )",
        example("['v' 1 '.' 2] CONCAT", r#"["v1.2"]"#),
        array_form(),
        role(crate::word::Role::Concat)
    )]
    pub fn concat_all(parts: &Value) -> Result<Value> {
        joined(parts.expect_items()?, "", Dialect::Default)
    }

    /// Joins the text of an array's items, with a separator between them.
    #[word(
        "JOIN",
        "( parts:array|null separator:string -- joined:string )",
        example("['a' 1 TRUE] ', ' JOIN", r#"["a, 1, true"]"#)
    )]
    pub fn join(parts: &Value, separator: &Value) -> Result<Value> {
        joined(parts.expect_items()?, separator.expect_str()?, Dialect::Default)
    }

    /// Cuts a string at each separator. A separator of NULL cuts it into words at white space.
    #[word(
        "SPLIT",
        "( text:string|null separator:string|null -- parts:array )",
        example("'a,,b' ',' SPLIT  ' a  b ' NULL SPLIT", r#"[["a","","b"],["a","b"]]"#)
    )]
    pub fn split(text: &Value, separator: &Value) -> Result<Value> {
        let text = text_or_empty(text)?;
        if separator.is_null() {
            return Ok(text.split_whitespace().map(Value::from).collect());
        }
        let separator = separator.expect_str()?;
        match separator.as_bytes() {
            [] => Err(Error::invalid("cannot split at an empty separator")),
            &[byte] => Ok(split_at_byte(text, byte)),
            _ => Ok(text.split(separator).map(Value::from).collect()),
        }
    }

    /// Replaces each occurrence of one string with another. Neither is a pattern.
    #[word(
        "REPLACE",
        "( text:string|null old:string new:string|null -- replaced:string )",
        example("'1.2.3' '.' '-' REPLACE", r#"["1-2-3"]"#)
    )]
    pub fn replace(text: &Value, old: &Value, new: &Value) -> Result<Value> {
        let (text, old, new) = (text_or_empty(text)?, old.expect_str()?, text_or_empty(new)?);
        if let Some(growth @ 1..) = new.len().checked_sub(old.len()) {
            let fits = |matches: usize| {
                limits::bytes(text.len() as u128 + matches as u128 * growth as u128)
            };
            // Counting takes a second pass, which only matters if a match at every byte would not fit.
            fits(text.len() + 1).or_else(|_| fits(text.matches(old).count()))?;
        }
        Ok(text.replace(old, new).into())
    }

    /// Removes the white space at both ends.
    #[word(
        "STRIP",
        "( text:string|null -- stripped:string )",
        example("' a b ' STRIP", r#"["a b"]"#)
    )]
    pub fn strip(text: &Value) -> Result<Value> {
        Ok(part_of(text, text_or_empty(text)?.trim()))
    }

    /// Changes letters to lower case.
    #[word(
        "LOWERCASE",
        "( text:string|null -- lower:string )",
        example("'École' LOWERCASE", r#"["école"]"#),
        aliases(&["|LOWER"])
    )]
    pub fn lowercase(text: &Value) -> Result<Value> {
        with_case(text, false)
    }

    /// Changes letters to upper case.
    #[word(
        "UPPERCASE",
        "( text:string|null -- upper:string )",
        example("'Straße' UPPERCASE", r#"["STRASSE"]"#),
        aliases(&["|UPPER"])
    )]
    pub fn uppercase(text: &Value) -> Result<Value> {
        with_case(text, true)
    }

    /// Removes the characters that are not ASCII.
    #[word(
        "ASCII",
        "( text:string|null -- plain:string )",
        example("'“café”' ASCII", r#"["caf"]"#),
        aliases(&["|ASCII"])
    )]
    pub fn ascii(text: &Value) -> Result<Value> {
        Ok(match text_or_empty(text)? {
            plain if plain.is_ascii() => part_of(text, plain),
            mixed => mixed.chars().filter(char::is_ascii).collect::<String>().into(),
        })
    }

    /// Gives the text of a value: JSON for an array or a record, and ISO 8601 for a date or a time.
    #[word(
        ">STR",
        "( value -- text:string )",
        example("2.0 >STR  [1 NULL] >STR", r#"["2.0","[1,null]"]"#)
    )]
    #[inline]
    pub fn to_str(value: &Value) -> Result<Value> {
        text_of(value).map(Value::Text)
    }

    /// Makes a string literal of any text, to put into code. A `QUOTE-CHAR` in the text becomes a
    /// space.
    #[word(
        "QUOTED",
        "( text:string|null -- literal:string )",
        example(r#"^it's "ok"^ QUOTED INTERPRET"#, r#"["it's \"ok\""]"#)
    )]
    pub fn quoted(text: &Value) -> Result<Value> {
        Ok([QUOTE, &text_or_empty(text)?.replace(QUOTE, " "), QUOTE].concat().into())
    }

    /// Pushes the control character DLE, which is also a quote.
    #[word("QUOTE-CHAR", "( -- quote:string )", example("QUOTE-CHAR", r#"["\u0010"]"#))]
    pub fn quote_char() -> Result<Value> {
        Ok(QUOTE.into())
    }

    /// Pushes a line feed.
    #[word("/N", "( -- newline:string )", example("/N", r#"["\n"]"#))]
    pub fn newline() -> Result<Value> {
        Ok("\n".into())
    }

    /// Pushes a carriage return.
    #[word("/R", "( -- return:string )", example("/R", r#"["\r"]"#))]
    pub fn carriage_return() -> Result<Value> {
        Ok("\r".into())
    }

    /// Pushes a tab.
    #[word("/T", "( -- tab:string )", example("/T", r#"["\t"]"#))]
    pub fn tab() -> Result<Value> {
        Ok("\t".into())
    }
);
