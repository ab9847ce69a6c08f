//! Words for JSON text.

use crate::{Dialect, ErrorKind, Result, Value, json, words};

/// `None` for what is no JSON. Going beyond a limit is still an error.
fn parsed(text: &Value) -> Result<Option<Value>> {
    match text.as_str().map(json::parse) {
        Some(Err(error)) if error.kind() == ErrorKind::Limit => Err(error),
        other => Ok(other.and_then(Result::ok)),
    }
}

words!(
    shared: [words::to_json::WORD];

    /// Reads JSON. What is not valid gives NULL.
    #[word(
        "JSON>",
        "( json -- value:number|bool|string|container )",
        example("'[1, 2.5]' JSON>  '[1,' JSON>", "[[1,2.5],null]")
    )]
    pub fn from_json(text: &Value) -> Result<Value> {
        parsed(text).map(Value::from)
    }

    /// Writes JSON text again with an entry on each line. What is not valid gives the empty string.
    #[word(
        "JSON-PRETTIFY",
        "( json -- indented:string )",
        example("'[1,2]' JSON-PRETTIFY", r#"["[\n  1,\n  2\n]"]"#)
    )]
    pub fn prettify(text: &Value, dialect: Dialect) -> Result<Value> {
        Ok(parsed(text)?
            .map(|value| json::indented(dialect, &value))
            .transpose()?
            .unwrap_or_default()
            .into())
    }
);
