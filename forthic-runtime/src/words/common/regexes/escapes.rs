//! Escapes that stand for a character, and that the engines would take for something else.

use std::fmt::Write;

/// The character of the octal digits that start `text`, and how many they are.
///
/// Where a number may be that of a group, it is octal only with a leading zero or three digits.
pub(super) fn octal(text: &str, may_be_group: bool) -> Result<Option<(char, usize)>, String> {
    let length = text.bytes().take(3).take_while(|digit| matches!(digit, b'0'..=b'7')).count();
    let digits = &text[..length];
    if length == 0 || (may_be_group && length < 3 && !digits.starts_with('0')) {
        return Ok(None);
    }
    let code = u8::from_str_radix(digits, 8)
        .map_err(|_| format!(r"`\{digits}` is beyond `\377`, the last octal escape"))?;
    Ok(Some((code.into(), length)))
}

/// Appends an escape that means `character` both inside and outside a class.
pub(super) fn push_escaped(out: &mut String, character: char) {
    write!(out, r"\x{{{:x}}}", u32::from(character)).expect("a String accepts any text");
}

/// `source` with hexadecimal escapes in place of those that are octal wherever they stand.
pub(super) fn respell(mut source: &str) -> Result<String, String> {
    let mut out = String::with_capacity(source.len());
    while let Some((before, escape)) = source.split_once('\\') {
        out.push_str(before);
        if escape.strip_prefix("N{").is_some_and(|name| name.starts_with(char::is_alphabetic)) {
            return Err(
                r"`\N{…}` is not supported, so write the character, or its code as in `\u2014`"
                    .into(),
            );
        }
        let length = if let Some((character, length)) = octal(escape, true)? {
            push_escaped(&mut out, character);
            length
        } else {
            let length = escape.ceil_char_boundary(1);
            out.extend(["\\", &escape[..length]]);
            length
        };
        source = &escape[length..];
    }
    Ok(out + source)
}
