//! Forth's `( a -- b )`, which is no comment in Forthic.

use forthic_runtime::Span;
use forthic_runtime::syntax::TokenKind;

use super::Checker;
use crate::diagnostic::{Diagnostic, Severity};

/// The parentheses around `dashes`, if they are on its line.
fn enclosing(text: &str, dashes: Span) -> Option<Span> {
    let open = text[..dashes.start]
        .rfind(['(', ')', '\n'])
        .filter(|&open| text[open..].starts_with('('))?;
    let close = dashes.end + text[dashes.end..].find(['(', ')', '\n'])?;
    text[close..].starts_with(')').then_some(Span::new(open, close + 1))
}

impl Checker<'_> {
    /// Gives one message for each, in place of those about the words inside.
    pub(super) fn check_forth_comments(&mut self) {
        let text = self.file().text();
        let names = self
            .file()
            .tokens(0)
            .filter(|token| token.kind == TokenKind::Name)
            .map(|token| token.span);
        let comments: Vec<Span> = names
            .filter(|name| &text[name.range()] == "--")
            .filter_map(|dashes| enclosing(text, dashes))
            .collect();
        let mut severities = vec![Severity::Warning; comments.len()];
        self.diagnostics.retain(|diagnostic| {
            let index = comments.partition_point(|comment| comment.end <= diagnostic.span.start);
            let is_inside =
                comments.get(index).is_some_and(|comment| comment.start <= diagnostic.span.start);
            if is_inside {
                severities[index] = severities[index].min(diagnostic.severity);
            }
            !is_inside
        });
        for (span, severity) in comments.into_iter().zip(severities) {
            let mut warning = Diagnostic::warning(
                "forth-comment",
                span,
                "Forthic executes this: it is not a comment",
            )
            .note("parentheses are white space, so each name between them runs as a word")
            .help(format!("write `# {}` at the end of the line", &text[span.range()]));
            // With an unknown word inside, the program cannot run.
            warning.severity = severity;
            self.diagnostics.push(warning);
        }
    }
}
