//! Tells a title from a header, and how sure that is.
//!
//! A title above a table looks just like a list whose later entries hold the delimiter, or like a
//! header that lacks a name. Only a blank row or a `#` sets it apart.

use super::rows::{Padding, Row};

/// What counts about a row that has text.
pub(super) struct Outline {
    pub line: usize,
    /// 0 if it cannot be split.
    pub width: usize,
    pub padding: Padding,
    /// The width up to the last cell with text.
    filled: usize,
    follows_gap: bool,
    is_comment: bool,
    cells: Vec<Content>,
}

#[derive(Clone, Copy, PartialEq)]
enum Content {
    Text,
    /// A year, or a date that starts with one. Unlike other numbers, these often name columns.
    Year,
    /// In the notation of any country.
    Number,
}

impl Content {
    fn of(cell: &str) -> Self {
        let has_only =
            |signs: &[u8]| cell.bytes().all(|byte| byte.is_ascii_digit() || signs.contains(&byte));
        let start = cell.trim().split('-').next().unwrap_or(cell);
        if matches!(start.parse(), Ok(1900..=2100)) && has_only(b"+-.: TZ") {
            Self::Year
        } else if has_only(b"+-., ") && cell.bytes().any(|byte| byte.is_ascii_digit()) {
            Self::Number
        } else {
            Self::Text
        }
    }

    fn is_numeric(self) -> bool {
        self != Self::Text
    }
}

impl Outline {
    pub fn of(row: &Row, padding: Padding, follows_gap: bool) -> Self {
        Self {
            line: row.line,
            width: row.width(),
            padding,
            filled: row.filled(),
            follows_gap,
            is_comment: row.cell(0).starts_with('#'),
            cells: row.cells().map(Content::of).collect(),
        }
    }

    /// A line with text after a quote, which only a title that is set off may have.
    pub fn unsplit(line: usize, follows_gap: bool) -> Self {
        let (padding, cells) = (Padding::None, Vec::new());
        Self { line, width: 0, padding, filled: 1, follows_gap, is_comment: false, cells }
    }

    fn has_names(&self) -> bool {
        !self.cells.contains(&Content::Number)
    }

    /// Whether one of its cells `matches` each that `data` has below it.
    fn has_column(&self, data: &[Self], matches: impl Fn(Content, Content) -> bool) -> bool {
        let is_match = |(column, &own)| {
            let below = |row: &Self| row.cells.get::<usize>(column).copied();
            data.iter().all(|row| below(row).is_some_and(|cell| matches(own, cell)))
        };
        !data.is_empty() && self.cells.iter().enumerate().any(is_match)
    }

    fn heads_numbers(&self, data: &[Self]) -> bool {
        self.has_column(data, |own, below| own == Content::Text && below.is_numeric())
    }

    fn resembles(&self, data: &[Self]) -> bool {
        let has_only_numbers = self.cells.iter().all(|&cell| cell == Content::Number);
        (has_only_numbers && self.width > 0)
            || self.has_column(data, |own, below| own.is_numeric() && own == below)
    }

    /// Whether it has spaces after its delimiters as a sentence does, and `other` has none.
    fn is_prose_beside(&self, other: &Self) -> bool {
        self.padding != Padding::None && other.padding == Padding::None
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Doubt {
    /// The rows that are skipped may belong to the table.
    SkippedRows,
    /// The header may be a title above the header on this line.
    LaterHeader { header_line: usize },
    /// The header may be the first row of data.
    NoHeader,
}

/// The rows above the header.
#[derive(Clone, Copy, Default)]
pub(super) struct Titles {
    pub count: usize,
    pub doubt: Option<Doubt>,
}

impl Titles {
    pub fn of(rows: &[Outline]) -> Self {
        let comments = rows.iter().take_while(|row| row.is_comment).count();
        let split = |count| Split::of(rows, count);
        let found = (split(comments).filter(Split::has_comments))
            .or_else(|| (1..rows.len()).filter_map(split).find(Split::has_narrow_titles))
            .or_else(|| split(1).filter(|split| split.has_sentence() && split.is_set_off()));
        if let Some(split) = found {
            let doubt = (!split.is_beyond_doubt()).then_some(Doubt::SkippedRows);
            return Self { count: split.above.len(), doubt };
        }
        let doubt = match (1..rows.len()).filter_map(split).find(Split::is_plausible) {
            Some(split) => Some(Doubt::LaterHeader { header_line: split.header.line }),
            None => (rows.split_first())
                .and_then(|(first, data)| first.resembles(data).then_some(Doubt::NoHeader)),
        };
        Self { count: 0, doubt }
    }

    /// Whether no row that might be data is skipped.
    pub fn are_certain(self) -> bool {
        self.doubt != Some(Doubt::SkippedRows)
    }
}

/// One way to read the rows, with at least one above the header.
struct Split<'a> {
    above: &'a [Outline],
    header: &'a Outline,
    data: &'a [Outline],
}

impl<'a> Split<'a> {
    fn of(rows: &'a [Outline], count: usize) -> Option<Self> {
        let (above, table) = rows.split_at_checked(count).filter(|_| count > 0)?;
        table.split_first().map(|(header, data)| Self { above, header, data })
    }

    fn widest(&self) -> usize {
        self.above.iter().map(|row| row.filled).max().unwrap_or(0)
    }

    fn has_data(&self) -> bool {
        // The row may end in a delimiter.
        let fits = |row: &Outline| (row.filled..=row.width).contains(&self.header.width);
        self.data.first().is_some_and(fits)
    }

    /// A gap means nothing where every row follows one.
    fn is_set_off(&self) -> bool {
        (self.header.follows_gap && !self.data.iter().all(|row| row.follows_gap))
            || self.above.iter().all(|row| row.is_comment)
    }

    fn is_table(&self) -> bool {
        self.header.filled > 1 && self.header.has_names() && self.has_data()
    }

    /// A header may start with `#` too, so the comments must not look like one.
    fn has_comments(&self) -> bool {
        let is_no_header =
            |row: &Outline| row.width != self.header.width || row.is_prose_beside(self.header);
        self.is_table() && self.above.iter().all(is_no_header)
    }

    fn has_narrow_titles(&self) -> bool {
        match self.widest() {
            widest if self.header.filled <= widest.max(1) => false,
            0 | 1 => self.header.follows_gap || self.follows_title_closely(),
            _ => self.header.follows_gap && self.has_data(),
        }
    }

    fn follows_title_closely(&self) -> bool {
        self.has_data()
            && self.above.iter().all(|row| row.width > 0)
            && !self.continues_the_rows_above()
    }

    /// Whether nothing stands below the header's later cells.
    fn is_side_note(&self) -> bool {
        self.data.iter().all(|row| row.filled <= 1)
    }

    /// Whether the header is more likely just the first row with a second cell.
    fn continues_the_rows_above(&self) -> bool {
        let is_list = self.above.len() > 1;
        let is_pair = self.header.filled == 2;
        let lacks_name = self.above[0].width == self.header.width;
        let is_entry = || is_pair && self.header.padding != Padding::None;
        (!self.header.has_names() && (is_pair || lacks_name))
            || (is_list && (self.is_side_note() || is_entry()))
    }

    /// The commas of a title may make it as wide as the header.
    fn has_sentence(&self) -> bool {
        matches!(self.above, [title] if title.is_prose_beside(self.header))
            && self.is_table()
            && self.data.iter().all(|row| row.padding == Padding::None)
    }

    fn is_plausible(&self) -> bool {
        let is_comment = self.above.iter().all(|row| row.is_comment);
        let heads_data = is_comment || self.header.heads_numbers(self.data);
        self.has_sentence() || (self.is_table() && self.is_set_off() && heads_data)
    }

    fn is_beyond_doubt(&self) -> bool {
        let is_lone = self.above.len() == 1 && self.header.padding == Padding::None;
        self.widest() <= 1
            && self.is_table()
            && self.is_set_off()
            && !self.is_side_note()
            && (is_lone || self.header.heads_numbers(self.data))
    }
}
