//! Numbered lines, with a look at those to come.

use std::collections::VecDeque;
use std::iter::Fuse;

use memchr::memchr2;

use crate::Result;

/// The lines of `text`, each with its ending, which is LF, CRLF or CR.
pub fn lines_of(text: &str) -> impl Iterator<Item = Result<&str>> {
    let mut rest = text.trim_start_matches('\u{feff}');
    std::iter::from_fn(move || {
        let end = memchr2(b'\n', b'\r', rest.as_bytes());
        let length =
            end.map_or(rest.len(), |end| end + 1 + usize::from(rest[end..].starts_with("\r\n")));
        let line;
        (line, rest) = rest.split_at(length);
        (length > 0).then_some(Ok(line))
    })
}

pub(super) fn without_ending(line: &str) -> &str {
    let line = line.strip_suffix('\n').unwrap_or(line);
    line.strip_suffix('\r').unwrap_or(line)
}

/// How a message names these lines.
pub(super) fn span(first: usize, last: usize) -> String {
    if first == last { format!("line {first}") } else { format!("lines {first} to {last}") }
}

pub(super) struct Lines<S, L> {
    ahead: VecDeque<Result<S>>,
    rest: Fuse<L>,
    /// How many have been taken, which is the number of the latest.
    pub taken: usize,
}

impl<S: AsRef<str>, L: Iterator<Item = Result<S>>> Lines<S, L> {
    pub fn new(lines: L) -> Self {
        Self { ahead: VecDeque::new(), rest: lines.fuse(), taken: 0 }
    }

    pub fn take(&mut self) -> Option<Result<S>> {
        let line = self.ahead.pop_front().or_else(|| self.rest.next())?;
        self.taken += 1;
        Some(line)
    }

    /// Takes lines until the next is `line`, or there are no more.
    pub fn skip_to(&mut self, line: usize) -> Result<()> {
        while self.taken + 1 < line && self.take().transpose()?.is_some() {}
        Ok(())
    }

    /// The line that comes after `skipped` others.
    pub fn peek(&mut self, skipped: usize) -> Option<&Result<S>> {
        while self.ahead.len() <= skipped {
            self.ahead.push_back(self.rest.next()?);
        }
        self.ahead.get(skipped)
    }

    /// The lines that have been peeked at. One that cannot be read counts as blank.
    pub fn peeked(&self) -> impl Iterator<Item = &str> {
        self.ahead.iter().map(|line| line.as_ref().map_or("\n", S::as_ref))
    }
}
