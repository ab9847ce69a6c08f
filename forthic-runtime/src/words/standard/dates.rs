//! Dates by pattern, in other zones, and by the period that they fall in.

use chrono::{Datelike, Weekday};

use crate::formats::date_text::Reading;
use crate::formats::date_text::pattern::{self, Pattern};
use crate::value::{Date, Time, Zone};
use crate::words::common::dates::{current_date, datetime_in, day_of, in_calendar, is_blank};
use crate::{Dialect, Error, Result, Value, Vm};

/// Fails as a word would if `pattern` is no date pattern.
pub fn check_date_pattern(pattern: &str) -> Result<()> {
    Pattern::new(pattern).map(drop)
}

/// Dates in JSON and in tables are text, so that is the usual mistake.
fn with_advice(error: Error, given: &Value) -> Error {
    let advice = "read the text first, as `>DATE` and `PARSE-DATETIME` do";
    error.with_help(given.as_str().map(|_| advice.to_owned()))
}

/// `None` for a blank cell. A typed table holds `20240131` as an integer.
fn read(vm: &Vm, text: &Value, pattern: &Value, wanted: &str) -> Result<Option<Reading>> {
    let pattern = Pattern::new(pattern.expect_str()?)?;
    let read = |text: &str| pattern::read(text, wanted, pattern, vm.time_zone()).map(Some);
    match text {
        _ if is_blank(text) => Ok(None),
        Value::Int(digits) => read(&digits.to_string()),
        other => read(other.expect_str()?),
    }
}

fn no_field_for(wanted: &str, pattern: &Value) -> Error {
    Error::invalid(format!("found no field for {wanted} in {}", pattern.preview()))
}

fn start_of_period(date: &Value, start: fn(Date) -> Option<Date>) -> Result<Value> {
    if date.is_null() {
        return Ok(Value::Null);
    }
    let day = day_of(date).map_err(|error| with_advice(error, date))?;
    in_calendar(start(day)).map(Value::Date)
}

words!(
    /// Writes a date, a time or a datetime by a pattern of `strftime`, with names in English. A
    /// datetime keeps its own zone. NULL gives NULL.
    #[word(
        "FORMAT-DATE",
        "( value:date|time|datetime|null pattern:date_pattern -- text:string|null )",
        example(
            "2024-03-05 '%a %-d %b %Y' FORMAT-DATE  14:30 '%I:%M %p' FORMAT-DATE",
            r#"["Tue 5 Mar 2024","02:30 PM"]"#
        )
    )]
    pub fn format_date(value: &Value, pattern: &Value) -> Result<Value> {
        let pattern = Pattern::new(pattern.expect_str()?)?;
        if value.is_null() {
            return Ok(Value::Null);
        }
        pattern::write(value, pattern).map_err(|error| with_advice(error, value))
    }

    /// Reads a date by a pattern of `strftime`. What the pattern leaves out is this year, or the
    /// first month or day. NULL or blank text gives NULL.
    #[word(
        "PARSE-DATE",
        "( text:string|int|null pattern:date_pattern -- date:date|null )",
        example(
            "'05.03.2024' '%d.%m.%Y' PARSE-DATE  'Jan-24' '%b-%y' PARSE-DATE",
            r#"["2024-03-05","2024-01-01"]"#
        ),
        dated()
    )]
    pub fn parse_date(vm: &Vm, text: &Value, pattern: &Value) -> Result<Value> {
        let Some(reading) = read(vm, text, pattern, "a date")? else { return Ok(Value::Null) };
        let date = reading.date.ok_or_else(|| no_field_for("a date", pattern))?;
        in_calendar(Some(date)).map(Value::Date)
    }

    /// Reads a time by a pattern of `strftime`. NULL or blank text gives NULL.
    #[word(
        "PARSE-TIME",
        "( text:string|int|null pattern:date_pattern -- time:time|null )",
        example("'14h05' '%Hh%M' PARSE-TIME", r#"["14:05:00"]"#),
        dated()
    )]
    pub fn parse_time(vm: &Vm, text: &Value, pattern: &Value) -> Result<Value> {
        let Some(reading) = read(vm, text, pattern, "a time")? else { return Ok(Value::Null) };
        let clock = reading.clock.ok_or_else(|| no_field_for("a time", pattern))?;
        Ok(Time::new(clock, reading.zone).into())
    }

    /// Reads a datetime by a pattern of `strftime`. What the pattern leaves out is today, midnight,
    /// or the program's time zone. NULL or blank text gives NULL.
    #[word(
        "PARSE-DATETIME",
        "( text:string|int|null pattern:date_pattern -- datetime:datetime|null )",
        example(
            "'05/03/24 14:30 +0100' '%d/%m/%y %H:%M %z' PARSE-DATETIME",
            r#"["2024-03-05T14:30:00+01:00"]"#
        ),
        dated()
    )]
    pub fn parse_datetime(vm: &Vm, text: &Value, pattern: &Value) -> Result<Value> {
        let Some(Reading { date, clock, zone }) = read(vm, text, pattern, "a datetime")? else {
            return Ok(Value::Null);
        };
        if date.is_none() && clock.is_none() {
            return Err(no_field_for("a date or a time", pattern));
        }
        let local = date.unwrap_or_else(|| current_date(vm)).and_time(clock.unwrap_or_default());
        let zone = zone.unwrap_or(vm.time_zone());
        let moment = in_calendar(zone.resolve(in_calendar(Some(local))?))?;
        Ok(datetime_in(zone, moment, vm.any_dialect()).into())
    }

    /// Gives the same moment as the clocks of another zone show it. NULL gives NULL.
    #[word(
        "IN-ZONE",
        "( datetime:datetime|null zone:timezone -- moved:datetime|null )",
        example(
            "'2024-07-01T22:30:00Z' >DATETIME 'Asia/Tokyo' IN-ZONE",
            r#"["2024-07-02T07:30:00+09:00"]"#
        )
    )]
    pub fn in_zone(datetime: &Value, zone: &Value, dialect: Dialect) -> Result<Value> {
        let zone: Zone = zone.expect_str()?.parse()?;
        let utc = match datetime {
            Value::Null => return Ok(Value::Null),
            Value::DateTime(datetime) => datetime.moment().naive_utc(),
            other => return Err(with_advice(Error::expected("a datetime", other), other)),
        };
        Ok(datetime_in(zone, in_calendar(Some(zone.show(utc)))?, dialect).into())
    }

    /// Gives the Monday on or before a date, or the day of a datetime. NULL gives NULL.
    #[word(
        "START-OF-WEEK",
        "( date:date|datetime|null -- monday:date|null )",
        example("2024-03-03 START-OF-WEEK", r#"["2024-02-26"]"#)
    )]
    pub fn start_of_week(date: &Value) -> Result<Value> {
        start_of_period(date, |day| day.week(Weekday::Mon).checked_first_day())
    }

    /// Gives the first day of the month of a date or a datetime. NULL gives NULL.
    #[word(
        "START-OF-MONTH",
        "( date:date|datetime|null -- first:date|null )",
        example("2024-02-29 START-OF-MONTH", r#"["2024-02-01"]"#)
    )]
    pub fn start_of_month(date: &Value) -> Result<Value> {
        start_of_period(date, |day| day.with_day(1))
    }

    /// Gives the first day of the quarter of a date or a datetime. NULL gives NULL.
    #[word(
        "START-OF-QUARTER",
        "( date:date|datetime|null -- first:date|null )",
        example("2024-06-30 START-OF-QUARTER", r#"["2024-04-01"]"#)
    )]
    pub fn start_of_quarter(date: &Value) -> Result<Value> {
        start_of_period(date, |day| day.with_day(1)?.with_month0(day.month0() / 3 * 3))
    }

    /// Gives the first day of the year of a date or a datetime. NULL gives NULL.
    #[word(
        "START-OF-YEAR",
        "( date:date|datetime|null -- first:date|null )",
        example("2024-06-30 START-OF-YEAR", r#"["2024-01-01"]"#)
    )]
    pub fn start_of_year(date: &Value) -> Result<Value> {
        start_of_period(date, |day| day.with_ordinal(1))
    }
);
