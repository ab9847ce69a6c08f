//! The tokens of JSON.

use std::ops::Range;

use super::decimal::Decimal;
use super::fault::Fault;
use super::vector::{first_stop, plain_length};
use crate::{Text, Value};

/// How much of a number a message shows.
const SHOWN_DIGITS: usize = 40;

pub(super) struct Scanner<'a> {
    text: &'a str,
    pub position: usize,
    /// Whether `NaN` and `Infinity` are numbers, as in what Python writes.
    allows_non_finite: bool,
}

impl<'a> Scanner<'a> {
    pub fn new(text: &'a str, position: usize, allows_non_finite: bool) -> Self {
        Self { text, position, allows_non_finite }
    }

    #[inline(always)]
    pub fn rest(&self) -> &'a [u8] {
        &self.text.as_bytes()[self.position..]
    }

    #[inline(always)]
    fn byte(&self) -> Option<u8> {
        self.text.as_bytes().get(self.position).copied()
    }

    /// The next byte that is no white space.
    #[inline(always)]
    pub fn peek(&mut self) -> Option<u8> {
        loop {
            match self.byte()? {
                byte @ b'!'.. => return Some(byte),
                b' ' | b'\n' | b'\r' | b'\t' => self.position += 1,
                byte => return Some(byte),
            }
        }
    }

    #[inline(always)]
    pub fn eat(&mut self, byte: u8) -> bool {
        let is_there = self.peek() == Some(byte);
        if is_there {
            self.position += 1;
        }
        is_there
    }

    #[inline(always)]
    pub fn expect(&mut self, byte: u8) -> Result<(), Fault> {
        if self.eat(byte) { Ok(()) } else { Err(Fault::Syntax) }
    }

    /// Goes on to the next outermost value. Only after a bracket may that follow at once.
    pub fn end_value(&mut self) -> Result<(), Fault> {
        let end = self.position;
        let is_joined = self.peek().is_some() && self.position == end;
        let is_closed = self.text[..end].ends_with([']', '}']);
        if is_joined && !is_closed { Err(Fault::Trailing) } else { Ok(()) }
    }

    /// Any string.
    pub fn string(&mut self) -> Result<Text, Fault> {
        if self.peek() != Some(b'"') {
            return Err(Fault::Syntax);
        }
        if let Some(plain) = self.plain_string() {
            return Ok(self.text[plain].into());
        }
        let mut text = String::new();
        self.escaped_string(|plain, escaped| {
            text.push_str(plain);
            text.extend(escaped);
        })?;
        Ok(text.into())
    }

    /// The string whose quote is next, if it is as short and as plain as most are. It calls nothing.
    #[inline(always)]
    pub fn short_string(&mut self) -> Option<Text> {
        let rest = self.text.get(self.position + 1..)?;
        let length = first_stop(rest.as_bytes().first_chunk()?)?;
        rest.as_bytes().get(length).filter(|&&byte| byte == b'"')?;
        let text = Text::short_prefix(rest, length)?;
        self.position += length + 2;
        Some(text)
    }

    /// Checks the string whose quote is next.
    #[inline(always)]
    pub fn skip_string(&mut self) -> Result<(), Fault> {
        if self.plain_string().is_some() { Ok(()) } else { self.escaped_string(|_, _| ()) }
    }

    /// Reads the string whose quote is next, if each byte of it stands for itself.
    #[inline(always)]
    fn plain_string(&mut self) -> Option<Range<usize>> {
        let (start, rest) = (self.position + 1, self.text.as_bytes().get(self.position + 1..)?);
        let length = plain_length(rest);
        rest.get(length).filter(|&&byte| byte == b'"')?;
        self.position = start + length + 1;
        Some(start..start + length)
    }

    /// Reads the string whose quote is next, and has `add` take each plain stretch with what ends it.
    #[inline(never)]
    fn escaped_string(&mut self, mut add: impl FnMut(&str, Option<char>)) -> Result<(), Fault> {
        let quote = self.position;
        let (mut stretch, mut is_valid) = (quote + 1, true);
        self.position += 1 + plain_length(&self.rest()[1..]);
        while let [b'\\', escape @ ..] = self.rest() {
            if let Some((character, length)) = unescape(escape) {
                add(&self.text[stretch..self.position], Some(character));
                self.position += 1 + length;
                stretch = self.position;
            } else if escape.is_empty() {
                return Err(Fault::Syntax);
            } else {
                // A string that has no end is the greater fault.
                self.position += 2;
                is_valid = false;
            }
            self.position += plain_length(self.rest());
        }
        if self.byte() != Some(b'"') {
            return Err(Fault::Syntax);
        }
        if !is_valid {
            self.position = quote;
            return Err(Fault::Escape);
        }
        add(&self.text[stretch..self.position], None);
        self.position += 1;
        Ok(())
    }

    /// Reads the number that is next, if it is of the usual kind.
    #[inline(always)]
    pub fn decimal(&mut self) -> Option<Decimal<'a>> {
        Decimal::starting(self.rest()).inspect(|decimal| self.position += decimal.text.len())
    }

    /// Reads `word`, if it is next.
    #[inline(always)]
    pub fn eat_word(&mut self, word: &str) -> bool {
        let is_there = self.rest().starts_with(word.as_bytes());
        if is_there {
            self.position += word.len();
        }
        is_there
    }

    /// Any number.
    pub fn number(&mut self) -> Result<Value, Fault> {
        let words = [("NaN", f64::NAN), ("Infinity", f64::INFINITY), ("-Infinity", -f64::INFINITY)];
        match words.into_iter().find(|(word, _)| self.allows_non_finite && self.eat_word(word)) {
            Some((_, float)) => Ok(Value::Float(float)),
            None => self.finite_number(),
        }
    }

    fn skip(&mut self, any_of: &[u8]) -> bool {
        let is_there = self.byte().is_some_and(|byte| any_of.contains(&byte));
        self.position += usize::from(is_there);
        is_there
    }

    fn digits(&mut self) -> Result<(), Fault> {
        let count = self.rest().iter().take_while(|byte| byte.is_ascii_digit()).count();
        self.position += count;
        if count > 0 { Ok(()) } else { Err(Fault::Syntax) }
    }

    fn finite_number(&mut self) -> Result<Value, Fault> {
        let start = self.position;
        self.skip(b"-");
        if !self.skip(b"0") {
            self.digits()?;
        }
        let whole_end = self.position;
        if self.skip(b".") {
            self.digits()?;
        }
        if self.skip(b"eE") {
            self.skip(b"+-");
            self.digits()?;
        }
        let (text, is_whole) = (&self.text[start..self.position], self.position == whole_end);
        let float = || text.parse().ok().filter(|float: &f64| float.is_finite()).map(Value::Float);
        let number =
            if is_whole { Value::from_digits(text, 10).and_then(Result::ok) } else { float() };
        number.ok_or_else(|| {
            self.position = start;
            Fault::HugeNumber { shown: text.len().min(SHOWN_DIGITS) as u8 }
        })
    }
}

/// The character that the `escape` after a backslash stands for, and how many bytes say so.
#[inline(always)]
fn unescape(escape: &[u8]) -> Option<(char, usize)> {
    let unit = |at: usize| {
        let digits: &[u8; 4] = escape.get(at..)?.first_chunk()?;
        digits.iter().try_fold(0, |unit, &digit| Some(unit << 4 | char::from(digit).to_digit(16)?))
    };
    let character = match escape.first()? {
        own @ (b'"' | b'\\' | b'/') => char::from(*own),
        b'b' => '\u{8}',
        b'f' => '\u{c}',
        b'n' => '\n',
        b'r' => '\r',
        b't' => '\t',
        b'u' => {
            let first = unit(1)?;
            if let Some(character) = char::from_u32(first) {
                return Some((character, 5));
            }
            let second = unit(7).filter(|_| escape[5..].starts_with(b"\\u"))?;
            return Some((char::decode_utf16([first as u16, second as u16]).next()?.ok()?, 11));
        }
        _ => return None,
    };
    Some((character, 1))
}
