//! Splits text into tokens.

use crate::dialect::Literals;
use crate::{Dialect, Source, Span};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Token {
    pub kind: TokenKind,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TokenKind {
    /// A word, a variable or a literal: which one is decided when it is bound.
    Name,
    /// A quoted string or a dot symbol.
    Text {
        content: Span,
    },
    /// The opening quote of a string that never ends.
    UnclosedText,
    /// `: NAME` or `@: NAME`.
    Define {
        name: Span,
        is_memo: bool,
    },
    Semicolon,
    OpenArray,
    CloseArray,
    OpenRecord,
    OpenModule {
        name: Span,
    },
    CloseBrace,
    Comment,
}

const DLE: char = '\u{10}';

pub fn is_quote(character: char) -> bool {
    matches!(character, '"' | '\'' | '^' | DLE)
}

fn is_space(character: char) -> bool {
    matches!(character, ' ' | '\t' | '\n' | '\r' | '(' | ')' | ',' | '\u{feff}')
}

/// Whether `character` looks like a space, or like nothing, and yet is part of a name.
pub fn is_odd_space(character: char) -> bool {
    !character.is_ascii()
        && (character.is_whitespace() || matches!(character, '\u{200b}' | '\u{2060}'))
}

fn ends_name(character: char) -> bool {
    is_space(character) || matches!(character, ';' | '[' | ']' | '}')
}

/// Where `quote` first stands in `text` with no backslash for itself.
fn unescaped(text: &str, quote: u8) -> Option<usize> {
    let mut is_escaped = false;
    text.bytes().position(|byte| {
        let was_escaped = std::mem::replace(&mut is_escaped, byte == b'\\');
        is_escaped &= !was_escaped;
        byte == quote && !was_escaped
    })
}

/// The last token that `opens` and has no `close` to match it.
pub fn unclosed_bracket(
    source: &Source,
    opens: fn(TokenKind) -> bool,
    close: TokenKind,
) -> Option<Span> {
    let mut open = Vec::new();
    for token in source.tokens(0) {
        if opens(token.kind) {
            open.push(token.span);
        } else if token.kind == close {
            open.pop();
        }
    }
    open.pop()
}

#[derive(Clone)]
pub struct Lexer<'a> {
    text: &'a str,
    position: usize,
    dialect: Dialect,
}

impl<'a> Lexer<'a> {
    pub fn new(text: &'a str, position: usize) -> Self {
        Self { text, position, dialect: Dialect::Default }
    }

    pub fn speaking(self, dialect: Dialect) -> Self {
        Self { dialect, ..self }
    }

    fn rest(&self) -> &'a str {
        &self.text[self.position..]
    }

    fn take_until(&mut self, stop: impl Fn(char) -> bool) -> Span {
        let start = self.position;
        self.position += self.rest().find(stop).unwrap_or(self.rest().len());
        Span::new(start, self.position)
    }

    fn punctuation(&mut self, kind: TokenKind) -> TokenKind {
        self.position += 1;
        kind
    }

    fn definition(&mut self, is_memo: bool) -> TokenKind {
        self.position += if is_memo { "@:".len() } else { ":".len() };
        self.take_until(|character| !is_space(character));
        TokenKind::Define { name: self.take_until(ends_name), is_memo }
    }

    fn brace(&mut self) -> TokenKind {
        self.position += 1;
        if self.rest().starts_with(is_quote) && self.dialect.rules().has_record_literals {
            return TokenKind::OpenRecord;
        }
        TokenKind::OpenModule { name: self.take_until(|next| is_space(next) || next == '}') }
    }

    /// Every quote is one byte long.
    fn string(&mut self) -> TokenKind {
        let opening = self.rest().as_bytes();
        let is_triple = opening.len() >= 3 && opening[1..3] == [opening[0]; 2];
        let quote = &self.rest()[..if is_triple { 3 } else { 1 }];
        self.position += quote.len();
        let has_escapes = self.dialect.rules().has_escapes && matches!(quote, "'" | "\"");
        let end =
            if has_escapes { unescaped(self.rest(), opening[0]) } else { self.rest().find(quote) };
        let Some(mut length) = end else { return TokenKind::UnclosedText };
        if is_triple && self.dialect.rules().triple_quotes_close_last {
            length +=
                self.rest()[length + 3..].bytes().take_while(|&byte| byte == opening[0]).count();
        }
        let content = Span::new(self.position, self.position + length);
        self.position = content.end + quote.len();
        TokenKind::Text { content }
    }

    fn name(&mut self) -> TokenKind {
        let rules = self.dialect.rules();
        let ends =
            |next| ends_name(next) || (rules.brace_and_hash_end_names && matches!(next, '{' | '#'));
        let mut span = self.take_until(ends);
        let ends_entity = |lexer: &Self| {
            ["&lt;", "&gt;"].iter().any(|entity| {
                lexer.text.get(..=lexer.position).is_some_and(|it| it.ends_with(entity))
            })
        };
        while rules.has_escapes && ends_entity(self) {
            self.position += 1;
            span.end = self.take_until(ends).end;
        }
        let name = &self.text[span.range()];
        if name.len() > 1
            && name.starts_with('.')
            && (rules.dot_always_starts_string || (name != ".s" && name.parse::<f64>().is_err()))
        {
            return TokenKind::Text { content: Span::new(span.start + 1, span.end) };
        }
        let is_datetime =
            name.starts_with(|first: char| first.is_ascii_digit()) && name.contains('T');
        if rules.literals == Literals::Zoned && is_datetime && self.rest().starts_with('[') {
            self.take_until(|next| is_space(next) || next == ']');
            self.position += usize::from(self.rest().starts_with(']'));
            self.take_until(ends_name);
        }
        TokenKind::Name
    }
}

impl Iterator for Lexer<'_> {
    type Item = Token;

    fn next(&mut self) -> Option<Token> {
        let start = self.take_until(|character| !is_space(character)).end;
        let kind = match self.rest().chars().next()? {
            '#' => {
                self.take_until(|character| character == '\n');
                TokenKind::Comment
            }
            ':' => self.definition(false),
            '@' if self.rest().starts_with("@:") => self.definition(true),
            ';' => self.punctuation(TokenKind::Semicolon),
            '[' => self.punctuation(TokenKind::OpenArray),
            ']' => self.punctuation(TokenKind::CloseArray),
            '}' => self.punctuation(TokenKind::CloseBrace),
            '{' => self.brace(),
            '^' if self.dialect.rules().has_escapes => self.name(),
            quote if is_quote(quote) => self.string(),
            _ => self.name(),
        };
        let span = Span::new(start, self.position);
        if kind == TokenKind::UnclosedText {
            self.position = self.text.len();
        }
        Some(Token { kind, span })
    }
}
