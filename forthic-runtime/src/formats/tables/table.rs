//! Opens a table at its header, and reports what had to be guessed on the way there.

use std::mem;
use std::rc::Rc;

use super::cells::Cells;
use super::layout::{Layout, Sample, likely_delimiter, stated_delimiter};
use super::lines::{Lines, span, without_ending};
use super::rows::{Padding, Row, Rows};
use super::titles::Doubt;
use super::{Choices, Separated, Spelling};
use crate::{Error, Result, Value};

/// How many lines with text decide the layout. A stream gives no row before these have come.
const SAMPLED_LINES: usize = 12;

/// How many lines that start with `#` may come before those.
const SAMPLED_COMMENTS: usize = 500;

/// How a table is to be read, and who hears of doubts.
#[derive(Clone)]
pub(crate) struct Request<'a> {
    pub separated: Separated,
    pub choices: Choices,
    pub spelling: Spelling,
    pub warn: Rc<dyn Fn(&str) + 'a>,
}

impl Request<'_> {
    fn report_titles(&self, layout: &Layout) {
        let (Some(doubt), Some(header)) = (layout.titles.doubt, layout.header()) else { return };
        let (first, line) = (layout.rows[0].line, header.line);
        let [as_first, as_read] = [first, line].map(|line| self.spelling.header_line(line));
        (self.warn)(&match doubt {
            Doubt::SkippedRows => format!(
                "skipped {} as a title, and took line {line} as the header: \
                 confirm that with {as_read}, or start at the top with {as_first}",
                span(first, line - 1)
            ),
            Doubt::LaterHeader { header_line } => format!(
                "took line {line} as the header, though line {header_line} looks like one too: \
                 say which with {as_read} or {}",
                self.spelling.header_line(header_line)
            ),
            Doubt::NoHeader => format!(
                "took line {line} as the header, though it looks like data: \
                 confirm that with {as_read}, or read the text with `CSV>` or `TSV>`"
            ),
        });
    }

    #[cold]
    fn report_merged(&self, row: &Row) {
        (self.warn)(&format!(
            "read {}, and any like them, as one row, because quotes wrap a cell across them: \
             if those are plain characters, get the lines with {} and split them",
            span(row.line, row.last_line),
            self.spelling.plain_lines()
        ));
    }
}

/// The rows from the header on.
pub(crate) struct Table<'a, S, L> {
    pub(super) rows: Rows<S, L>,
    request: Request<'a>,
    cells: Cells<'a>,
    has_reported_merge: bool,
}

impl<'a, S: AsRef<str>, L: Iterator<Item = Result<S>>> Table<'a, S, L> {
    /// Without a header, no title is skipped and spaces stay.
    pub fn open(lines: L, request: Request<'a>, has_header: bool) -> Result<Self> {
        let mut lines = Lines::new(lines);
        let header_line = request.choices.header_line.map(usize::from);
        let first = lines.peek(0).and_then(|line| line.as_ref().ok());
        let stated = first
            .and_then(|line| stated_delimiter(line.as_ref()))
            .filter(|_| header_line != Some(1));
        match header_line {
            Some(line) => skip_to_header(&mut lines, line, request.spelling)?,
            None => lines.skip_to(1 + usize::from(stated.is_some()))?,
        }
        let sample = sample_of(&mut lines, header_line.is_none());
        let delimiter = match request.choices.delimiter.or(stated) {
            Some(delimiter) => delimiter,
            None => likely_delimiter(&sample, &request, has_header)?,
        };
        let mut padding = Padding::None;
        if has_header {
            let layout = Layout::with(delimiter, &sample);
            request.report_titles(&layout);
            if let Some(header) = layout.header() {
                padding = header.padding;
                lines.skip_to(header.line)?;
            }
        }
        let cells = Cells::new(request.clone(), delimiter);
        Ok(Self {
            rows: Rows::new(lines, delimiter, padding),
            request,
            cells,
            has_reported_merge: false,
        })
    }

    /// The row, and what makes values of its cells.
    pub(super) fn next_row(&mut self) -> Option<Result<(&Row, &mut Cells<'a>)>> {
        Some(self.rows.next_row()?.map(|row| {
            if row.may_be_several && !mem::replace(&mut self.has_reported_merge, true) {
                self.request.report_merged(row);
            }
            (row, &mut self.cells)
        }))
    }

    /// An array for each row.
    pub fn into_arrays(mut self) -> Result<Value> {
        let array = |(row, cells): (&Row, &mut Cells)| {
            row.cells().map(|cell| cells.value(cell, row.line)).collect::<Value>()
        };
        std::iter::from_fn(|| Some(self.next_row()?.map(array))).collect()
    }
}

fn skip_to_header<S: AsRef<str>>(
    lines: &mut Lines<S, impl Iterator<Item = Result<S>>>,
    line: usize,
    spelling: Spelling,
) -> Result<()> {
    lines.skip_to(line)?;
    let count = lines.taken;
    let cause = match lines.peek(0) {
        None if count > 0 => format!("the last line is line {count}"),
        Some(Ok(text)) if is_blank(text.as_ref()) => "that line is blank".into(),
        _ => return Ok(()),
    };
    Err(Error::invalid(format!("found no header at {}: {cause}", spelling.header_line(line))))
}

fn is_blank(line: &str) -> bool {
    without_ending(line).chars().all(|character| matches!(character, ',' | ';' | '\t'))
}

fn sample_of<S: AsRef<str>>(
    lines: &mut Lines<S, impl Iterator<Item = Result<S>>>,
    may_have_titles: bool,
) -> Sample<'_> {
    let (mut count, mut filled) = (0, 0);
    while filled < SAMPLED_LINES
        && let Some(line) = lines.peek(count)
    {
        let is_comment =
            |text: &str| filled == 0 && count < SAMPLED_COMMENTS && text.starts_with('#');
        let is_free = |line: &S| is_blank(line.as_ref()) || is_comment(line.as_ref());
        filled += usize::from(!line.as_ref().is_ok_and(is_free));
        count += 1;
    }
    let (start, is_excerpt) = (lines.taken + 1, filled == SAMPLED_LINES);
    Sample { lines: lines.peeked().collect(), start, may_have_titles, is_excerpt }
}
