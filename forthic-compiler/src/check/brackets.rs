//! Brackets that nothing matches.

use std::cmp::Ordering;

use forthic_runtime::Span;
use forthic_runtime::syntax::{Item, ItemKind, TokenKind, parse, unclosed_bracket};

use super::Checker;
use crate::diagnostic::Diagnostic;
use crate::tree::{SourceSpan, TextId};

pub(super) fn unopened_array(span: Span) -> Diagnostic {
    Diagnostic::error("syntax", span, "this `]` has no opening `[`")
}

fn unclosed_array(span: Span) -> Diagnostic {
    Diagnostic::error("syntax", span, "this `[` is never closed")
        .help("add a `]` after the last item")
}

impl Checker<'_> {
    /// The bracket that is left open in the file or in a string that it runs, or else `end`.
    fn open_bracket(&self, opens: fn(TokenKind) -> bool, close: TokenKind, end: Span) -> Span {
        let in_text = |(index, text): (usize, &forthic_runtime::SourceRef)| {
            Some(SourceSpan { text: TextId(index), span: unclosed_bracket(text, opens, close)? })
        };
        self.program
            .texts
            .iter()
            .enumerate()
            .find_map(in_text)
            .map_or(end, |at| self.locate_from(at, end))
    }

    pub(super) fn array_left_open(&self, end: Span) -> Diagnostic {
        unclosed_array(self.open_bracket(
            |kind| kind == TokenKind::OpenArray,
            TokenKind::CloseArray,
            end,
        ))
    }

    /// A module that is opened at the very end swallows nothing, so that is only a warning.
    pub(super) fn unclosed_module(&self, end: Span) -> Diagnostic {
        let opens = |kind| matches!(kind, TokenKind::OpenModule { .. } | TokenKind::OpenRecord);
        let span = self.open_bracket(opens, TokenKind::CloseBrace, end);
        let is_empty = self.file().tokens(span.end).all(|token| token.kind == TokenKind::Comment);
        let make = if is_empty { Diagnostic::warning } else { Diagnostic::error };
        make("syntax", span, "this module is never closed").help("add a `}` after its last word")
    }

    /// A definition may open an array that other code closes, so it is at fault only if the
    /// program has too many of its bracket.
    pub(super) fn check_brackets_in_definitions(&mut self) {
        let (mut outside, mut inside) = (Unmatched::default(), Unmatched::default());
        for (index, text) in self.program.texts.iter().enumerate() {
            let items = parse(text);
            outside.add(TextId(index), &items);
            for item in &items {
                if let ItemKind::Define(definition) = &item.kind {
                    inside.add(TextId(index), &definition.body);
                }
            }
        }
        let opening = outside.opening.len() + inside.opening.len();
        let closing = outside.closing.len() + inside.closing.len();
        let (suspects, describe): (_, fn(_) -> _) = match opening.cmp(&closing) {
            Ordering::Greater => (inside.opening, unclosed_array),
            Ordering::Less => (inside.closing, unopened_array),
            Ordering::Equal => return,
        };
        for suspect in suspects {
            let fault = describe(self.locate_from(suspect, Span::default()));
            self.diagnostics.push(if opening.min(closing) > 0 || self.is_open {
                fault.softened("other code may hold the matching bracket")
            } else {
                fault
            });
        }
    }
}

/// The brackets that have no partner in their own body.
#[derive(Default)]
struct Unmatched {
    opening: Vec<SourceSpan>,
    closing: Vec<SourceSpan>,
}

impl Unmatched {
    fn add(&mut self, text: TextId, body: &[Item]) {
        let mut open = Vec::new();
        for item in body {
            let bracket = SourceSpan { text, span: item.span };
            if item.kind == ItemKind::OpenArray {
                open.push(bracket);
            } else if item.kind == ItemKind::CloseArray && open.pop().is_none() {
                self.closing.push(bracket);
            }
        }
        self.opening.append(&mut open);
    }
}
