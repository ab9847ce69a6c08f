//! Cuts lines into rows of cells.
//!
//! The `csv` crate passes over blank lines and accepts a quote that is never closed. It is
//! therefore given one line at a time, and gets another only while it is inside quotes.

use std::collections::VecDeque;
use std::io::{self, Read};

use csv::{ReaderBuilder, StringRecord};

use super::Separated;
use super::layout::{Layout, stated_delimiter};
use crate::{Error, Result};

/// How many lines with text decide the layout. A stream gives no row before these have come.
const SAMPLED_LINES: usize = 12;

const UNCLOSED: &str = "a quoted cell has no end, so close it, and double each `\"` inside it";

/// The lines of `text`, each with its ending, which is LF, CRLF or CR.
pub fn lines_of(text: &str) -> impl Iterator<Item = Result<&str>> {
    let mut rest = text.trim_start_matches('\u{feff}');
    std::iter::from_fn(move || {
        let end = rest.bytes().position(|byte| matches!(byte, b'\n' | b'\r'));
        let length =
            end.map_or(rest.len(), |end| end + 1 + usize::from(rest[end..].starts_with("\r\n")));
        let line;
        (line, rest) = rest.split_at(length);
        (length > 0).then_some(Ok(line))
    })
}

#[derive(Default)]
pub struct Row {
    /// Where it starts, counted from 1.
    pub line: usize,
    /// A blank line has none.
    pub cells: StringRecord,
    is_quoted: bool,
}

impl Row {
    /// Whether it has nothing but delimiters, as a spreadsheet's empty row does.
    pub(super) fn is_empty(&self) -> bool {
        !self.is_quoted && self.cells.as_slice().is_empty()
    }
}

/// What the parser reads from.
struct Feed<S, L> {
    sampled: VecDeque<Result<S>>,
    lines: L,
    count: usize,
    current: Option<S>,
    /// How much of `current` the parser has.
    given: usize,
    /// Why the parser got no further line.
    failure: Option<Error>,
}

impl<S: AsRef<str>, L: Iterator<Item = Result<S>>> Feed<S, L> {
    fn advance(&mut self) -> Option<Result<&str>> {
        let line = self.sampled.pop_front().or_else(|| self.lines.next())?;
        (self.count, self.given, self.current) = (self.count + 1, 0, None);
        Some(line.map(|line| S::as_ref(self.current.insert(line))))
    }

    fn current(&self) -> &[u8] {
        self.current.as_ref().map_or(&[], |line| line.as_ref().as_bytes())
    }
}

impl<S: AsRef<str>, L: Iterator<Item = Result<S>>> Read for Feed<S, L> {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        let line = self.current();
        if self.given == line.len() && !matches!(line.last(), Some(b'\n' | b'\r')) {
            self.given += 1;
            return (&b"\n"[..]).read(out);
        } else if self.given >= line.len()
            && let Err(failure) =
                self.advance().unwrap_or_else(|| Err(Error::invalid(UNCLOSED))).map(drop)
        {
            // Closing the cell leaves the parser ready for another row.
            self.failure = Some(failure);
            return (&b"\"\n"[..]).read(out);
        }
        let length = self.current().get(self.given..).unwrap_or_default().read(out)?;
        self.given += length;
        Ok(length)
    }
}

pub struct Rows<S, L> {
    parser: csv::Reader<Feed<S, L>>,
    row: Row,
    /// Whether the latest row ended in CRLF, so that line breaks inside cells were changed too.
    has_returns: bool,
}

impl<S: AsRef<str>, L: Iterator<Item = Result<S>>> Rows<S, L> {
    /// The rows, and how many of those with text stand above the header.
    pub fn new(mut lines: L, separated: Separated, has_header: bool) -> Result<(Self, usize)> {
        let (mut sampled, mut text, mut filled) = (VecDeque::new(), String::new(), 0);
        while filled < SAMPLED_LINES
            && let Some(line) = lines.next()
        {
            let own = line.as_ref().map_or("", S::as_ref);
            filled += usize::from(
                line.is_err() || own.contains(|character| !",;\t\r\n".contains(character)),
            );
            text.push_str(own);
            sampled.push_back(line);
        }
        let stated =
            sampled.front().and_then(|line| stated_delimiter(line.as_ref().ok()?.as_ref()));
        let skipped =
            stated.and_then(|_| sampled.pop_front()?.ok()).map(|line| line.as_ref().len());
        let sample = &text[skipped.unwrap_or(0)..];
        let found = |layout: Layout| (layout.delimiter, layout.titles);
        let (delimiter, titles) = match (stated, has_header) {
            (Some(delimiter), true) => found(Layout::with(delimiter, sample)),
            (Some(delimiter), false) => (delimiter, 0),
            (None, false) if separated == Separated::Tabs => (separated.delimiter(), 0),
            (None, _) => found(Layout::of(sample, separated)?),
        };
        let mut rows = Self::split_at(delimiter, lines);
        let feed = rows.parser.get_mut();
        (feed.sampled, feed.count) = (sampled, usize::from(skipped.is_some()));
        Ok((rows, titles))
    }

    pub(super) fn split_at(delimiter: u8, lines: L) -> Self {
        let feed = Feed {
            sampled: VecDeque::new(),
            lines,
            count: 0,
            current: None,
            given: 0,
            failure: None,
        };
        let parser = ReaderBuilder::new()
            .delimiter(delimiter)
            .has_headers(false)
            .flexible(true)
            .from_reader(feed);
        Self { parser, row: Row::default(), has_returns: false }
    }

    /// No `Iterator`, so that one buffer serves every row.
    pub fn next_row(&mut self) -> Option<Result<&Row>> {
        let feed = self.parser.get_mut();
        let (is_blank, is_quoted) = match feed.advance()? {
            Ok(line) => (line.starts_with(['\r', '\n']) || line.is_empty(), line.contains('"')),
            Err(error) => return Some(Err(error)),
        };
        (self.row.line, self.row.is_quoted) = (feed.count, is_quoted);
        self.row.cells.clear();
        Some(if is_blank { Ok(&self.row) } else { self.read_cells() })
    }

    fn read_cells(&mut self) -> Result<&Row> {
        let line = self.row.line;
        let read = self.parser.read_record(&mut self.row.cells);
        read.map_err(|cause| Error::invalid(format!("cannot read line {line}: {cause}")))?;
        if let Some(failure) = self.parser.get_mut().failure.take() {
            return Err(Error::of_word(
                failure.kind(),
                format!("cannot read the row on line {line}: {}", failure.message()),
            ));
        }
        let feed = self.parser.get_ref();
        if feed.current().ends_with(b"\n") {
            self.has_returns = feed.current().ends_with(b"\r\n");
        }
        if self.has_returns && feed.count > line {
            self.row.cells = self.row.cells.iter().map(|cell| cell.replace("\r\n", "\n")).collect();
        }
        Ok(&self.row)
    }
}
