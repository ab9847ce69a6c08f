//! Numbers, dates and times, as source text spells them.

use crate::value::{Date, Time};
use crate::{Error, ErrorKind, Result, Value};

/// The value that `name` spells, or `None` if it does not have the form of a literal.
pub fn parse_literal(name: &str) -> Option<Result<Value>> {
    let unsigned = name.strip_prefix(['+', '-']).unwrap_or(name);
    if !unsigned.starts_with(|first: char| first.is_ascii_digit() || first == '.') {
        return None;
    }
    let (value, problem) = if let Some(number) = number(name) {
        (number, "does not fit in a 64-bit integer")
    } else if let Some(date) = date(name) {
        (date, "is not a date in the calendar")
    } else {
        (time(name)?, "is not a time of day")
    };
    Some(value.ok_or_else(|| Error::new(ErrorKind::Syntax, format!("`{name}` {problem}"))))
}

fn number(name: &str) -> Option<Option<Value>> {
    let between_digits = |(index, _)| {
        let is_digit = |character: char| character.is_ascii_digit();
        name[..index].ends_with(is_digit) && name[index + 1..].starts_with(is_digit)
    };
    let plain = name.match_indices('_').all(between_digits).then(|| name.replace('_', ""))?;
    let float: f64 = plain.parse().ok()?;
    Some(if plain.contains(['.', 'e', 'E']) {
        Some(float.into())
    } else {
        plain.parse().ok().map(Value::Int)
    })
}

/// The numbers between the separators, if each is all digits and has one of the allowed widths.
pub(super) fn fields(name: &str, separator: char, widths: &[&[usize]]) -> Option<Vec<u32>> {
    let field = |part: &str| {
        let is_digits = part.bytes().all(|byte| byte.is_ascii_digit());
        part.parse().ok().filter(|_| is_digits)
    };
    let lengths: Vec<usize> = name.split(separator).map(str::len).collect();
    widths.contains(&lengths.as_slice()).then(|| name.split(separator).map(field).collect())?
}

pub(super) fn date(name: &str) -> Option<Option<Value>> {
    let parts = fields(name, '-', &[&[4, 2, 2]])?;
    Some(Date::from_ymd_opt(parts[0].cast_signed(), parts[1], parts[2]).map(Value::Date))
}

fn time(name: &str) -> Option<Option<Value>> {
    let parts = fields(name, ':', &[&[1, 2], &[2, 2], &[1, 2, 2], &[2, 2, 2]])?;
    Some(Time::from_hms(parts[0], parts[1], parts.get(2).copied().unwrap_or(0)).map(Value::Time))
}
