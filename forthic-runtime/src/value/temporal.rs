//! Times of day, moments and time zones.

use std::fmt;
use std::sync::Arc;

use chrono::{FixedOffset, NaiveTime};

/// A time zone.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Zone;

/// A time of day.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Time {
    clock: NaiveTime,
}

impl Time {
    /// The time on a 24-hour clock, if there is one.
    pub fn from_hms(hour: u32, minute: u32, second: u32) -> Option<Self> {
        NaiveTime::from_hms_opt(hour, minute, second).map(|clock| Self { clock })
    }

    pub fn clock(self) -> NaiveTime {
        self.clock
    }
}

impl fmt::Display for Time {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.clock.fmt(formatter)
    }
}

/// A moment.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct DateTime(Arc<chrono::DateTime<FixedOffset>>);

impl fmt::Display for DateTime {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.0.to_rfc3339())
    }
}
