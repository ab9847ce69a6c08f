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
pub fn string_of(source: &Source, token: Span, content: Span) -> Cow<'_, str> {
    let written = source.slice(content);
    if source.dialect().rules().has_escapes && written.contains(['\\', '&']) {
        characters_of(source, token, content).map(|(_, character)| character).collect()
    } else {
        written.into()
    }
}

/// Each character of that string, after the offset at which it is written.
pub fn characters_of(
    source: &Source,
    token: Span,
    content: Span,
) -> impl Iterator<Item = (usize, char)> {
    const ENTITIES: &[(&str, char)] = &[("&lt;", '<'), ("&gt;", '>')];
    // Any other backslash stays, so that `\d` is a pattern.
    const ESCAPES: &[(&str, char)] = &[
        (r"\n", '\n'),
        (r"\t", '\t'),
        (r"\r", '\r'),
        (r"\0", '\0'),
        (r"\\", '\\'),
        (r#"\""#, '"'),
        (r"\'", '\''),
    ];
    let tables: &[_] = match source.slice(Span::new(token.start, content.start)) {
        _ if !source.dialect().rules().has_escapes => &[],
        "'" | "\"" => &[ENTITIES, ESCAPES],
        _ => &[ENTITIES],
    };
    let mut offset = content.start;
    std::iter::from_fn(move || {
        let (start, rest) = (offset, source.slice(Span::new(offset, content.end)));
        let first = rest.chars().next()?;
        let special =
            tables.iter().copied().flatten().find(|(written, _)| rest.starts_with(written));
        offset += special.map_or(first.len_utf8(), |(written, _)| written.len());
        Some((start, special.map_or(first, |&(_, meant)| meant)))
    })
}
