//! Words for dates and datetimes. Most give NULL for a value that they cannot use.

use std::fmt::Write;
use std::ops::RangeInclusive;

use chrono::{Datelike, FixedOffset, NaiveDateTime, NaiveTime, Timelike};

use crate::formats::date_text::{Reading, iso};
use crate::value::number::{Number, Numeric};
use crate::value::{Date, DateTime, Zone};
use crate::{Dialect, Error, Result, Text, Value, Vm};

pub(crate) type Moment = chrono::DateTime<FixedOffset>;

/// The years that ISO 8601 writes in four digits.
const YEARS: RangeInclusive<i32> = 1..=9999;

/// The result of a calculation, unless it has left the calendar.
pub(crate) fn in_calendar<T: Datelike>(result: Option<T>) -> Result<T> {
    let beyond = || Error::invalid("gave a date outside the years 1 to 9999");
    result.filter(|day| YEARS.contains(&day.year())).ok_or_else(beyond)
}

/// Whether a value is NULL or only white space, as the cell of a missing date is.
pub(crate) fn is_blank(value: &Value) -> bool {
    value.is_null() || value.as_str().is_some_and(|text| text.chars().all(char::is_whitespace))
}

/// A date, or the day of a datetime.
#[inline]
pub(crate) fn day_of(value: &Value) -> Result<Date> {
    match value {
        Value::Date(date) => Ok(*date),
        Value::DateTime(datetime) => Ok(datetime.moment().date_naive()),
        other => Err(Error::expected("a date", other)),
    }
}

pub(crate) fn current_date(vm: &Vm) -> Date {
    vm.time_zone().now().date_naive()
}

/// A moment that `zone` shows, with the zone's name if the dialect keeps that.
pub(crate) fn datetime_in(zone: Zone, moment: Moment, dialect: Dialect) -> DateTime {
    if dialect.rules().keeps_zone_names { DateTime::named(moment, zone) } else { moment.into() }
}

/// A datetime in the program's time zone.
pub(crate) fn in_home_zone(vm: &Vm, moment: Option<Moment>) -> Value {
    moment.map(|moment| datetime_in(vm.time_zone(), moment, vm.any_dialect())).into()
}

/// Reads a date with a `T` and a time, or the start of a date that is alone.
pub(crate) fn local_of(text: &str) -> Option<NaiveDateTime> {
    if let Some(Reading { date: Some(date), clock, zone: None }) = iso::read(text)
        && !text.contains(' ')
    {
        return Some(date.and_time(clock.unwrap_or_default()));
    }
    ["%Y-%m-%dT%H:%M:%S%.f", "%Y-%m-%dT%H:%M"]
        .into_iter()
        .find_map(|format| NaiveDateTime::parse_from_str(text, format).ok())
        .or_else(|| Some(Date::parse_from_str(text, "%Y-%m-%d").ok()?.into()))
}

fn read_moment(text: &str, home: Zone) -> Option<Moment> {
    if let Ok(moment) = Moment::parse_from_rfc3339(text) {
        return Some(home.show(moment.naive_utc()));
    }
    home.resolve(local_of(text)?)
}

fn part_of_day(date: &Value, part: fn(Date) -> i64) -> Value {
    day_of(date).ok().map(part).into()
}

/// The datetime of a Unix timestamp, to the millisecond, or else NULL.
pub(crate) fn from_timestamp(vm: &Vm, timestamp: &Value) -> Result<Value> {
    let milliseconds = Number::exactly(timestamp)
        .map(|seconds| (seconds.to_float() * 1e3).round())
        .filter(|count| count.is_finite());
    let utc = milliseconds.and_then(|count| chrono::DateTime::from_timestamp_millis(count as i64));
    Ok(in_home_zone(vm, utc.map(|utc| vm.time_zone().show(utc.naive_utc()))))
}

/// A clock as HH:MM.
pub(crate) fn hours_and_minutes(clock: NaiveTime) -> Value {
    let mut text = Text::default();
    write!(text, "{:02}:{:02}", clock.hour(), clock.minute()).expect("a Text accepts any text");
    text.into()
}

/// `clock` in the half of the day that starts at `first_hour`, which is 0 or 12.
pub(crate) fn clock_in_half(clock: NaiveTime, first_hour: u32) -> NaiveTime {
    clock.with_hour(first_hour + clock.hour() % 12).expect("the hour is below 24")
}

words!(
    /// Gives the current date in the program's time zone.
    #[word("TODAY", "( -- date:date )", example("TODAY DATE>STR '2020' >", "[true]"), dated())]
    pub fn today(vm: &Vm) -> Result<Value> {
        Ok(current_date(vm).into())
    }

    /// Makes a datetime in the program's time zone from ISO 8601 text, a Unix timestamp, or the
    /// start of a date.
    #[word(
        ">DATETIME",
        "( value -- datetime:datetime|null )",
        example("'2021-02-18T09:30:00+01:00' >DATETIME >TIMESTAMP", "[1613637000]")
    )]
    pub fn any_to_datetime(vm: &Vm, value: &Value) -> Result<Value> {
        match value {
            Value::Text(text) => Ok(in_home_zone(vm, read_moment(text.trim(), vm.time_zone()))),
            Value::Date(date) => Ok(in_home_zone(vm, vm.time_zone().resolve((*date).into()))),
            Value::DateTime(_) => Ok(value.clone()),
            other => from_timestamp(vm, other),
        }
    }

    /// Puts a time on a date, in the program's time zone.
    #[word(
        "AT",
        "( date time -- datetime:datetime|null )",
        example("2021-02-18 9:30 AT >TIMESTAMP", "[1613640600]")
    )]
    pub fn at(vm: &Vm, date: &Value, time: &Value) -> Result<Value> {
        let (Ok(date), Value::Time(time)) = (day_of(date), time) else { return Ok(Value::Null) };
        Ok(in_home_zone(
            vm,
            time.zone().unwrap_or(vm.time_zone()).resolve(date.and_time(time.clock())),
        ))
    }

    /// Gives the whole seconds from the start of 1970 in UTC to a datetime.
    #[word(
        ">TIMESTAMP",
        "( datetime -- timestamp:int|null )",
        example("'1970-01-02T00:00:00Z' >DATETIME >TIMESTAMP", "[86400]")
    )]
    pub fn to_timestamp(datetime: &Value) -> Result<Value> {
        let Value::DateTime(datetime) = datetime else { return Ok(Value::Null) };
        Ok(datetime.moment().timestamp().into())
    }

    /// Gives a date as the integer YYYYMMDD.
    #[word("DATE>INT", "( date -- digits:int|null )", example("2021-02-18 DATE>INT", "[20210218]"))]
    pub fn date_to_int(date: &Value) -> Result<Value> {
        let Value::Date(date) = date else { return Ok(Value::Null) };
        Ok(Value::Int(i64::from(date.year()) * 10_000 + i64::from(date.month() * 100 + date.day())))
    }

    /// Gives the days from the top date to the one below it. A datetime counts as its day.
    #[word(
        "DAYS-BETWEEN",
        "( later earlier -- days:int|null )",
        example("2021-03-01 2021-02-18 DAYS-BETWEEN", "[11]")
    )]
    pub fn days_between(later: &Value, earlier: &Value) -> Result<Value> {
        Ok(day_of(later)
            .ok()
            .zip(day_of(earlier).ok())
            .map(|(later, earlier)| (later - earlier).num_days())
            .into())
    }

    /// Gives the year of a date or a datetime.
    #[word("YEAR", "( date -- year:int|null )", example("2021-02-18 YEAR", "[2021]"))]
    pub fn year(date: &Value) -> Result<Value> {
        Ok(part_of_day(date, |date| date.year().into()))
    }

    /// Gives the month of a date or a datetime, from 1 for January.
    #[word("MONTH", "( date -- month:int|null )", example("2021-02-18 MONTH", "[2]"))]
    pub fn month(date: &Value) -> Result<Value> {
        Ok(part_of_day(date, |date| date.month().into()))
    }

    /// Gives the weekday of a date or a datetime, from 1 for Monday to 7 for Sunday.
    #[word("DAY-OF-WEEK", "( date -- day:int|null )", example("2021-02-18 DAY-OF-WEEK", "[4]"))]
    pub fn day_of_week(date: &Value) -> Result<Value> {
        Ok(part_of_day(date, |date| date.weekday().number_from_monday().into()))
    }
);
