//! Words that match regular expressions. A pattern that is no string matches nothing.

use super::items_of;
use crate::words::regexes::{Anchor, Replacement, with_pattern};
use crate::{Array, Dialect, Result, Value};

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
            let found = item.as_str().map(|text| pattern.search(text, 0)).transpose()?.flatten();
            kept.extend((found.is_some() == keeps_matches).then(|| item.clone()));
        }
        Ok(kept.into())
    })
}

/// Each of `texts` with its matches replaced, or as it is if it is no string.
fn replace_in_each(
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
        with_pattern(pattern, dialect.into(), |pattern| Ok(pattern.search(text, 0)?.is_some()))
    }

    /// Gives the first match anywhere in a string and then its groups, or NULL if there is none.
    #[word(
        "RE-MATCH",
        "( text pattern:regex|any -- groups:array|null )",
        example(r"'see PR-42' '(\w+)-(\d+)' RE-MATCH", r#"[["PR-42","PR","42"]]"#)
    )]
    pub fn re_match(text: &Value, pattern: &Value) -> Result<Value> {
        let (Value::Text(text), Value::Text(_)) = (text, pattern) else { return Ok(Value::Null) };
        with_pattern(pattern, Anchor::Modern, |pattern| {
            let found = pattern.search(text, 0)?;
            Ok(found
                .map(|_| {
                    (0..pattern.group_count())
                        .map(|index| pattern.group(text, index).into())
                        .collect::<Value>()
                })
                .into())
        })
    }

    /// Gives the first group of every match, or the whole match where that group took no part.
    #[word(
        "RE-MATCH-ALL",
        "( text pattern:regex|any -- matches:array )",
        example(r"'a=1 b=2' '(\w)=' RE-MATCH-ALL", r#"[["a","b"]]"#)
    )]
    pub fn re_match_all(text: &Value, pattern: &Value) -> Result<Value> {
        let (Value::Text(text), Value::Text(_)) = (text, pattern) else {
            return Ok(Array::new().into());
        };
        with_pattern(pattern, Anchor::Modern, |pattern| {
            let mut found = Vec::new();
            pattern.for_each_match(text, |pattern, span| {
                found.push(pattern.group(text, 1).unwrap_or(&text[span]).into())
            })?;
            Ok(found.into())
        })
    }

    /// Replaces every match. In the replacement `$1` and `${name}` stand for groups, `$&` for the
    /// match, and `$$` for a dollar sign.
    #[word(
        "RE-REPLACE",
        "( text pattern:regex|any replacement -- replaced )",
        example(r"'Lee, Ann' '(\w+), (\w+)' '$2 $1' RE-REPLACE", r#"["Ann Lee"]"#)
    )]
    pub fn re_replace(text: &Value, pattern: &Value, replacement: &Value) -> Result<Value> {
        if text.as_str().is_none() {
            return Ok(text.clone());
        }
        Ok(replace_in_each(std::slice::from_ref(text), pattern, replacement, Dialect::Modern)?
            .pop()
            .into())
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
