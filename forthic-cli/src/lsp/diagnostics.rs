//! The checker's messages, and their quick fixes.

use std::collections::HashMap;

use forthic_compiler::{Analysis, Severity, editor};
use forthic_runtime::Span;
use lsp_types::{
    CodeAction, CodeActionKind, CodeActionParams, Diagnostic, DiagnosticRelatedInformation,
    DiagnosticSeverity, Location, NumberOrString, TextEdit, WorkspaceEdit,
};

use super::Answer;
use super::positions::Lines;
use super::workspace::Workspace;

/// None, once the document is closed.
pub fn of(workspace: &Workspace, name: &str) -> Vec<Diagnostic> {
    let Some(checked) = workspace.document(name).map(|document| workspace.checked(document)) else {
        return Vec::new();
    };
    let lines = Lines::of(checked.analysis.source().text());
    let found = checked
        .analysis
        .diagnostics()
        .iter()
        .map(|it| translated(workspace, &checked.analysis, &lines, it));
    checked.problems.iter().cloned().map(about_file).chain(found).collect()
}

pub fn about_file(message: String) -> Diagnostic {
    Diagnostic {
        severity: Some(DiagnosticSeverity::ERROR),
        source: Some("forthic".to_owned()),
        message,
        ..Diagnostic::default()
    }
}

/// A message about an imported file is shown at the import.
fn translated(
    workspace: &Workspace,
    analysis: &Analysis,
    lines: &Lines,
    found: &forthic_compiler::Diagnostic,
) -> Diagnostic {
    let file = found.file.as_deref().unwrap_or(analysis.source());
    let imported_lines = found.file.as_ref().map(|file| Lines::of(file.text()));
    let relate = |(span, label): &(Span, String)| DiagnosticRelatedInformation {
        location: Location::new(
            workspace.uri(file.name().unwrap_or_default()),
            imported_lines.as_ref().unwrap_or(lines).range(*span),
        ),
        message: label.clone(),
    };
    let mut related: Vec<_> = found.related.iter().map(relate).collect();
    let notes =
        found.label.iter().cloned().chain(found.notes.iter().map(|note| format!("note: {note}")));
    let remarks = notes.chain(found.help.iter().map(|help| format!("help: {help}")));
    let (mut message, mut span) = (
        remarks.fold(found.message.clone(), |text, remark| format!("{text}\n{remark}")),
        found.span,
    );
    if let Some((module, _)) = analysis
        .imported_modules()
        .find(|(_, own)| own.name() == file.name() && found.file.is_some())
    {
        related.insert(0, relate(&(found.span, found.message.clone())));
        message = format!("in `{module}`: {message}");
        span = analysis
            .source()
            .find_literal(module, 0)
            .map_or(Span::default(), |start| Span::new(start, start + module.len()));
    }
    Diagnostic {
        range: lines.range(span),
        severity: Some(if found.severity == Severity::Error {
            DiagnosticSeverity::ERROR
        } else {
            DiagnosticSeverity::WARNING
        }),
        code: Some(NumberOrString::String(found.code.to_owned())),
        related_information: (!related.is_empty()).then_some(related),
        ..about_file(message)
    }
}

pub fn fixes(workspace: &Workspace, parameters: CodeActionParams) -> Answer<Vec<CodeAction>> {
    let document = workspace.asked_for(&parameters.text_document)?;
    let checked = workspace.checked(document);
    let (source, files) = (checked.analysis.source(), workspace.modules_near(document));
    let lines = Lines::of(source.text());
    let asked = lines.span(parameters.range);
    let line_end = if document.written.contains("\r\n") { "\r\n" } else { "\n" };
    let mut actions = Vec::new();
    for found in checked.analysis.diagnostics() {
        if found.file.is_some() || found.span.end < asked.start || asked.end < found.span.start {
            continue;
        }
        actions.extend(editor::fixes(source, &checked.settings, found, &files).into_iter().map(
            |fix| {
                let edit = TextEdit::new(lines.range(fix.span), fix.text.replace('\n', line_end));
                CodeAction {
                    title: fix.title,
                    kind: Some(CodeActionKind::QUICKFIX),
                    diagnostics: Some(vec![translated(
                        workspace,
                        &checked.analysis,
                        &lines,
                        found,
                    )]),
                    edit: Some(WorkspaceEdit::new(HashMap::from([(
                        workspace.uri(&document.name),
                        vec![edit],
                    )]))),
                    ..CodeAction::default()
                }
            },
        ));
    }
    Ok(actions)
}
