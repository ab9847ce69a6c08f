//! From text to items. Nothing here depends on what is defined.

pub(crate) mod escapes;
mod imports;
mod literal;
mod parser;
mod sequel;
mod zoned_literal;

pub use crate::base::Fault;
pub use crate::base::lexer::{Lexer, Token, TokenKind, is_odd_space, is_quote, unclosed_bracket};
pub use escapes::{characters_of, string_of};
pub use imports::imports_io;
pub use literal::parse_literal;
pub use parser::{Definition, Item, ItemKind, parse};
pub use sequel::Sequel;
pub(crate) use zoned_literal::{Literal, clock_with_half, local_literal, parse_zoned_literal};
