//! Words for dates and times that also take a datetime.

use super::coercion::to_number;
use crate::value::{DateTime, Zone};
use crate::words::common::dates::{hours_and_minutes, in_calendar};
use crate::{Error, Result, Value};

words!(
    /// Writes a date as YYYY-MM-DD, or a datetime in full. Any other value gives the empty string.
    #[word(
        "DATE>STR",
        "( date -- text:string )",
        example("2021-02-18 DATE>STR", r#"["2021-02-18"]"#)
    )]
    pub fn date_to_str(date: &Value) -> Result<Value> {
        Ok(if matches!(date, Value::Date(_) | Value::DateTime(_)) {
            date.scalar_text().into()
        } else {
            "".into()
        })
    }

    /// Writes a time, or that of a datetime, as HH:MM. Any other value gives the empty string.
    #[word(
        "TIME>STR",
        "( time -- text:string )",
        example("2021-02-18T21:05:00Z TIME>STR", r#"["21:05"]"#)
    )]
    pub fn time_to_str(time: &Value) -> Result<Value> {
        Ok(match time {
            Value::Time(time) => hours_and_minutes(time.clock()),
            Value::DateTime(datetime) => hours_and_minutes(datetime.moment().time()),
            _ => "".into(),
        })
    }

    /// Moves a date or a datetime by a whole number of days.
    #[word(
        "ADD-DAYS",
        "( date days -- moved:date|datetime|null )",
        example("2024-02-28 2 ADD-DAYS", r#"["2024-03-01"]"#)
    )]
    pub fn add_days(date: &Value, days: &Value) -> Result<Value> {
        let moved = |day: crate::value::Date| {
            let count = Some(to_number(days)?).filter(|count| count.fract() == 0.0);
            let count = count.ok_or_else(|| Error::expected("a whole number of days", days))?;
            in_calendar(
                chrono::TimeDelta::try_days(count as i64)
                    .and_then(|days| day.checked_add_signed(days)),
            )
        };
        match date {
            _ if days.is_null() => Ok(Value::Null),
            Value::Date(date) => moved(*date).map(Value::Date),
            Value::DateTime(datetime) => {
                let (moment, named) = (datetime.moment(), datetime.zone_name());
                let zone = named
                    .and_then(|name| name.parse().ok())
                    .unwrap_or(Zone::fixed((moment.offset().local_minus_utc() / 60) as i16));
                let moment =
                    in_calendar(zone.resolve(moved(moment.date_naive())?.and_time(moment.time())))?;
                Ok(DateTime::named(moment, zone).into())
            }
            _ => Ok(Value::Null),
        }
    }
);
