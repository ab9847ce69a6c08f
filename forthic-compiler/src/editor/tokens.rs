//! What kind of thing each token of the program's own file is.

use foldhash::HashSet;
use forthic_runtime::Span;
use forthic_runtime::syntax::TokenKind;

use super::homes::Homes;
use super::occurrences::Occurrences;
use crate::tree::trace::Symbol;
use crate::tree::{Program, TextId};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Class {
    Comment,
    /// A string that no word runs.
    Data,
    /// A quote of a string that is run.
    Quote,
    /// `:`, `@:` or `;`.
    Keyword,
    Bracket,
    /// A number, a date or a time.
    Number,
    /// A word of the program.
    Definition,
    Builtin,
    /// A word of the host.
    Host,
    Variable,
    Constant,
    Module,
    /// The name of a field or an option, as it is offered.
    Field,
    Unknown,
}

impl Class {
    pub(super) fn of(symbol: &Symbol) -> Self {
        match symbol {
            Symbol::Definition(_) => Self::Definition,
            Symbol::Variable(_) => Self::Variable,
            Symbol::Constant(_) => Self::Constant,
            Symbol::Module(_) => Self::Module,
            Symbol::Builtin(_) => Self::Builtin,
            Symbol::Host(_) => Self::Host,
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Token {
    pub span: Span,
    pub class: Class,
    pub is_declaration: bool,
    /// The lexer's token, of which this may be a part.
    pub(super) whole: Span,
    /// What is between the quotes, or after the dot.
    pub(super) content: Option<Span>,
}

pub(super) fn classify(program: &Program, homes: &Homes, occurrences: &Occurrences) -> Vec<Token> {
    let own = || homes.written.iter().filter(|(_, home)| home.file == TextId::default());
    let code: HashSet<Span> = own()
        .map(|(text, home)| home.place(Span::new(0, program.text(*text).text().len())).span)
        .collect();
    let mut all = Vec::new();
    for (text, home) in own() {
        for token in &homes.tokens[text.0] {
            let place = |span| home.place(span).span;
            let whole = place(token.span);
            let plain =
                |span, class| Token { span, class, is_declaration: false, whole, content: None };
            let named = |span, otherwise| match occurrences.within(span).next() {
                Some(it) => Token {
                    is_declaration: it.is_declaration,
                    ..plain(span, Class::of(&it.symbol))
                },
                None => plain(span, otherwise),
            };
            let before = |part: Span| Span::new(whole.start, place(part).start);
            match token.kind {
                TokenKind::Text { content } if code.contains(&place(content)) => all.extend(
                    [before(content), Span::new(place(content).end, whole.end)]
                        .map(|it| plain(it, Class::Quote)),
                ),
                TokenKind::Text { content } => {
                    let content = place(content);
                    let is_name = occurrences.within(content).any(|it| it.at.span == content);
                    let token =
                        if is_name { named(whole, Class::Data) } else { plain(whole, Class::Data) };
                    all.push(Token { content: Some(content), ..token })
                }
                TokenKind::Name => {
                    let name =
                        program.text(*text).slice(token.span).trim_start_matches(['-', '+', '.']);
                    let is_number = name.starts_with(|first: char| first.is_ascii_digit());
                    all.push(named(whole, if is_number { Class::Number } else { Class::Unknown }))
                }
                TokenKind::Define { name, is_memo } => {
                    let mark = Span::new(0, if is_memo { 2 } else { 1 }).shifted(token.span.start);
                    all.extend([
                        plain(place(mark), Class::Keyword),
                        named(place(name), Class::Definition),
                    ])
                }
                TokenKind::OpenModule { name } => all.extend([
                    plain(before(name), Class::Bracket),
                    plain(place(name), Class::Module),
                ]),
                TokenKind::Semicolon => all.push(plain(whole, Class::Keyword)),
                TokenKind::Comment => all.push(plain(whole, Class::Comment)),
                TokenKind::OpenArray
                | TokenKind::CloseArray
                | TokenKind::OpenRecord
                | TokenKind::CloseBrace
                | TokenKind::UnclosedText => all.push(plain(whole, Class::Bracket)),
            }
        }
    }
    all.retain(|token| token.span.start < token.span.end);
    all.sort_by_key(|token| token.span);
    all
}
