//! Shows an error with its place in the file and the chain of calls that led to it.
//!
//! A string does not remember where it was written, so a frame inside one is placed by finding the
//! string's text in the file. Compiled and interpreted code record the same frames and share this
//! search, which makes their reports identical.

use std::fmt;

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};

use super::{Frame, hints};
use crate::{Error, ErrorKind, Source, Span};

/// A place in a file.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Location {
    /// The file's name, or `<string>` for code that was put together at run time.
    pub file: String,
    /// Counted from 1.
    pub line: usize,
    /// Counted from 1, in characters.
    pub column: usize,
}

impl fmt::Display for Location {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}:{}:{}", self.file, self.line, self.column)
    }
}

#[derive(Clone, Copy)]
struct Place<'a> {
    source: &'a Source,
    span: Span,
}

impl<'a> Place<'a> {
    fn file(self) -> &'a str {
        self.source.name().unwrap_or("<string>")
    }

    fn location(self) -> Location {
        let (line, column) = self.source.line_and_column(self.span.start);
        Location { file: self.file().to_owned(), line, column }
    }
}

/// The place of each frame, innermost first.
fn places(trace: &[Frame]) -> Vec<Place<'_>> {
    let mut places: Vec<Place<'_>> = Vec::with_capacity(trace.len());
    for frame in trace.iter().rev() {
        let own = Place { source: &frame.source, span: frame.span() };
        let mut callers = places.iter().rev().filter(|caller| caller.source.name().is_some());
        let in_file =
            |caller: &Place<'_>| caller.source.find_literal(own.source.text(), caller.span.start);
        let found = match own.source.name() {
            Some(_) => None,
            None => callers.find_map(|caller| Some((caller.source, in_file(caller)?))),
        };
        places.push(
            found.map_or(own, |(source, start)| Place { source, span: own.span.shifted(start) }),
        );
    }
    places.reverse();
    places
}

impl Error {
    /// Where the word that failed stands.
    pub fn location(&self) -> Option<Location> {
        self.location_within(std::iter::empty())
    }

    /// The same for an error that is caught, and so has not passed through these `callers`.
    pub(crate) fn location_within(&self, callers: impl Iterator<Item = Frame>) -> Option<Location> {
        let trace: Vec<_> = self.trace().0.iter().cloned().chain(callers).collect();
        places(&trace).first().map(|place| place.location())
    }

    /// The whole report, with terminal colours if `colored`.
    pub fn render(&self, colored: bool) -> String {
        let (trace, omitted) = self.trace();
        let places = places(trace);
        let mut group = Group::with_title(Level::ERROR.primary_title(self.message()));
        if let Some(&place) = places.first() {
            let excerpt = Snippet::source(place.source.text())
                .line_start(place.source.first_line())
                .path(place.file())
                .annotation(AnnotationKind::Primary.span(place.span.range()));
            group = group.element(excerpt);
        }
        let own_item = trace.first().and_then(|frame| frame.item.as_ref());
        group = group.elements(own_item.map(|item| Level::NOTE.message(format!("on {item}"))));
        for (index, (frame, place)) in trace.iter().zip(&places).enumerate().skip(1) {
            if omitted > 0 && index == trace.len() - 1 {
                group = group.element(Level::NOTE.message("and so on, through more calls"));
            }
            let item = frame.item.as_ref().map(|item| format!(", on {item}")).unwrap_or_default();
            let call = format!("in `{}`, called at {}{item}", frame.token(), place.location());
            group = group.element(Level::NOTE.message(call));
        }
        let group = group.elements(
            self.raised_as().map(|name| Level::NOTE.message(format!("raised as `{name}`"))),
        );
        let misuse = || {
            let frame = trace
                .first()
                .filter(|frame| frame.end.is_none())
                .filter(|_| matches!(self.kind(), ErrorKind::Type | ErrorKind::StackUnderflow))?;
            hints::for_misuse(frame.token(), frame.source.dialect())
        };
        let help = self.help().map(str::to_owned).or_else(misuse);
        let group = group.elements(help.map(|help| Level::HELP.message(help)));
        if colored { Renderer::styled() } else { Renderer::plain() }.render(&[group])
    }
}

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let report = self.render(false);
        formatter.write_str(report.strip_prefix("error: ").unwrap_or(&report))
    }
}
