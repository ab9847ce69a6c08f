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
    /// The columns that hold a number.
    numbers: Vec<usize>,
    /// Whether its cells might name columns. Years do, and other numbers hardly.
    has_names: bool,
    /// Whether no cell at all looks like a name.
    lacks_names: bool,
}

/// In the notation of any country.
fn is_number(cell: &str) -> bool {
    cell.bytes().any(|byte| byte.is_ascii_digit())
        && cell.bytes().all(|byte| byte.is_ascii_digit() || b"+-., ".contains(&byte))
}

/// Also with a month or a day after it.
fn is_year(cell: &str) -> bool {
    cell.trim().split('-').next().is_some_and(|year| matches!(year.parse(), Ok(1900..=2100)))
}

impl Outline {
    pub fn of(row: &Row, padding: Padding, follows_gap: bool) -> Self {
        let is_value = |cell: &str| is_number(cell) && !is_year(cell);
        Self {
            line: row.line,
            width: row.width(),
            padding,
            filled: row.filled(),
            follows_gap,
            is_comment: row.cell(0).starts_with('#'),
            numbers: (0..row.width()).filter(|&column| is_number(row.cell(column))).collect(),
            has_names: !row.cells().any(is_value),
            lacks_names: row.cells().all(is_value),
        }
    }

    /// A line with text after a quote, which only a title that is set off may have.
    pub fn unsplit(line: usize, follows_gap: bool) -> Self {
        Self {
            line,
            width: 0,
            padding: Padding::None,
            filled: 1,
            follows_gap,
            is_comment: false,
            numbers: Vec::new(),
            has_names: true,
            lacks_names: false,
        }
    }

    /// Whether one of its names stands above nothing but numbers.
    fn heads_numbers(&self, data: &[Self]) -> bool {
        let has = |row: &Self, column| row.numbers.binary_search(column).is_ok();
        data.first().is_some_and(|first| {
            let mut columns = first.numbers.iter().filter(|column| !has(self, column));
            columns.any(|column| data.iter().all(|row| has(row, column)))
        })
    }

    /// Whether it has spaces after its delimiters as a sentence does, and `other` has none.
    fn is_prose_beside(&self, other: &Self) -> bool {
        self.padding != Padding::None && other.padding == Padding::None
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Doubt {
    /// The rows that are skipped may belong to the table.
    MayBeData,
    /// The header may be a title above the header on this line.
    MayBeTitle { header_line: usize },
    /// The header is all numbers.
    MayBeMissing,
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
            let doubt = (!split.is_beyond_doubt()).then_some(Doubt::MayBeData);
            return Self { count: split.above.len(), doubt };
        }
        let doubt = match (1..rows.len()).filter_map(split).find(Split::is_plausible) {
            Some(split) => Some(Doubt::MayBeTitle { header_line: split.header.line }),
            None => rows.first().filter(|row| row.lacks_names).map(|_| Doubt::MayBeMissing),
        };
        Self { count: 0, doubt }
    }

    /// Whether no row that might be data is skipped.
    pub fn are_certain(self) -> bool {
        self.doubt != Some(Doubt::MayBeData)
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
        self.header.filled > 1 && self.header.has_names && self.has_data()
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
        (!self.header.has_names && (is_pair || lacks_name))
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
