//! Groups tokens into definitions and pairs up braces.
//!
//! A fault becomes an item in its place. The interpreter stops there, having run what came before,
//! and the checker carries on to find the rest.

use super::{Fault, Lexer, Token, TokenKind, is_odd_space, is_quote};
use crate::limits::OPEN_BRACKETS;
use crate::{Source, Span};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Item {
    pub kind: ItemKind,
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum ItemKind {
    Name,
    Text { content: Span },
    OpenArray,
    CloseArray,
    OpenRecord,
    CloseRecord,
    OpenModule { name: Span },
    CloseModule,
    Define(Box<Definition>),
    Fault(Fault),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Definition {
    pub name: Span,
    pub is_memo: bool,
    /// Holds no definitions, but may hold faults.
    pub body: Vec<Item>,
    /// Just after the `;`.
    pub end: usize,
}

pub fn parse(source: &Source) -> Vec<Item> {
    Parser { text: source.text(), tokens: source.tokens(0), braces: Vec::new(), depth: 0 }.collect()
}

struct Parser<'a> {
    text: &'a str,
    tokens: Lexer<'a>,
    /// The open braces, outermost first.
    braces: Vec<Token>,
    /// How many brackets and braces are open.
    depth: usize,
}

impl Parser<'_> {
    fn item(&mut self, token: Token) -> Option<Item> {
        if matches!(token.kind, TokenKind::OpenRecord | TokenKind::OpenModule { .. }) {
            self.braces.push(token);
        }
        match token.kind {
            TokenKind::OpenArray | TokenKind::OpenRecord | TokenKind::OpenModule { .. } => {
                self.depth += 1
            }
            TokenKind::CloseArray | TokenKind::CloseBrace => {
                self.depth = self.depth.saturating_sub(1)
            }
            _ => {}
        }
        let kind = match token.kind {
            TokenKind::Comment => return None,
            _ if self.depth > OPEN_BRACKETS => self.give_up(Fault::TooDeep),
            _ if self.has_odd_space(token) => ItemKind::Fault(Fault::OddSpace),
            TokenKind::Name => ItemKind::Name,
            TokenKind::Text { content } => ItemKind::Text { content },
            TokenKind::OpenArray => ItemKind::OpenArray,
            TokenKind::CloseArray => ItemKind::CloseArray,
            TokenKind::OpenRecord => ItemKind::OpenRecord,
            TokenKind::OpenModule { name } => ItemKind::OpenModule { name },
            TokenKind::CloseBrace => match self.braces.pop().map(|brace| brace.kind) {
                Some(TokenKind::OpenRecord) => ItemKind::CloseRecord,
                _ => ItemKind::CloseModule,
            },
            TokenKind::Define { name, is_memo } => self.definition(token.span, name, is_memo),
            TokenKind::Semicolon => ItemKind::Fault(Fault::StraySemicolon),
            TokenKind::UnclosedText => {
                let is_curled = self.text[token.span.end..]
                    .lines()
                    .next()
                    .is_some_and(|line| line.contains(['’', '”', '“']));
                self.give_up(if is_curled { Fault::CurlyQuote } else { Fault::UnclosedText })
            }
        };
        Some(Item { kind, span: token.span })
    }

    /// For a fault after which the rest of the text says nothing more.
    fn give_up(&mut self, fault: Fault) -> ItemKind {
        self.braces.clear();
        self.tokens = Lexer::new(self.text, self.text.len());
        ItemKind::Fault(fault)
    }

    fn has_odd_space(&self, token: Token) -> bool {
        let text = &self.text[token.span.range()];
        let is_bare = matches!(token.kind, TokenKind::Name | TokenKind::OpenModule { .. })
            || text.starts_with('.');
        is_bare && text.contains(is_odd_space)
    }

    fn definition(&mut self, header: Span, name: Span, is_memo: bool) -> ItemKind {
        let fault = |fault| Item { kind: ItemKind::Fault(fault), span: header };
        let outer = (std::mem::take(&mut self.braces), self.depth);
        let mut body: Vec<Item> = self.fault_in_name(name).map(fault).into_iter().collect();
        let mut end = header.end;
        loop {
            let before = self.tokens.clone();
            match self.tokens.next() {
                Some(Token { kind: TokenKind::Semicolon, span }) => {
                    end = span.end;
                    body.extend(self.unclosed_record(end));
                    break;
                }
                None | Some(Token { kind: TokenKind::Define { .. }, .. }) => {
                    self.tokens = before;
                    // An unclosed string has swallowed the `;`, and is the one mistake.
                    if !body.iter().any(|item| matches!(item.kind, ItemKind::Fault(_))) {
                        body.insert(0, fault(Fault::UnclosedDefinition));
                    }
                    break;
                }
                Some(token) => body.extend(self.item(token)),
            }
        }
        (self.braces, self.depth) = outer;
        ItemKind::Define(Box::new(Definition { name, is_memo, body, end }))
    }

    fn fault_in_name(&self, name: Span) -> Option<Fault> {
        let runs_into_bracket = self.text[name.end..].starts_with(['[', ']', '}']);
        match &self.text[name.range()] {
            "" => Some(Fault::MissingName),
            name if name.contains(is_odd_space) => Some(Fault::OddSpace),
            name if runs_into_bracket || name.contains('{') || name.contains(is_quote) => {
                Some(Fault::InvalidName)
            }
            _ => None,
        }
    }

    /// A module may stay open, but a record may not. The fault reaches to `end`, so that the ends
    /// of items stay in order.
    fn unclosed_record(&mut self, end: usize) -> Option<Item> {
        let record = self.braces.drain(..).find(|brace| brace.kind == TokenKind::OpenRecord)?;
        Some(Item {
            kind: ItemKind::Fault(Fault::UnclosedRecord),
            span: Span { end, ..record.span },
        })
    }
}

impl Iterator for Parser<'_> {
    type Item = Item;

    fn next(&mut self) -> Option<Item> {
        while let Some(token) = self.tokens.next() {
            if let Some(item) = self.item(token) {
                return Some(item);
            }
        }
        self.unclosed_record(self.text.len())
    }
}
