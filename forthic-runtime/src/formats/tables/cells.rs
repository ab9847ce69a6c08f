//! Makes a value of each cell.

use super::Request;
use crate::Value;

pub(super) struct Cells<'a> {
    request: Request<'a>,
    /// Whether `1.234` is still to be reported. Semicolons come from where it means 1234.
    doubts_points: bool,
}

impl<'a> Cells<'a> {
    pub fn new(request: Request<'a>, delimiter: u8) -> Self {
        Self { request, doubts_points: delimiter == b';' }
    }

    #[inline(always)]
    pub fn value(&mut self, cell: &str, line: usize) -> Value {
        if self.request.choices.is_typed { self.typed(cell, line) } else { cell.into() }
    }

    fn typed(&mut self, cell: &str, line: usize) -> Value {
        if cell.is_empty() {
            return Value::Null;
        }
        let Some(number) = plain_number(cell) else { return cell.into() };
        if self.doubts_points && may_group_thousands(cell) {
            self.doubts_points = false;
            (self.request.warn)(&format!(
                "read {cell} on line {line}, and any like it, with a decimal point: \
                 if the point groups thousands, leave out {} and convert the text",
                self.request.spelling.typed()
            ));
        }
        number
    }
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
