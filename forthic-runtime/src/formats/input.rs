//! The data that a command hands to its program.

use std::fs::File;
use std::io::{self, Read};
use std::iter;
use std::path::{Path, PathBuf};

use super::files::unreadable;
use super::tables::{Choices, Records, Separated, lines_of};
use super::{Decoder, Encoding, Entry, TextReader, Warn, json};
use crate::{Error, ErrorKind, Result, Value};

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
    path: Option<PathBuf>,
    /// No format is JSON, for want of anything that says so.
    options: ReadOptions,
}

type Entries<'a> = Box<dyn Iterator<Item = Result<Entry>> + 'a>;

impl Input {
    /// `-` is standard input. Without a format the extension tells, or else a choice of layout.
    pub fn new(path: &Path, options: ReadOptions) -> Self {
        let has_layout = options.table.delimiter.is_some() || options.table.header_line.is_some();
        let implied = has_layout.then_some(Format::Table(Separated::Commas));
        Self {
            path: (path.as_os_str() != "-").then(|| path.to_owned()),
            options: ReadOptions {
                format: options.format.or_else(|| Format::of(path)).or(implied),
                ..options
            },
        }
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
        self.path.as_ref().map_or("<standard input>".to_owned(), |path| path.display().to_string())
    }

    pub fn open(&self) -> Result<Box<dyn Read>> {
        let Some(path) = &self.path else { return Ok(Box::new(io::stdin())) };
        Ok(Box::new(File::open(path).map_err(|cause| unreadable(&self.name(), &cause))?))
    }

    /// The JSON value, the text, or an array of the entries.
    pub fn read(&self, warn: Warn) -> Result<Value> {
        let warn = self.naming(warn);
        // Not a line at a time: all of a text is the best evidence of its encoding.
        let mut decoder = self.decoder();
        let text = self.all_bytes(self.open()?).and_then(|bytes| decoder.whole(bytes));
        let text = text.map_err(|cause| unreadable(&self.name(), &cause))?;
        if let Some(doubt) = decoder.take_doubt() {
            warn(&doubt);
        }
        let value = match self.options.format {
            None | Some(Format::Json) => json::parse_input(&text, &warn),
            Some(Format::Text) => Ok(text.into()),
            Some(_) => {
                // Files that were joined have a byte-order mark in the middle.
                let lines = lines_of(&text).map(|line| Ok(line?.trim_start_matches('\u{feff}')));
                self.entries_in(lines, warn).map(|entry| Ok(entry?.value)).collect()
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
        let failure = |cause: io::Error| Error::new(ErrorKind::Io, cause.to_string());
        let warn = self.naming(warn);
        let entries: Entries = match self.unpacked(source) {
            Ok(source) => {
                let lines = TextReader::with_decoder(source, self.decoder()).into_lines(warn);
                self.entries_in(lines.map(move |line| line.map_err(failure)), warn)
            }
            Err(cause) => Box::new(iter::once(Err(failure(cause)))),
        };
        entries.map(|entry| entry.map_err(|error| self.blame(error)))
    }

    fn entries_in<'a, S: AsRef<str> + 'a>(
        &self,
        lines: impl Iterator<Item = Result<S>> + 'a,
        warn: impl Fn(&str) + 'a,
    ) -> Entries<'a> {
        match self.options.format {
            Some(Format::Table(separated)) => {
                Box::new(Records::new(lines, separated, self.options.table, warn))
            }
            Some(Format::Lines | Format::Text) => Box::new(lines.zip(1..).map(|(text, line)| {
                Ok(Entry { line, value: text?.as_ref().trim_end_matches(['\n', '\r']).into() })
            })),
            None | Some(Format::Json | Format::JsonLines) => {
                Box::new(json::Stream::new(lines, warn))
            }
        }
    }

    fn decoder(&self) -> Decoder {
        Decoder::new(self.options.encoding, Some("`--encoding`"))
    }

    fn all_bytes(&self, source: impl Read) -> io::Result<Vec<u8>> {
        let size = self.path.as_ref().and_then(|path| path.metadata().ok()).map(|file| file.len());
        let mut bytes = Vec::new();
        bytes.try_reserve_exact(size.and_then(|size| size.try_into().ok()).unwrap_or(0))?;
        self.unpacked(source)?.read_to_end(&mut bytes).map(|_| bytes)
    }

    /// Only commands read compressed input, so only their builds pay for it.
    fn unpacked<'a>(&self, source: impl Read + 'a) -> io::Result<Box<dyn Read + 'a>> {
        #[cfg(feature = "cli")]
        return super::compression::unpacked(
            source,
            self.path.as_deref().is_some_and(is_named_gzip),
        );
        #[cfg(not(feature = "cli"))]
        Ok(Box::new(source))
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
