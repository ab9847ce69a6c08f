//! A macro's input as a flat list.

use proc_macro::{Delimiter, Span, TokenStream, TokenTree};
use syn::Lit;

pub struct Token {
    /// As it stands in the Rust file.
    pub text: String,
    pub span: Span,
    /// What a string or character literal stands for.
    pub content: Option<String>,
}

impl Token {
    pub fn start(&self) -> (usize, usize) {
        (self.span.line(), self.span.column())
    }

    pub fn end(&self) -> (usize, usize) {
        (self.span.end().line(), self.span.end().column())
    }

    /// Whether both are part of one Forthic name, as in `<REC!` and `09:30`.
    pub fn touches(&self, next: &Self) -> bool {
        // The two tokens of a lifetime share a span.
        self.text == "'" || (self.end() == next.start() && self.span.file() == next.span.file())
    }

    pub fn error(&self, message: impl std::fmt::Display) -> syn::Error {
        syn::Error::new(self.span.into(), message)
    }
}

pub fn flatten(trees: impl IntoIterator<Item = TokenTree>) -> Vec<Token> {
    let mut tokens = Vec::new();
    for tree in trees.into_iter().filter(|tree| !is_from_doc_comment(tree)) {
        let TokenTree::Group(group) = tree else {
            tokens.push(Token {
                text: tree.to_string(),
                span: tree.span(),
                content: content(tree),
            });
            continue;
        };
        let (open, close) = match group.delimiter() {
            Delimiter::Parenthesis => (Some('('), Some(')')),
            Delimiter::Bracket => (Some('['), Some(']')),
            Delimiter::Brace => (Some('{'), Some('}')),
            Delimiter::None => (None, None),
        };
        let bracket = |text: char, span| Token { text: text.into(), span, content: None };
        tokens.extend(open.map(|text| bracket(text, group.span_open())));
        tokens.extend(flatten(group.stream()));
        tokens.extend(close.map(|text| bracket(text, group.span_close())));
    }
    tokens
}

/// rust-analyzer may put every token at the start of the file, so that none can be rejoined.
pub fn lack_positions(tokens: &[Token]) -> bool {
    !tokens.is_empty()
        && tokens.iter().all(|token| token.start() <= (1, 1) && token.end() <= (1, 1))
}

/// Rust turns a `///` comment into the tokens of an attribute.
fn is_from_doc_comment(tree: &TokenTree) -> bool {
    tree.span().source_text().is_some_and(|text| text.starts_with("//") || text.starts_with("/*"))
}

fn content(tree: TokenTree) -> Option<String> {
    let TokenTree::Literal(literal) = tree else { return None };
    match syn::parse(TokenStream::from(TokenTree::from(literal))).ok()? {
        Lit::Str(string) if string.suffix().is_empty() => Some(string.value()),
        Lit::Char(character) if character.suffix().is_empty() => Some(character.value().into()),
        _ => None,
    }
}
