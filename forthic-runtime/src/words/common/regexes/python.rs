//! Respells what Rust's engines read otherwise than Python's does.

use super::escapes::{octal, push_escaped};

/// The pattern that means in Rust what `source` means in Python.
pub(super) fn translate(source: &str) -> String {
    let mut out = String::with_capacity(source.len());
    let mut rest = source;
    // Where the members of the open class start in `out`.
    let mut class: Option<usize> = None;
    while let Some(first) = rest.chars().next() {
        let mut length = first.len_utf8();
        let respelled = match (first, class) {
            ('\\', Some(_)) if let Ok(Some((character, digits))) = octal(&rest[1..], false) => {
                length += digits;
                push_escaped(&mut out, character);
                Some("")
            }
            ('\\', _) => {
                length = escape_length(rest);
                match &rest[1..length] {
                    "Z" => Some(r"\z"),
                    "<" => Some("<"),
                    ">" => Some(">"),
                    "b" if class.is_some() => Some(r"\x08"),
                    _ => None,
                }
            }
            ('[', None) => {
                length += usize::from(rest.starts_with("[^"));
                class = Some(out.len() + length);
                None
            }
            (']', Some(start)) if out.len() > start => {
                class = None;
                None
            }
            // Rust has set operations, and under `(?x)` skips spaces and comments even in a class.
            ('[' | ']' | '&' | '~' | ' ' | '#', Some(_)) => {
                out.push('\\');
                None
            }
            ('-', Some(_)) if is_literal_dash(&out, &rest[1..]) => Some(r"\-"),
            ('{', None) => match repetition(rest) {
                None => Some(r"\{"),
                Some(("", _)) => Some("{0"),
                Some(_) => None,
            },
            _ => None,
        };
        out.push_str(respelled.unwrap_or(&rest[..length]));
        rest = &rest[length..];
    }
    out
}

/// The bytes in the escape that starts `text`, with the braces of `\p{Greek}` or `\x{1F600}`.
fn escape_length(text: &str) -> usize {
    match text.as_bytes() {
        [_, b'p' | b'P' | b'x' | b'u' | b'U', b'{', ..] => {
            text.find('}').map_or(text.len(), |end| end + 1)
        }
        _ => text.chars().take(2).map(char::len_utf8).sum(),
    }
}

/// Whether a dash in a class cannot make a range, as in `[\w-.]`, or would be an operator.
fn is_literal_dash(before: &str, after: &str) -> bool {
    let follows = |set: &&str| before.ends_with(set);
    [r"\w", r"\d", r"\s", r"\W", r"\D", r"\S", "-"].iter().any(follows) && !before.ends_with(r"\-")
        || after.starts_with(']')
}

/// The bounds of the `{2}`, `{2,}` or `{,5}` that starts `text`. Any other brace is literal.
fn repetition(text: &str) -> Option<(&str, &str)> {
    let inside = &text[1..];
    let end = inside.find(|character: char| !character.is_ascii_digit() && character != ',')?;
    let (least, most) = inside[..end].split_once(',').unwrap_or((&inside[..end], ""));
    (end > 0 && inside[end..].starts_with('}') && !most.contains(',')).then_some((least, most))
}
