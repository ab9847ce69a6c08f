//! Makes a record of each row that fits a table's header.

use std::mem;
use std::rc::Rc;

use super::cells::value_of;
use super::header::{Fields, Header};
use super::lines::span;
use super::rows::{Row, Rows};
use super::{Choices, Request, Separated, Spelling, Table};
use crate::formats::{Entry, Projection};
use crate::{Error, Result};

/// Whether the rows end in more delimiters than the header does. If only some do, a cell of
/// theirs may hold an unquoted one.
#[derive(Clone, Copy)]
enum Ending {
    Unknown,
    AsHeader,
    Longer { width: usize, since: usize, was_reported: bool },
}

/// Checks that each row has a cell for each name, and no text beyond.
struct Fit<'a> {
    request: Request<'a>,
    header: Header,
    fields: Fields,
    ending: Ending,
    has_reported_repeat: bool,
}

impl Fit<'_> {
    fn check(&mut self, row: &Row) -> Result<()> {
        let (found, named, usual) = (row.width(), self.header.named, self.header.row.width());
        if found < named || (found > named && row.filled() > named) {
            return Err(self.misfit(row));
        }
        if self.header.is_repeated_by(row) {
            self.report_repeat(row);
        }
        match &mut self.ending {
            Ending::Unknown if found > usual => {
                self.ending = Ending::Longer { width: found, since: row.line, was_reported: false };
            }
            Ending::Unknown => self.ending = Ending::AsHeader,
            Ending::Longer { width, .. } if found == *width => {}
            _ if found > usual => return Err(self.misfit(row)),
            Ending::Longer { since, was_reported: was_reported @ false, .. } => {
                *was_reported = true;
                (self.request.warn)(&format!(
                    "ignored a delimiter at the end of the rows from line {since} on, but line {} \
                     has none: quote any cell there that holds the delimiter, or end all rows alike",
                    row.line
                ));
            }
            Ending::AsHeader | Ending::Longer { .. } => {}
        }
        Ok(())
    }

    #[cold]
    fn report_repeat(&mut self, row: &Row) {
        if !mem::replace(&mut self.has_reported_repeat, true) {
            (self.request.warn)(&format!(
                "took line {}, and any like it, as data, though it repeats the header: \
                 if tables were joined, read each by itself",
                row.line
            ));
        }
    }

    #[cold]
    fn misfit(&self, row: &Row) -> Error {
        let (lines, found, wanted) =
            (span(row.line, row.last_line), row.width(), self.header.named);
        let remedy = if found == 1 {
            "add the missing cells, or remove the line if it is a note or a footer"
        } else if found < wanted {
            "add the missing cells"
        } else {
            "name each column, and quote a cell that holds the delimiter"
        };
        Error::invalid(format!(
            "expected as many cells on {lines} as in the header ({wanted}), got {found}: {remedy}"
        ))
        .with_help(self.other_reading(row.line))
    }

    /// The choices that may be wrong, unless rows have borne them out.
    fn other_reading(&self, line: usize) -> Option<String> {
        let (spelling, taken) = (self.request.spelling, self.header.row.line);
        if self.request.choices.delimiter == Some(b' ') {
            let lines = spelling.plain_lines();
            Some(format!("for aligned columns, get the lines with {lines} and use `NULL SPLIT`"))
        } else if self.header.named == 1 {
            let absent = if self.request.separated == Separated::Commas { b'\t' } else { b',' };
            Some(format!(
                "if line {line} is the header, say {}; \
                 for a single column, choose a delimiter that it lacks, such as {}",
                spelling.header_line(line),
                spelling.delimiter(absent)
            ))
        } else {
            matches!(self.ending, Ending::Unknown).then(|| {
                format!(
                    "the header was taken from line {taken}: {} chooses another, and {} a delimiter",
                    spelling.header_line("N"),
                    spelling.delimiter(b'C')
                )
            })
        }
    }
}

/// The records of a table. They go on after a faulty row, and end at a faulty header.
pub struct Records<'a, S, L> {
    table: Option<(Table<'a, S, L>, Fit<'a>)>,
    failure: Option<Error>,
}

impl<'a, S: AsRef<str>, L: Iterator<Item = Result<S>>> Records<'a, S, L> {
    /// Messages name the command's flags.
    pub fn new(lines: L, separated: Separated, choices: Choices, warn: impl Fn(&str) + 'a) -> Self {
        Self::on(
            lines,
            Request { separated, choices, spelling: Spelling::Flags, warn: Rc::new(warn) },
        )
    }

    /// Leaves out the columns that a program cannot observe. Errors and warnings stay the same.
    pub fn only(mut self, record: &Projection) -> Self {
        if let Some((_, fit)) = &mut self.table {
            fit.fields = fit.header.fields(record);
        }
        self
    }

    /// The header, and the state of the rows below it.
    pub(super) fn progress(&self) -> Option<(&Header, &Rows<S, L>)> {
        self.table.as_ref().map(|(table, fit)| (&fit.header, &table.rows))
    }

    pub(crate) fn on(lines: L, request: Request<'a>) -> Self {
        match Self::past_header(lines, request) {
            Ok(table) => Self { table, failure: None },
            Err(error) => Self { table: None, failure: Some(error) },
        }
    }

    fn past_header(lines: L, request: Request<'a>) -> Result<Option<(Table<'a, S, L>, Fit<'a>)>> {
        let mut table = Table::open(lines, request.clone(), true)?;
        while let Some((row, _)) = table.next_row().transpose()? {
            if !row.is_empty() {
                let header = Header::new(row);
                let fit = Fit {
                    request,
                    fields: header.fields(&Projection::Whole),
                    header,
                    ending: Ending::Unknown,
                    has_reported_repeat: false,
                };
                return Ok(Some((table, fit)));
            }
        }
        Ok(None)
    }
}

impl<S: AsRef<str>, L: Iterator<Item = Result<S>>> Iterator for Records<'_, S, L> {
    type Item = Result<Entry>;

    fn next(&mut self) -> Option<Self::Item> {
        let Some((table, fit)) = &mut self.table else { return self.failure.take().map(Err) };
        loop {
            match table.next_row()? {
                Ok((row, _)) if fit.header.skips(row) => {}
                Ok((row, cells)) => {
                    let value = fit.check(row).map(|()| {
                        let cell = |column| row.cell(column);
                        cells.check(fit.header.columns().map(cell), row.line);
                        let is_typed = fit.request.choices.is_typed;
                        fit.fields.record(|column| value_of(cell(column), is_typed))
                    });
                    return Some(value.map(|value| Entry { line: row.line, value }));
                }
                Err(error) => return Some(Err(error)),
            }
        }
    }
}
