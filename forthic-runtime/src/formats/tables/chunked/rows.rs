//! The records of a table, in chunks.
//!
//! Each row must be as wide as the first below the header, so that a chunk can be read without
//! knowing those before it.

use std::cell::Cell;
use std::io::Read;
use std::mem;
use std::rc::Rc;

use super::cutter::{Cutter, last_row_end};
use super::simple::{SimpleRow, Splitter};
use super::text_of;
use crate::formats::tables::cells::{doubts_points, may_be_misread, value_of};
use crate::formats::tables::header::{Fields, Header};
use crate::formats::tables::lines::{Lines, lines_of};
use crate::formats::tables::rows::{Padding, Row, Rows};
use crate::formats::tables::{Choices, Records, Request, Separated, Spelling};
use crate::formats::{Chunk, ChunkReader, Chunked, Encoding, GaveUp, Projection};
use crate::{Text, Value};

/// The records of the table in `source`, in chunks of about `chunk_bytes`.
pub fn chunked_rows(
    source: Box<dyn Read + Send>,
    separated: Separated,
    choices: Choices,
    encoding: Option<&'static Encoding>,
    chunk_bytes: usize,
) -> Result<Box<dyn Chunked>, GaveUp> {
    let mut cutter = Cutter::new(source, encoding, chunk_bytes)?;
    loop {
        cutter.read_more()?;
        let head = text_of(cutter.pending_lines())?;
        let wants_more = Cell::new(false);
        let lines = lines_of(&head).chain(std::iter::from_fn(|| {
            wants_more.set(true);
            None
        }));
        let form = Form::of(lines, separated, choices);
        if cutter.has_ended() || !wants_more.get() {
            let form = form.ok_or(GaveUp)?;
            let header_end = length_of_lines(&head, form.header.row.last_line);
            cutter.skip(header_end);
            return Ok(Box::new(ChunkedRows { cutter, form }));
        }
    }
}

fn length_of_lines(text: &str, count: usize) -> usize {
    lines_of(text).flatten().take(count).map(str::len).sum()
}

/// What the plain reader has found out by the end of the first record.
#[derive(Clone)]
struct Form {
    header: Header,
    delimiter: u8,
    padding: Padding,
    width: usize,
    is_typed: bool,
}

impl Form {
    /// `None` if there is no record, or anything to say.
    fn of<'a>(
        lines: impl Iterator<Item = crate::Result<&'a str>>,
        separated: Separated,
        choices: Choices,
    ) -> Option<Self> {
        let has_doubt = Cell::new(false);
        let warn = Rc::new(|_: &str| has_doubt.set(true));
        let mut records =
            Records::on(lines, Request { separated, choices, spelling: Spelling::Flags, warn });
        records.next()?.ok().filter(|_| !has_doubt.get())?;
        let (header, rows) = records.progress()?;
        Some(Self {
            header: header.clone(),
            delimiter: rows.delimiter,
            padding: rows.padding,
            width: rows.width,
            is_typed: choices.is_typed,
        })
    }

    fn starts_cell(&self, before: &[u8]) -> bool {
        let is_padding = |byte: u8| byte == b' ' && self.padding != Padding::None;
        matches!(before, [] | [.., b'\n' | b'\r'])
            || before.iter().rfind(|&&byte| !is_padding(byte)) == Some(&self.delimiter)
    }

    /// Whether a simple row of the right width is always what it looks like. Not so with padding,
    /// or where a lone cell of white space is a blank line.
    fn has_simple_rows(&self) -> bool {
        self.padding == Padding::None && (self.width > 1 || self.header.row.width() == 1)
    }

    fn doubts_points(&self) -> bool {
        doubts_points(self.is_typed, self.delimiter)
    }
}

struct ChunkedRows {
    cutter: Cutter,
    form: Form,
}

impl Chunked for ChunkedRows {
    fn cut(&mut self) -> Result<Option<Chunk>, GaveUp> {
        let row_end = |text: &[u8]| last_row_end(text, |before| self.form.starts_cell(before));
        // A last row without an ending is read like the one above, so that stays with it.
        self.cutter.cut(|text| row_end(&text[..row_end(text)? - 1]))
    }

    fn reader(&self, item: &'static Projection) -> Box<dyn ChunkReader> {
        let form = self.form.clone();
        let fields = form.header.fields(item);
        let wanted = if form.doubts_points() { form.header.named } else { fields.reach().max(1) };
        let splitter = Splitter::new(form.delimiter, wanted);
        let first_name = form.header.row.cell(0).replace('"', "\"\"");
        Box::new(RowReader {
            form,
            fields,
            splitter,
            first_name,
            row: Row::default(),
            has_returns: None,
        })
    }
}

struct RowReader {
    form: Form,
    fields: Fields,
    splitter: Splitter,
    /// As a quoted cell has it. A row that starts otherwise does not repeat the header.
    first_name: String,
    /// The buffer for rows that are not simple.
    row: Row,
    /// Whether the latest row ended in CRLF, once one of this chunk has shown it.
    has_returns: Option<bool>,
}

impl ChunkReader for RowReader {
    fn read(&mut self, chunk: Chunk, items: &mut Vec<Value>) -> Result<(), GaveUp> {
        let text = text_of(&chunk.0)?;
        let (mut rest, has_simple_rows) = (&*text, self.form.has_simple_rows());
        self.has_returns = None;
        while !rest.is_empty() {
            let length = if has_simple_rows
                && let Some(row) = self.splitter.split(rest)
                && self.is_usual(rest, row)
            {
                items.push(self.record_of(rest, row));
                row.length + self.pass_ending(&rest.as_bytes()[row.length..])
            } else {
                self.read_plainly(rest, items)?
            };
            rest = &rest[length..];
        }
        Ok(())
    }
}

impl RowReader {
    /// Whether `row`, which starts `text`, fits the header, has text and raises no doubt.
    #[inline(always)]
    fn is_usual(&self, text: &str, row: SimpleRow) -> bool {
        let Form { ref header, delimiter, width, .. } = self.form;
        let written = |column| &text[self.splitter.span(text, column)];
        let unnamed = || &text.as_bytes()[row.length - (width - header.named)..row.length];
        row.width == width
            && row.length >= width
            && unnamed().iter().all(|&byte| byte == delimiter)
            && text.as_bytes()[self.splitter.span(text, 0)] != *self.first_name.as_bytes()
            && !(self.form.doubts_points()
                && (0..header.named).any(|column| may_be_misread(written(column))))
    }

    #[inline(always)]
    fn record_of(&self, text: &str, row: SimpleRow) -> Value {
        if row.has_doubled_quotes || self.form.is_typed {
            return self.converted_record_of(text, row);
        }
        self.fields.record(
            #[inline(always)]
            |column| Value::Text(Text::within(text, self.splitter.span(text, column))),
        )
    }

    fn converted_record_of(&self, text: &str, row: SimpleRow) -> Value {
        self.fields.record(|column| match &text[self.splitter.span(text, column)] {
            cell if row.has_doubled_quotes && cell.contains('"') => {
                cell.replace("\"\"", "\"").into()
            }
            cell => value_of(cell, self.form.is_typed),
        })
    }

    /// The length of the line ending that starts `text`.
    #[inline(always)]
    fn pass_ending(&mut self, text: &[u8]) -> usize {
        let length;
        (length, self.has_returns) = match text {
            [b'\n', ..] => (1, Some(false)),
            [b'\r', b'\n', ..] => (2, Some(true)),
            _ => (text.len().min(1), self.has_returns),
        };
        length
    }

    /// Reads the row that starts `text`, and gives its length.
    #[inline(never)]
    fn read_plainly(&mut self, text: &str, items: &mut Vec<Value>) -> Result<usize, GaveUp> {
        let Form { ref header, delimiter, padding, width, is_typed } = self.form;
        let mut rows = Rows::new(Lines::new(lines_of(text)), delimiter, padding);
        (rows.row, rows.width) = (mem::take(&mut self.row), width);
        (rows.is_excerpt, rows.has_returns) = (true, self.has_returns.unwrap_or(false));
        rows.next_row().and_then(Result::ok).ok_or(GaveUp)?;
        let written = &text[..length_of_lines(text, rows.lines.taken)];
        self.row = rows.row;
        let row = &self.row;

        if written.ends_with('\n') && row.width() > 0 {
            self.has_returns = Some(rows.has_returns);
        }
        let lacks_context = self.has_returns.is_none() && row.cells().any(|c| c.contains("\r\n"));
        if row.may_be_several || lacks_context {
            return Err(GaveUp);
        }
        if header.skips(row) {
            // In a TSV, the width of a line of spaces bears on whether the next row is doubted.
            let matters = delimiter == b'\t' && !row.is_empty();
            return if matters { Err(GaveUp) } else { Ok(written.len()) };
        }
        if row.width() != width
            || row.filled() > header.named
            || header.is_repeated_by(row)
            || (self.form.doubts_points() && row.cells().any(may_be_misread))
        {
            return Err(GaveUp);
        }
        items.push(self.fields.record(|column| value_of(row.cell(column), is_typed)));
        Ok(written.len())
    }
}
