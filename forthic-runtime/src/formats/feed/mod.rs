//! The entries of an input in chunks, for a filter: as they arrive, and in bounded memory.
//!
//! Chunks word no error and no warning. From the first that gives up, the plain reader goes on.

mod lines;
mod supply;

use std::{iter, mem};

use self::lines::{LineCutter, LineReader};
use super::input::Entries;
use super::json::ValueReader;
use super::{Chunk, ChunkReader, Chunked, Format, GaveUp, Input, Projection, Source, Warn};
use crate::{Result, Value};

impl Input {
    /// Opens the input, to read these `parts` of each entry.
    pub(crate) fn feed<'a>(
        &'a self,
        parts: &'static Projection,
        warn: Warn<'a>,
    ) -> Result<(Feed, Ledger<'a>)> {
        let is_file = self.origin.size().is_some();
        let source = self.open()?;
        let cutter = match self.options.format {
            // The plain reader of a table has to start at the top, which a pipe does not allow.
            Some(Format::Table(_)) => match is_file.then(|| self.chunks()) {
                Some(Ok(chunked)) => Cutter::Rows { chunked, has_given_up: false },
                _ => Cutter::None(source),
            },
            _ if self.options.encoding.is_some() => Cutter::None(source),
            format => Cutter::Lines {
                cutter: LineCutter::new(self.unpacked(source), is_file),
                are_text: matches!(format, Some(Format::Lines | Format::Text)),
            },
        };
        let ledger = Ledger {
            input: self,
            parts,
            warn,
            counts_rows: matches!(cutter, Cutter::Rows { .. }),
            passed: Extent::default(),
            unread: None,
            replay: None,
        };
        Ok((Feed { cutter, parts }, ledger))
    }
}

/// The side that threads take turns at.
pub(crate) struct Feed {
    cutter: Cutter,
    parts: &'static Projection,
}

enum Cutter {
    Lines { cutter: LineCutter, are_text: bool },
    Rows { chunked: Box<dyn Chunked>, has_given_up: bool },
    None(Source),
}

/// Whether to wait for a chunk that has not arrived.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Wait {
    Yes,
    No,
}

impl Feed {
    /// The next chunk. If there is none even after waiting, [`Ledger::rest`] has what is left.
    pub fn cut(&mut self, wait: Wait) -> Option<Chunk> {
        match &mut self.cutter {
            Cutter::Lines { cutter, .. } => cutter.cut(wait),
            Cutter::Rows { has_given_up: true, .. } | Cutter::None(_) => None,
            Cutter::Rows { chunked, has_given_up } => {
                chunked.cut().inspect_err(|_| *has_given_up = true).ok()?
            }
        }
    }

    /// A reader for one thread.
    pub fn reader(&self) -> EntryReader {
        EntryReader(match &self.cutter {
            Cutter::Lines { are_text: false, .. } => {
                Reader::Lines(LineReader::Json(Box::new(ValueReader::new(self.parts))))
            }
            Cutter::Lines { .. } | Cutter::None(_) => Reader::Lines(LineReader::Text),
            Cutter::Rows { chunked, .. } => Reader::Rows(chunked.reader(self.parts)),
        })
    }
}

/// An entry's value, after the number of lines or rows that its chunk has before it.
pub(crate) type Placed = (usize, Value);

pub(crate) struct EntryReader(Reader);

enum Reader {
    Lines(LineReader),
    Rows(Box<dyn ChunkReader>),
}

impl EntryReader {
    /// The entries of `chunk`, or none if it gives up.
    pub fn read(&mut self, chunk: &mut Chunk) -> Result<(Vec<Placed>, Extent), GaveUp> {
        match &mut self.0 {
            Reader::Lines(reader) => reader.read(&chunk.0),
            Reader::Rows(reader) => {
                let mut rows = Vec::new();
                reader.read(Chunk(mem::take(&mut chunk.0)), &mut rows)?;
                let extent = Extent { places: rows.len(), ..Extent::default() };
                Ok((rows.into_iter().enumerate().collect(), extent))
            }
        }
    }
}

/// What the plain reader has to know of the chunks that it does not read.
#[derive(Clone, Copy, Default)]
pub(crate) struct Extent {
    /// Lines, or the rows of a table.
    places: usize,
    bytes: usize,
    shows_utf_8: bool,
}

/// The side that is told of each chunk in order.
pub(crate) struct Ledger<'a> {
    input: &'a Input,
    parts: &'static Projection,
    warn: Warn<'a>,
    counts_rows: bool,
    passed: Extent,
    /// The chunks that were put back.
    unread: Option<Vec<u8>>,
    /// A table's plain reader, and how many rows it has given. Only it knows their lines.
    replay: Option<(Entries<'a>, usize)>,
}

impl<'a> Ledger<'a> {
    /// Notes that the entries of a chunk have all been used.
    pub fn pass(&mut self, chunk: Extent) {
        self.passed.places += chunk.places;
        self.passed.bytes += chunk.bytes;
        self.passed.shows_utf_8 |= chunk.shows_utf_8;
    }

    /// Leaves a chunk to the plain reader. So must all later ones be.
    pub fn put_back(&mut self, chunk: Chunk) {
        self.unread.get_or_insert_default().extend(chunk.0);
    }

    pub fn has_given_up(&self) -> bool {
        self.unread.is_some()
    }

    /// The line of the entry at this `place` in the current chunk. Ask in order.
    pub fn line_at(&mut self, place: usize) -> usize {
        let before = self.passed.places + place;
        if !self.counts_rows {
            return before + 1;
        }
        let mut rows = self.rows_after(before);
        let row = rows.next().and_then(Result::ok);
        self.replay = Some((rows, before + 1));
        row.map_or(before + 1, |row| row.line)
    }

    /// The entries that no chunk has given. A source that may wait is read through `polite`.
    pub fn rest(mut self, feed: Feed, polite: impl FnOnce(Source) -> Source) -> Entries<'a> {
        let (input, parts, warn) = (self.input, self.parts, self.warn);
        match feed.cutter {
            Cutter::None(source) => Box::new(input.entries_parts(polite(source), parts, warn)),
            Cutter::Lines { cutter, are_text } => {
                let Some(source) = cutter.into_rest(self.passed, self.unread.unwrap_or_default())
                else {
                    return Box::new(iter::empty());
                };
                let stand_ins = if are_text { self.passed.places } else { 0 };
                Box::new(input.entries_parts(polite(source), parts, warn).skip(stand_ins))
            }
            Cutter::Rows { has_given_up, .. } if has_given_up || self.has_given_up() => {
                self.rows_after(self.passed.places)
            }
            Cutter::Rows { .. } => Box::new(iter::empty()),
        }
    }

    fn rows_after(&mut self, count: usize) -> Entries<'a> {
        let (mut rows, given) = self.replay.take().unwrap_or_else(|| match self.input.open() {
            Ok(source) => (Box::new(self.input.entries_parts(source, self.parts, self.warn)), 0),
            Err(error) => (Box::new(iter::once(Err(error))), count),
        });
        rows.by_ref().take(count - given).for_each(drop);
        rows
    }
}
