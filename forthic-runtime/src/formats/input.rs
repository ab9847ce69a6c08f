//! The data that a command hands to its program.

use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use super::files::unreadable;
use super::{Entry, TextReader, Warn, decode};
use crate::formats::tables::{Choices, Records, Separated};
use crate::{Error, ErrorKind, Result, Value, json};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Json,
    JsonLines,
    Table(Separated),
}

impl Format {
    /// Each name is also an extension.
    pub const NAMES: [(&str, Self); 5] = [
        ("json", Self::Json),
        ("jsonl", Self::JsonLines),
        ("ndjson", Self::JsonLines),
        ("csv", Self::Table(Separated::Commas)),
        ("tsv", Self::Table(Separated::Tabs)),
    ];

    pub fn named(name: &str) -> Option<Self> {
        Self::NAMES
            .iter()
            .find(|(own, _)| own.eq_ignore_ascii_case(name))
            .map(|&(_, format)| format)
    }
}

/// What the user has said about the input.
#[derive(Clone, Copy, Debug, Default)]
pub struct ReadOptions {
    pub format: Option<Format>,
    pub encoding: Option<&'static encoding_rs::Encoding>,
    pub table: Choices,
}

/// A file, or standard input, and how to read it.
pub struct Input {
    path: Option<PathBuf>,
    /// `None` is JSON, for want of anything that says so.
    format: Option<Format>,
    options: ReadOptions,
}

impl Input {
    /// `-` is standard input. Without a `format`, the extension tells.
    pub fn new(path: &Path, options: ReadOptions) -> Self {
        Self {
            path: (path.as_os_str() != "-").then(|| path.to_owned()),
            options,
            format: options.format.or_else(|| Format::named(path.extension()?.to_str()?)),
        }
    }

    pub fn name(&self) -> String {
        self.path.as_ref().map_or("<standard input>".to_owned(), |path| path.display().to_string())
    }

    pub fn open(&self) -> Result<Box<dyn Read>> {
        let Some(path) = &self.path else { return Ok(Box::new(io::stdin())) };
        Ok(Box::new(File::open(path).map_err(|cause| unreadable(&self.name(), &cause))?))
    }

    /// The JSON value, or an array of the entries.
    pub fn read(&self, warn: Warn<'_>) -> Result<Value> {
        if !matches!(self.format, None | Some(Format::Json)) {
            return self.entries(self.open()?, warn).map(|entry| Ok(entry?.value)).collect();
        }
        let bytes = self.path.as_ref().map_or_else(all_of_standard_input, fs::read);
        let text = bytes.and_then(decode).map_err(|cause| unreadable(&self.name(), &cause))?;
        json::parse(&text).map_err(|error| self.blame(error))
    }

    /// The entries in `source`, a line at a time. They go on after a faulty one.
    pub fn entries<'a>(
        &'a self,
        source: impl Read + 'a,
        warn: Warn<'a>,
    ) -> impl Iterator<Item = Result<Entry>> + 'a {
        let lines = TextReader::new(source).into_lines();
        let lines =
            lines.map(|line| line.map_err(|cause| Error::new(ErrorKind::Io, cause.to_string())));
        let entries: Box<dyn Iterator<Item = _>> = match self.format {
            Some(Format::Table(separated)) => {
                Box::new(Records::new(lines, separated, self.options.table, warn))
            }
            _ => Box::new(json_lines(lines)),
        };
        entries.map(|entry| entry.map_err(|error| self.blame(error)))
    }

    fn blame(&self, error: Error) -> Error {
        let is_unexplained =
            self.format.is_none() && error.kind() == ErrorKind::Invalid && error.help().is_none();
        let error = error.within(&format!("the input `{}`", self.name()));
        if is_unexplained {
            error.with_help(Some(
                "if it is a table, say so with `--format csv` or `--format tsv`".into(),
            ))
        } else {
            error
        }
    }
}

fn all_of_standard_input() -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    io::stdin().read_to_end(&mut bytes).map(|_| bytes)
}

fn json_lines(lines: impl Iterator<Item = Result<String>>) -> impl Iterator<Item = Result<Entry>> {
    let mut parser = json::Parser::default();
    let filled = lines
        .zip(1..)
        .filter(|(text, _)| !text.as_ref().is_ok_and(|text| text.trim_ascii().is_empty()));
    filled.map(move |(text, line)| {
        Ok(Entry { line, value: parser.parse_line(text?.trim_ascii_end(), line)? })
    })
}
