//! The forms of ISO 8601 that programs write, which need no scanning.

use chrono::NaiveTime;

use super::Reading;
use crate::value::{Date, Zone};

/// Reads `2020-10-21`, alone or with a time such as `T10:52`, ` 10:52:07Z` or `T10:52:07.5+0100`.
#[inline]
pub(crate) fn read(text: &str) -> Option<Reading> {
    let (&[y1, y2, y3, y4, b'-', m1, m2, b'-', d1, d2], rest) =
        text.as_bytes().split_first_chunk()?
    else {
        return None;
    };
    let year = number([y1, y2, y3, y4]).filter(|&year| year > 0)?.cast_signed();
    let date = Some(Date::from_ymd_opt(year, number([m1, m2])?, number([d1, d2])?)?);
    let (clock, zone) = match rest {
        [] => return Some(Reading { date, clock: None, zone: None }),
        [b'T' | b' ', time @ ..] => clock(time)?,
        _ => return None,
    };
    let zone = match *zone {
        [] => None,
        [b'Z'] => Some(Zone::UTC),
        [sign @ (b'+' | b'-'), h1, h2, m1, m2] | [sign @ (b'+' | b'-'), h1, h2, b':', m1, m2] => {
            let hours = number([h1, h2]).filter(|&hours| hours < 24)?;
            let minutes = (60 * hours + number([m1, m2]).filter(|&minutes| minutes < 60)?) as i16;
            Some(Zone::fixed(if sign == b'-' { -minutes } else { minutes }))
        }
        _ => return None,
    };
    Some(Reading { date, clock: Some(clock), zone })
}

/// The time that starts `text`, and what follows it.
fn clock(text: &[u8]) -> Option<(NaiveTime, &[u8])> {
    let &[h1, h2, b':', m1, m2, ref rest @ ..] = text else { return None };
    let (second, nanosecond, rest) = match *rest {
        [b':', s1, s2, b'.', ref rest @ ..] => {
            let count = rest.iter().take_while(|byte| byte.is_ascii_digit()).count();
            let (digits, rest) = (1..=9).contains(&count).then(|| rest.split_at(count))?;
            let fraction = number(digits.iter().copied())?;
            (number([s1, s2])?, fraction * 10_u32.pow(9 - count as u32), rest)
        }
        [b':', s1, s2, ref rest @ ..] => (number([s1, s2])?, 0, rest),
        _ => (0, 0, rest),
    };
    let (hour, minute) = (number([h1, h2])?, number([m1, m2])?);
    Some((NaiveTime::from_hms_nano_opt(hour, minute, second, nanosecond)?, rest))
}

#[inline(always)]
fn number(digits: impl IntoIterator<Item = u8>) -> Option<u32> {
    digits.into_iter().try_fold(0, |sum, digit| Some(10 * sum + char::from(digit).to_digit(10)?))
}

#[cfg(test)]
mod tests {
    use super::super::Scanner;
    use super::*;

    #[test]
    fn the_scanner_agrees_with_every_reading() {
        let forms = [
            "2020-02-29",
            "0001-10-21T10:52",
            "2020-10-21 23:52:07Z",
            "2020-10-21T10:52-05:30",
            "2020-10-21 00:00:59.5+2359",
            "2020-10-21T10:52:07.123456789",
        ];
        let mut rng = fastrand::Rng::with_seed(1);
        for form in forms {
            assert!(read(form).is_some(), "{form}");
            for _ in 0..2000 {
                let (mut text, at) = (form.to_owned(), rng.usize(..form.len()));
                let new = char::from(*rng.choice(b"0123469-+:.,TZ \xe9").unwrap()).to_string();
                text.replace_range(at..form.len().min(at + rng.usize(..3)), &new);
                let Some(quick) = read(&text) else { continue };
                let scanned =
                    Scanner::scan(&text, None).and_then(|it| it.assemble(Zone::UTC, None));
                let parts = |Reading { date, clock, zone }| (date, clock, zone);
                assert_eq!(Some(parts(quick)), scanned.ok().map(parts), "{text}");
            }
        }
    }
}
