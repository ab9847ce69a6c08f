//! Words that match regular expressions.

use crate::words::common::regexes::{Flavor, Replacement, no_such_group, with_pattern};
use crate::words::common::strings::text_or_empty;
use crate::{Error, Result, Value};

words!(
    /// Matches a pattern at the start of a string, and gives NULL or the match: an array of the
    /// groups, or a record by number and name if some have names. In every pattern `.` also
    /// matches a line feed, and `^` and `$` match at each line.
    #[word(
        "RE-MATCH",
        "( text:string|null pattern:regex -- match:array|record|null )",
        example(
            r"'PR-42' '(\w+)-(\d+)' RE-MATCH  'a 1' '\d' RE-MATCH",
            r#"[["PR-42","PR","42"],null]"#
        )
    )]
    pub fn re_match(text: &Value, pattern: &Value) -> Result<Value> {
        let text = text_or_empty(text)?;
        with_pattern(pattern, Flavor::PythonAtStart, |pattern| {
            if pattern.search(text)?.is_none() {
                return Ok(Value::Null);
            }
            if !pattern.names().is_empty() {
                return Ok(pattern.record_of_groups(text).into());
            }
            Ok(pattern.array_of_groups(text))
        })
    }

    /// Gives a group of a match by number or name. Group 0 is the whole match. No match, or a group
    /// that took no part in it, gives NULL.
    #[word(
        "RE-MATCH-GROUP",
        "( match:array|record|null group -- text )",
        example(r"'PR-42' '(\w+)-(\d+)' RE-MATCH 2 RE-MATCH-GROUP", r#"["42"]"#)
    )]
    pub fn re_match_group(found: &Value, group: &Value) -> Result<Value> {
        let text = match (found, group) {
            (Value::Null, _) => return Ok(Value::Null),
            (Value::Array(groups), Value::Int(index)) => {
                usize::try_from(*index).ok().and_then(|index| groups.get(index))
            }
            (Value::Array(_), _) => None,
            (Value::Record(groups), _) => groups.get(group),
            _ => return Err(Error::expected("a match from `RE-MATCH`", found)),
        };
        text.cloned().ok_or_else(|| no_such_group(group))
    }

    /// Gives every match in a string: its text if the pattern has no group, the group if it has
    /// one, and an array of the groups if it has more.
    #[word(
        "RE-MATCH-ALL",
        "( text:string|null pattern:regex -- matches:array )",
        example(r"'a=1 b=2' '(\w)=(\d)' RE-MATCH-ALL", r#"[[["a","1"],["b","2"]]]"#)
    )]
    pub fn re_match_all(text: &Value, pattern: &Value) -> Result<Value> {
        let text = text_or_empty(text)?;
        with_pattern(pattern, Flavor::Python, |pattern| {
            let mut matches = Vec::new();
            pattern.for_each_match(text, |pattern, _| {
                let group = |index| Value::from(pattern.group(text, index).unwrap_or_default());
                matches.push(match pattern.group_count() {
                    count @ (1 | 2) => group(count - 1),
                    count => (1..count).map(group).collect(),
                });
            })?;
            Ok(matches.into())
        })
    }

    /// Replaces every match. In the replacement `\1` and `\g<name>` stand for groups, `\n` and `\t`
    /// for a line feed and a tab, and `\\` for a backslash.
    #[word(
        "RE-REPLACE",
        "( text:string|null pattern:regex replacement:string -- replaced:string )",
        example(r"'Lee, Ann' '(\w+), (\w+)' '\2 \1' RE-REPLACE", r#"["Ann Lee"]"#)
    )]
    pub fn re_replace(text: &Value, pattern: &Value, replacement: &Value) -> Result<Value> {
        let (text, replacement) = (text_or_empty(text)?, replacement.expect_str()?);
        with_pattern(pattern, Flavor::Python, |pattern| {
            Replacement::parse(replacement, pattern)?.apply(pattern, text)
        })
    }
);
