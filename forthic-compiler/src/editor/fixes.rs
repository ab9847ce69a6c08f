//! The edits that would answer a message.

use std::collections::BTreeSet;

use forthic_runtime::syntax::{Token, TokenKind};
use forthic_runtime::{Source, Span, words};

use crate::{Diagnostic, Settings, analyze_as_written};

pub struct Fix {
    pub title: String,
    pub span: Span,
    pub text: String,
}

/// For a message about the program's own file. `files` are the modules that lie in its folders.
pub fn fixes(
    source: &Source,
    settings: &Settings,
    diagnostic: &Diagnostic,
    files: &[String],
) -> Vec<Fix> {
    let marked = source.slice(diagnostic.span);
    let imports =
        (diagnostic.code == "unknown-word").then(|| imports_for(marked, source, settings, files));
    let start = place_for_imports(source);
    let import = |line: String| Fix {
        title: format!("Add `{line}`"),
        span: Span::new(start, start),
        text: line + "\n",
    };
    let correction = diagnostic.correction.as_ref().and_then(|(written, meant)| {
        let start = diagnostic.span.start + marked.find(written)?;
        // A field's name is the data's, and may not fit between these quotes.
        let is_safe = !meant.contains(|it: char| it.is_control() || "'\"^\\".contains(it));
        is_safe.then(|| Fix {
            title: format!("Change to `{meant}`"),
            span: Span::new(start, start + written.len()),
            text: meant.clone(),
        })
    });
    imports.into_iter().flatten().map(import).chain(correction).collect()
}

/// The lines after which the checker knows `name`.
fn imports_for(name: &str, source: &Source, settings: &Settings, files: &[String]) -> Vec<String> {
    let (dialect, bare) = (source.dialect(), name.rsplit('.').next().unwrap_or(name));
    let may_define = |module: &&str| {
        let file = settings.modules.as_ref().and_then(|find| find(module, source.name()).ok()?);
        file.is_some_and(|file| file.text().contains(bare))
    };
    let modules: BTreeSet<&str> = (words::module_names(dialect).map(|it| it as &str))
        .chain(settings.hosts.words().map(|(module, ..)| module))
        .chain(files.iter().map(String::as_str).filter(may_define))
        .filter(|module| !module.contains(['\'', '\\']))
        .collect();
    let line = |module: &str| {
        let is_prefixed = name.strip_prefix(module).is_some_and(|rest| rest.starts_with('.'));
        format!(
            "['{module}'] {}",
            if is_prefixed { dialect.rules().prefixed_import } else { dialect.rules().import_word }
        )
    };
    let helps = |line: &String| {
        let trial = Source::file(source.name().unwrap_or_default(), format!("{line} {name}"))
            .or_in(dialect);
        let analysis = analyze_as_written(trial, settings);
        !analysis.diagnostics().iter().any(|it| {
            it.file.is_none()
                && matches!(it.code, "unknown-word" | "unknown-module" | "invalid-value")
        })
    };
    modules.into_iter().map(line).filter(helps).collect()
}

/// After the opening comments, but not between a definition and the comment above it.
fn place_for_imports(source: &Source) -> usize {
    let text = source.text();
    let line_start = |offset: usize| text[..offset].rfind('\n').map_or(0, |end| end + 1);
    match source.tokens(0).find(|token| token.kind != TokenKind::Comment) {
        Some(Token { kind: TokenKind::Define { .. }, span }) => {
            let lines = source.comment_above(span.start).lines().count();
            (0..lines).fold(line_start(span.start), |start, _| line_start(start.saturating_sub(1)))
        }
        first => line_start(first.map_or(text.len(), |token| token.span.start)),
    }
}
