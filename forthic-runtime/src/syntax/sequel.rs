//! What the text after a read of a field does with the value. That says whether the field is
//! optional, to strict mode and to the checker alike.

use super::TokenKind;
use crate::Source;

/// A fallback of more tokens than this is not followed.
const MOST_TOKENS: usize = 24;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sequel {
    /// `DEFAULT` or the like replaces a NULL.
    Fallback,
    /// `NULL ==` or the like looks for one.
    Test,
    /// The value is the result of the definition or the string.
    End,
    Other,
}

impl Sequel {
    /// For the read that ends at `offset`. Further reads along a path are passed over.
    pub fn at(source: &Source, offset: usize) -> Self {
        // How many values lie above the field's, and how many brackets are open among them.
        let (mut above, mut open, mut previous) = (0_usize, 0_usize, "");
        let tokens = source.tokens(offset).filter(|token| token.kind != TokenKind::Comment);
        for token in tokens.map(Some).chain([None]).take(MOST_TOKENS) {
            let Some(token) = token.filter(|token| token.kind != TokenKind::Semicolon) else {
                return if above == 0 && open == 0 { Self::End } else { Self::Other };
            };
            let text = source.slice(token.span);
            match (token.kind, text, above) {
                (TokenKind::OpenArray | TokenKind::OpenRecord, ..) => open += 1,
                (TokenKind::CloseArray | TokenKind::CloseBrace, ..) if open == 0 => break,
                (TokenKind::CloseArray | TokenKind::CloseBrace, ..) => {
                    open -= 1;
                    above += usize::from(open == 0);
                }
                _ if open > 0 => {}
                (_, "DEFAULT" | "*DEFAULT" | "DEFAULT-RUN", 1) => return Self::Fallback,
                (_, "==" | "!=", 1) if previous == "NULL" => return Self::Test,
                (_, "NULL?" | "EMPTY?", 0) => return Self::Test,
                (_, "REC@" | "JQ@" | "NTH" | "DEFAULT" | "+" | "-" | "*" | "/", 2..)
                | (_, "REC@" | "JQ@" | "NTH", 1) => above -= 1,
                (_, "@" | "REC", 1..) | (_, "DUP", 0) => {}
                (_, "REC@" | "JQ@" | "DEFAULT" | "!" | "+" | "-" | "*" | "/", _) => break,
                _ => above += 1,
            }
            previous = text;
        }
        Self::Other
    }

    pub fn allows_null(self) -> bool {
        matches!(self, Self::Fallback | Self::Test)
    }
}
