//! Dates written all in digits.

use chrono::Weekday;

use super::Fault;
use crate::value::Date;

pub(super) fn number(digits: &str) -> Result<u32, Fault> {
    digits.parse().map_err(|_| Fault::Unrecognized)
}

/// A year of two digits lies between 1969 and 2068, as in POSIX.
pub(super) fn in_century(year: i32) -> i32 {
    year + if year < 69 { 2000 } else { 1900 }
}

pub(super) fn year(digits: &str) -> Result<i32, Fault> {
    match (digits.len(), number(digits)?.cast_signed()) {
        (2, year) => Ok(in_century(year)),
        (4, 0) => Err(Fault::NoSuchDate),
        (4, year) => Ok(year),
        _ => Err(Fault::Unrecognized),
    }
}

pub(super) fn calendar_date(years: &str, month: &str, day: &str) -> Result<Date, Fault> {
    Date::from_ymd_opt(year(years)?, number(month)?, number(day)?).ok_or(Fault::NoSuchDate)
}

/// `2020-295`
pub(super) fn ordinal_date(years: &str, day: &str) -> Result<Date, Fault> {
    Date::from_yo_opt(year(years)?, number(day)?).ok_or(Fault::NoSuchDate)
}

/// `2020-W43-3`
pub(super) fn week_date(years: &str, week: &str, day: &str) -> Result<Date, Fault> {
    let from_monday = day.parse::<u8>().ok().and_then(|day| day.checked_sub(1));
    let weekday =
        from_monday.and_then(|day| Weekday::try_from(day).ok()).ok_or(Fault::NoSuchDate)?;
    Date::from_isoywd_opt(year(years)?, number(week)?, weekday).ok_or(Fault::NoSuchDate)
}

/// Which of three numbers is the day, the month and the year.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Order {
    Mdy,
    Dmy,
    Ymd,
}

impl Order {
    pub fn named(name: &str) -> Option<Self> {
        match name.to_ascii_lowercase().as_str() {
            "mdy" => Some(Self::Mdy),
            "dmy" => Some(Self::Dmy),
            "ymd" => Some(Self::Ymd),
            _ => None,
        }
    }
}

/// The one date that three numbers can mean, in the `stated` order or else in any that countries use.
pub(super) fn only_date(
    first: &str,
    second: &str,
    third: &str,
    stated: Option<Order>,
) -> Result<Date, Fault> {
    if first.len() == 4 {
        return calendar_date(first, second, third);
    }
    let orders = [
        (Order::Mdy, [third, first, second]),
        (Order::Dmy, [third, second, first]),
        (Order::Ymd, [first, second, third]),
    ];
    let mut dates = orders
        .into_iter()
        .filter(|(order, _)| stated.is_none_or(|stated| stated == *order))
        .filter_map(|(_, [year, month, day])| calendar_date(year, month, day).ok());
    let one = dates.next().ok_or(Fault::NoSuchDate)?;
    dates.find(|&other| other != one).map_or(Ok(one), |other| Err(Fault::Ambiguous(one, other)))
}
