//! Times of day and moments.
//!
//! Comparing and printing them never consults a zone's rules, so a program that uses no date word
//! does not link the zone database.

use std::cmp::Ordering;
use std::fmt;
use std::hash::{Hash, Hasher};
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
pub struct DateTime(Arc<Moment>);

#[derive(Debug, Eq)]
struct Moment {
    moment: chrono::DateTime<FixedOffset>,
    /// Only some dialects keep this.
    zone_name: Option<String>,
}

impl PartialEq for Moment {
    fn eq(&self, other: &Self) -> bool {
        self.moment == other.moment
    }
}

impl Hash for Moment {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.moment.hash(state);
    }
}

impl Ord for Moment {
    fn cmp(&self, other: &Self) -> Ordering {
        self.moment.cmp(&other.moment)
    }
}

impl PartialOrd for Moment {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl DateTime {
    pub(crate) fn named(moment: chrono::DateTime<FixedOffset>, zone: Zone) -> Self {
        Self(Arc::new(Moment { moment, zone_name: Some(zone.name()) }))
    }

    #[inline]
    pub fn moment(&self) -> chrono::DateTime<FixedOffset> {
        self.0.moment
    }

    pub(crate) fn zone_name(&self) -> Option<&str> {
        self.0.zone_name.as_deref()
    }

    /// The text without the zone's name, which other programs can read.
    pub(crate) fn to_rfc3339(&self) -> String {
        self.moment().to_rfc3339_opts(SecondsFormat::AutoSi, false)
    }

    pub(crate) fn days_since(&self, earlier: &Self) -> f64 {
        (self.moment() - earlier.moment()).as_seconds_f64() / 86_400.0
    }
}

impl From<chrono::DateTime<FixedOffset>> for DateTime {
    fn from(moment: chrono::DateTime<FixedOffset>) -> Self {
        Self(Arc::new(Moment { moment, zone_name: None }))
    }
}

/// ISO 8601: `2021-02-18T09:30:00+00:00`, and then the zone's name in brackets if it has one.
impl fmt::Display for DateTime {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.to_rfc3339())?;
        self.zone_name().map_or(Ok(()), |name| write!(formatter, "[{name}]"))
    }
}
