//! Writes tokens out at the lines and columns that they have in the Rust file, so that a position
//! in the Forthic source is also a position in that file.

use std::iter::repeat_n;

use forthic_runtime::{Dialect, Span};

use crate::token::Token;

/// Forthic's quotes. The last is a control character, for text that holds all the others.
const QUOTES: [char; 4] = ['"', '\'', '^', '\u{10}'];

/// Two texts in which each token has the same offset.
#[derive(Default)]
pub struct Layout {
    /// What the user sees.
    pub written: String,
    /// What is compiled: Rust's escapes and raw strings have become Forthic strings.
    pub code: String,
    pub extents: Vec<Span>,
    /// Where `written` ends.
    line: usize,
    column: usize,
}

impl Layout {
    pub fn of(tokens: &[Token]) -> syn::Result<Self> {
        // Only the text can tell the dialect, and so which quotes take a string as it is.
        let plain = Self::with_quotes(tokens, &QUOTES)?;
        match Dialect::declared_in(&plain.code).is_some_and(|dialect| dialect.rules().has_escapes) {
            true => Self::with_quotes(tokens, &QUOTES[3..]),
            false => Ok(plain),
        }
    }

    fn with_quotes(tokens: &[Token], quotes: &[char]) -> syn::Result<Self> {
        let line = tokens.first().map_or(1, |first| first.span.line());
        let mut layout = Self { line, column: 1, ..Self::default() };
        let mut previous: Option<&Token> = None;
        for token in tokens {
            if !previous.is_some_and(|previous| previous.touches(token)) {
                layout.move_to(token, previous);
            }
            let start = layout.written.len();
            layout.push(&token.text, &as_forthic(token, quotes)?);
            layout.extents.push(Span::new(start, layout.written.len()));
            previous = Some(token);
        }
        Ok(layout)
    }

    /// Tokens that `macro_rules!` brought together may be out of order, and then just follow on.
    fn move_to(&mut self, token: &Token, previous: Option<&Token>) {
        let (line, column) = token.start();
        let is_on_new_line = previous.is_some_and(|previous| previous.end().0 != line);
        let may_end_comment = is_on_new_line
            && self.written.rsplit('\n').next().is_some_and(|last_line| last_line.contains('#'));
        let breaks = line.saturating_sub(self.line).max(may_end_comment.into());
        let spaces = match breaks {
            0 => column.saturating_sub(self.column).max(previous.is_some().into()),
            _ => column.saturating_sub(1),
        };
        let gap: String = repeat_n('\n', breaks).chain(repeat_n(' ', spaces)).collect();
        self.push(&gap, &gap);
    }

    fn push(&mut self, written: &str, code: &str) {
        self.written.push_str(written);
        self.code.push_str(code);
        self.code.extend(repeat_n(' ', written.len() - code.len()));
        for character in written.chars() {
            (self.line, self.column) =
                if character == '\n' { (self.line + 1, 1) } else { (self.line, self.column + 1) };
        }
    }
}

/// The token in Forthic's spelling, which is never the longer one.
fn as_forthic(token: &Token, quotes: &[char]) -> syn::Result<String> {
    let is_rust_only = token.text.starts_with('r') || token.text.contains('\\');
    let Some(content) = token.content.as_ref().filter(|_| is_rust_only) else {
        return Ok(token.text.clone());
    };
    let quote =
        quotes.iter().copied().find(|&quote| !content.contains(quote)).ok_or_else(|| {
            token.error(
                "this string holds every one of Forthic's quotes; join it from two with `CONCAT`",
            )
        })?;
    Ok(format!("{quote}{content}{quote}"))
}
