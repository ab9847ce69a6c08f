//! Words for times of day.

use chrono::Datelike;

use super::datetimes::{combine, moment_in};
use crate::formats::date_text;
use crate::value::{Date, Time, Zone};
use crate::words::common::dates::{
    Moment, clock_in_half, current_date, hours_and_minutes, in_calendar, is_blank,
};
use crate::{Error, Result, Value, Vm};

/// A time, or the time of a datetime. That keeps its offset unless the program's zone has the same.
pub(super) fn time_of(vm: &Vm, value: &Value) -> Result<Time> {
    match value {
        Value::Time(time) => Ok(*time),
        Value::DateTime(datetime) => {
            let moment = datetime.moment();
            let is_foreign = vm.time_zone().show(moment.naive_utc()).offset() != moment.offset();
            let zone = Zone::fixed((moment.offset().local_minus_utc() / 60) as i16);
            Ok(Time::new(moment.time(), is_foreign.then_some(zone)))
        }
        other => Err(Error::expected("a time", other)),
    }
}

/// A time has no date to choose between a zone's offsets. It is put on 1 January, so that a
/// conversion gives the same result all year.
fn moment_of(vm: &Vm, value: &Value) -> Result<Moment> {
    if let Value::DateTime(datetime) = value {
        return Ok(datetime.moment());
    }
    let time = time_of(vm, value)?;
    combine(vm, in_calendar(Date::from_yo_opt(current_date(vm).year(), 1))?, time)
}

fn in_half_of_day(time: &Value, first_hour: u32) -> Result<Value> {
    let Value::Time(time) = time else { return Err(Error::expected("a time", time)) };
    Ok(Time::new(clock_in_half(time.clock(), first_hour), time.zone()).into())
}

words!(
    /// Reads a time such as `10:52`, `10:52 AM` or `10:52:07+02:00`, or takes it from a datetime.
    /// NULL or blank text gives NULL.
    #[word(
        ">TIME",
        "( value:string|time|datetime|null -- time:time|null )",
        example("'3:05 pm' >TIME", r#"["15:05:00"]"#)
    )]
    pub fn to_time(vm: &Vm, value: &Value) -> Result<Value> {
        match value {
            _ if is_blank(value) => Ok(Value::Null),
            Value::Text(text) => {
                let reading = date_text::read(text, "a time", vm.time_zone(), None)?;
                Ok(Time::new(reading.clock.unwrap_or_default(), reading.zone).into())
            }
            Value::Time(_) | Value::DateTime(_) => time_of(vm, value).map(Value::Time),
            other => Err(Error::expected("a time or its text", other)),
        }
    }

    /// Writes a time as HH:MM in the program's time zone. A time in another zone is converted as on
    /// 1 January; use a datetime to follow summer time.
    #[word(
        "TIME>STR",
        "( time:time|datetime -- text:string )",
        example("9:05 PM TIME>STR", r#"["21:05"]"#)
    )]
    pub fn time_to_str(vm: &Vm, time: &Value) -> Result<Value> {
        let clock = match time {
            Value::Time(time) if time.zone().is_none() => time.clock(),
            other => vm.time_zone().show(moment_of(vm, other)?.naive_utc()).time(),
        };
        Ok(hours_and_minutes(clock))
    }

    /// Moves a time into the morning.
    #[word("AM", "( time:time -- morning:time )", example("20:30 AM", r#"["08:30:00"]"#))]
    pub fn am(time: &Value) -> Result<Value> {
        in_half_of_day(time, 0)
    }

    /// Moves a time into the afternoon or evening.
    #[word("PM", "( time:time -- afternoon:time )", example("8:30 PM", r#"["20:30:00"]"#))]
    pub fn pm(time: &Value) -> Result<Value> {
        in_half_of_day(time, 12)
    }

    /// Says which zone a time or a datetime is in. Its clock stays as it is.
    #[word(
        "<TZ!",
        "( time:time|datetime zone:timezone -- zoned:time|datetime )",
        example(
            "2021-07-01 9:30 'Europe/Paris' <TZ! DATE-TIME>DATETIME",
            r#"["2021-07-01T09:30:00+02:00"]"#
        )
    )]
    pub fn with_zone(time: &Value, zone: &Value) -> Result<Value> {
        let zone: Zone = zone.expect_str()?.parse()?;
        match time {
            Value::Time(time) => Ok(Time::new(time.clock(), Some(zone)).into()),
            Value::DateTime(datetime) => {
                Ok(Value::DateTime(moment_in(zone, datetime.moment().naive_local())?.into()))
            }
            other => Err(Error::expected("a time", other)),
        }
    }

    /// Gives the seconds from the top time to the one below it. Both are times, or both datetimes.
    #[word(
        "SUBTRACT-TIMES",
        "( later:time|datetime earlier:time|datetime -- seconds:float )",
        example("10:00 9:30 SUBTRACT-TIMES", "[1800.0]")
    )]
    pub fn subtract_times(vm: &Vm, later: &Value, earlier: &Value) -> Result<f64> {
        let span = moment_of(vm, later)? - moment_of(vm, earlier)?;
        if later.type_of() != earlier.type_of() {
            return Err(Error::expected(
                &format!("{} on top too", later.type_of().in_words()),
                earlier,
            ));
        }
        Ok(span.as_seconds_f64())
    }
);
