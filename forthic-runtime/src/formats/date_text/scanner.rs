//! Cuts a text into the parts of a date and a time.

use super::numeric::{Order, calendar_date, number, only_date, ordinal_date, week_date};
use super::{Fault, Parts, names};
use crate::value::{Date, Zone};

pub(super) struct Scanner<'a> {
    rest: &'a str,
    parts: Parts<'a>,
    order: Option<Order>,
}

/// No part may be given twice.
fn fill<T>(slot: &mut Option<T>, part: T) -> Result<(), Fault> {
    slot.replace(part).map_or(Ok(()), |_| Err(Fault::Unrecognized))
}

fn is_digit(character: char) -> bool {
    character.is_ascii_digit()
}

/// The zone, if that is all of what follows a date, as in `2020-10-21-05:00`.
///
/// A dash may also lead to a time, so after one only the offsets of real zones count.
fn offset_of_date(rest: &str) -> Option<Zone> {
    let offset = rest.trim();
    if let Some(west) = offset.strip_prefix('-') {
        let (hours, minutes) = west.split_once(':').filter(|(hours, _)| hours.len() == 2)?;
        matches!((number(hours).ok()?, minutes), (..=12, "00") | (2..=4 | 9, "30")).then_some(())?;
    }
    Zone::from_offset(offset)
}

impl<'a> Scanner<'a> {
    pub fn scan(text: &'a str, order: Option<Order>) -> Result<Parts<'a>, Fault> {
        let mut scanner = Self { rest: text, parts: Parts::default(), order };
        while let Some(next) = scanner.rest.chars().next() {
            match next {
                '0'..='9' => scanner.digits()?,
                'a'..='z' | 'A'..='Z' => scanner.word()?,
                '+' | '-' if scanner.is_at_offset() => scanner.offset()?,
                // A remark such as `(Pacific Daylight Time)`.
                '(' if scanner.parts.offset.is_some() => {
                    scanner.take_while(|next| next != ')');
                }
                ',' | '.' | '-' | '/' | ':' | '(' | ')' | '[' | ']' => {
                    scanner.rest = &scanner.rest[1..]
                }
                _ if next.is_whitespace() => scanner.rest = scanner.rest.trim_start(),
                _ => return Err(Fault::Unrecognized),
            }
        }
        Ok(scanner.parts)
    }

    fn take_while(&mut self, belongs: impl Fn(char) -> bool) -> &'a str {
        let end = self.rest.find(|next| !belongs(next)).unwrap_or(self.rest.len());
        let taken;
        (taken, self.rest) = self.rest.split_at(end);
        taken
    }

    /// Takes `separator` and the digits after it, if both are there.
    fn digits_after(&mut self, separator: &str) -> Option<&'a str> {
        self.rest = self.rest.strip_prefix(separator).filter(|rest| rest.starts_with(is_digit))?;
        Some(self.take_while(is_digit))
    }

    /// Takes `AM`, `p.m.` or the like, and tells whether it means the afternoon.
    fn half_of_day(&mut self) -> Option<bool> {
        let rest = self.rest.trim_start();
        let spellings = [("am", false), ("a.m", false), ("pm", true), ("p.m", true)];
        spellings.into_iter().find_map(|(spelling, is_afternoon)| {
            let (word, after) = rest.split_at_checked(spelling.len())?;
            let is_whole =
                word.eq_ignore_ascii_case(spelling) && !after.starts_with(char::is_alphabetic);
            is_whole.then(|| self.rest = after).map(|()| is_afternoon)
        })
    }

    fn digits(&mut self) -> Result<(), Fault> {
        let digits = self.take_while(is_digit);
        if digits.len() <= 2 {
            if let Some(minute) = self.digits_after(":") {
                let second = self.digits_after(":");
                return self.clock(digits, minute, second);
            }
            // `3pm` or `3.05pm`
            let start = self.rest;
            let minute = self.digits_after(".").unwrap_or("00");
            if let Some(is_afternoon) = self.half_of_day() {
                self.parts.is_afternoon = Some(is_afternoon);
                return self.clock(digits, minute, None);
            }
            self.rest = start;
        }
        let is_iso = digits.len() == 4 && self.rest.starts_with('-');
        if self.parts.month.is_none()
            && let Some(date) = self.numeric_date(digits)
        {
            if is_iso && let Some(offset) = offset_of_date(self.rest) {
                fill(&mut self.parts.offset, offset)?;
                self.rest = "";
            }
            return fill(&mut self.parts.date, date?);
        }
        match digits.len() {
            8 | 12 | 14 => {
                fill(
                    &mut self.parts.date,
                    calendar_date(&digits[..4], &digits[4..6], &digits[6..8])?,
                )?;
                if digits.len() == 8 { Ok(()) } else { self.compact_clock(&digits[8..]) }
            }
            _ => self.day_or_year(digits),
        }
    }

    fn day_or_year(&mut self, digits: &'a str) -> Result<(), Fault> {
        let [first, second] = &mut self.parts.numbers;
        fill(if first.is_none() { first } else { second }, digits)
    }

    /// The date that starts with `first`, if more digits are joined to it.
    fn numeric_date(&mut self, first: &str) -> Option<Result<Date, Fault>> {
        if first.len() == 4
            && let Some(week) = self.digits_after("-W")
        {
            return Some(week_date(first, week, self.digits_after("-").unwrap_or("1")));
        }
        let joined = |separator| Some((separator, self.digits_after(separator)?));
        let (separator, second) = ["-", "/", "."].into_iter().find_map(joined)?;
        Some(match (self.digits_after(separator), first.len(), second.len()) {
            (Some(third), ..) => only_date(first, second, third, self.order),
            (None, 4, 2) if separator != "." => calendar_date(first, second, "1"),
            (None, 4, 3) if separator == "-" => ordinal_date(first, second),
            _ => Err(Fault::Unrecognized),
        })
    }

    /// `HH`, `HHMM` or `HHMMSS`.
    fn compact_clock(&mut self, digits: &str) -> Result<(), Fault> {
        if !matches!(digits.len(), 2 | 4 | 6) {
            return Err(Fault::Unrecognized);
        }
        self.clock(&digits[..2], digits.get(2..4).unwrap_or("00"), digits.get(4..6))
    }

    /// Notes a time, with the fraction of a second and the half of the day that follow it.
    fn clock(&mut self, hour: &str, minute: &str, second: Option<&str>) -> Result<(), Fault> {
        let fraction =
            second.and_then(|_| self.digits_after(".").or_else(|| self.digits_after(",")));
        let padded = fraction.unwrap_or_default().bytes().chain([b'0'; 9]).take(9);
        let nanosecond = padded.fold(0, |sum, digit| sum * 10 + u32::from(digit - b'0'));
        if let Some(is_afternoon) = self.half_of_day() {
            fill(&mut self.parts.is_afternoon, is_afternoon)?;
        }
        let second = second.map_or(Ok(0), number)?;
        fill(&mut self.parts.clock, [number(hour)?, number(minute)?, second, nanosecond])
    }

    fn word(&mut self) -> Result<(), Fault> {
        let start = self.rest;
        let word = self.take_while(|next| next.is_ascii_alphabetic());
        if word.eq_ignore_ascii_case("T") {
            let is_compact = self.rest.get(1..3).is_some_and(|next| !next.contains(':'));
            if is_compact || self.rest.len() == 2 {
                let digits = self.take_while(is_digit);
                return self.compact_clock(digits);
            }
            Ok(())
        } else if let Some(month) = names::month(word) {
            fill(&mut self.parts.month, month)?;
            let after = self.rest.strip_prefix(['-', '/', '.']).unwrap_or(self.rest);
            self.parts.is_month_joined = after.bytes().take_while(u8::is_ascii_digit).count() == 2;
            // In `10:52 Oct-21-2020` no dash starts an offset.
            while self.parts.numbers[1].is_none()
                && let Some(digits) = self.digits_after("-")
            {
                self.day_or_year(digits)?;
            }
            Ok(())
        } else if let Some(zone) = names::zone(word) {
            fill(&mut self.parts.zone, zone)
        } else if names::is_filler(word) {
            self.parts.has_filler = true;
            Ok(())
        } else if word.eq_ignore_ascii_case("noon") {
            self.clock("12", "00", None)
        } else if word.eq_ignore_ascii_case("midnight") {
            self.clock("00", "00", None)
        } else {
            self.rest = start;
            let name =
                self.take_while(|next| next.is_ascii_alphanumeric() || "/_+-".contains(next));
            fill(&mut self.parts.zone, name.parse().map_err(|_| Fault::Unrecognized)?)
        }
    }

    fn is_at_offset(&self) -> bool {
        self.parts.clock.is_some() && self.rest[1..].starts_with(is_digit)
    }

    fn offset(&mut self) -> Result<(), Fault> {
        let digits =
            self.rest[1..].chars().take_while(|&next| is_digit(next) || next == ':').count();
        let offset;
        (offset, self.rest) = self.rest.split_at(1 + digits);
        fill(&mut self.parts.offset, Zone::from_offset(offset).ok_or(Fault::Unrecognized)?)
    }
}
