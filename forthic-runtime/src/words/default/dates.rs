//! Words for days of the calendar.

use chrono::{TimeDelta, Weekday};

use super::numbers::to_int;
use super::strings::text_of;
use crate::formats::date_text::{self, Order};
use crate::machine::builtin::Options;
use crate::value::Date;
use crate::words::common;
use crate::words::common::dates::{current_date, day_of, in_calendar, is_blank};
use crate::{Error, Result, Value, Vm};

const SECONDS_PER_DAY: f64 = 86_400.0;

/// What the option `order` states.
pub(super) fn stated_order(options: &Options) -> Result<Option<Order>> {
    let named = |name: &Value| {
        let unknown = || Error::expected("an order of 'dmy', 'mdy' or 'ymd'", name);
        name.as_str().and_then(Order::named).ok_or_else(unknown)
    };
    options.get("order").map(named).transpose()
}

fn days_after(date: Date, days: i64) -> Result<Value> {
    in_calendar(TimeDelta::try_days(days).and_then(|days| date.checked_add_signed(days)))
        .map(Value::Date)
}

fn this_week(vm: &Vm, weekday: Weekday) -> Result<Value> {
    days_after(
        current_date(vm).week(Weekday::Mon).first_day(),
        weekday.num_days_from_monday().into(),
    )
}

words!(
    /// Reads a date from ISO 8601, RFC 2822 or a spelling such as `Oct 21, 2020`, or takes it from a
    /// datetime. Digits that could mean two dates are an error, unless `order` is `'dmy'`, `'mdy'` or
    /// `'ymd'`. So is `Jan-24`, which `'mdy'` makes a day and `'dmy'` a year. NULL or blank text gives
    /// NULL.
    #[word(
        ">DATE",
        "( value:string|date|datetime|null -- date:date|null )",
        example("'Oct 21, 2020' >DATE", r#"["2020-10-21"]"#),
        options(&["order"]),
        dated()
    )]
    pub fn to_date(vm: &Vm, value: &Value, options: &Options) -> Result<Value> {
        match value {
            _ if is_blank(value) => Ok(Value::Null),
            Value::Text(text) => {
                let only_time =
                    || Error::invalid(format!("found only a time in {}", value.preview()));
                date_text::read(text, "a date", vm.time_zone(), stated_order(options)?)?
                    .date
                    .map(Value::Date)
                    .ok_or_else(only_time)
            }
            Value::Date(_) | Value::DateTime(_) => day_of(value).map(Value::Date),
            other => Err(Error::expected("a date or its text", other)),
        }
    }

    /// Writes a date as YYYY-MM-DD. NULL gives an empty string.
    #[word(
        "DATE>STR",
        "( date:date|datetime|null -- text:string )",
        example("2021-02-18 DATE>STR", r#"["2021-02-18"]"#)
    )]
    pub fn date_to_str(date: &Value) -> Result<Value> {
        if date.is_null() { Ok("".into()) } else { text_of(&day_of(date)?.into()).map(Value::Text) }
    }

    /// Moves a date or a datetime by a number of days. For a datetime a day is 24 hours, and
    /// fractions count.
    #[word(
        "ADD-DAYS",
        "( date:date|datetime days:number -- moved:date|datetime )",
        example("2024-02-28 2 ADD-DAYS", r#"["2024-03-01"]"#),
        aliases(&["+DAYS"])
    )]
    pub fn add_days(date: &Value, days: &Value) -> Result<Value> {
        let days = match days {
            Value::Int(days) => *days as f64,
            Value::Float(days) => *days,
            other => return Err(Error::expected("a number of days", other)),
        };
        let Value::DateTime(datetime) = date else {
            return days_after(day_of(date)?, to_int(&days.floor().into())?);
        };
        let microseconds = to_int(&(days * SECONDS_PER_DAY * 1e6).round().into()).ok();
        let moved = microseconds
            .and_then(|span| datetime.moment().checked_add_signed(TimeDelta::microseconds(span)));
        Ok(Value::DateTime(in_calendar(moved)?.into()))
    }

    /// Gives the days from the top date to the one below it. Between datetimes they are rounded.
    #[word(
        "SUBTRACT-DATES",
        "( later:date|datetime earlier:date|datetime -- days:int )",
        example("2021-03-01 2021-02-18 SUBTRACT-DATES", "[11]")
    )]
    pub fn subtract_dates(later: &Value, earlier: &Value) -> Result<i64> {
        if let (Value::DateTime(later), Value::DateTime(earlier)) = (later, earlier) {
            return Ok(later.days_since(earlier).round_ties_even() as i64);
        }
        Ok((day_of(later)? - day_of(earlier)?).num_days())
    }

    shared: [common::today::WORD];

    /// Moves a date that has passed on by a week, so that `MONDAY NEXT` is the coming Monday.
    #[word(
        "NEXT",
        "( date:date -- coming:date )",
        example("MONDAY NEXT TODAY >=", "[true]"),
        dated()
    )]
    pub fn next(vm: &Vm, date: &Value) -> Result<Value> {
        let Value::Date(date) = *date else { return Err(Error::expected("a date", date)) };
        days_after(date, if date < current_date(vm) { 7 } else { 0 })
    }

    /// Gives the Monday of this week, which starts on that day.
    #[word("MONDAY", "( -- date:date )", example("MONDAY SUNDAY SUBTRACT-DATES", "[-6]"), dated())]
    pub fn monday(vm: &Vm) -> Result<Value> {
        this_week(vm, Weekday::Mon)
    }

    /// Gives the Tuesday of this week.
    #[word(
        "TUESDAY",
        "( -- date:date )",
        example("TUESDAY MONDAY SUBTRACT-DATES", "[1]"),
        dated()
    )]
    pub fn tuesday(vm: &Vm) -> Result<Value> {
        this_week(vm, Weekday::Tue)
    }

    /// Gives the Wednesday of this week.
    #[word(
        "WEDNESDAY",
        "( -- date:date )",
        example("WEDNESDAY MONDAY SUBTRACT-DATES", "[2]"),
        dated()
    )]
    pub fn wednesday(vm: &Vm) -> Result<Value> {
        this_week(vm, Weekday::Wed)
    }

    /// Gives the Thursday of this week.
    #[word(
        "THURSDAY",
        "( -- date:date )",
        example("THURSDAY MONDAY SUBTRACT-DATES", "[3]"),
        dated()
    )]
    pub fn thursday(vm: &Vm) -> Result<Value> {
        this_week(vm, Weekday::Thu)
    }

    /// Gives the Friday of this week.
    #[word("FRIDAY", "( -- date:date )", example("FRIDAY MONDAY SUBTRACT-DATES", "[4]"), dated())]
    pub fn friday(vm: &Vm) -> Result<Value> {
        this_week(vm, Weekday::Fri)
    }

    /// Gives the Saturday of this week.
    #[word(
        "SATURDAY",
        "( -- date:date )",
        example("SATURDAY MONDAY SUBTRACT-DATES", "[5]"),
        dated()
    )]
    pub fn saturday(vm: &Vm) -> Result<Value> {
        this_week(vm, Weekday::Sat)
    }

    /// Gives the Sunday of this week, which ends on that day.
    #[word("SUNDAY", "( -- date:date )", example("SUNDAY MONDAY SUBTRACT-DATES", "[6]"), dated())]
    pub fn sunday(vm: &Vm) -> Result<Value> {
        this_week(vm, Weekday::Sun)
    }
);
