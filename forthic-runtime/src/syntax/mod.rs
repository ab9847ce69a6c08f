//! From text to items. Nothing here depends on what is defined.

mod lexer;
mod literal;
mod parser;

pub use lexer::{Lexer, Token, TokenKind, is_quote, token_at, unclosed_bracket};
pub use literal::parse_literal;
pub use parser::{Definition, Fault, Item, ItemKind, parse, parse_from};
