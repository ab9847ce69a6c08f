//! Reads dates and times as people and programs write them.

pub(crate) mod iso;
mod names;
mod numeric;
pub(crate) mod pattern;
mod scanner;

use chrono::{Datelike, NaiveTime};

pub(crate) use self::numeric::Order;
use self::scanner::Scanner;
use crate::value::{Date, Zone};
use crate::{Error, Result, Value};

/// What a text says. It has a date, a clock or both.
pub(crate) struct Reading {
    pub date: Option<Date>,
    pub clock: Option<NaiveTime>,
    pub zone: Option<Zone>,
}

/// Why a text cannot be read.
enum Fault {
    Unrecognized,
    NoSuchDate,
    NoSuchTime,
    Ambiguous(Date, Date),
    /// `Jan-24`
    DayOrYear(u32, i32),
}

/// Reads `text`, which should be `wanted`. A date without a year is in the one that `home` is in.
#[inline]
pub(crate) fn read(text: &str, wanted: &str, home: Zone, order: Option<Order>) -> Result<Reading> {
    iso::read(text).map_or_else(|| scan(text, wanted, home, order), Ok)
}

fn scan(text: &str, wanted: &str, home: Zone, order: Option<Order>) -> Result<Reading> {
    Scanner::scan(text, order).and_then(|parts| parts.assemble(home, order)).map_err(|fault| {
        let reason = match fault {
            Fault::Unrecognized => {
                "write it like 2020-10-21, Oct 21 2020, 10:52 AM or 2020-10-21T10:52:00Z".to_owned()
            }
            Fault::NoSuchDate => "the calendar has no such day".to_owned(),
            Fault::NoSuchTime => "the clock has no such time".to_owned(),
            Fault::Ambiguous(one, other) => {
                format!(
                    "it is ambiguous, so write {one} or {other}, \
                 or state the order, as in `[.order 'dmy'] ~>`"
                )
            }
            Fault::DayOrYear(day, year) => format!(
                "it is ambiguous, so state the order: `[.order 'mdy'] ~>` for day {day} of the \
                 month, or `[.order 'dmy'] ~>` for the year {year}"
            ),
        };
        Error::invalid(format!("cannot read {} as {wanted}: {reason}", Value::from(text).preview()))
    })
}

/// The pieces of a text, which may come in any order.
#[derive(Default)]
struct Parts<'a> {
    /// A date written all in digits.
    date: Option<Date>,
    month: Option<u32>,
    /// The day and the year that go with `month`, in the order of the text.
    numbers: [Option<&'a str>; 2],
    /// Whether two digits follow the month's name with no space between, as in `Jan-24`.
    is_month_joined: bool,
    /// Whether there is a word that goes only with a day, such as `Friday` or `th`.
    has_filler: bool,
    /// Hour, minute, second and nanosecond.
    clock: Option<[u32; 4]>,
    is_afternoon: Option<bool>,
    offset: Option<Zone>,
    /// A zone given by name. An offset is more exact.
    zone: Option<Zone>,
}

impl Parts<'_> {
    fn assemble(&self, home: Zone, order: Option<Order>) -> Result<Reading, Fault> {
        let (date, clock) = (self.whole_date(home, order)?, self.whole_clock()?);
        if date.is_none() && clock.is_none() {
            return Err(Fault::Unrecognized);
        }
        Ok(Reading { date, clock, zone: self.offset.or(self.zone) })
    }

    fn whole_date(&self, home: Zone, order: Option<Order>) -> Result<Option<Date>, Fault> {
        let month = match (self.date, self.month, self.numbers) {
            (date, None, [None, _]) => return Ok(date),
            (None, Some(month), _) => month,
            _ => return Err(Fault::Unrecognized),
        };
        let (year, day) = match self.numbers {
            [Some(year), day] if year.len() == 4 => (numeric::year(year)?, day.unwrap_or("1")),
            [Some(day), Some(year)] => (numeric::year(year)?, day),
            [Some(year), None] if self.is_year(year, order)? => (numeric::year(year)?, "1"),
            [Some(day), None] => (home.now().year(), day),
            [None, _] => return Err(Fault::Unrecognized),
        };
        Date::from_ymd_opt(year, month, numeric::number(day)?).map(Some).ok_or(Fault::NoSuchDate)
    }

    /// Whether the only number beside a month's name is its year. Spreadsheets write `Jan-24` for
    /// January 2024.
    fn is_year(&self, digits: &str, order: Option<Order>) -> Result<bool, Fault> {
        if !self.is_month_joined || self.has_filler || self.clock.is_some() {
            return Ok(false);
        }
        match (order, numeric::number(digits)?) {
            (Some(order), _) => Ok(order == Order::Dmy),
            (None, day @ 1..=31) => Err(Fault::DayOrYear(day, numeric::year(digits)?)),
            (None, _) => Ok(true),
        }
    }

    fn whole_clock(&self) -> Result<Option<NaiveTime>, Fault> {
        let Some([hour, minute, second, nanosecond]) = self.clock else {
            return self.is_afternoon.map_or(Ok(None), |_| Err(Fault::Unrecognized));
        };
        let hour = match (self.is_afternoon, hour) {
            (Some(false), 12) => 0,
            (Some(false), 13..) => return Err(Fault::NoSuchTime),
            (Some(true), ..12) => hour + 12,
            _ => hour,
        };
        NaiveTime::from_hms_nano_opt(hour, minute, second, nanosecond)
            .map(Some)
            .ok_or(Fault::NoSuchTime)
    }
}
