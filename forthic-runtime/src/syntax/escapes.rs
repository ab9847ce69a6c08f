//! What the text of a token stands for, in the dialect that has escapes.

use std::borrow::Cow;

use crate::{Dialect, Source, Span};

/// `text` with `<` and `>` for their HTML entities.
pub(crate) fn without_entities(text: &str, dialect: Dialect) -> Cow<'_, str> {
    if dialect.rules().has_escapes && text.contains('&') {
        text.replace("&lt;", "<").replace("&gt;", ">").into()
    } else {
        text.into()
    }
}

/// The string that the `token` with this `content` pushes.
pub(crate) fn string_of(source: &Source, token: Span, content: Span) -> Cow<'_, str> {
    let text = without_entities(source.slice(content), source.dialect());
    let opening = source.slice(Span::new(token.start, content.start));
    if !(source.dialect().rules().has_escapes
        && matches!(opening, "'" | "\"")
        && text.contains('\\'))
    {
        return text;
    }
    let (mut string, mut characters) = (String::new(), text.chars());
    while let Some(character) = characters.next() {
        match (character == '\\').then(|| characters.next()).flatten() {
            None => string.push(character),
            Some('n') => string.push('\n'),
            Some('t') => string.push('\t'),
            Some('r') => string.push('\r'),
            Some('0') => string.push('\0'),
            Some(own @ ('\\' | '"' | '\'')) => string.push(own),
            // So that `\d` stays a pattern.
            Some(other) => string.extend([character, other]),
        }
    }
    string.into()
}
