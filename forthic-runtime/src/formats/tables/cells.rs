//! Makes a value of each cell.

use super::Request;
use crate::Value;

pub(super) struct Cells<'a> {
    request: Request<'a>,
    /// Whether `1.234` is still to be reported.
    doubts_points: bool,
}

impl<'a> Cells<'a> {
    pub fn new(request: Request<'a>, delimiter: u8) -> Self {
        Self { doubts_points: doubts_points(request.choices.is_typed, delimiter), request }
    }

    #[inline(always)]
    pub fn value(&mut self, cell: &str, line: usize) -> Value {
        self.check([cell].into_iter(), line);
        value_of(cell, self.request.choices.is_typed)
    }

    /// Reports the table's first cell that may be misread.
    #[inline(always)]
    pub fn check<'c>(&mut self, mut cells: impl Iterator<Item = &'c str>, line: usize) {
        if self.doubts_points
            && let Some(cell) = cells.find(|cell| may_be_misread(cell))
        {
            self.doubts_points = false;
            (self.request.warn)(&format!(
                "read {cell} on line {line}, and any like it, with a decimal point: \
                 if the point groups thousands, leave out {} and convert the text",
                self.request.spelling.typed()
            ));
        }
    }
}

#[inline(always)]
pub(super) fn value_of(cell: &str, is_typed: bool) -> Value {
    if is_typed { typed(cell) } else { cell.into() }
}

fn typed(cell: &str) -> Value {
    match cell.as_bytes() {
        [] => Value::Null,
        [b'1'..=b'9', ..] if let Ok(number) = cell.parse() => Value::Int(number),
        [b'0'..=b'9' | b'-' | b'.', ..] => plain_number(cell).unwrap_or_else(|| cell.into()),
        _ => cell.into(),
    }
}

/// Whether `1.234` is to be reported. Semicolons come from where it means 1234.
pub(super) fn doubts_points(is_typed: bool, delimiter: u8) -> bool {
    is_typed && delimiter == b';'
}

/// Whether `cell` is read as a fraction, though its point may group thousands.
#[inline]
pub(super) fn may_be_misread(cell: &str) -> bool {
    matches!(cell.as_bytes(), [.., b'.', _, _, _])
        && may_group_thousands(cell)
        && plain_number(cell).is_some()
}

fn is_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

fn may_group_thousands(number: &str) -> bool {
    number.trim_start_matches('-').split_once('.').is_some_and(|(whole, fraction)| {
        (1..=3).contains(&whole.len()) && whole != "0" && fraction.len() == 3 && is_digits(fraction)
    })
}

/// The number that `cell` is, unless its text says more than that number would.
fn plain_number(cell: &str) -> Option<Value> {
    let unsigned = cell.strip_prefix('-').unwrap_or(cell);
    let (whole, rest) = unsigned.split_at(unsigned.bytes().take_while(u8::is_ascii_digit).count());
    if (whole.len() > 1 && whole.starts_with('0')) || cell == "-0" {
        return None;
    }
    match rest.as_bytes() {
        [] => Value::from_digits(cell, 10)?.ok(),
        // Without a point or a sign, as in `12e3`, it is more often an id.
        [b'.', b'0'..=b'9', ..] | [b'e' | b'E', b'+' | b'-', ..] => {
            exact_float(cell).map(Value::Float)
        }
        _ => None,
    }
}

/// The float that prints with the digits of `text`.
fn exact_float(text: &str) -> Option<f64> {
    fn significant(number: &str) -> String {
        let mantissa = number.split(['e', 'E']).next().unwrap_or(number);
        mantissa.replace(['-', '.'], "").trim_matches('0').to_owned()
    }
    let float = text.parse::<f64>().ok().filter(|float| float.is_finite())?;
    let is_short = float.is_normal() && text.len() <= f64::DIGITS as usize;
    (is_short || significant(text) == significant(&format!("{float:e}"))).then_some(float)
}
