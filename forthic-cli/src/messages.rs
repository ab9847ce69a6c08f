//! Shows what the checker found, to people or to programs.

use forthic_compiler::{Analysis, Diagnostic};
use forthic_runtime::{Error, Source, Span, cli};
use serde_json::{Map, Value, json};

use crate::arguments::MessageFormat;
use crate::failure::Result;

/// The fields that place `span`. Lines and columns count from 1, and the end is exclusive.
fn place(source: &Source, span: Span) -> Map<String, Value> {
    let ((line, column), (end_line, end_column)) =
        (source.line_and_column(span.start), source.line_and_column(span.end));
    let numbers =
        [("line", line), ("column", column), ("end_line", end_line), ("end_column", end_column)];
    let numbers = numbers.map(|(name, number)| (name.to_owned(), number.into()));
    numbers.into_iter().chain([("file".to_owned(), source.name().into())]).collect()
}

fn placed(mut fields: Value, source: &Source, span: Span) -> Value {
    fields.as_object_mut().into_iter().for_each(|fields| fields.extend(place(source, span)));
    fields
}

fn print_json(line: &Value) -> Result<()> {
    Ok(cli::print(&format!("{line}\n"))?)
}

impl MessageFormat {
    pub fn diagnostic(self, source: &Source, diagnostic: &Diagnostic) -> Result<()> {
        let Self::Json = self else {
            cli::report(&format!("{}\n", diagnostic.render(source, cli::is_colored())));
            return Ok(());
        };
        let Diagnostic { severity, code, message, span, label, related, notes, help, .. } =
            diagnostic;
        let source = diagnostic.file.as_deref().unwrap_or(source);
        let related: Vec<_> = related
            .iter()
            .map(|(span, label)| placed(json!({ "label": label }), source, *span))
            .collect();
        let fields = json!({
            "kind": "diagnostic", "severity": severity.to_string(), "code": code,
            "message": message, "label": label, "related": related, "notes": notes, "help": help,
            "rendered": diagnostic.render(source, false),
        });
        print_json(&placed(fields, source, *span))
    }

    /// A file that could not be read, and so has no place to point at.
    pub fn unreadable(self, file: &std::path::Path, error: &Error) -> Result<()> {
        let Self::Json = self else {
            cli::report(&error.render(cli::is_colored()));
            return Ok(());
        };
        print_json(&json!({
            "kind": "diagnostic", "severity": "error", "code": "unreadable-file",
            "message": error.message(), "file": file.to_string_lossy(),
            "rendered": error.render(false),
        }))
    }

    /// Each definition's effect, and each place that is left to the interpreter.
    pub fn explanation(self, analysis: &Analysis) -> Result<()> {
        let show = |file: Option<&Source>, span: Span, text: String, fields: Value| {
            self.remark(file.unwrap_or(analysis.source()), span, &text, fields)
        };
        for inferred in analysis.effects() {
            let (name, effect) = (&inferred.name, &inferred.effect);
            show(
                inferred.file.as_deref(),
                inferred.span,
                format!("{name} {effect}"),
                json!({ "kind": "effect", "name": name, "effect": effect }),
            )?;
        }
        analysis.fallbacks().iter().try_for_each(|fallback| {
            let reason = &fallback.reason;
            show(
                fallback.file.as_deref(),
                fallback.span,
                format!("interpreted, because {reason}"),
                json!({ "kind": "fallback", "reason": reason }),
            )
        })?;
        let mut decisions = analysis.explanations().into_iter();
        decisions.try_for_each(|it| {
            self.decision(it.file.as_deref().unwrap_or(analysis.source()), it.span, &it.sentence)
        })
    }

    pub fn decision(self, source: &Source, span: Span, sentence: &str) -> Result<()> {
        self.remark(source, span, sentence, json!({ "kind": "decision", "sentence": sentence }))
    }

    fn remark(self, source: &Source, span: Span, text: &str, fields: Value) -> Result<()> {
        let (file, (line, column)) =
            (source.name().unwrap_or_default(), source.line_and_column(span.start));
        match self {
            Self::Text => Ok(cli::print(&format!("{file}:{line}:{column}: {text}\n"))?),
            Self::Json => print_json(&placed(fields, source, span)),
        }
    }
}
