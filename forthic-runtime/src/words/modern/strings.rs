//! Words that build, split and change strings. Positions count characters.

use percent_encoding::{percent_decode_str, utf8_percent_encode};

use super::{items_of, whole};
use crate::word::Role;
use crate::words::formats::ESCAPED_IN_URLS;
use crate::words::strings::{joined, text_or_empty};
use crate::{Array, Dialect, Error, Result, Value, limits, words};

/// What `change` makes of a string. Any other value gives the empty one.
#[inline]
fn on_text(text: &Value, change: impl FnOnce(&Value) -> Result<Value>) -> Result<Value> {
    if text.as_str().is_some() { change(text) } else { Ok("".into()) }
}

/// The bytes from one position to another. A negative one counts from the end.
fn span(text: &str, start: &Value, end: &Value) -> std::ops::Range<usize> {
    let [start, end] = [start, end].map(|position| {
        let position = whole(position).unwrap_or(0);
        let distance = usize::try_from(position.unsigned_abs()).unwrap_or(usize::MAX);
        let mut offsets = text.char_indices().map(|(offset, _)| offset);
        if position < 0 {
            offsets.nth_back(distance - 1).unwrap_or(0)
        } else {
            offsets.nth(distance).unwrap_or(text.len())
        }
    });
    start..end
}

fn both<'a>(a: &'a Value, b: &'a Value) -> Option<(&'a str, &'a str)> {
    a.as_str().zip(b.as_str())
}

words!(
    shared: [words::newline::WORD, words::carriage_return::WORD, words::tab::WORD];

    /// Gives the text of a value: nothing for NULL, JSON for a record, and the items with commas
    /// for an array.
    #[word(
        ">STR",
        "( value -- text:string )",
        example("2.0 >STR  [1 NULL 'a'] >STR", r#"["2","1,,a"]"#)
    )]
    #[inline]
    pub fn to_str(value: &Value) -> Result<Value> {
        Dialect::Modern.text_of(value).map(Value::Text)
    }

    /// Joins the text of an array's items.
    #[word(
        "CONCAT",
        "( parts:array -- joined:string )",
        example("['v' 1 NULL] CONCAT", r#"["v1"]"#),
        role(Role::Concat)
    )]
    pub fn concat(parts: &Value) -> Result<Value> {
        joined(
            parts.as_array().ok_or_else(|| Error::expected("an array", parts))?,
            "",
            Dialect::Modern,
        )
    }

    /// Joins the strings in an array, with a separator between them. It skips the other items.
    #[word(
        "JOIN",
        "( parts separator -- joined:string )",
        example("['a' 1 'b'] '-' JOIN", r#"["a-b"]"#)
    )]
    pub fn join(parts: &Value, separator: &Value) -> Result<Value> {
        let parts: Vec<Value> =
            items_of(parts).iter().filter(|part| part.as_str().is_some()).cloned().collect();
        on_text(separator, |separator| joined(&parts, separator.expect_str()?, Dialect::Modern))
    }

    /// Cuts a string at each separator.
    #[word(
        "SPLIT",
        "( text separator -- parts:array )",
        example("'a,,b' ',' SPLIT", r#"[["a","","b"]]"#)
    )]
    pub fn split(text: &Value, separator: &Value) -> Result<Value> {
        match both(text, separator) {
            Some((text, "")) => Ok(text.split("").map(Value::from).collect()),
            Some(_) => words::split(text, separator),
            None => Ok(Array::new().into()),
        }
    }

    /// Cuts a string at each line feed.
    #[word(
        "LINES",
        "( text -- lines:array )",
        example("['a' /N 'b'] CONCAT LINES", r#"[["a","b"]]"#)
    )]
    pub fn lines(text: &Value) -> Result<Value> {
        split(text, &"\n".into())
    }

    /// Joins the text of an array's items, with a line feed between them.
    #[word("UNLINES", "( lines -- text:string )", example("['a' 2] UNLINES", r#"["a\n2"]"#))]
    pub fn unlines(lines: &Value, dialect: Dialect) -> Result<Value> {
        joined(items_of(lines), "\n", dialect)
    }

    /// Cuts each string of an array at a separator, and gives the part at a position counted from
    /// 0, or NULL. An empty separator cuts between characters.
    #[word(
        "CUT",
        "( lines separator column -- cells:array )",
        example("['a:b' 'c'] ':' 1 CUT", r#"[["b",null]]"#)
    )]
    pub fn cut(lines: &Value, separator: &Value, column: &Value) -> Result<Value> {
        let Some((separator, column)) = separator.as_str().zip(super::spelled_index(column)) else {
            return Ok(Array::new().into());
        };
        let cell = |line: &Value| match separator {
            "" => line
                .as_str()?
                .chars()
                .nth(column)
                .map(|character| Value::from(character.to_string())),
            _ => line.as_str()?.split(separator).nth(column).map(Value::from),
        };
        Ok(items_of(lines).iter().map(|line| cell(line).into()).collect())
    }

    /// Replaces each occurrence of one string with another. Neither is a pattern.
    #[word(
        "REPLACE",
        "( text old new -- replaced:string )",
        example("'1.2.3' '.' '-' REPLACE", r#"["1-2-3"]"#)
    )]
    pub fn replace(text: &Value, old: &Value, new: &Value) -> Result<Value> {
        if both(old, new).is_some() {
            on_text(text, |text| words::replace(text, old, new))
        } else {
            Ok("".into())
        }
    }

    /// Counts the characters of a string.
    #[word(
        "STR-LENGTH",
        "( text:string|null -- length:int )",
        example("'héllo' STR-LENGTH", "[5]")
    )]
    pub fn str_length(text: &Value) -> Result<i64> {
        Ok(text_or_empty(text)?.chars().count() as i64)
    }

    /// Gives the characters from one position up to another. A negative position counts from the
    /// end.
    #[word(
        "SUBSTR",
        "( text:string|null start end -- part:string )",
        example("'forthic' 1 -2 SUBSTR", r#"["orth"]"#)
    )]
    pub fn substr(text: &Value, start: &Value, end: &Value) -> Result<Value> {
        let text = text_or_empty(text)?;
        Ok(text.get(span(text, start, end)).unwrap_or_default().into())
    }

    /// Gives what comes before `start`, the text of a value or nothing for NULL, and what comes
    /// from `end` on.
    #[word(
        "SPLICE",
        "( text:string|null start end new -- spliced:string )",
        example("'forthic' 1 3 'i' SPLICE", r#"["fithic"]"#)
    )]
    pub fn splice(
        text: &Value,
        start: &Value,
        end: &Value,
        new: &Value,
        dialect: Dialect,
    ) -> Result<Value> {
        let text = text_or_empty(text)?;
        let span = span(text, start, end);
        joined(
            &[text[..span.start].into(), new.or(&"".into()).clone(), text[span.end..].into()],
            "",
            dialect,
        )
    }

    /// Tells whether a string starts with another.
    #[word(
        "STARTS-WITH?",
        "( text prefix -- starts:bool )",
        example("'forthic' 'for' STARTS-WITH?", "[true]")
    )]
    #[inline]
    pub fn starts_with(text: &Value, prefix: &Value) -> Result<bool> {
        Ok(both(text, prefix).is_some_and(|(text, prefix)| text.starts_with(prefix)))
    }

    /// Tells whether a string ends with another.
    #[word(
        "ENDS-WITH?",
        "( text suffix -- ends:bool )",
        example("'forthic' 'for' ENDS-WITH?", "[false]")
    )]
    #[inline]
    pub fn ends_with(text: &Value, suffix: &Value) -> Result<bool> {
        Ok(both(text, suffix).is_some_and(|(text, suffix)| text.ends_with(suffix)))
    }

    /// Removes a prefix once, if the string has it.
    #[word(
        "TRIM-PREFIX",
        "( text prefix -- trimmed )",
        example("'PR-42' 'PR-' TRIM-PREFIX", r#"["42"]"#)
    )]
    pub fn trim_prefix(text: &Value, prefix: &Value) -> Result<Value> {
        Ok(both(text, prefix)
            .and_then(|(text, prefix)| text.strip_prefix(prefix))
            .map_or_else(|| text.clone(), Value::from))
    }

    /// Removes a suffix once, if the string has it.
    #[word(
        "TRIM-SUFFIX",
        "( text suffix -- trimmed )",
        example("'a.txt' '.txt' TRIM-SUFFIX", r#"["a"]"#)
    )]
    pub fn trim_suffix(text: &Value, suffix: &Value) -> Result<Value> {
        Ok(both(text, suffix)
            .and_then(|(text, suffix)| text.strip_suffix(suffix))
            .map_or_else(|| text.clone(), Value::from))
    }

    /// Removes the white space at both ends.
    #[word("STRIP", "( text -- stripped:string )", example("' a b ' STRIP", r#"["a b"]"#))]
    pub fn strip(text: &Value) -> Result<Value> {
        on_text(text, words::strip)
    }

    /// Changes letters to lower case.
    #[word("LOWERCASE", "( text -- lower:string )", example("'École' LOWERCASE", r#"["école"]"#))]
    #[inline]
    pub fn lowercase(text: &Value) -> Result<Value> {
        on_text(text, words::lowercase)
    }

    /// Changes letters to upper case.
    #[word("UPPERCASE", "( text -- upper:string )", example("'École' UPPERCASE", r#"["ÉCOLE"]"#))]
    #[inline]
    pub fn uppercase(text: &Value) -> Result<Value> {
        on_text(text, words::uppercase)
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
