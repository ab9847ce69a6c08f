//! The Rust text around a macro, which is all that it can learn of the types there.

use std::fs;

use proc_macro::{Span, TokenStream};

use crate::header::Invocation;

pub struct Surroundings {
    /// Up to the macro's path.
    before: String,
    /// From its closing bracket on.
    after: String,
}

fn is_in_name(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

/// Where `name` last stands in `text` as a whole word.
fn last_mention(text: &str, name: &str) -> Option<usize> {
    let is_whole = |&at: &usize| {
        !text[..at].ends_with(is_in_name) && !text[at + name.len()..].starts_with(is_in_name)
    };
    text.rmatch_indices(name).map(|(at, _)| at).find(is_whole)
}

impl Surroundings {
    /// `None` unless the invocation stands in a file just as the macro has got it.
    pub fn of(invocation: &Invocation) -> Option<Self> {
        let spans: Vec<Span> =
            TokenStream::from(invocation.written.clone()).into_iter().map(|it| it.span()).collect();
        let (first, last) = (spans.first()?, spans.last()?.end());
        let text =
            fs::read_to_string(first.local_file().filter(|_| first.file() == last.file())?).ok()?;
        let offset = |span: &Span| {
            let start: usize =
                text.split_inclusive('\n').take(span.line().checked_sub(1)?).map(str::len).sum();
            Some(start + text[start..].char_indices().nth(span.column().checked_sub(1)?)?.0)
        };
        let before = text[..offset(first)?].trim_end().strip_suffix(['{', '(', '['])?;
        let before = before.trim_end().strip_suffix("forthic!")?;
        let after = text[offset(&last)?..].trim_start().strip_prefix(['}', ')', ']'])?;
        let before = before.trim_end_matches(|it| is_in_name(it) || it == ':');
        Some(Self { before: before.to_owned(), after: after.to_owned() })
    }

    /// The `let` whose value is the program's result, and whether that is still in its `Result`.
    pub fn binding(&self) -> Option<(syn::Pat, bool)> {
        let statement = &self.before[last_mention(&self.before, "let")?..];
        let syn::Stmt::Local(local) = syn::parse_str(&format!("{statement} 0;")).ok()? else {
            return None;
        };
        let is_whole_value = matches!(*local.init?.expr, syn::Expr::Lit(_));
        let rest: String = self.after.split_once(';')?.0.split_whitespace().collect();
        let rest = rest.strip_prefix(".await").unwrap_or(&rest);
        let expects = rest
            .strip_prefix(".expect(")
            .is_some_and(|rest| rest.find(')') == rest.len().checked_sub(1));
        (is_whole_value && (expects || matches!(rest, "" | "?" | ".unwrap()")))
            .then_some((local.pat, rest.is_empty()))
    }

    /// Whether only later code may tell the variable's type, so that asking here could fail. That is
    /// so for a parameter of a closure in a `let`, and for an empty value that nothing has used.
    pub fn leaves_type_open(&self, name: &str) -> bool {
        let Some(at) = last_mention(&self.before, name) else { return false };
        let (before, after) = (&self.before[..at], self.before[at + name.len()..].trim_start());
        let value = after.strip_prefix('=').and_then(|rest| Some(rest.split_once(';')?.0.trim()));
        let is_empty = |value: &str| {
            ["::new()", "::default()", "vec![]", "None"].iter().any(|end| value.ends_with(end))
        };
        let opening = before.rsplit_once('|').map_or("", |(opening, _)| opening.trim_end());
        let is_bound_closure = opening.trim_end_matches("move").trim_end().ends_with('=');
        value.is_some_and(is_empty) || (after.starts_with([',', '|']) && is_bound_closure)
    }
}
