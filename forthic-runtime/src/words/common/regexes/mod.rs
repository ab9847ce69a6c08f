//! Regular expressions, and words for which a pattern that is no string matches nothing.

mod escapes;
mod pattern;
mod python;
mod replacement;

pub(crate) use self::pattern::{Flavor, with_pattern};
pub(crate) use self::replacement::Replacement;
use super::lenient::items_of;
use crate::{Array, Dialect, Error, Result, Value};

/// Fails as a word would if `pattern` is no regular expression.
pub fn check_regex(pattern: &str, dialect: Dialect) -> Result<()> {
    with_pattern(&pattern.into(), dialect.into(), |_| Ok(()))
}

pub(crate) fn no_such_group(group: &Value) -> Error {
    Error::invalid(format!("cannot find group {} in the pattern", group.preview()))
}

/// The items of `lines` that match, or all the others.
fn grep_lines(
    lines: &Value,
    pattern: &Value,
    keeps_matches: bool,
    dialect: Dialect,
) -> Result<Value> {
    let (Value::Array(items), Value::Text(_)) = (lines, pattern) else {
        return Ok(if keeps_matches { Vec::new() } else { items_of(lines).to_vec() }.into());
    };
    with_pattern(pattern, dialect.into(), |pattern| {
        let mut kept = Vec::new();
        for item in items.iter() {
            let found = item.as_str().map(|text| pattern.is_found_in(text)).transpose()?;
            kept.extend((found.unwrap_or(false) == keeps_matches).then(|| item.clone()));
        }
        Ok(kept.into())
    })
}

/// Each of `texts` with its matches replaced, or as it is if it is no string.
pub(crate) fn replace_in_each(
    texts: &[Value],
    pattern: &Value,
    replacement: &Value,
    dialect: Dialect,
) -> Result<Vec<Value>> {
    if pattern.as_str().is_none() {
        return Ok(texts.to_vec());
    }
    let replacement = dialect.text_of(replacement.or(&"".into()))?;
    with_pattern(pattern, dialect.into(), |pattern| {
        let replacement = Replacement::parse_dollars(&replacement, pattern);
        texts
            .iter()
            .map(|text| {
                text.as_str()
                    .map_or_else(|| Ok(text.clone()), |text| replacement.apply(pattern, text))
            })
            .collect()
    })
}

words!(
    /// Tells whether a pattern matches anywhere in a string.
    #[word(
        "RE-MATCH?",
        "( text pattern:regex|any -- matches:bool )",
        example(r"'PR-42' '\d' RE-MATCH?", "[true]")
    )]
    pub fn matches(text: &Value, pattern: &Value, dialect: Dialect) -> Result<bool> {
        let (Value::Text(text), Value::Text(_)) = (text, pattern) else { return Ok(false) };
        with_pattern(pattern, dialect.into(), |pattern| pattern.is_found_in(text))
    }

    /// Keeps the strings of an array in which a pattern matches.
    #[word(
        "GREP",
        "( lines pattern:regex|any -- matching:array )",
        example(r"['a1' 'b' 3] '\d' GREP", r#"[["a1"]]"#)
    )]
    pub fn grep(lines: &Value, pattern: &Value, dialect: Dialect) -> Result<Value> {
        grep_lines(lines, pattern, true, dialect)
    }

    /// Keeps the items that `GREP` does not.
    #[word(
        "GREP-V",
        "( lines pattern:regex|any -- others:array )",
        example(r"['a1' 'b' 3] '\d' GREP-V", r#"[["b",3]]"#)
    )]
    pub fn grep_others(lines: &Value, pattern: &Value, dialect: Dialect) -> Result<Value> {
        grep_lines(lines, pattern, false, dialect)
    }

    /// Replaces every match in each string of an array. In the replacement `$1` and `${name}` stand
    /// for groups, and `$&` for the match.
    #[word(
        "SED",
        "( lines pattern:regex|any replacement -- replaced:array )",
        example(r"['a1' 3] '\d' '<$&>' SED", r#"[["a<1>",3]]"#)
    )]
    pub fn sed(
        lines: &Value,
        pattern: &Value,
        replacement: &Value,
        dialect: Dialect,
    ) -> Result<Value> {
        let Value::Array(lines) = lines else { return Ok(Array::new().into()) };
        replace_in_each(lines, pattern, replacement, dialect).map(Value::from)
    }
);
