//! Program text and positions in it.

use std::borrow::Cow;
use std::ops::{Deref, Range};
use std::sync::Arc;

use super::lexer::{Lexer, is_quote};
use crate::{Dialect, Error, Result};

/// A range of bytes in a [`Source`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Span {
    pub start: usize,
    pub end: usize,
}

impl Span {
    pub const fn new(start: usize, end: usize) -> Self {
        Self { start, end }
    }

    pub const fn range(self) -> Range<usize> {
        self.start..self.end
    }

    pub const fn shifted(self, by: usize) -> Self {
        Self::new(self.start + by, self.end + by)
    }
}

/// Forthic text: a file, or a string that a word runs.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Source {
    name: Option<Cow<'static, str>>,
    text: Cow<'static, str>,
    first_line: usize,
    /// `None` leaves it to whoever runs the text.
    dialect: Option<Dialect>,
}

impl Source {
    pub fn file(name: impl Into<String>, text: impl Into<String>) -> Self {
        let source = Self::string(text);
        Self {
            name: Some(name.into().into()),
            dialect: Dialect::declared_in(&source.text),
            ..source
        }
    }

    pub fn string(text: impl Into<String>) -> Self {
        Self { name: None, text: text.into().into(), first_line: 1, dialect: None }
    }

    pub const fn static_file(name: &'static str, first_line: usize, text: &'static str) -> Self {
        Self {
            name: Some(Cow::Borrowed(name)),
            text: Cow::Borrowed(text),
            first_line,
            dialect: None,
        }
    }

    pub const fn static_string(text: &'static str) -> Self {
        Self { name: None, text: Cow::Borrowed(text), first_line: 1, dialect: None }
    }

    /// Numbers the lines from `first_line`, for text that is part of a larger file.
    pub fn starting_at_line(self, first_line: usize) -> Self {
        Self { first_line, ..self }
    }

    /// Puts the text in `dialect`, unless it has one of its own.
    pub const fn or_in(mut self, dialect: Dialect) -> Self {
        if self.dialect.is_none() {
            self.dialect = Some(dialect);
        }
        self
    }

    /// Puts the text in `dialect`, whatever it says.
    pub fn forced_into(self, dialect: Dialect) -> Self {
        Self { dialect: Some(dialect), ..self }
    }

    /// A module's file takes the dialect of the program, and may name no other.
    pub fn imported_into(self, dialect: Dialect) -> Result<Self> {
        let file = self.or_in(dialect);
        if file.dialect() == dialect {
            return Ok(file);
        }
        Err(Error::mixed_dialects(
            &format!("`{}`", file.name().unwrap_or_default()),
            file.dialect(),
            dialect,
        ))
    }

    pub fn dialect(&self) -> Dialect {
        self.dialect.unwrap_or_default()
    }

    /// The tokens from `offset` on.
    pub fn tokens(&self, offset: usize) -> Lexer<'_> {
        Lexer::new(&self.text, offset).speaking(self.dialect())
    }

    /// The extent of the token that starts at `offset`.
    pub fn token_at(&self, offset: usize) -> Span {
        self.tokens(offset).next().map_or(Span::new(offset, offset), |token| token.span)
    }

    /// The file's name. A string has none.
    pub fn name(&self) -> Option<&str> {
        self.name.as_deref()
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    pub fn first_line(&self) -> usize {
        self.first_line
    }

    pub fn slice(&self, span: Span) -> &str {
        &self.text[span.range()]
    }

    /// Where `text` starts as a string or a dot symbol: the last one before `near`, or else the next.
    #[doc(hidden)]
    pub fn find_literal(&self, text: &str, near: usize) -> Option<usize> {
        let is_literal = |&start: &usize| match self.text[..start].chars().next_back() {
            Some('.') => self.token_at(start - 1).end == start + text.len(),
            Some(quote) => is_quote(quote) && self.text[start + text.len()..].starts_with(quote),
            None => false,
        };
        let split = self.text.ceil_char_boundary(near + text.len());
        let mut before = self.text[..split].rmatch_indices(text).map(|(start, _)| start);
        let mut anywhere = self.text.match_indices(text).map(|(start, _)| start);
        before
            .find(|start| *start <= near && is_literal(start))
            .or_else(|| anywhere.find(is_literal))
    }

    /// The comment lines just above the line of `offset`, without their marks.
    pub fn comment_above(&self, offset: usize) -> String {
        let before = &self.text[..self.text[..offset].rfind('\n').unwrap_or(0)];
        let comments = before.rsplit('\n').map_while(|line| line.trim().strip_prefix('#'));
        let mut lines: Vec<_> = comments
            .map(str::trim)
            .take_while(|it| !it.starts_with("forthic:") && !it.starts_with('!'))
            .collect();
        lines.reverse();
        lines.join("\n")
    }

    /// The line of `offset`, and its column counted in characters from 1.
    pub fn line_and_column(&self, offset: usize) -> (usize, usize) {
        let (line, column) = line_and_column(&self.text, offset);
        (self.first_line + line - 1, column)
    }
}

/// Both are counted from 1, and the column in characters.
pub(crate) fn line_and_column(text: &str, offset: usize) -> (usize, usize) {
    let before = &text[..offset];
    let line_start = before.rfind('\n').map_or(0, |newline| newline + 1);
    (1 + before.matches('\n').count(), before[line_start..].chars().count() + 1)
}

/// A [`Source`] that is part of the binary or was read at run time.
#[derive(Clone, Debug)]
pub enum SourceRef {
    Static(&'static Source),
    Shared(Arc<Source>),
}

impl Deref for SourceRef {
    type Target = Source;

    fn deref(&self) -> &Source {
        match self {
            Self::Static(source) => source,
            Self::Shared(source) => source,
        }
    }
}

impl From<Source> for SourceRef {
    fn from(source: Source) -> Self {
        Self::Shared(Arc::new(source))
    }
}
