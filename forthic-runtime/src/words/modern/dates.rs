//! Words for dates, times and datetimes. Most give NULL for a value that they cannot use.

use chrono::{NaiveTime, SubsecRound, TimeDelta};

use crate::syntax::{self, clock_with_half};
use crate::value::{Date, DateTime, Time, Zone};
use crate::words::common;
use crate::words::common::dates::{
    Moment, clock_in_half, day_of, from_timestamp, hours_and_minutes, in_home_zone, local_of,
};
use crate::{Result, Value, Vm};

fn read_date(text: &str, home: Zone) -> Option<Date> {
    if let Ok(moment) = Moment::parse_from_rfc3339(text) {
        return Some(
            if text.ends_with('Z') { home.show(moment.naive_utc()) } else { moment }.date_naive(),
        );
    }
    let spelled = || Date::parse_from_str(text, "%B %d, %Y").ok();
    local_of(text).map(|local| local.date()).or_else(spelled)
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
    let moved = |clock| clock_in_half(clock, first_hour);
    let changed = || match value {
        Value::Time(time) => Some(Time::from(moved(time.clock())).into()),
        Value::DateTime(datetime) => {
            let (zone, local) =
                (datetime.zone_name()?.parse::<Zone>().ok()?, datetime.moment().naive_local());
            Some(
                DateTime::named(zone.resolve(local.date().and_time(moved(local.time())))?, zone)
                    .into(),
            )
        }
        _ => None,
    };
    changed().unwrap_or_else(|| value.clone())
}

words!(
    shared: [common::today::WORD];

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

    shared: [common::any_to_datetime::WORD, common::at::WORD];

    /// Gives the datetime of a Unix timestamp, to the millisecond, in the program's time zone.
    #[word(
        "TIMESTAMP>DATETIME",
        "( timestamp -- datetime:datetime|null )",
        example("1.5 TIMESTAMP>DATETIME", r#"["1970-01-01T00:00:01.500+00:00[UTC]"]"#)
    )]
    pub fn timestamp_to_datetime(vm: &Vm, timestamp: &Value) -> Result<Value> {
        from_timestamp(vm, timestamp)
    }

    shared: [common::to_timestamp::WORD];

    /// Writes a date as YYYY-MM-DD. Any other value gives the empty string.
    #[word(
        "DATE>STR",
        "( date -- text:string )",
        example("2021-02-18 DATE>STR", r#"["2021-02-18"]"#)
    )]
    pub fn date_to_str(date: &Value) -> Result<Value> {
        Ok(if matches!(date, Value::Date(_)) { date.scalar_text().into() } else { "".into() })
    }

    /// Writes a time as HH:MM. Any other value gives the empty string.
    #[word("TIME>STR", "( time -- text:string )", example("9:05PM TIME>STR", r#"["21:05"]"#))]
    pub fn time_to_str(time: &Value) -> Result<Value> {
        let Value::Time(time) = time else { return Ok("".into()) };
        Ok(hours_and_minutes(time.clock()))
    }

    shared: [common::date_to_int::WORD];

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

    shared: [
        common::days_between::WORD,
        common::year::WORD,
        common::month::WORD,
        common::day_of_week::WORD,
    ];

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
    #[word("YYYY-MM-DD", "( literal:string -- value:date|datetime )", dated(), internal())]
    pub fn local_literal(vm: &Vm, literal: &Value) -> Result<Value> {
        syntax::local_literal(literal.expect_str()?, vm.time_zone(), vm.any_dialect())
    }
);
