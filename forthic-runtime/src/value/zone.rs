//! Time zones.

use std::cell::RefCell;
use std::cmp::Ordering;
use std::fmt;
use std::str::FromStr;
use std::time::{Duration, Instant};

use chrono::{FixedOffset, Local, NaiveDateTime, Offset, TimeDelta, TimeZone, Utc};
use chrono_tz::{TZ_VARIANTS, Tz};

use crate::{Error, ErrorKind, Result};

/// A time zone. The default is the system's.
///
/// It parses from an IANA name such as `Europe/Paris` in any letter case, or from an offset such as
/// `+05:30`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Zone(Rules);

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
enum Rules {
    #[default]
    System,
    Named(Named),
    Fixed {
        minutes_east: i16,
    },
}

/// Gives `Tz` the order that it lacks.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct Named(Tz);

impl Ord for Named {
    fn cmp(&self, other: &Self) -> Ordering {
        (self.0 as u16).cmp(&(other.0 as u16))
    }
}

impl PartialOrd for Named {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

const _: () = assert!(size_of::<Option<Zone>>() == 4);

impl Zone {
    pub const UTC: Self = Self::fixed(0);

    /// `minutes_east` must be less than a day.
    pub(crate) const fn fixed(minutes_east: i16) -> Self {
        Self(Rules::Fixed { minutes_east })
    }

    /// Reads `+5`, `-08`, `+530`, `+0530` or `+05:30`.
    pub(crate) fn from_offset(text: &str) -> Option<Self> {
        let digits = text.strip_prefix(['+', '-'])?;
        let (hours, minutes) = match digits.split_once(':') {
            Some(parts) => parts,
            None if digits.len() <= 2 => (digits, "00"),
            None => digits.split_at_checked(digits.len() - 2)?,
        };
        let below = |digits: &str, limit: i16| {
            let is_plain = digits.len() <= 2 && digits.bytes().all(|byte| byte.is_ascii_digit());
            digits.parse().ok().filter(|&number: &i16| is_plain && number < limit)
        };
        let total = below(hours, 24)? * 60 + below(minutes, 60).filter(|_| minutes.len() == 2)?;
        Some(Self::fixed(if text.starts_with('-') { -total } else { total }))
    }

    pub(crate) fn fixed_offset(self) -> Option<FixedOffset> {
        let Rules::Fixed { minutes_east } = self.0 else { return None };
        FixedOffset::east_opt(i32::from(minutes_east) * 60)
    }

    /// The IANA name, or else the offset.
    pub(crate) fn name(self) -> String {
        match self.0 {
            Rules::System => system_name(),
            _ if self == Self::UTC => "UTC".to_owned(),
            _ => self.to_string(),
        }
    }

    fn offset_at(self, utc: NaiveDateTime) -> FixedOffset {
        match self.0 {
            Rules::System => Local.offset_from_utc_datetime(&utc),
            Rules::Named(Named(rules)) => rules.offset_from_utc_datetime(&utc).fix(),
            Rules::Fixed { .. } => self.fixed_offset().unwrap_or(Utc.fix()),
        }
    }

    /// The same moment as this zone's clocks show it.
    pub(crate) fn show(self, utc: NaiveDateTime) -> chrono::DateTime<FixedOffset> {
        self.offset_at(utc).from_utc_datetime(&utc)
    }

    pub(crate) fn now(self) -> chrono::DateTime<FixedOffset> {
        self.show(Utc::now().naive_utc())
    }

    /// The moment when this zone's clocks show `local`, or `None` at the ends of the calendar.
    ///
    /// A reading that they show twice means the first, and one that they skip moves forward by the
    /// length of the gap. Both follow from using the offset that held before the change.
    pub(crate) fn resolve(self, local: NaiveDateTime) -> Option<chrono::DateTime<FixedOffset>> {
        if let Some(offset) = self.fixed_offset() {
            return Some(offset.from_utc_datetime(&local.checked_sub_offset(offset)?));
        }
        let with_offset_near = |days| {
            let offset = self.offset_at(local.checked_add_signed(TimeDelta::days(days))?);
            Some(self.show(local.checked_sub_offset(offset)?))
        };
        let fits = |moment: &chrono::DateTime<FixedOffset>| {
            moment.naive_utc().checked_add_offset(*moment.offset()) == Some(local)
        };
        let before = with_offset_near(-1)?;
        Some(if fits(&before) {
            before
        } else {
            with_offset_near(1).filter(fits).unwrap_or(before)
        })
    }
}

/// Asking the system is slow, so its answer holds for a second, as chrono's offsets do.
fn system_name() -> String {
    thread_local! {
        static LATEST: RefCell<Option<(Instant, String)>> = const { RefCell::new(None) };
    }
    let ask = || {
        let set = std::env::var("TZ").ok().filter(|name| name.parse::<Tz>().is_ok());
        let name = set.or_else(|| iana_time_zone::get_timezone().ok());
        name.filter(|name| name != "Etc/UTC").unwrap_or_else(|| "UTC".to_owned())
    };
    LATEST.with_borrow_mut(|latest| {
        latest.take_if(|(asked, _)| asked.elapsed() >= Duration::from_secs(1));
        latest.get_or_insert_with(|| (Instant::now(), ask())).1.clone()
    })
}

impl FromStr for Zone {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        if name.eq_ignore_ascii_case("UTC") || name == "Z" {
            return Ok(Self::UTC);
        }
        let in_any_case =
            || TZ_VARIANTS.into_iter().find(|tz| tz.name().eq_ignore_ascii_case(name));
        let named =
            || name.parse().ok().or_else(in_any_case).map(|tz| Self(Rules::Named(Named(tz))));
        Self::from_offset(name).or_else(named).ok_or_else(|| {
            let remedy = "use a name such as Europe/Paris or UTC, or an offset such as +05:30";
            Error::new(ErrorKind::Invalid, format!("{name:?} is not a time zone: {remedy}"))
        })
    }
}

impl fmt::Display for Zone {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.0, self.fixed_offset()) {
            (Rules::Named(Named(rules)), _) => formatter.write_str(rules.name()),
            (_, Some(offset)) => offset.fmt(formatter),
            (_, None) => formatter.write_str("the system's zone"),
        }
    }
}
