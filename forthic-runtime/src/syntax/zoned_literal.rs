//! Numbers, dates and times in the grammar that also has wildcards and datetimes with zones.

use chrono::{Datelike, NaiveDateTime};

use super::literal::{date, fields};
use crate::value::number::{Double, Numeric};
use crate::value::{Date, DateTime, Time, Zone};
use crate::{Dialect, Error, Result, Value};

pub(crate) enum Literal {
    Fixed(Value),
    /// It depends on the day or on the program's time zone.
    Local,
}

/// What `name` spells. Without `home`, one that needs it is only checked.
pub(crate) fn parse_zoned_literal(
    name: &str,
    home: Option<Zone>,
    dialect: Dialect,
) -> Option<Literal> {
    if !name.starts_with(|first: char| first.is_ascii_digit() || "+-Y".contains(first)) {
        return None;
    }
    let int = name.parse::<i64>().ok().filter(|int| int.to_string() == name).map(Value::Int);
    let number = |float| match dialect.rules().has_one_number_type {
        true => Double::of(float).to_value(),
        false => Value::Float(float),
    };
    let float = || name.parse().ok().filter(|_| name.contains('.')).map(number);
    if let Some(value) = int.or_else(float).or_else(|| date(name)?).or_else(|| time(name)) {
        return Some(Literal::Fixed(value));
    }
    // Every month and day of a wildcard fits into the start of a leap year.
    let today = home.map_or(Date::from_yo_opt(2000, 1), |zone| Some(zone.now().date_naive()))?;
    let value =
        wildcard(name, today).or_else(|| datetime(name, home.unwrap_or(Zone::UTC), dialect))?;
    Some(if home.is_some() { Literal::Fixed(value) } else { Literal::Local })
}

/// The value, today and in `home`, of what was read as [`Literal::Local`].
pub(crate) fn local_literal(name: &str, home: Zone, dialect: Dialect) -> Result<Value> {
    match parse_zoned_literal(name, Some(home), dialect) {
        Some(Literal::Fixed(value)) => Ok(value),
        _ => Err(Error::invalid("does not exist on this day or in this time zone")),
    }
}

/// The hour and minute of `9:30` or `9:30 PM`, and whether it names the afternoon or the morning.
pub(crate) fn clock_with_half(text: &str) -> Option<(u32, u32, Option<bool>)> {
    let (clock, is_afternoon) = match (text.strip_suffix("AM"), text.strip_suffix("PM")) {
        (Some(clock), _) => (clock, Some(false)),
        (_, Some(clock)) => (clock, Some(true)),
        _ => (text, None),
    };
    let parts = fields(clock.trim_end(), ':', &[&[1, 2], &[2, 2]])?;
    Some((parts[0], parts[1], is_afternoon))
}

fn time(name: &str) -> Option<Value> {
    let (hour, minute, is_afternoon) = clock_with_half(name)?;
    let hour = match (is_afternoon, hour) {
        (Some(true), ..12) => hour + 12,
        (Some(false), 12..) => hour - 12,
        _ => hour,
    };
    Time::from_hms(hour, minute, 0).map(Value::Time)
}

/// `YYYY-MM-01`
fn wildcard(name: &str, today: Date) -> Option<Value> {
    let (year, month, day) = (today.year(), today.month(), today.day());
    let wildcards = [
        ("YYYY", format!("{year:04}")),
        ("MM", format!("{month:02}")),
        ("DD", format!("{day:02}")),
    ];
    date(&wildcards.iter().fold(name.to_owned(), |name, (mark, part)| name.replace(mark, part)))?
}

/// `2020-06-05T10:15:00`, perhaps with an offset, and perhaps with a zone in brackets.
fn datetime(name: &str, home: Zone, dialect: Dialect) -> Option<Value> {
    let (text, zone) = match name.strip_suffix(']').and_then(|name| name.split_once('[')) {
        Some((text, zone)) => (text, zone.parse().ok().filter(|own: &Zone| own.name() == zone)?),
        None if dialect.rules().offsets_give_utc
            && chrono::DateTime::parse_from_rfc3339(name).is_ok() =>
        {
            (name, Zone::UTC)
        }
        None => (name, if name.ends_with('Z') { Zone::UTC } else { home }),
    };
    let moment = match chrono::DateTime::parse_from_rfc3339(text) {
        Ok(moment) => zone.show(moment.naive_utc()),
        Err(_) => {
            let local = NaiveDateTime::parse_from_str(text, "%Y-%m-%dT%H:%M:%S").ok()?;
            zone.resolve(local).filter(|moment| moment.naive_local() == local)?
        }
    };
    Some(DateTime::named(moment, zone).into())
}
