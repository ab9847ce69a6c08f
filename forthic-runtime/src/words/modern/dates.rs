//! Words for dates, times and datetimes. Most give NULL for a value that they cannot use.

use chrono::{Datelike, NaiveDateTime, NaiveTime, SubsecRound, TimeDelta, Timelike};

use crate::number::{Number, Numeric};
use crate::syntax::{Literal, clock_with_half, parse_modern_literal};
use crate::value::{Date, DateTime, Time, Zone};
use crate::words::dates::day_of;
use crate::words::datetimes::Moment;
use crate::{Error, Result, Value, Vm, words};

/// A datetime in the program's time zone. The modern dialect keeps the zone's name with it.
fn in_home_zone(vm: &Vm, moment: Option<Moment>) -> Value {
    let named = |moment| {
        if vm.dialect().is_modern() {
            DateTime::named(moment, vm.time_zone())
        } else {
            moment.into()
        }
    };
    moment.map(named).into()
}

fn local_of(text: &str) -> Option<NaiveDateTime> {
    ["%Y-%m-%dT%H:%M:%S%.f", "%Y-%m-%dT%H:%M"]
        .into_iter()
        .find_map(|format| NaiveDateTime::parse_from_str(text, format).ok())
}

fn read_date(text: &str, home: Zone) -> Option<Date> {
    if let Ok(moment) = Moment::parse_from_rfc3339(text) {
        return Some(
            if text.ends_with('Z') { home.show(moment.naive_utc()) } else { moment }.date_naive(),
        );
    }
    let spelled = || {
        ["%Y-%m-%d", "%B %d, %Y"]
            .into_iter()
            .find_map(|format| Date::parse_from_str(text, format).ok())
    };
    local_of(text).map(|local| local.date()).or_else(spelled)
}

fn read_moment(text: &str, home: Zone) -> Option<Moment> {
    if let Ok(moment) = Moment::parse_from_rfc3339(text) {
        return Some(home.show(moment.naive_utc()));
    }
    home.resolve(
        local_of(text).or_else(|| Some(Date::parse_from_str(text, "%Y-%m-%d").ok()?.into()))?,
    )
}

fn read_time(text: &str) -> Option<Time> {
    match clock_with_half(text) {
        Some((hour @ ..12, minute, Some(true))) => Time::from_hms(hour + 12, minute, 0),
        Some((12, minute, Some(false))) => Time::from_hms(0, minute, 0),
        Some((hour, minute, _)) => Time::from_hms(hour, minute, 0),
        None => ["%H:%M", "%H:%M:%S"]
            .into_iter()
            .find_map(|format| NaiveTime::parse_from_str(text, format).ok())
            .map(Time::from),
    }
}

fn in_half_of_day(value: &Value, first_hour: u32) -> Value {
    let moved = |clock: NaiveTime| clock.with_hour(first_hour + clock.hour() % 12);
    let changed = || match value {
        Value::Time(time) => Some(Time::from(moved(time.clock())?).into()),
        Value::DateTime(datetime) => {
            let (zone, local) =
                (datetime.zone_name()?.parse::<Zone>().ok()?, datetime.moment().naive_local());
            Some(
                DateTime::named(zone.resolve(local.date().and_time(moved(local.time())?))?, zone)
                    .into(),
            )
        }
        _ => None,
    };
    changed().unwrap_or_else(|| value.clone())
}

fn part_of_day(date: &Value, part: fn(Date) -> i64) -> Value {
    day_of(date).ok().map(part).into()
}

words!(
    shared: [words::today::WORD];

    /// Gives the current moment, in the program's time zone.
    #[word("NOW", "( -- now:datetime )", example("NOW YEAR 2020 >", "[true]"), impure())]
    pub fn now(vm: &Vm) -> Result<Value> {
        Ok(in_home_zone(vm, Some(vm.time_zone().now().trunc_subsecs(6))))
    }

    /// Reads a date from ISO 8601 or a spelling such as `Oct 21, 2020`, or takes it from a
    /// datetime. Text that ends in `Z` gives the day in the program's time zone.
    #[word(
        ">DATE",
        "( value -- date:date|null )",
        example("'Oct 21, 2020' >DATE  'soon' >DATE", r#"["2020-10-21",null]"#)
    )]
    pub fn to_date(vm: &Vm, value: &Value) -> Result<Value> {
        Ok(value
            .as_str()
            .map_or_else(|| day_of(value).ok(), |text| read_date(text.trim(), vm.time_zone()))
            .into())
    }

    /// Reads a time such as `10:52`, `10:52:07` or `10:52 AM`, or takes it from a datetime.
    #[word(">TIME", "( value -- time:time|null )", example("'3:05 PM' >TIME", r#"["15:05:00"]"#))]
    pub fn to_time(value: &Value) -> Result<Value> {
        Ok(match value {
            Value::Text(text) => read_time(text.trim()).into(),
            Value::Time(_) => value.clone(),
            Value::DateTime(datetime) => Time::from(datetime.moment().time()).into(),
            _ => Value::Null,
        })
    }

    /// Makes a datetime in the program's time zone from ISO 8601 text, a Unix timestamp, or the
    /// start of a date.
    #[word(
        ">DATETIME",
        "( value -- datetime:datetime|null )",
        example("'2021-02-18T09:30:00+01:00' >DATETIME", r#"["2021-02-18T08:30:00+00:00[UTC]"]"#)
    )]
    pub fn to_datetime(vm: &Vm, value: &Value) -> Result<Value> {
        match value {
            Value::Text(text) => Ok(in_home_zone(vm, read_moment(text.trim(), vm.time_zone()))),
            Value::Date(date) => Ok(in_home_zone(vm, vm.time_zone().resolve((*date).into()))),
            Value::DateTime(_) => Ok(value.clone()),
            other => timestamp_to_datetime(vm, other),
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

    /// Gives the datetime of a Unix timestamp, to the millisecond, in the program's time zone.
    #[word(
        "TIMESTAMP>DATETIME",
        "( timestamp -- datetime:datetime|null )",
        example("1.5 TIMESTAMP>DATETIME", r#"["1970-01-01T00:00:01.500+00:00[UTC]"]"#)
    )]
    pub fn timestamp_to_datetime(vm: &Vm, timestamp: &Value) -> Result<Value> {
        let milliseconds = Number::exactly(timestamp)
            .map(|seconds| (seconds.to_float() * 1e3).round())
            .filter(|count| count.is_finite());
        let utc =
            milliseconds.and_then(|count| chrono::DateTime::from_timestamp_millis(count as i64));
        Ok(in_home_zone(vm, utc.map(|utc| vm.time_zone().show(utc.naive_utc()))))
    }

    /// Gives the whole seconds from the start of 1970 in UTC to a datetime.
    #[word(
        ">TIMESTAMP",
        "( datetime -- timestamp:int|null )",
        example("'1970-01-02T00:00:00Z' >DATETIME >TIMESTAMP", "[86400]")
    )]
    pub fn to_timestamp(datetime: &Value) -> Result<Value> {
        Ok(words::datetime_to_timestamp(datetime).ok().into())
    }

    /// Writes a date as YYYY-MM-DD. Any other value gives the empty string.
    #[word(
        "DATE>STR",
        "( date -- text:string )",
        example("2021-02-18 DATE>STR", r#"["2021-02-18"]"#)
    )]
    pub fn date_to_str(date: &Value) -> Result<Value> {
        if matches!(date, Value::Date(_)) { words::date_to_str(date) } else { Ok("".into()) }
    }

    /// Writes a time as HH:MM. Any other value gives the empty string.
    #[word("TIME>STR", "( time -- text:string )", example("9:05PM TIME>STR", r#"["21:05"]"#))]
    pub fn time_to_str(time: &Value) -> Result<Value> {
        let Value::Time(time) = time else { return Ok("".into()) };
        Ok(format!("{:02}:{:02}", time.clock().hour(), time.clock().minute()).into())
    }

    /// Gives a date as the integer YYYYMMDD.
    #[word("DATE>INT", "( date -- digits:int|null )", example("2021-02-18 DATE>INT", "[20210218]"))]
    pub fn date_to_int(date: &Value) -> Result<Value> {
        let Value::Date(date) = date else { return Ok(Value::Null) };
        Ok(Value::Int(i64::from(date.year()) * 10_000 + i64::from(date.month() * 100 + date.day())))
    }

    /// Moves a date by an integer number of days.
    #[word(
        "ADD-DAYS",
        "( date days -- moved:date|null )",
        example("2024-02-28 2 ADD-DAYS", r#"["2024-03-01"]"#)
    )]
    pub fn add_days(date: &Value, days: &Value) -> Result<Value> {
        let (Value::Date(date), Value::Int(days)) = (date, days) else { return Ok(Value::Null) };
        Ok(TimeDelta::try_days(*days).and_then(|days| date.checked_add_signed(days)).into())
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

    /// Moves a time or a datetime into the morning. Any other value stays as it is.
    #[word("AM", "( time -- morning )", example("20:30 AM", r#"["08:30:00"]"#))]
    pub fn am(time: &Value) -> Result<Value> {
        Ok(in_half_of_day(time, 0))
    }

    /// Moves a time or a datetime into the afternoon or evening. Any other value stays as it is.
    #[word("PM", "( time -- afternoon )", example("8:30 PM", r#"["20:30:00"]"#))]
    pub fn pm(time: &Value) -> Result<Value> {
        Ok(in_half_of_day(time, 12))
    }

    /// The value of a literal that depends on the day or on the program's time zone.
    #[word("YYYY-MM-DD", "( literal:string -- value:date|datetime )", impure(), internal())]
    pub fn local_literal(vm: &Vm, literal: &Value) -> Result<Value> {
        match parse_modern_literal(literal.expect_str()?, Some(vm.time_zone())) {
            Some(Literal::Fixed(value)) => Ok(value),
            _ => Err(Error::invalid("does not exist on this day or in this time zone")),
        }
    }
);
