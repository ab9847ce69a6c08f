//! Words that match regular expressions. A pattern that is no string matches nothing.

use crate::words::common;
use crate::words::common::regexes::{Flavor, replace_in_each, with_pattern};
use crate::{Array, Dialect, Result, Value};

words!(
    shared: [common::matches::WORD];

    /// Gives the first match anywhere in a string and then its groups, or NULL if there is none.
    #[word(
        "RE-MATCH",
        "( text pattern:regex|any -- groups:array|null )",
        example(r"'see PR-42' '(\w+)-(\d+)' RE-MATCH", r#"[["PR-42","PR","42"]]"#)
    )]
    pub fn re_match(text: &Value, pattern: &Value) -> Result<Value> {
        let (Value::Text(text), Value::Text(_)) = (text, pattern) else { return Ok(Value::Null) };
        with_pattern(pattern, Flavor::Rust, |pattern| {
            Ok(pattern.search(text)?.map(|_| pattern.array_of_groups(text)).into())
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
        with_pattern(pattern, Flavor::Rust, |pattern| {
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

    shared: [common::grep::WORD, common::grep_others::WORD, common::sed::WORD];
);
