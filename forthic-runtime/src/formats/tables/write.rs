//! Writes rows so that they read back as they were, and run nothing in a spreadsheet.

use csv::{QuoteStyle, WriterBuilder};

use super::Separated;
use super::layout::stated_delimiter;
use crate::{Dialect, Result, Text, Value, limits};

const INFALLIBLE: &str = "a Vec accepts any bytes";

/// Whether a spreadsheet might run `cell`. A signed number is only a number.
fn is_formula(cell: &str) -> bool {
    let is_number = |digits: &str| {
        digits.contains(|digit: char| digit.is_ascii_digit())
            && digits.replace(',', "").parse::<f64>().is_ok()
    };
    let text = cell.trim_start();
    cell.starts_with(['\t', '\r'])
        || (text.starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠']) && !is_number(text))
}

pub(crate) struct Writer {
    separated: Separated,
    escapes_formulas: bool,
    has_header: bool,
    out: csv::Writer<Vec<u8>>,
    /// Whether no row so far can tell a reader the layout.
    is_at_start: bool,
    cells: Vec<Text>,
}

impl Writer {
    pub fn new(separated: Separated, escapes_formulas: bool, has_header: bool) -> Self {
        let out = Self::builder(separated).from_writer(Vec::new());
        Self { separated, escapes_formulas, has_header, out, is_at_start: true, cells: Vec::new() }
    }

    /// For rows that follow others.
    #[cfg(feature = "cli")]
    pub fn continuing(self) -> Self {
        Self { is_at_start: false, ..self }
    }

    fn builder(separated: Separated) -> WriterBuilder {
        let mut builder = WriterBuilder::new();
        // This quotes cells with a semicolon, at which half the world's spreadsheets would split them.
        let quoted_too = (separated == Separated::Commas).then_some(b';');
        builder.delimiter(separated.delimiter()).comment(quoted_too).flexible(true);
        builder
    }

    pub fn row<'a>(mut self, cells: impl Iterator<Item = Result<&'a Value>>) -> Result<Self> {
        self.cells.clear();
        for cell in cells {
            self.cells.push(match cell? {
                Value::Null => Text::default(),
                Value::Text(text) if self.escapes_formulas && is_formula(text) => {
                    format!("'{text}").into()
                }
                other => Dialect::Default.text_of(other)?,
            });
        }
        let fields = self.cells.iter().map(Text::as_bytes);
        if self.cells.is_empty() || self.needs_quotes() {
            let mut written = self.out.into_inner().expect(INFALLIBLE);
            if self.cells.is_empty() {
                // The writer would give `""`, which reads back as one cell.
                written.push(b'\n');
            } else {
                let mut quoting = Self::builder(self.separated)
                    .quote_style(QuoteStyle::Always)
                    .from_writer(&mut written);
                quoting.write_record(fields).expect(INFALLIBLE);
            }
            self.out = Self::builder(self.separated).from_writer(written);
        } else {
            self.out.write_record(fields).expect(INFALLIBLE);
        }
        self.is_at_start &=
            !self.has_header && self.cells.iter().all(|cell| cell.trim().is_empty());
        limits::bytes(self.out.get_ref().len()).map(|_| self)
    }

    /// Whether a reader would take the bare cells for a mark, a layout or an empty row.
    fn needs_quotes(&self) -> bool {
        let (first, any) =
            (&self.cells[0], |part: char| self.cells.iter().any(|cell| cell.contains(part)));
        let is_header = self.has_header && self.is_at_start;
        let is_list = self.has_header && self.cells.len() == 1;
        let is_padded = || self.cells.get(1).is_some_and(|second| second.starts_with(' '));
        let suggests_layout = match self.separated {
            Separated::Commas => {
                any('\t')
                    || ((self.is_at_start || is_list) && any('|'))
                    || (is_header && is_padded())
            }
            Separated::Tabs => is_header && is_list && first.contains([';', ',', '|']),
        };
        let is_preamble =
            || first.eq_ignore_ascii_case("sep=") || stated_delimiter(first).is_some();
        suggests_layout
            || first.starts_with('\u{feff}')
            || (self.is_at_start && is_preamble())
            || (is_header && is_list && first.trim().is_empty())
            || (self.has_header && self.cells.iter().all(|cell| cell.is_empty()))
    }

    pub fn finish(self) -> Result<Value> {
        limits::made_text(self.into_text())
    }

    pub fn into_text(self) -> String {
        String::from_utf8(self.out.into_inner().expect(INFALLIBLE)).expect("every cell was a str")
    }
}
