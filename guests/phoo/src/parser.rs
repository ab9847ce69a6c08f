//! From text to arrays.

use forthic_guest::{Place, Symbol};
use forthic_runtime::limits::OPEN_BRACKETS;
use forthic_runtime::{Error, ErrorKind, Result, SourceRef, Span};
use num_traits::ToPrimitive;

use crate::coercion::{parse_decimal, parse_digits};
use crate::value::{Array, Text, Value};

/// Runs the item before a `const` or a `now!`. For `const` it is asked for the result.
pub type Evaluator<'a> = &'a mut dyn FnMut(&Value, bool) -> Result<Option<Value>>;

/// The array that `source` is. With `written`, each array is numbered and added to that, the whole last.
pub fn parse(
    source: &SourceRef,
    mut written: Option<&mut Vec<Array>>,
    evaluate: Evaluator<'_>,
) -> Result<Array> {
    let mut close = |items| {
        let array = Array::new(items, written.as_ref().map(|written| written.len()));
        written.iter_mut().for_each(|written| written.push(array.clone()));
        array
    };
    let (mut scanner, mut items, mut outer) =
        (Scanner { text: source.text(), offset: 0 }, Vec::new(), Vec::new());
    let blame = |span, error| Place { source: source.clone(), span }.blame(error);
    let fault = |span, message: &str| blame(span, Error::new(ErrorKind::Syntax, message));
    while let Some(span) = scanner.token() {
        match source.slice(span) {
            "[" | "do" if outer.len() == OPEN_BRACKETS => {
                return Err(fault(
                    span,
                    &format!("more than {OPEN_BRACKETS} arrays are open here"),
                ));
            }
            "[" | "do" => outer.push((span, std::mem::take(&mut items))),
            "]" | "end" => {
                let (_, around) = outer.pop().ok_or_else(|| fault(span, "this closes no array"))?;
                let inner = std::mem::replace(&mut items, around);
                items.push(close(inner).into());
            }
            "//" => _ = scanner.skip_past("\n"),
            "/*" => {
                scanner.skip_past("*/").ok_or_else(|| fault(span, "this comment never ends"))?
            }
            "$" => items.push(scanner.string().map_err(|message| fault(span, message))?.into()),
            word @ ("const" | "now!") => {
                let item =
                    items.pop().ok_or_else(|| fault(span, "this has no item before it to run"))?;
                items.extend(evaluate(&item, word == "const").map_err(|error| blame(span, error))?);
            }
            token => {
                items.push(literal(token).unwrap_or_else(|| Symbol::written(source, span).into()))
            }
        }
    }
    outer.pop().map_or_else(
        || Ok(close(items)),
        |(span, _)| Err(fault(span, "this array is never closed")),
    )
}

fn literal(token: &str) -> Option<Value> {
    Some(match token {
        "true" | "false" => Value::Boolean(token == "true"),
        "null" => Value::Null,
        "undefined" => Value::Undefined,
        "NaN" => f64::NAN.into(),
        _ => return parse_decimal(token).map(Value::from).or_else(|| integer(token)),
    })
}

/// `0xff`, `2#101`, and either of those or decimal digits before an `n`.
fn integer(token: &str) -> Option<Value> {
    let unsigned = token.strip_prefix(['+', '-']).unwrap_or(token);
    let (radix, digits) = match unsigned.split_once('#') {
        Some((radix, digits)) => {
            (radix.parse().ok().filter(|radix| (2..=36).contains(radix))?, digits)
        }
        None => unsigned
            .strip_prefix("0x")
            .or(unsigned.strip_prefix("0X"))
            .map_or((10, unsigned), |digits| (16, digits)),
    };
    let signed = |digits| {
        parse_digits(digits, radix).map(|int| if token.starts_with('-') { -int } else { int })
    };
    match signed(digits) {
        Some(int) => int.to_f64().map(Value::from),
        None => Value::big(signed(digits.strip_suffix('n')?)?).ok(),
    }
}

fn is_space(character: char) -> bool {
    character <= ' ' || character.is_whitespace()
}

struct Scanner<'a> {
    text: &'a str,
    offset: usize,
}

impl<'a> Scanner<'a> {
    fn rest(&self) -> &'a str {
        &self.text[self.offset..]
    }

    fn skip_while(&mut self, test: impl Fn(char) -> bool) -> Span {
        let start = self.offset;
        self.offset += self.rest().find(|it| !test(it)).unwrap_or(self.rest().len());
        Span::new(start, self.offset)
    }

    /// Without `mark`, it goes to the end.
    fn skip_past(&mut self, mark: &str) -> Option<()> {
        let found = self.rest().find(mark);
        self.offset += found.map_or(self.rest().len(), |at| at + mark.len());
        found.map(drop)
    }

    fn token(&mut self) -> Option<Span> {
        self.skip_while(is_space);
        Some(self.skip_while(|it| !is_space(it))).filter(|span| span.start < span.end)
    }

    fn string(&mut self) -> std::result::Result<Text, &'static str> {
        self.skip_while(is_space);
        let delimiter = self.rest().chars().next().ok_or("no string follows this")?.to_string();
        let (mut text, mut parts) = (String::new(), 0);
        while self.rest().starts_with(&delimiter) {
            self.offset += delimiter.len();
            let start = self.offset;
            self.skip_past(&delimiter).ok_or("this string never ends")?;
            text.extend([
                if parts == 0 { "" } else { &delimiter },
                &self.text[start..self.offset - delimiter.len()],
            ]);
            parts += 1;
        }
        let suffix = self.skip_while(|it| !is_space(it));
        match self.text[suffix.range()].chars().collect::<Vec<_>>()[..] {
            [] => Ok(text.as_str().into()),
            ['e', escape] => {
                unescaped(&text, escape).ok_or("this string has an escape with too few digits")
            }
            _ => Err("only a space, or `e` and an escape character, may follow this string"),
        }
    }
}

fn unescaped(text: &str, escape: char) -> Option<Text> {
    let (mut units, mut characters) = (Vec::new(), text.chars());
    while let Some(character) = characters.next() {
        let meant = match (character == escape).then(|| characters.next()).flatten() {
            None => character,
            Some(letter @ ('x' | 'u')) => {
                let mut digits = 0..if letter == 'x' { 2 } else { 4 };
                units.push(digits.try_fold(0, |unit, _| {
                    Some(unit * 16 + characters.next()?.to_digit(16)? as u16)
                })?);
                continue;
            }
            Some('n') => '\n',
            Some('t') => '\t',
            Some('r') => '\r',
            Some(other) => other,
        };
        units.extend(&*meant.encode_utf16(&mut [0; 2]));
    }
    Some(units[..].into())
}
