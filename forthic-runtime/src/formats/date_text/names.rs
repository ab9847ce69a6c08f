//! The English words in dates and times.

use crate::value::Zone;

const MONTHS: [&str; 12] = [
    "january",
    "february",
    "march",
    "april",
    "may",
    "june",
    "july",
    "august",
    "september",
    "october",
    "november",
    "december",
];

const WEEKDAYS: [&str; 7] =
    ["monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"];

const FILLERS: [&str; 8] = ["at", "on", "of", "the", "st", "nd", "rd", "th"];

/// Hours east of UTC: the zones of RFC 2822, and common others that have only one meaning.
#[rustfmt::skip]
const ZONES: [(&str, i16); 22] = [
    ("Z", 0), ("UT", 0), ("UTC", 0), ("GMT", 0),
    ("EST", -5), ("EDT", -4), ("CST", -6), ("CDT", -5), ("MST", -7), ("MDT", -6), ("PST", -8), ("PDT", -7),
    ("WET", 0), ("WEST", 1), ("CET", 1), ("CEST", 2), ("EET", 2), ("EEST", 3),
    ("JST", 9), ("KST", 9), ("AEST", 10), ("AEDT", 11),
];

/// Whether `word` is `name`, or three or more of its first letters.
fn abbreviates(word: &str, name: &str) -> bool {
    word.len() >= 3 && name.get(..word.len()).is_some_and(|start| start.eq_ignore_ascii_case(word))
}

pub(super) fn month(word: &str) -> Option<u32> {
    (1..).zip(MONTHS).find(|(_, name)| abbreviates(word, name)).map(|(number, _)| number)
}

pub(super) fn zone(word: &str) -> Option<Zone> {
    let known = ZONES.iter().find(|(name, _)| name.eq_ignore_ascii_case(word));
    known.map(|(_, hours)| Zone::fixed(hours * 60))
}

/// Whether `word` adds nothing to a date.
pub(super) fn is_filler(word: &str) -> bool {
    WEEKDAYS.iter().any(|name| abbreviates(word, name))
        || FILLERS.iter().any(|filler| filler.eq_ignore_ascii_case(word))
}
