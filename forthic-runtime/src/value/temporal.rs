//! Times of day and moments.
//!
//! Comparing and printing them never consults a zone's rules, so a program that uses no date word
//! does not link the zone database.

use std::fmt;
use std::sync::Arc;

use chrono::{FixedOffset, NaiveTime, SecondsFormat, Timelike};

use super::Zone;

/// A time of day. Without a zone of its own, it is read in the zone of the running program.
///
/// Times are ordered by what their clocks show, and then by zone.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Time {
    clock: NaiveTime,
    zone: Option<Zone>,
}

impl Time {
    /// The time on a 24-hour clock, if there is one.
    pub fn from_hms(hour: u32, minute: u32, second: u32) -> Option<Self> {
        NaiveTime::from_hms_opt(hour, minute, second).map(Self::from)
    }

    pub(crate) fn new(clock: NaiveTime, zone: Option<Zone>) -> Self {
        Self { clock, zone }
    }

    /// What [`Time::from_hms`] would make this time from, if it can.
    #[doc(hidden)]
    pub fn hms(self) -> Option<[u32; 3]> {
        let [hour, minute, second] = [self.clock.hour(), self.clock.minute(), self.clock.second()];
        (Self::from_hms(hour, minute, second) == Some(self)).then_some([hour, minute, second])
    }

    pub fn clock(self) -> NaiveTime {
        self.clock
    }

    pub fn zone(self) -> Option<Zone> {
        self.zone
    }
}

impl From<NaiveTime> for Time {
    fn from(clock: NaiveTime) -> Self {
        Self::new(clock, None)
    }
}

/// ISO 8601, with the offset if the zone is a fixed one: `09:30:00`, `09:30:00+05:30`.
impl fmt::Display for Time {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.clock.fmt(formatter)?;
        self.zone.and_then(Zone::fixed_offset).map_or(Ok(()), |offset| offset.fmt(formatter))
    }
}

/// A moment, with the offset from UTC that it is shown in. The offset does not count in comparisons.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct DateTime(Arc<chrono::DateTime<FixedOffset>>);

impl DateTime {
    #[inline]
    pub fn moment(&self) -> chrono::DateTime<FixedOffset> {
        *self.0
    }

    pub(crate) fn days_since(&self, earlier: &Self) -> f64 {
        (self.moment() - earlier.moment()).as_seconds_f64() / 86_400.0
    }
}

impl From<chrono::DateTime<FixedOffset>> for DateTime {
    fn from(moment: chrono::DateTime<FixedOffset>) -> Self {
        Self(Arc::new(moment))
    }
}

/// ISO 8601: `2021-02-18T09:30:00+00:00`.
impl fmt::Display for DateTime {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.0.to_rfc3339_opts(SecondsFormat::AutoSi, false))
    }
}
