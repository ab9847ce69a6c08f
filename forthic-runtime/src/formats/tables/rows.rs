//! Cuts lines into rows of cells.
//!
//! The `csv` crate cannot do this. It passes over blank lines, and accepts both a quote that is
//! never closed and text after one that is, so that a stray quote merges rows.

use memchr::memchr;

use super::lines::{Lines, span, without_ending};
use crate::{Error, Result};

/// Where a table has spaces that belong to its delimiters.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Padding {
    None,
    After,
    Around,
}

#[derive(Clone, Default)]
pub(super) struct Row {
    /// Where it starts, counted from 1.
    pub line: usize,
    pub last_line: usize,
    /// Whether it spans lines that would each be a row, if its quotes were plain characters.
    pub may_be_several: bool,
    is_quoted: bool,
    /// All cells, joined.
    text: String,
    ends: Vec<usize>,
}

impl Row {
    /// A blank line has no cells.
    pub fn width(&self) -> usize {
        self.ends.len()
    }

    #[inline]
    pub fn cell(&self, column: usize) -> &str {
        let start = column.checked_sub(1).map_or(0, |previous| self.ends[previous]);
        &self.text[start..self.ends[column]]
    }

    pub fn cells(&self) -> impl DoubleEndedIterator<Item = &str> + ExactSizeIterator {
        (0..self.width()).map(|column| self.cell(column))
    }

    /// The width up to the last cell with text.
    pub fn filled(&self) -> usize {
        self.cells().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1)
    }

    /// Whether it has nothing but delimiters, as a spreadsheet's empty row does.
    pub fn is_empty(&self) -> bool {
        !self.is_quoted && self.text.is_empty()
    }

    /// Whether it is a line of only white space.
    pub fn is_space(&self) -> bool {
        self.width() == 1 && !self.is_quoted && self.text.trim().is_empty()
    }

    pub fn has_cells_of(&self, other: &Self) -> bool {
        self.text == other.text && self.ends == other.ends
    }

    fn push_unescaped(&mut self, mut quoted: &str) {
        while let Some(quote) = memchr(b'"', quoted.as_bytes()) {
            self.text.push_str(&quoted[..=quote]);
            quoted = &quoted[quote + 2..];
        }
        self.text.push_str(quoted);
    }

    fn end_cell(&mut self) {
        self.ends.push(self.text.len());
    }

    /// Changes CRLF to LF inside the cells.
    fn drop_returns(&mut self) {
        let cells: Vec<String> = self.cells().map(|cell| cell.replace("\r\n", "\n")).collect();
        self.text.clear();
        self.ends.clear();
        for cell in cells {
            self.text.push_str(&cell);
            self.end_cell();
        }
    }
}

/// Plain cells are too short for `str::find` to pay.
#[inline(always)]
fn position(text: &str, wanted: u8) -> Option<usize> {
    text.bytes().position(|byte| byte == wanted)
}

/// Where the first quote is that is not doubled.
fn closing_quote(text: &str) -> Option<usize> {
    let mut start = 0;
    loop {
        let quote = start + memchr(b'"', &text.as_bytes()[start..])?;
        if !text[quote + 1..].starts_with('"') {
            return Some(quote);
        }
        start = quote + 2;
    }
}

/// The end of a quoted cell.
struct Closing {
    /// How many lines below the opening quote it is.
    below: usize,
    /// Where the quote is in its line.
    quote: usize,
    /// Where the delimiter or the line's ending is.
    end: usize,
}

impl Closing {
    /// `None` if text follows the quote. Spaces are no text, except in a TSV.
    fn at(line: &str, below: usize, quote: usize, delimiter: u8) -> Option<Self> {
        let after = &without_ending(line)[quote + 1..];
        let rest =
            if matches!(delimiter, b'\t' | b' ') { after } else { after.trim_start_matches(' ') };
        let end = quote + 1 + after.len() - rest.len();
        rest.bytes().next().is_none_or(|byte| byte == delimiter).then_some(Self {
            below,
            quote,
            end,
        })
    }
}

/// Why a quote does not wrap a cell.
enum Stray {
    Unclosed,
    TextAfter { below: usize },
    Unreadable(Error),
}

impl Stray {
    #[cold]
    fn error(self, row_line: usize, quote_line: usize) -> Error {
        let place = format!("cannot read the row on {}", span(row_line, quote_line));
        match self {
            Self::Unclosed => Error::invalid(format!(
                "{place}: a quoted cell has no end, so close it, and double each `\"` inside it"
            )),
            Self::TextAfter { below: 0 } => Error::invalid(format!(
                "{place}: text follows a closing quote, \
                 so quote the whole cell, and write each `\"` inside it as `\"\"`"
            )),
            Self::TextAfter { below } => Error::invalid(format!(
                "{place}: a quoted cell runs on to line {}, where text follows its closing quote, \
                 so close it, and double each `\"` inside it",
                quote_line + below
            )),
            Self::Unreadable(cause) => {
                Error::of_word(cause.kind(), format!("{place}: {}", cause.message()))
            }
        }
    }
}

pub(super) struct Rows<S, L> {
    pub lines: Lines<S, L>,
    pub padding: Padding,
    /// Whether more lines follow than `lines` has, which may close a quote.
    pub is_excerpt: bool,
    pub delimiter: u8,
    /// The latest.
    pub row: Row,
    /// Of the latest row with text.
    pub width: usize,
    /// Whether the latest row ended in CRLF, so that line breaks inside cells were changed too.
    pub has_returns: bool,
}

impl<S: AsRef<str>, L: Iterator<Item = Result<S>>> Rows<S, L> {
    /// `delimiter` is ASCII.
    pub fn new(lines: Lines<S, L>, delimiter: u8, padding: Padding) -> Self {
        let row = Row::default();
        Self { lines, padding, is_excerpt: false, delimiter, row, width: 0, has_returns: false }
    }

    /// No `Iterator`, so that one buffer serves every row. After an error, it goes on below the
    /// line of the stray quote.
    pub fn next_row(&mut self) -> Option<Result<&Row>> {
        Some(self.lines.take()?.and_then(|line| self.split(line)).map(|()| &self.row))
    }

    fn split(&mut self, mut line: S) -> Result<()> {
        let row = &mut self.row;
        (row.line, row.last_line) = (self.lines.taken, self.lines.taken);
        (row.is_quoted, row.may_be_several) = (false, false);
        row.text.clear();
        row.ends.clear();
        let (mut start, mut length) = (0, without_ending(line.as_ref()).len());
        if length == 0 {
            return Ok(());
        }
        while start <= length {
            let mut rest = &line.as_ref()[start..length];
            if self.padding != Padding::None && start > 0 {
                rest = rest.trim_start_matches(' ');
                start = length - rest.len();
            }
            if rest.starts_with('"')
                && let Some(end) = self.quoted_cell(&mut line, start + 1)?
            {
                (start, length) = (end + 1, without_ending(line.as_ref()).len());
            } else {
                start += self.plain_cell(&line.as_ref()[start..length]) + 1;
            }
            self.row.end_cell();
        }
        self.finish(line.as_ref());
        Ok(())
    }

    /// Reads the cell at the start of `text`, and gives its length there.
    #[inline(always)]
    fn plain_cell(&mut self, text: &str) -> usize {
        let cell = position(text, self.delimiter).map_or(text, |end| &text[..end]);
        let is_padded = self.padding == Padding::Around;
        self.row.text.push_str(if is_padded { cell.trim_matches(' ') } else { cell });
        cell.len()
    }

    /// Reads the cell whose text is at `start`, moves `line` to its last line, and gives its end
    /// there. `None` if the opening quote is a plain character.
    fn quoted_cell(&mut self, line: &mut S, mut start: usize) -> Result<Option<usize>> {
        let closing = match self.closing(line.as_ref(), start) {
            Ok(closing) => closing,
            Err(stray) if self.is_plain(&stray) => return Ok(None),
            Err(stray) => return Err(stray.error(self.row.line, self.lines.taken)),
        };
        // Two lines of an address may well have the commas of two rows.
        let is_telling = self.delimiter == b'\t' || (closing.below > 1 && self.width > 1);
        if closing.below > 0 && is_telling {
            let is_row = |line: &str| line.split(char::from(self.delimiter)).count() == self.width;
            let below = self.lines.peeked().take(closing.below);
            let mut others = below.filter(|line| !without_ending(line).is_empty());
            self.row.may_be_several |= is_row(line.as_ref()) && others.all(is_row);
        }
        for _ in 0..closing.below {
            self.row.push_unescaped(&line.as_ref()[start..]);
            (*line, start) = (self.lines.take().expect("the closing quote is below")?, 0);
        }
        self.row.push_unescaped(&line.as_ref()[start..closing.quote]);
        self.row.is_quoted = true;
        Ok(Some(closing.end))
    }

    fn is_plain(&self, stray: &Stray) -> bool {
        self.delimiter == b'\t' && (!self.is_excerpt || matches!(stray, Stray::TextAfter { .. }))
    }

    fn closing(&mut self, line: &str, start: usize) -> Result<Closing, Stray> {
        let (mut line, mut start, mut below) = (line, start, 0);
        loop {
            if let Some(quote) = closing_quote(&line[start..]) {
                return Closing::at(line, below, start + quote, self.delimiter)
                    .ok_or(Stray::TextAfter { below });
            }
            line = match self.lines.peek(below).ok_or(Stray::Unclosed)? {
                Ok(line) => line.as_ref(),
                Err(cause) => {
                    return Err(Stray::Unreadable(Error::new(cause.kind(), cause.message())));
                }
            };
            (start, below) = (0, below + 1);
        }
    }

    fn finish(&mut self, last_line: &str) {
        self.row.last_line = self.lines.taken;
        if last_line.ends_with('\n') {
            self.has_returns = last_line.ends_with("\r\n");
        }
        if self.has_returns && self.row.last_line > self.row.line {
            self.row.drop_returns();
        }
        if !self.row.is_empty() {
            self.width = self.row.width();
        }
    }
}
