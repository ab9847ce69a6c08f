//! Reads by a pattern.

use chrono::format::{
    Fixed, Item, Numeric, ParseError, ParseErrorKind, ParseResult, Parsed, StrftimeItems,
    parse_and_remainder,
};
use chrono::{Datelike, NaiveTime, Weekday};

use super::Pattern;
use crate::formats::date_text::{Reading, names, numeric};
use crate::value::{Date, Zone};
use crate::{Error, Result, Value};

/// Reads `text`, which should be `wanted`. A date without a year is in the one that `home` is in.
pub(crate) fn read(text: &str, wanted: &str, pattern: Pattern<'_>, home: Zone) -> Result<Reading> {
    let mut reader = Reader { rest: text.trim(), fields: Parsed::new(), zone: None };
    reader.read_all(pattern).and_then(|()| reader.assemble(home)).map_err(|reason| {
        let (text, pattern) = (Value::from(text).preview(), pattern.preview());
        Error::invalid(format!("cannot read {text} as {wanted} by {pattern}: {reason}"))
    })
}

struct Reader<'a> {
    rest: &'a str,
    fields: Parsed,
    /// A zone given by name. An offset is more exact.
    zone: Option<Zone>,
}

impl<'a> Reader<'a> {
    fn read_all(&mut self, pattern: Pattern<'_>) -> Result<(), String> {
        for piece in pattern.pieces() {
            let start = self.rest;
            if StrftimeItems::new(piece).try_for_each(|item| self.read(item)).is_none() {
                return Err(match start {
                    "" => format!("it ends before `{piece}`"),
                    _ => format!("`{piece}` does not fit {}", Value::from(start).preview()),
                });
            }
        }
        match self.rest {
            "" => Ok(()),
            rest => Err(format!("{} is left over", Value::from(rest).preview())),
        }
    }

    fn take_while(&mut self, most: usize, belongs: fn(&u8) -> bool) -> &'a str {
        let taken;
        (taken, self.rest) =
            self.rest.split_at(self.rest.bytes().take(most).take_while(belongs).count());
        taken
    }

    /// Leaves to chrono all but the items that it would misread, skip or refuse.
    fn read(&mut self, item: Item<'_>) -> Option<()> {
        let item = match item {
            Item::Numeric(year @ (Numeric::Year | Numeric::IsoYear), _) => {
                self.rest = self.rest.trim_start();
                let digits = Some(self.take_while(4, u8::is_ascii_digit))
                    .filter(|digits| digits.len() == 4)?;
                let set =
                    if year == Numeric::Year { Parsed::set_year } else { Parsed::set_isoyear };
                return set(&mut self.fields, digits.parse().ok()?).ok();
            }
            Item::Numeric(Numeric::Nanosecond, _) => {
                let digits = self.take_while(9, u8::is_ascii_digit);
                let scale = 10_i64.pow(9 - digits.len() as u32);
                return self.fields.set_nanosecond(digits.parse::<i64>().ok()? * scale).ok();
            }
            Item::Fixed(Fixed::TimezoneName) => {
                let name = self.take_while(usize::MAX, |byte| {
                    byte.is_ascii_alphanumeric() || b"/_+-:".contains(byte)
                });
                self.zone = Some(names::zone(name).or_else(|| name.parse().ok())?);
                return Some(());
            }
            Item::Fixed(Fixed::TimezoneOffset | Fixed::TimezoneOffsetColon) => {
                StrftimeItems::new("%#z").next()?
            }
            other => other,
        };
        self.rest = parse_and_remainder(&mut self.fields, self.rest, [item].iter()).ok()?;
        Some(())
    }

    fn assemble(mut self, home: Zone) -> Result<Reading, String> {
        let seconds_east = self.fields.offset();
        if seconds_east.is_some_and(|seconds| seconds.abs() >= 24 * 3600) {
            return Err("an offset is less than a day".into());
        }
        let zone = seconds_east.map(|seconds| Zone::fixed((seconds / 60) as i16));
        if self.fields.timestamp().is_some() {
            let local = self.fields.to_naive_datetime_with_offset(seconds_east.unwrap_or(0));
            let local = local.map_err(calendar_fault)?;
            let zone = zone.or(Some(Zone::UTC));
            return Ok(Reading { date: Some(local.date()), clock: Some(local.time()), zone });
        }
        let date = date_of(&mut self.fields, home).map_err(calendar_fault)?;
        Ok(Reading { date, clock: clock_of(&self.fields)?, zone: zone.or(self.zone) })
    }
}

fn calendar_fault(error: ParseError) -> String {
    match error.kind() {
        ParseErrorKind::NotEnough => "the pattern does not name one day. `%V` goes with `%G`",
        ParseErrorKind::Impossible => "its parts contradict each other",
        _ => "the calendar has no such day",
    }
    .into()
}

/// The first day that the fields allow, if any of them is part of a date.
fn date_of(fields: &mut Parsed, home: Zone) -> ParseResult<Option<Date>> {
    let has_year =
        [fields.year(), fields.year_mod_100(), fields.year_div_100()].iter().any(Option::is_some);
    let has_iso_year = fields.isoyear().or(fields.isoyear_mod_100()).is_some();
    let week = fields.isoweek().or(fields.week_from_mon()).or(fields.week_from_sun());
    let within_year = [fields.quarter(), fields.month(), week, fields.ordinal(), fields.day()];
    if !has_year && !has_iso_year && within_year.iter().all(Option::is_none) {
        return Ok(None);
    }
    if !has_year && !has_iso_year {
        fields.set_year(home.now().year().into())?;
    } else if let (None, None, Some(year)) =
        (fields.year(), fields.year_div_100(), fields.year_mod_100())
    {
        fields.set_year(numeric::in_century(year).into())?;
    }
    if fields.ordinal().is_some() || fields.month().and(fields.day()).is_some() {
        return fields.to_naive_date().map(Some);
    } else if week.is_some() {
        let first = if fields.week_from_sun().is_some() { Weekday::Sun } else { Weekday::Mon };
        fields.set_weekday(fields.weekday().unwrap_or(first))?;
    } else {
        let first = fields.quarter().map_or(1, |quarter| 3 * quarter - 2);
        fields.set_month(fields.month().unwrap_or(first).into())?;
        fields.set_day(fields.day().unwrap_or(1).into())?;
    }
    fields.to_naive_date().map(Some)
}

/// The first time that the fields allow, if any of them is part of a time.
fn clock_of(fields: &Parsed) -> Result<Option<NaiveTime>, String> {
    let hour = match (fields.hour_div_12(), fields.hour_mod_12()) {
        (None, Some(_)) => return Err("the hour is ambiguous, so add `%p`, or use `%H`".into()),
        (half, hour) => half.map(|half| 12 * half + hour.unwrap_or(0)),
    };
    let parts = [hour, fields.minute(), fields.second(), fields.nanosecond()];
    if parts.iter().all(Option::is_none) {
        return Ok(None);
    }
    let [hour, minute, second, nanosecond] = parts.map(Option::unwrap_or_default);
    let clock = NaiveTime::from_hms_nano_opt(hour, minute, second, nanosecond);
    clock.map(Some).ok_or_else(|| "the clock has no such time".into())
}
