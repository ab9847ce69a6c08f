//! Writes by a pattern.

use chrono::format::{DelayedFormat, StrftimeItems};
use chrono::{Datelike, FixedOffset, NaiveTime, Timelike};

use super::Pattern;
use crate::value::{Date, Zone};
use crate::{Error, Result, Value, limits};

/// What a value has for the fields to show.
struct Parts<'a> {
    date: Option<Date>,
    clock: NaiveTime,
    offset: Option<FixedOffset>,
    zone_name: Option<&'a str>,
}

impl<'a> Parts<'a> {
    fn of(value: &'a Value) -> Option<Self> {
        let (date, clock, offset, zone_name) = match value {
            Value::Date(date) => (Some(*date), NaiveTime::MIN, None, None),
            Value::Time(time) => {
                (None, time.clock(), time.zone().and_then(Zone::fixed_offset), None)
            }
            Value::DateTime(datetime) => {
                let offset = *datetime.moment().offset();
                let local = datetime.moment().naive_utc().checked_add_offset(offset)?;
                (Some(local.date()), local.time(), Some(offset), datetime.zone_name())
            }
            _ => return None,
        };
        Some(Self { date, clock, offset, zone_name })
    }

    /// `None` if the piece is a field that has nothing to show.
    fn write(&self, piece: &str, out: &mut String) -> Option<()> {
        let mut two_digits = |number: u32| {
            out.extend([number / 10, number % 10].map(|digit| char::from(b'0' + digit as u8)));
            Some(())
        };
        let spelling = match piece {
            // The commonest pieces, for which chrono takes several times as long.
            "%m" => return two_digits(self.date?.month()),
            "%d" => return two_digits(self.date?.day()),
            "%H" => return two_digits(self.clock.hour()),
            "%M" => return two_digits(self.clock.minute()),
            "%Y" if let Ok(year @ ..=9999) = u32::try_from(self.date?.year()) => {
                return two_digits(year / 100).and(two_digits(year % 100));
            }
            _ if !piece.starts_with('%') => {
                out.push_str(piece);
                return Some(());
            }
            // As in Python. chrono's is in nanoseconds.
            "%f" => "%6f",
            "%#z" => "%z",
            "%Z" if let Some(name) = self.zone_name => {
                out.push_str(name);
                return Some(());
            }
            "%Z" if self.offset?.local_minus_utc() == 0 => "UTC",
            // chrono would take a date to be in UTC.
            "%s" | "%-s" | "%0s" | "%_s" if self.offset.is_none() => return None,
            _ => piece,
        };
        let (items, clock) = (StrftimeItems::new(spelling), Some(self.clock));
        let fields = match &self.offset {
            Some(offset) => DelayedFormat::new_with_offset(self.date, clock, offset, items),
            None => DelayedFormat::new(self.date, clock, items),
        };
        fields.write_to(out).ok()
    }
}

/// The text of a date, a time or a datetime. The time of a date is midnight.
pub(crate) fn write(value: &Value, pattern: Pattern<'_>) -> Result<Value> {
    let parts =
        Parts::of(value).ok_or_else(|| Error::expected("a date, a time or a datetime", value))?;
    let mut text = String::new();
    for piece in pattern.pieces() {
        parts.write(piece, &mut text).ok_or_else(|| {
            Error::invalid(format!("needs a datetime for `{piece}`, and got {}", value.describe()))
        })?;
        limits::bytes(text.len())?;
    }
    Ok(text.into())
}
