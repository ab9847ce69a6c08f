//! Tells from a table's first lines what separates its cells, and where its header is.

use super::lines::{Lines, lines_of, without_ending};
use super::rows::{Padding, Rows};
use super::titles::{Outline, Titles};
use super::{Request, Separated};
use crate::{Error, Result};

const DELIMITERS: [u8; 4] = *b",;\t|";

/// The delimiter in a first line such as `sep=;`.
pub(super) fn stated_delimiter(line: &str) -> Option<u8> {
    let line = line.trim_end_matches(['\r', '\n']);
    let (name, rest) = line.split_at_checked("sep=".len())?;
    let (&delimiter, padding) = rest.as_bytes().split_first()?;
    let is_usable = (delimiter.is_ascii_punctuation() && delimiter != b'"')
        || matches!(delimiter, b'\t' | b' ');
    (name.eq_ignore_ascii_case("sep=")
        && is_usable
        && padding.iter().all(|&byte| byte == delimiter))
    .then_some(delimiter)
}

/// The first lines of a table.
pub(super) struct Sample<'a> {
    pub lines: Vec<&'a str>,
    /// The number of the first.
    pub start: usize,
    pub may_have_titles: bool,
    /// Whether more lines may follow.
    pub is_excerpt: bool,
}

/// A sample as one delimiter divides it.
pub(super) struct Layout {
    pub delimiter: u8,
    pub titles: Titles,
    /// Those with text, titles included.
    pub rows: Vec<Outline>,
}

impl Layout {
    pub fn with(delimiter: u8, sample: &Sample) -> Self {
        let rows = outlines(delimiter, sample);
        let titles = if sample.may_have_titles { Titles::of(&rows) } else { Titles::default() };
        Self { delimiter, titles, rows }
    }

    pub fn header(&self) -> Option<&Outline> {
        self.rows.get(self.titles.count)
    }

    /// How many rows are as wide as the header, or 0 if that has a single column.
    fn fitting(&self) -> usize {
        let width = self.header().map(|header| header.width).filter(|&width| width > 1);
        self.rows[self.titles.count..].iter().filter(|row| Some(row.width) == width).count()
    }

    /// Text may well hold a `|`, and the one column of a TSV anything, so these need more proof.
    fn is_credible(&self, separated: Separated, has_header: bool) -> bool {
        let mut data = self.rows.iter().skip(self.titles.count + 1);
        let is_table = match separated {
            Separated::Commas => {
                self.delimiter != b'|'
                    || self.titles.count == 0
                    || (has_header && self.titles.are_certain())
            }
            Separated::Tabs => self.delimiter == b'\t' || self.titles.count == 0,
        };
        is_table && (self.delimiter != b'|' || data.any(|row| row.width > 1))
    }
}

/// The delimiter that makes the most regular table of `sample`.
pub(super) fn likely_delimiter(sample: &Sample, request: &Request, has_header: bool) -> Result<u8> {
    let Request { separated, spelling, ref warn, .. } = *request;
    let own = separated.delimiter();
    let bare = without_quoted_text(&sample.lines.concat(), &DELIMITERS);
    let is_present = |&delimiter: &u8| delimiter != own && bare.contains(char::from(delimiter));
    if !DELIMITERS.iter().any(is_present)
        || (separated == Separated::Tabs && (!has_header || bare.contains('\t')))
    {
        return Ok(own);
    }
    let bare_sample = Sample { lines: lines_of(&bare).flatten().collect(), ..*sample };
    let (mut layouts, rejected): (Vec<_>, Vec<_>) = std::iter::once(own)
        .chain(DELIMITERS.into_iter().filter(is_present))
        .map(|delimiter| Layout::with(delimiter, &bare_sample))
        .partition(|layout| layout.is_credible(separated, has_header));
    layouts.sort_by_key(|layout| std::cmp::Reverse(layout.fitting()));

    let (best, start) = (&layouts[0], sample.start);
    let tie = layouts.get(1).filter(|next| best.fitting() > 0 && next.fitting() == best.fitting());
    let is_list = has_header && best.fitting() == 0;
    let is_rival = |other: &&Layout| {
        is_list
            && other.fitting() > 1
            && (separated == Separated::Commas || other.titles.are_certain())
    };
    if let Some(rival) = tie {
        let [one, other] = [best, rival].map(|tied| char::from(tied.delimiter).escape_default());
        let question =
            format!("whether `{one}` or `{other}` separates the cells from line {start} on");
        let remedy = spelling.delimiter(best.delimiter);
        if rival.delimiter != b'|' {
            return Err(Error::invalid(format!(
                "cannot tell {question}: say which with {remedy}, or with a first line such as `sep={one}`"
            )));
        }
        warn(&format!("took `{one}`, but cannot tell {question}: say which with {remedy}"));
    } else if let Some(rival) = rejected.iter().find(is_rival) {
        warn(&format!(
            "read one column, though `{}` may separate the cells below line {start}: \
             say which with {} or {}",
            char::from(rival.delimiter),
            spelling.delimiter(best.delimiter),
            spelling.delimiter(rival.delimiter),
        ));
    }
    Ok(best.delimiter)
}

/// A wrong delimiter would not see the quotes, and would find cells inside them.
fn without_quoted_text(text: &str, delimiters: &[u8]) -> String {
    let (mut bare, mut is_inside) = (String::new(), false);
    let starts_cell = |before: &str| {
        let last = before.bytes().rfind(|&byte| byte != b' ');
        last.is_none_or(|last| matches!(last, b'\r' | b'\n') || delimiters.contains(&last))
    };
    let mut characters = text.chars().peekable();
    while let Some(character) = characters.next() {
        match (character, is_inside) {
            ('"', true) => is_inside = characters.next_if_eq(&'"').is_some(),
            ('"', false) if starts_cell(&bare) => {
                is_inside = true;
                bare.push('x');
            }
            (_, true) => {}
            (_, false) => bare.push(character),
        }
    }
    bare
}

/// The spaces that `line` has at every one of its delimiters.
fn padding_of(line: &str, delimiter: u8) -> Padding {
    let bare = without_quoted_text(without_ending(line), &[delimiter]);
    let separator = char::from(delimiter);
    let cells: Vec<&str> = bare.trim_end_matches(separator).split(separator).collect();
    if cells.len() == 1
        || separator.is_whitespace()
        || !cells[1..].iter().all(|cell| cell.starts_with(' '))
    {
        Padding::None
    } else if cells[..cells.len() - 1].iter().all(|cell| cell.ends_with(' ') || cell.is_empty()) {
        Padding::Around
    } else {
        Padding::After
    }
}

fn outlines(delimiter: u8, sample: &Sample) -> Vec<Outline> {
    let mut lines = Lines::new(sample.lines.iter().map(Ok));
    lines.taken = sample.start - 1;
    let mut rows = Rows::new(lines, delimiter, Padding::None);
    rows.is_excerpt = sample.is_excerpt;
    let (mut outlines, mut follows_gap) = (Vec::new(), false);
    while let Some(&Ok(text)) = rows.lines.peek(0) {
        let (padding, line) = (padding_of(text, delimiter), rows.lines.taken + 1);
        rows.padding = padding;
        let outline = match rows.next_row() {
            Some(Ok(row)) if row.is_empty() || row.is_space() => None,
            Some(Ok(row)) => Some(Outline::of(row, padding, follows_gap)),
            // The lines below may be inside a cell.
            _ if text.matches('"').count() % 2 == 1 => break,
            _ => Some(Outline::unsplit(line, follows_gap)),
        };
        follows_gap = outline.is_none();
        outlines.extend(outline);
    }
    outlines
}
