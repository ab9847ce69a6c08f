//! JavaScript's conversions, equality and order.

use std::cmp::Ordering;

use forthic_runtime::limits::{self, descend};
use forthic_runtime::{Dialect, Error, Result, json};
use num_bigint::BigInt;
use num_traits::{FromPrimitive, ToPrimitive, Zero};

use crate::value::{Text, Value};

/// A sign, digits with a fraction and an exponent, or `Infinity`.
pub fn parse_decimal(text: &str) -> Option<f64> {
    let unsigned = text.strip_prefix(['+', '-']).unwrap_or(text);
    let is_numeral = unsigned.starts_with(|first: char| first.is_ascii_digit() || first == '.');
    text.parse().ok().filter(|_| is_numeral || unsigned == "Infinity")
}

pub fn parse_digits(digits: &str, radix: u32) -> Option<BigInt> {
    // Reading takes quadratic time.
    let is_valid = digits.len() <= limits::BIG_BITS as usize / 4
        && digits.chars().all(|digit| digit.is_digit(radix));
    is_valid.then(|| BigInt::parse_bytes(digits.as_bytes(), radix))?
}

fn number_of(text: &str) -> f64 {
    let prefixed = |(prefix, radix)| {
        parse_digits(text.to_ascii_lowercase().strip_prefix(prefix)?, radix)?.to_f64()
    };
    let number = parse_decimal(text)
        .or_else(|| [("0x", 16), ("0o", 8), ("0b", 2)].into_iter().find_map(prefixed));
    number.unwrap_or(if text.is_empty() { 0.0 } else { f64::NAN })
}

fn text_of(number: f64) -> Result<String> {
    Ok(Dialect::TypeScript.text_of(&number.into())?.to_string())
}

impl Value {
    #[inline]
    pub fn is_true(&self) -> bool {
        match self {
            Self::Undefined | Self::Null => false,
            Self::Boolean(truth) => *truth,
            Self::Number(number) => *number != 0.0 && !number.is_nan(),
            Self::Big(int) => !int.is_zero(),
            Self::String(text) => !text.is_empty(),
            Self::Symbol(_) | Self::Array(_) | Self::Native(_) => true,
        }
    }

    /// An array becomes its text.
    pub fn primitive(&self) -> Result<Self> {
        if let Self::Array(_) = self { self.to_text().map(Self::String) } else { Ok(self.clone()) }
    }

    pub fn to_number(&self) -> Result<f64> {
        Ok(match self {
            Self::Undefined | Self::Native(_) => f64::NAN,
            Self::Null => 0.0,
            Self::Boolean(truth) => u8::from(*truth).into(),
            Self::Number(number) => *number,
            Self::Big(int) => int.to_f64().unwrap_or(f64::NAN),
            Self::String(_) | Self::Array(_) => number_of(self.to_text()?.to_string().trim()),
            Self::Symbol(_) => return Err(self.refused("a number")),
        })
    }

    pub fn to_big(&self) -> Result<BigInt> {
        let found = match self {
            Self::Big(int) => Some(BigInt::clone(int)),
            Self::String(text) => text.to_string().trim().parse().ok(),
            Self::Number(_) | Self::Boolean(_) => {
                Some(self.to_number()?).filter(|it| it.fract() == 0.0).and_then(BigInt::from_f64)
            }
            _ => None,
        };
        found.ok_or_else(|| {
            Error::invalid(format!(
                "cannot make a big integer of {}",
                self.shown().unwrap_or_default()
            ))
        })
    }

    pub fn to_text(&self) -> Result<Text> {
        if let Self::String(text) = self {
            return Ok(text.clone());
        }
        let mut text = String::new();
        self.write(&mut text, false, 0).map(|()| text.as_str().into())
    }

    /// As `echo` writes it.
    pub fn shown(&self) -> Result<String> {
        let mut text = String::new();
        self.write(&mut text, true, 0).map(|()| text)
    }

    fn write(&self, out: &mut String, is_shown: bool, depth: usize) -> Result<()> {
        match self {
            Self::Undefined | Self::Null if depth > 0 && !is_shown => {}
            Self::Undefined => out.push_str("undefined"),
            Self::Null => out.push_str("null"),
            Self::Boolean(truth) => out.push_str(&truth.to_string()),
            Self::Number(number) => out.push_str(&text_of(*number)?),
            Self::Big(int) => {
                out.extend([int.to_string().as_str(), if is_shown { "n" } else { "" }])
            }
            Self::String(text) if is_shown => {
                out.push_str(&json::to_string(&text.to_string().into())?)
            }
            Self::String(text) => out.push_str(&text.to_string()),
            Self::Symbol(symbol) if is_shown => out.push_str(&symbol.name),
            Self::Symbol(_) => return Err(self.refused("what has a text")),
            Self::Native(_) => out.push_str("<built-in word>"),
            Self::Array(array) => {
                let [opening, separator, closing] =
                    if is_shown { ["[", ", ", "]"] } else { ["", ",", ""] };
                out.push_str(opening);
                for (index, item) in array.items().iter().enumerate() {
                    out.push_str(if index == 0 { "" } else { separator });
                    descend(depth, || item.write(out, is_shown, depth + 1))?;
                }
                out.push_str(closing);
            }
        }
        limits::bytes(out.len()).map(drop)
    }

    /// JavaScript's `==`.
    #[inline]
    pub fn equals(&self, other: &Self) -> Result<bool> {
        Ok(match (self, other) {
            (Self::Number(a), Self::Number(b)) => a == b,
            (Self::Undefined | Self::Null, Self::Undefined | Self::Null) => true,
            (Self::Array(a), Self::Array(b)) => a.is(b),
            (Self::Symbol(a), Self::Symbol(b)) => a.name == b.name,
            (Self::Native(a), Self::Native(b)) => a == b,
            (Self::Undefined | Self::Null | Self::Symbol(_), _)
            | (_, Self::Undefined | Self::Null | Self::Symbol(_)) => false,
            _ => self.order(other)? == Some(Ordering::Equal),
        })
    }

    /// Two strings compare by their units, and anything else as numbers.
    #[inline]
    pub fn order(&self, other: &Self) -> Result<Option<Ordering>> {
        if let (Self::Number(a), Self::Number(b)) = (self, other) {
            Ok(a.partial_cmp(b))
        } else {
            self.primitive()?.order_of_primitives(&other.primitive()?)
        }
    }

    fn order_of_primitives(&self, other: &Self) -> Result<Option<Ordering>> {
        Ok(match (self, other) {
            (Self::String(a), Self::String(b)) => Some(a.cmp(b)),
            (Self::Big(a), _) if let Ok(b) = other.to_big() => Some(BigInt::cmp(a, &b)),
            (_, Self::Big(b)) if let Ok(a) = self.to_big() => Some(a.cmp(b)),
            _ => self.to_number()?.partial_cmp(&other.to_number()?),
        })
    }
}
