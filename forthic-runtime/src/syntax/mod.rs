//! From text to items. Nothing here depends on what is defined.

mod imports;
mod lexer;
mod literal;
mod parser;
mod zoned_literal;

pub(crate) use crate::transition::parse_modern_literal;
pub use imports::imports_io;
pub use lexer::{Lexer, Token, TokenKind, is_odd_space, is_quote, unclosed_bracket};
pub use literal::parse_literal;
pub use parser::{Definition, Fault, Item, ItemKind, parse};
pub(crate) use zoned_literal::{Literal, clock_with_half, parse_zoned_literal};
