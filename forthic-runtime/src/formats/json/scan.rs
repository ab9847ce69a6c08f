//! The tokens of JSON.
//!
//! serde_json reads only strings with escapes. Through its visitors a value took twice as long,
//! and an integer beyond 64 bits arrived already rounded.

use std::borrow::Cow;

use super::fault::Fault;
use crate::Value;

pub(super) struct Scanner<'a> {
    pub text: &'a str,
    pub position: usize,
    /// Whether `NaN` and `Infinity` are numbers, as in what Python writes.
    pub allows_non_finite: bool,
}

/// How many bytes come before the first quote, backslash or control character.
#[inline(always)]
fn plain_length(bytes: &[u8]) -> usize {
    const ONES: u64 = u64::MAX / 255;
    let below = |word: u64, limit: u8| word.wrapping_sub(ONES * u64::from(limit)) & !word;
    let (words, rest) = bytes.as_chunks();
    for (index, word) in words.iter().enumerate() {
        let word = u64::from_le_bytes(*word);
        let equal = |byte: u8| below(word ^ (ONES * u64::from(byte)), 1);
        let special = (below(word, b' ') | equal(b'"') | equal(b'\\')) & (ONES << 7);
        if special != 0 {
            return 8 * index + special.trailing_zeros() as usize / 8;
        }
    }
    8 * words.len() + rest.iter().take_while(|byte| !matches!(byte, b'"' | b'\\' | ..b' ')).count()
}

impl<'a> Scanner<'a> {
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

    /// Reads the comma before another item, or else `close`.
    #[inline(always)]
    pub fn continues(&mut self, close: u8) -> Result<bool, Fault> {
        if self.eat(b',') { Ok(true) } else { self.expect(close).map(|()| false) }
    }

    #[inline(always)]
    pub fn string(&mut self) -> Result<Cow<'a, str>, Fault> {
        self.expect(b'"')?;
        let start = self.position;
        self.position += plain_length(&self.text.as_bytes()[start..]);
        if self.byte() != Some(b'"') {
            return self.escaped(start - 1).map(Cow::Owned);
        }
        self.position += 1;
        Ok(Cow::Borrowed(&self.text[start..self.position - 1]))
    }

    #[inline(never)]
    fn escaped(&mut self, quote: usize) -> Result<String, Fault> {
        while self.byte() == Some(b'\\') {
            let rest = self.text.as_bytes().get(self.position + 2..).ok_or(Fault::Syntax)?;
            self.position += 2 + plain_length(rest);
        }
        if self.byte() != Some(b'"') {
            return Err(Fault::Syntax);
        }
        self.position += 1;
        serde_json::from_str(&self.text[quote..self.position]).map_err(|_| {
            self.position = quote;
            Fault::Other("an invalid escape in the string".into())
        })
    }

    /// An integer of a few digits, which is what most numbers are.
    #[inline(always)]
    pub fn small_integer(&mut self) -> Option<i64> {
        const MOST_DIGITS: usize = 18;
        let bytes = &self.text.as_bytes()[self.position..];
        let (mut length, mut int) = (0, 0_i64);
        while let Some(digit @ b'0'..=b'9') = bytes.get(length) {
            int = int.wrapping_mul(10).wrapping_add(i64::from(digit - b'0'));
            length += 1;
        }
        let is_plain = length == 1 || (length <= MOST_DIGITS && bytes[0] != b'0');
        if !is_plain || matches!(bytes.get(length), Some(b'.' | b'e' | b'E')) {
            return None;
        }
        self.position += length;
        Some(int)
    }

    /// A number, `true`, `false` or `null`.
    pub fn atom(&mut self) -> Result<Value, Fault> {
        let (word, value) = match self.byte() {
            Some(b't') => ("true", Value::Bool(true)),
            Some(b'f') => ("false", Value::Bool(false)),
            Some(b'n') => ("null", Value::Null),
            Some(b'N') if self.allows_non_finite => ("NaN", Value::Float(f64::NAN)),
            Some(b'I') if self.allows_non_finite => ("Infinity", Value::Float(f64::INFINITY)),
            Some(b'-') if self.allows_non_finite && self.is_at("-I") => {
                ("-Infinity", Value::Float(f64::NEG_INFINITY))
            }
            _ => return self.number(),
        };
        if !self.is_at(word) {
            return Err(Fault::Syntax);
        }
        self.position += word.len();
        Ok(value)
    }

    #[inline(always)]
    fn is_at(&self, word: &str) -> bool {
        self.text.as_bytes()[self.position..].starts_with(word.as_bytes())
    }

    fn skip(&mut self, any_of: &[u8]) -> bool {
        let is_there = self.byte().is_some_and(|byte| any_of.contains(&byte));
        self.position += usize::from(is_there);
        is_there
    }

    fn digits(&mut self) -> Result<(), Fault> {
        let count = self.text.as_bytes()[self.position..]
            .iter()
            .take_while(|byte| byte.is_ascii_digit())
            .count();
        self.position += count;
        if count > 0 { Ok(()) } else { Err(Fault::Syntax) }
    }

    fn number(&mut self) -> Result<Value, Fault> {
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
            Fault::Other(
                format!("the number {text:.40} is too large, so write it as a string,").into(),
            )
        })
    }
}
