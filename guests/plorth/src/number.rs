//! Numbers: integers that overflow to floats.

use std::cmp::Ordering;
use std::fmt;

#[derive(Clone, Copy, Debug)]
pub enum Number {
    Int(i64),
    Real(f64),
}

impl Number {
    /// A sign, digits, a fraction and an exponent, of which only the digits are needed.
    pub fn parse(text: &str) -> Option<Self> {
        let unsigned = text.strip_prefix(['+', '-']).unwrap_or(text);
        if !unsigned.starts_with(|first: char| first.is_ascii_digit()) {
            return None;
        }
        text.parse().map(Self::Int).or_else(|_| text.parse().map(Self::Real)).ok()
    }

    #[inline]
    pub fn real(self) -> f64 {
        match self {
            Self::Int(int) => int as f64,
            Self::Real(real) => real,
        }
    }

    /// Towards zero.
    #[inline]
    pub fn int(self) -> i64 {
        match self {
            Self::Int(int) => int,
            Self::Real(real) => real as i64,
        }
    }

    #[inline(always)]
    pub fn combine(
        self,
        other: Self,
        ints: fn(i64, i64) -> Option<i64>,
        reals: fn(f64, f64) -> f64,
    ) -> Self {
        match (self, other) {
            (Self::Int(a), Self::Int(b)) if let Some(int) = ints(a, b) => Self::Int(int),
            _ => Self::Real(reals(self.real(), other.real())),
        }
    }

    /// An integer, unless none can hold the result.
    pub fn rounded(self, round: fn(f64) -> f64) -> Self {
        match self {
            Self::Real(real) if real.abs() < i64::MAX as f64 => Self::Int(round(real) as i64),
            other => other,
        }
    }
}

impl PartialEq for Number {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        self.partial_cmp(other) == Some(Ordering::Equal)
    }
}

impl PartialOrd for Number {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        match (self, other) {
            (Self::Int(a), Self::Int(b)) => Some(a.cmp(b)),
            _ => self.real().partial_cmp(&other.real()),
        }
    }
}

/// A float is written as by C's `%g`.
impl fmt::Display for Number {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        const DIGITS: i32 = 6;
        fn trimmed(digits: &str) -> &str {
            if digits.contains('.') {
                digits.trim_end_matches('0').trim_end_matches('.')
            } else {
                digits
            }
        }
        let real = match *self {
            Self::Int(int) => return int.fmt(formatter),
            Self::Real(real) => real,
        };
        let scientific = format!("{real:.*e}", DIGITS as usize - 1);
        match scientific
            .split_once('e')
            .and_then(|(digits, exponent)| Some((digits, exponent.parse::<i32>().ok()?)))
        {
            None => formatter.write_str(&scientific.to_lowercase()),
            Some((_, exponent @ -4..DIGITS)) => formatter
                .write_str(trimmed(&format!("{real:.*}", (DIGITS - 1 - exponent) as usize))),
            Some((digits, exponent)) => write!(formatter, "{}e{exponent:+03}", trimmed(digits)),
        }
    }
}
