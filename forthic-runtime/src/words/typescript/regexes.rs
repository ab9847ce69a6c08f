//! Words for regular expressions.

use crate::{Result, Value, words};

words!(
    /// Gives the first match anywhere in a string and then its groups, NULL if there is none, and FALSE for NULL.
    #[word(
        "RE-MATCH",
        "( text:string|null pattern:regex|any -- groups:array|bool|null )",
        example("'see PR-42' '([A-Z]+)-' RE-MATCH", r#"[["PR-","PR"]]"#)
    )]
    pub fn re_match(text: &Value, pattern: &Value) -> Result<Value> {
        if text.is_null() {
            Ok(false.into())
        } else {
            text.expect_str().and_then(|_| words::modern::re_match(text, pattern))
        }
    }
);
