//! The data that a command hands to its program.

use std::io::{self, Read};
use std::iter;
use std::path::Path;

use super::chunks::{Split, collect};
use super::files::unreadable;
use super::origin::Origin;
use super::tables::{Choices, Records, Separated, chunked_lines, chunked_rows, lines_of};
use super::{
    Chunked, Decoder, Encoding, Entry, GaveUp, Projection, Source, TextReader, Warn, json,
};
use crate::base::parallel::Threads;
use crate::{Error, ErrorKind, Result, Value};

/// A chunk and its values fit in the cache of one core.
const CHUNK_SIZE: usize = 128 << 10;

/// A compressed file may be far larger than it looks.
const SMALLEST_CHUNK: usize = 4 << 10;

/// For the items of an array that may all be left out, which still have to be read.
static NO_PARTS: Projection = Projection::Parts { fields: &[], others: None };

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Json,
    /// Any values with white space between them.
    JsonLines,
    Table(Separated),
    Lines,
    Text,
}

impl Format {
    pub const NAMES: [(&str, Self); 7] = [
        ("json", Self::Json),
        ("jsonl", Self::JsonLines),
        ("ndjson", Self::JsonLines),
        ("csv", Self::Table(Separated::Commas)),
        ("tsv", Self::Table(Separated::Tabs)),
        ("lines", Self::Lines),
        ("text", Self::Text),
    ];

    pub fn named(name: &str) -> Option<Self> {
        Self::NAMES
            .iter()
            .find(|(own, _)| own.eq_ignore_ascii_case(name))
            .map(|&(_, format)| format)
    }

    /// What the extension says, under any `.gz`. Plain text has to be asked for.
    fn of(path: &Path) -> Option<Self> {
        let name = if is_named_gzip(path) { Path::new(path.file_stem()?) } else { path };
        Self::named(name.extension()?.to_str()?)
            .filter(|format| !matches!(format, Self::Lines | Self::Text))
    }
}

fn is_named_gzip(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("gz"))
}

/// What the user has said about the input.
#[derive(Clone, Copy, Debug, Default)]
pub struct ReadOptions {
    pub format: Option<Format>,
    pub encoding: Option<&'static Encoding>,
    pub table: Choices,
}

/// A file, or standard input, and how to read it.
pub struct Input {
    pub(super) origin: Origin,
    /// No format is JSON, for want of anything that says so.
    pub(super) options: ReadOptions,
    chunk_size: usize,
}

pub(super) type Entries<'a> = Box<dyn Iterator<Item = Result<Entry>> + 'a>;

impl Input {
    /// `-` is standard input. Without a format the extension tells, or else a choice of layout.
    pub fn new(path: &Path, options: ReadOptions) -> Self {
        let has_layout = options.table.delimiter.is_some() || options.table.header_line.is_some();
        let implied = has_layout.then_some(Format::Table(Separated::Commas));
        Self {
            origin: Origin::new(path),
            options: ReadOptions {
                format: options.format.or_else(|| Format::of(path)).or(implied),
                ..options
            },
            chunk_size: CHUNK_SIZE,
        }
    }

    /// As if the file at `path` held `bytes`.
    pub fn of_bytes(path: &Path, bytes: Vec<u8>, options: ReadOptions) -> Self {
        let input = Self::new(path, options);
        Self { origin: input.origin.with_bytes(bytes), ..input }
    }

    /// A chunk ends with the first item that ends after about so many `bytes`.
    pub fn with_chunk_size(self, bytes: usize) -> Self {
        Self { chunk_size: bytes.max(1), ..self }
    }

    /// A warning, if the user has made a choice about tables and none of `inputs` is one.
    pub fn unused_choice(inputs: &[Self]) -> Option<String> {
        let is_table = |input: &Self| matches!(input.options.format, Some(Format::Table(_)));
        let first = inputs.first().filter(|_| !inputs.iter().any(is_table))?;
        let Choices { delimiter, header_line, is_typed } = first.options.table;
        let choices = [
            ("`--delimiter`", delimiter.is_some()),
            ("`--header-line`", header_line.is_some()),
            ("`--typed`", is_typed),
        ];
        let made: Vec<_> = choices.iter().filter(|(_, is_made)| *is_made).map(|c| c.0).collect();
        (!made.is_empty()).then(|| {
            format!(
                "ignored {}, since no input is a table; `--format csv` reads one",
                made.join(" and ")
            )
        })
    }

    pub fn name(&self) -> String {
        self.origin.name()
    }

    pub fn open(&self) -> Result<Box<dyn Read + Send>> {
        self.origin.open()
    }

    /// The JSON value, the text, or an array of the entries.
    pub fn read(&self, warn: Warn) -> Result<Value> {
        self.read_parts(&Projection::Whole, Threads::ONE, warn)
    }

    /// Like [`Self::read`], with the same errors and warnings, but it may leave out what `projection` does.
    pub fn read_parts(
        &self,
        projection: &'static Projection,
        threads: impl Into<Threads>,
        warn: Warn,
    ) -> Result<Value> {
        self.read_in_chunks(projection, threads.into())
            .or_else(|GaveUp| self.read_at_once(projection, warn))
    }

    /// The items of the array that [`Self::read`] would give, which can still be called afterwards.
    pub fn chunked(&self) -> Option<Box<dyn Chunked>> {
        // Room that a small input does not need would only slow the start.
        let size = self.origin.make_rereadable()?.max(SMALLEST_CHUNK);
        self.chunks_of(size.min(self.chunk_size)).ok()
    }

    pub(super) fn chunks(&self) -> Result<Box<dyn Chunked>, GaveUp> {
        self.chunks_of(self.chunk_size)
    }

    fn chunks_of(&self, size: usize) -> Result<Box<dyn Chunked>, GaveUp> {
        let ReadOptions { format, encoding, table } = self.options;
        match format.unwrap_or(Format::Json) {
            Format::Json => json::chunked_array(self.source_in_utf_8()?, size),
            Format::JsonLines => json::chunked_stream(self.source_in_utf_8()?, size),
            Format::Table(separated) => {
                chunked_rows(self.source()?, separated, table, encoding, size)
            }
            Format::Lines => chunked_lines(self.source()?, encoding, size),
            Format::Text => Err(GaveUp),
        }
    }

    fn read_in_chunks(
        &self,
        projection: &'static Projection,
        threads: Threads,
    ) -> Result<Value, GaveUp> {
        if self.options.format == Some(Format::Text) {
            return Err(GaveUp);
        }
        let size = self.origin.make_rereadable().filter(|&size| size > self.chunk_size);
        let chunks = size.ok_or(GaveUp)?.div_ceil(self.chunk_size);
        let split = Split { threads, chunk_size: self.chunk_size, chunks };
        match self.options.format {
            None | Some(Format::Json) => {
                json::read_in_pieces(self.source_in_utf_8()?, projection, split)
            }
            Some(_) => collect(self.chunks()?, projection.of_items().unwrap_or(&NO_PARTS), split),
        }
    }

    fn source(&self) -> Result<Source, GaveUp> {
        let source = self.open().map_err(|_| GaveUp)?;
        Ok(Box::new(self.unpacked(source).map_err(|_| GaveUp)?))
    }

    /// Unless the user says that it is in another encoding.
    fn source_in_utf_8(&self) -> Result<Source, GaveUp> {
        let is_other = self.options.encoding.is_some_and(|stated| stated != encoding_rs::UTF_8);
        if is_other { Err(GaveUp) } else { self.source() }
    }

    /// The plain way, which words every error and warning.
    fn read_at_once(&self, projection: &'static Projection, warn: Warn) -> Result<Value> {
        let warn = self.naming(warn);
        // Not a line at a time: all of a text is the best evidence of its encoding.
        let mut decoder = self.decoder();
        let text = self.all_bytes(self.open()?).and_then(|bytes| decoder.whole(bytes));
        let text = text.map_err(|cause| unreadable(&self.name(), &cause))?;
        if let Some(doubt) = decoder.take_doubt() {
            warn(&doubt);
        }
        let value = match self.options.format {
            None | Some(Format::Json) => json::parse_input(&text, projection, &warn),
            Some(Format::Text) => Ok(text.into()),
            Some(_) => {
                // Files that were joined have a byte-order mark in the middle.
                let lines = lines_of(&text).map(|line| Ok(line?.trim_start_matches('\u{feff}')));
                let item = projection.of_items().unwrap_or(&NO_PARTS);
                self.entries_in(lines, item, warn).map(|entry| Ok(entry?.value)).collect()
            }
        };
        value.map_err(|error| self.blame(error))
    }

    /// The entries in `source`, as they arrive. They go on after a faulty one. Those of JSON are its
    /// values, and those of text its lines.
    pub fn entries<'a>(
        &'a self,
        source: impl Read + 'a,
        warn: Warn<'a>,
    ) -> impl Iterator<Item = Result<Entry>> + 'a {
        self.entries_parts(source, &Projection::Whole, warn)
    }

    /// Like [`Self::entries`], but each may lack what `projection` leaves out.
    pub fn entries_parts<'a>(
        &'a self,
        source: impl Read + 'a,
        projection: &'static Projection,
        warn: Warn<'a>,
    ) -> impl Iterator<Item = Result<Entry>> + 'a {
        let failure = |cause: io::Error| Error::new(ErrorKind::Io, cause.to_string());
        let warn = self.naming(warn);
        let entries: Entries = match self.unpacked(source) {
            Ok(source) => {
                let lines = TextReader::with_decoder(source, self.decoder()).into_lines(warn);
                self.entries_in(lines.map(move |line| line.map_err(failure)), projection, warn)
            }
            Err(cause) => Box::new(iter::once(Err(failure(cause)))),
        };
        entries.map(|entry| entry.map_err(|error| self.blame(error)))
    }

    fn entries_in<'a, S: AsRef<str> + 'a>(
        &self,
        lines: impl Iterator<Item = Result<S>> + 'a,
        projection: &'static Projection,
        warn: impl Fn(&str) + 'a,
    ) -> Entries<'a> {
        match self.options.format {
            Some(Format::Table(separated)) => {
                Box::new(Records::new(lines, separated, self.options.table, warn).only(projection))
            }
            Some(Format::Lines | Format::Text) => Box::new(lines.zip(1..).map(|(text, line)| {
                Ok(Entry { line, value: text?.as_ref().trim_end_matches(['\n', '\r']).into() })
            })),
            None | Some(Format::Json | Format::JsonLines) => {
                Box::new(json::Stream::new(lines, projection, warn))
            }
        }
    }

    fn decoder(&self) -> Decoder {
        Decoder::new(self.options.encoding, Some("`--encoding`"))
    }

    fn all_bytes(&self, source: impl Read) -> io::Result<Vec<u8>> {
        let mut bytes = Vec::new();
        bytes.try_reserve_exact(self.origin.size().unwrap_or(0))?;
        self.unpacked(source)?.read_to_end(&mut bytes).map(|_| bytes)
    }

    /// Only commands read compressed input, so only their builds pay for it.
    pub(super) fn unpacked<R: Read>(&self, source: R) -> io::Result<impl Read + use<R>> {
        #[cfg(feature = "cli")]
        return super::compression::unpacked(
            source,
            self.origin.path.as_deref().is_some_and(is_named_gzip),
        );
        #[cfg(not(feature = "cli"))]
        Ok(source)
    }

    fn naming<'a>(&'a self, warn: Warn<'a>) -> impl Fn(&str) + Copy + 'a {
        move |doubt| warn(&format!("the input `{}`: {doubt}", self.name()))
    }

    fn blame(&self, error: Error) -> Error {
        let is_unexplained = self.options.format.is_none()
            && error.kind() == ErrorKind::Invalid
            && error.help().is_none();
        let error = error.within(&format!("the input `{}`", self.name()));
        if is_unexplained {
            error.with_help(Some(
                "if it is a table, say so with `--format csv` or `--format tsv`; \
                 `--format lines` reads plain text"
                    .into(),
            ))
        } else {
            error
        }
    }
}
