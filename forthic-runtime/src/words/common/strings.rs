//! Joins, cuts and changes strings. Positions count characters.

use super::lenient::{items_of, spelled_index, whole};
use crate::base::byte_positions::{BLOCK, padded_block, positions};
use crate::value::number::Number;
use crate::{Array, Dialect, Error, Result, Text, Value, limits};

/// A string, with NULL as the empty one.
#[inline]
pub(crate) fn text_or_empty(value: &Value) -> Result<&str> {
    if value.is_null() { Ok("") } else { value.expect_str() }
}

/// Adds `part` to `text`. Separators are often a byte or none, for which a call to copy is slow.
#[inline(always)]
fn append(text: &mut String, part: &str) {
    match *part.as_bytes() {
        [] => {}
        [byte @ ..0x80] => text.push(char::from(byte)),
        _ => text.push_str(part),
    }
}

/// What `JOIN` and `CONCAT` make of an array's items.
pub fn joined(parts: &[Value], separator: &str, dialect: Dialect) -> Result<Value> {
    const TYPICAL_NUMBER: usize = 4;
    let width = |part: &Value| match part {
        Value::Text(text) => text.len(),
        _ => TYPICAL_NUMBER,
    };
    let size: usize = parts.iter().map(|part| width(part) + separator.len()).sum();
    // No part is shorter than its estimate by more than this.
    limits::bytes(size.saturating_sub(separator.len() + TYPICAL_NUMBER * parts.len()))?;
    if let [Value::Text(start), rest @ ..] = parts
        && start.is_large()
        && size - start.len() < start.len() / 4
    {
        return extended(start, rest, separator, dialect);
    }
    let separators = std::iter::once("").chain(std::iter::repeat(separator));
    if size <= Text::INLINE + separator.len() {
        let mut short = Text::default();
        for (separator, part) in separators.zip(parts) {
            if !separator.is_empty() {
                short.push_str(separator);
            }
            match part {
                Value::Text(text) => short.push_str(text),
                other => short.push_str(&dialect.text_of(other)?),
            }
        }
        return limits::bytes(short.as_bytes().len()).map(|_| short.into());
    }
    let mut long = String::with_capacity(size);
    for (separator, part) in separators.zip(parts) {
        append(&mut long, separator);
        match part {
            Value::Text(text) => append(&mut long, text),
            other => dialect.write_text(&mut long, other)?,
        }
    }
    limits::made_text(long)
}

/// [`joined`] for a large first part and a little more, which is how a program grows a text.
#[inline(never)]
fn extended(start: &Text, rest: &[Value], separator: &str, dialect: Dialect) -> Result<Value> {
    let mut end = String::new();
    for part in rest {
        end.push_str(separator);
        dialect.write_text(&mut end, part)?;
    }
    limits::bytes(start.len() + end.len())?;
    Ok(start.followed_by(&end).into())
}

#[inline]
pub(crate) fn with_case(text: &Value, upper: bool) -> Result<Value> {
    if let Value::Text(text) = text
        && let Some(short) = text.with_ascii_case(upper)
    {
        return Ok(short.into());
    }
    let text = text_or_empty(text)?;
    Ok(Value::from(match (text.is_ascii(), upper) {
        (true, true) => text.to_ascii_uppercase(),
        (true, false) => text.to_ascii_lowercase(),
        (false, true) => text.to_uppercase(),
        (false, false) => text.to_lowercase(),
    }))
}

/// Parts are usually short, so it finds the separators of 64 bytes at once, with no branch.
fn split_at_byte(text: &str, separator: u8) -> Vec<Value> {
    let (blocks, rest) = text.as_bytes().as_chunks();
    let in_rest = positions(&padded_block(rest, !separator), separator);
    let in_blocks = memchr::memchr_iter(separator, blocks.as_flattened()).count();
    let in_block = |block| blocks.get(block).map_or(in_rest, |bytes| positions(bytes, separator));
    let (mut start, mut block, mut found) = (0, 0, in_block(0));
    let next_part = |_| {
        while found == 0 && block < blocks.len() {
            block += 1;
            found = in_block(block);
        }
        let end = text.len().min(BLOCK * block + found.trailing_zeros() as usize);
        let part = Text::within(text, start..end);
        (start, found) = (end + 1, found & found.wrapping_sub(1));
        Value::Text(part)
    };
    (0..in_blocks + in_rest.count_ones() as usize + 1).map(next_part).collect()
}

/// The parts between runs of white space.
pub(crate) fn words_of(text: &str) -> Value {
    // Without a way out, so that it is vectorised.
    let is_printable = text.bytes().fold(true, |all, byte| all & matches!(byte, b' '..=b'~'));
    if !is_printable {
        return text.split_whitespace().map(Value::from).collect();
    }
    let mut words = split_at_byte(text, b' ');
    words.retain(|word| !matches!(word, Value::Text(word) if word.is_empty()));
    words.shrink_to(2 * words.len());
    words.into()
}

/// `part` as a value, sharing `whole` if it is all of it.
#[inline]
pub(crate) fn part_of(whole: &Value, part: &str) -> Value {
    match whole {
        Value::Text(text) if text.as_bytes().len() == part.len() => whole.clone(),
        _ => part.into(),
    }
}

pub(crate) fn repeat_text(text: &str, times: &Value) -> Result<Value> {
    let times = match Number::of(times) {
        Some(Number::Int(times)) => usize::try_from(times).unwrap_or(0),
        _ if times.is_null() => return Ok(Value::Null),
        _ => return Err(Error::expected("an integer to repeat a string", times)),
    };
    limits::bytes(text.len() as u128 * times as u128)?;
    Ok(text.repeat(times).into())
}

/// The parts between the separators. An empty one also matches at both ends.
#[inline]
pub(crate) fn parts_between(text: &str, separator: &str) -> Value {
    match separator.as_bytes() {
        &[byte] => split_at_byte(text, byte).into(),
        _ => text.split(separator).map(Value::from).collect(),
    }
}

pub(crate) fn replaced(text: &str, old: &str, new: &str) -> Result<Value> {
    if let Some(growth @ 1..) = new.len().checked_sub(old.len()) {
        let fits =
            |matches: usize| limits::bytes(text.len() as u128 + matches as u128 * growth as u128);
        // Counting reads the text again, which only matters if a match at every byte would not fit.
        fits(text.len() + 1).or_else(|_| fits(text.matches(old).count()))?;
    }
    Ok(text.replace(old, new).into())
}

/// A string without the white space at its ends.
pub(crate) fn stripped(text: &Value) -> Result<Value> {
    Ok(part_of(text, text_or_empty(text)?.trim()))
}

/// The bytes from one position to another. A negative one counts from the end.
fn span(text: &str, start: &Value, end: &Value) -> std::ops::Range<usize> {
    let [start, end] = [start, end].map(|position| {
        let position = whole(position).unwrap_or(0);
        let distance = usize::try_from(position.unsigned_abs()).unwrap_or(usize::MAX);
        let mut rest = text.chars();
        if position < 0 {
            rest.nth_back(distance - 1);
            rest.as_str().len()
        } else if text.as_bytes().get(..distance).is_some_and(<[u8]>::is_ascii) {
            distance
        } else {
            rest.nth(distance - 1);
            text.len() - rest.as_str().len()
        }
    });
    start..end
}

pub(crate) fn both<'a>(a: &'a Value, b: &'a Value) -> Option<(&'a str, &'a str)> {
    a.as_str().zip(b.as_str())
}

words!(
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

    /// Cuts a string at each line feed.
    #[word(
        "LINES",
        "( text -- lines:[string] )",
        example("['a' /N 'b'] CONCAT LINES", r#"[["a","b"]]"#)
    )]
    pub fn lines(text: &Value) -> Result<Value> {
        Ok(text.as_str().map_or_else(|| Array::new().into(), |text| parts_between(text, "\n")))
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
        let Some((separator, column)) = separator.as_str().zip(spelled_index(column)) else {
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

    /// Counts the characters of a string.
    #[word(
        "STR-LENGTH",
        "( text:string|null -- length:int )",
        example("'héllo' STR-LENGTH", "[5]")
    )]
    pub fn str_length(text: &Value) -> Result<i64> {
        let Value::Text(text) = text else { return text_or_empty(text).map(|_| 0) };
        Ok(text.char_count() as i64)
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
);
