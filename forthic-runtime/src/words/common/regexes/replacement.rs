//! The replacement text of `RE-REPLACE`.

use super::escapes::octal;
use super::no_such_group;
use super::pattern::Pattern;
use crate::{Error, Result, Value, limits};

pub(crate) struct Replacement<'a> {
    pieces: Vec<Piece<'a>>,
    /// What follows the last escape, so that a replacement without any needs no list.
    tail: &'a str,
}

enum Piece<'a> {
    Text(&'a str),
    Character(char),
    Group(usize),
}

impl<'a> Replacement<'a> {
    /// Reads `\1`, `\g<name>` and the escapes of characters.
    pub fn parse(mut text: &'a str, pattern: &Pattern) -> Result<Self> {
        let mut pieces = Vec::new();
        while let Some((before, escape)) = text.split_once('\\') {
            let (piece, length) = read_escape(escape, pattern)?;
            pieces.extend([Piece::Text(before), piece]);
            text = &escape[length..];
        }
        Ok(Self { pieces, tail: text })
    }

    /// Reads `$1`, `$&`, `$name`, `${name}` and `$$`.
    pub fn parse_dollars(mut text: &'a str, pattern: &Pattern) -> Self {
        let mut pieces = Vec::new();
        while let Some((before, after)) = text.split_once('$') {
            let run = |belongs: fn(&u8) -> bool| after.bytes().take_while(belongs).count();
            let named = |name| group(name, pattern).unwrap_or(Piece::Text(""));
            let (piece, length) = match (
                after.as_bytes(),
                run(u8::is_ascii_digit),
                run(|&byte| byte.is_ascii_alphanumeric() || byte == b'_'),
            ) {
                ([b'$', ..], ..) => (Piece::Text("$"), 1),
                ([b'&', ..], ..) => (Piece::Group(0), 1),
                ([b'{', ..], ..) if let Some(end) = after.find('}') => {
                    (named(&after[1..end]), end + 1)
                }
                (_, 0, 0) => (Piece::Text("$"), 0),
                (_, 0, length) | (_, length, _) => (named(&after[..length]), length),
            };
            pieces.extend([Piece::Text(before), piece]);
            text = &after[length..];
        }
        Self { pieces, tail: text }
    }

    /// `text` with every match replaced.
    pub fn apply(&self, pattern: &mut Pattern, text: &str) -> Result<Value> {
        let mut replaced = String::with_capacity(text.len());
        let mut copied = 0;
        pattern.for_each_match(text, |pattern, span| {
            if replaced.len() > limits::BYTES {
                return;
            }
            replaced.push_str(&text[copied..span.start]);
            for piece in &self.pieces {
                match *piece {
                    Piece::Text(part) => replaced.push_str(part),
                    Piece::Character(character) => replaced.push(character),
                    Piece::Group(index) => {
                        replaced.push_str(pattern.group(text, index).unwrap_or_default());
                    }
                }
            }
            replaced.push_str(self.tail);
            copied = span.end;
        })?;
        replaced.push_str(&text[copied..]);
        limits::made_text(replaced)
    }
}

/// What the `text` after a backslash stands for, and how many of its bytes that takes.
fn read_escape(text: &str, pattern: &Pattern) -> Result<(Piece<'static>, usize)> {
    let unreadable = |cause| Error::invalid(format!("cannot read the replacement: {cause}"));
    if let Some((character, length)) = octal(text, true).map_err(unreadable)? {
        return Ok((Piece::Character(character), length));
    }
    let character = match text.as_bytes() {
        [b'1'..=b'9', b'0'..=b'9', ..] => return Ok((group(&text[..2], pattern)?, 2)),
        [b'1'..=b'9', ..] => return Ok((group(&text[..1], pattern)?, 1)),
        [b'g', b'<', ..] if let Some(end) = text.find('>') => {
            return Ok((group(&text[2..end], pattern)?, end + 1));
        }
        [b'\\', ..] => "\\",
        [b'n', ..] => "\n",
        [b'r', ..] => "\r",
        [b't', ..] => "\t",
        [b'a', ..] => "\x07",
        [b'b', ..] => "\x08",
        [b'v', ..] => "\x0b",
        [b'f', ..] => "\x0c",
        [other, ..] if !other.is_ascii_alphanumeric() => return Ok((Piece::Text("\\"), 0)),
        _ => {
            let escape = text.get(..1).unwrap_or_default();
            return Err(Error::invalid(format!(
                r"cannot read `\{escape}` in the replacement: write `\g<0>` for the match, `\1` for a group and `\\` for a backslash"
            )));
        }
    };
    Ok((Piece::Text(character), 1))
}

fn group(name: &str, pattern: &Pattern) -> Result<Piece<'static>> {
    let number = name.parse::<usize>().ok();
    let key = number.map_or_else(|| name.into(), Value::from);
    let by_name = || pattern.names().iter().find(|entry| entry.0 == key).map(|entry| entry.1);
    let index = number.filter(|&number| number < pattern.group_count()).or_else(by_name);
    index.map(Piece::Group).ok_or_else(|| no_such_group(&key))
}
