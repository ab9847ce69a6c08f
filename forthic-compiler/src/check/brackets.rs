//! Brackets that nothing matches.

use forthic_runtime::Span;
use forthic_runtime::Value;
use forthic_runtime::dictionary::{Action, DefinitionId};
use forthic_runtime::syntax::{TokenKind, unclosed_bracket};

use super::Checker;
use crate::diagnostic::Diagnostic;
use crate::tree::{Spot, TextId};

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
            Some(Spot { text: TextId(index), span: unclosed_bracket(text, opens, close)? })
        };
        self.program
            .texts
            .iter()
            .enumerate()
            .find_map(in_text)
            .map_or(end, |spot| self.locate_from(spot, end))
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

    /// A definition may open an array that another closes, so it is at fault only if the file as a
    /// whole has too many of its bracket.
    pub(super) fn check_brackets_in_definitions(&mut self) {
        let count = |bracket| self.file().text().matches(bracket).count();
        let (opened, closed) = (count('['), count(']'));
        for (index, info) in
            self.program.definitions.iter().enumerate().filter(|_| opened != closed)
        {
            let (mut open, mut unopened) = (Vec::new(), None);
            for op in &self.program.dictionary.definition(DefinitionId::from_index(index)).ops {
                match op.action {
                    Action::Push(Value::Mark) => open.push(op.span),
                    Action::CloseArray | Action::CloseRecord if open.pop().is_none() => {
                        unopened = unopened.or(Some(op.span))
                    }
                    _ => {}
                }
            }
            let place =
                |span| self.locate_from(Spot { text: info.text, span }, self.locate(info.spot));
            let fault = if opened > closed {
                open.pop().map(place).map(unclosed_array)
            } else {
                unopened.map(place).map(unopened_array)
            };
            self.diagnostics.extend(fault);
        }
    }
}
