//! Words for moments: datetimes and Unix timestamps.

use chrono::{NaiveDateTime, SubsecRound};

use super::dates::stated_order;
use super::numbers::to_int;
use super::times::time_of;
use crate::formats::date_text;
use crate::machine::builtin::Options;
use crate::value::{Date, Time, Zone};
use crate::words::common::dates::{Moment, current_date, day_of, in_calendar, is_blank};
use crate::{Error, Result, Value, Vm};

pub(super) fn moment_in(zone: Zone, local: NaiveDateTime) -> Result<Moment> {
    in_calendar(zone.resolve(local))
}

pub(super) fn combine(vm: &Vm, date: Date, time: Time) -> Result<Moment> {
    moment_in(time.zone().unwrap_or(vm.time_zone()), date.and_time(time.clock()))
}

fn read_moment(vm: &Vm, value: &Value, options: &Options) -> Result<Option<Moment>> {
    match value {
        _ if is_blank(value) => Ok(None),
        Value::DateTime(datetime) => Ok(Some(datetime.moment())),
        other => {
            let reading = date_text::read(
                other.expect_str()?,
                "a datetime",
                vm.time_zone(),
                stated_order(options)?,
            )?;
            let time = Time::new(reading.clock.unwrap_or_default(), reading.zone);
            combine(vm, reading.date.unwrap_or_else(|| current_date(vm)), time).map(Some)
        }
    }
}

fn datetime(moment: Moment) -> Value {
    Value::DateTime(moment.into())
}

words!(
    /// Gives the current moment, as a datetime in the program's time zone.
    #[word("NOW", "( -- now:datetime )", example("NOW >DATE 2020-01-01 >", "[true]"), impure())]
    pub fn now(vm: &Vm) -> Result<Value> {
        Ok(datetime(vm.time_zone().now().trunc_subsecs(6)))
    }

    /// Puts a time on a date, in the time's zone or else the program's.
    #[word(
        "DATE-TIME>DATETIME",
        "( date:date|datetime time:time|datetime -- datetime:datetime )",
        example(
            "2021-02-18 '9:30 +01:00' >TIME DATE-TIME>DATETIME",
            r#"["2021-02-18T09:30:00+01:00"]"#
        )
    )]
    pub fn to_datetime(vm: &Vm, date: &Value, time: &Value) -> Result<Value> {
        combine(vm, day_of(date)?, time_of(vm, time)?).map(datetime)
    }

    /// Reads a datetime in any spelling of `>DATE` and `>TIME`. What the text leaves out is today,
    /// midnight, or the program's time zone. NULL or blank text gives NULL.
    #[word(
        "STR>DATETIME",
        "( text:string|datetime|null -- datetime:datetime|null )",
        example(
            "'Wed, 21 Oct 2020 10:52:00 -0700' STR>DATETIME",
            r#"["2020-10-21T10:52:00-07:00"]"#
        ),
        options(&["order"]),
        dated()
    )]
    pub fn str_to_datetime(vm: &Vm, text: &Value, options: &Options) -> Result<Value> {
        Ok(read_moment(vm, text, options)?.map(datetime).into())
    }

    /// Reads a datetime as `STR>DATETIME` does, and gives its Unix timestamp.
    #[word(
        "STR>TIMESTAMP",
        "( text:string|datetime|null -- timestamp:int|null )",
        example("'1970-01-02T00:00Z' STR>TIMESTAMP", "[86400]"),
        options(&["order"]),
        dated()
    )]
    pub fn str_to_timestamp(vm: &Vm, text: &Value, options: &Options) -> Result<Value> {
        Ok(read_moment(vm, text, options)?.map(|moment| moment.timestamp()).into())
    }

    /// Gives the whole seconds from the start of 1970 in UTC to a datetime.
    #[word(
        "DATETIME>TIMESTAMP",
        "( datetime:datetime -- timestamp:int )",
        example("'1970-01-01 00:01 UTC' STR>DATETIME DATETIME>TIMESTAMP", "[60]")
    )]
    pub fn datetime_to_timestamp(datetime: &Value) -> Result<i64> {
        match datetime {
            Value::DateTime(datetime) => Ok(datetime.moment().timestamp()),
            other => Err(Error::expected("a datetime", other)),
        }
    }

    /// Gives the datetime of a Unix timestamp, to the second, in the program's time zone.
    #[word(
        "TIMESTAMP>DATETIME",
        "( timestamp:number|string -- datetime:datetime )",
        example("86400 TIMESTAMP>DATETIME DATETIME>TIMESTAMP", "[86400]")
    )]
    pub fn timestamp_to_datetime(vm: &Vm, timestamp: &Value) -> Result<Value> {
        if !matches!(timestamp, Value::Int(_) | Value::Float(_) | Value::Text(_)) {
            return Err(Error::expected("a number of seconds", timestamp));
        }
        let utc = in_calendar(chrono::DateTime::from_timestamp(to_int(timestamp)?, 0))?;
        in_calendar(Some(vm.time_zone().show(utc.naive_utc()))).map(datetime)
    }
);
