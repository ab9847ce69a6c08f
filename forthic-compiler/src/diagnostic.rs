//! Messages about a program.

use annotate_snippets::{AnnotationKind, Level, Renderer, Snippet};
use forthic_runtime::embed::hints::did_you_mean;
use forthic_runtime::{Source, SourceRef, Span};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Severity {
    Error,
    Warning,
}

impl std::fmt::Display for Severity {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.write_str(if *self == Self::Error { "error" } else { "warning" })
    }
}

/// One fault, or one doubt, at a place in the source.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Diagnostic {
    pub severity: Severity,
    /// A stable name for the kind of message, such as `unknown-word`.
    pub code: &'static str,
    pub message: String,
    /// The imported file that holds the spans, if it is not the program's own.
    pub file: Option<SourceRef>,
    pub span: Span,
    /// Shown under `span`.
    pub label: Option<String>,
    /// Other places that explain it.
    pub related: Vec<(Span, String)>,
    pub notes: Vec<String>,
    pub help: Option<String>,
    /// A name that is written in `span`, and the one that may have been meant.
    pub correction: Option<(String, String)>,
    /// Whether only a setting makes it an error.
    pub(crate) is_denied: bool,
}

impl Diagnostic {
    pub fn error(code: &'static str, span: Span, message: impl Into<String>) -> Self {
        let (label, related, notes, help) = Default::default();
        Self {
            severity: Severity::Error,
            code,
            message: message.into(),
            file: None,
            span,
            label,
            related,
            notes,
            help,
            correction: None,
            is_denied: false,
        }
    }

    pub fn warning(code: &'static str, span: Span, message: impl Into<String>) -> Self {
        Self { severity: Severity::Warning, ..Self::error(code, span, message) }
    }

    pub(crate) fn label(self, label: impl Into<String>) -> Self {
        Self { label: Some(label.into()), ..self }
    }

    pub(crate) fn related(mut self, span: Span, label: impl Into<String>) -> Self {
        self.related.extend((span != self.span).then(|| (span, label.into())));
        self
    }

    pub(crate) fn note(mut self, note: impl Into<String>) -> Self {
        self.notes.push(note.into());
        self
    }

    pub(crate) fn help(self, help: impl Into<String>) -> Self {
        Self { help: Some(help.into()), ..self }
    }

    pub(crate) fn suggest(self, written: &str, similar: Option<&str>) -> Self {
        let correction = similar.map(|meant| (written.to_owned(), meant.to_owned()));
        Self { correction, ..self }.advise(similar.map(did_you_mean))
    }

    /// Replaces the help, if there is better.
    pub(crate) fn advise(self, help: Option<String>) -> Self {
        Self { help: help.or(self.help), ..self }
    }

    /// Makes an error a warning, and says why.
    pub(crate) fn softened(self, why: &str) -> Self {
        match self.severity {
            Severity::Error => Self { severity: Severity::Warning, ..self }.note(why),
            Severity::Warning => self,
        }
    }

    /// The message about the program in `source` as rustc would show it,
    /// with terminal colours if `colored`.
    pub fn render(&self, source: &Source, colored: bool) -> String {
        let source = self.file.as_deref().unwrap_or(source);
        let level = if self.severity == Severity::Error { Level::ERROR } else { Level::WARNING };
        // The renderer takes time for all the text that it is given.
        let spans = || self.related.iter().map(|(span, _)| *span).chain([self.span]);
        let shown = lines_around(source.text(), spans());
        let within = |span: Span| span.start - shown.start..span.end - shown.start;
        let related = self
            .related
            .iter()
            .map(|(span, label)| AnnotationKind::Context.span(within(*span)).label(label));
        let excerpt = Snippet::source(source.slice(shown))
            .line_start(source.line_and_column(shown.start).0)
            .path(source.name())
            .annotation(
                AnnotationKind::Primary.span(within(self.span)).label(self.label.as_deref()),
            )
            .annotations(related);
        let group = level
            .primary_title(&self.message)
            .element(excerpt)
            .elements(self.notes.iter().map(|note| Level::NOTE.message(note)))
            .elements(self.help.iter().map(|help| Level::HELP.message(help)));
        if colored { Renderer::styled() } else { Renderer::plain() }.render(&[group])
    }
}

/// The whole lines that hold all of `spans`, and the one before, to which the end of a file points.
fn lines_around(text: &str, spans: impl Iterator<Item = Span>) -> Span {
    let (start, end) = spans
        .fold((text.len(), 0), |(start, end), span| (span.start.min(start), span.end.max(end)));
    let start = text[..start].rmatch_indices('\n').nth(1).map_or(0, |(newline, _)| newline + 1);
    Span::new(start, text[end..].find('\n').map_or(text.len(), |newline| end + newline + 1))
}
