//! Words for JSON text, and the escapes of URLs.

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC};

use crate::{Dialect, ErrorKind, Result, Value, json};

pub(crate) const ESCAPED_IN_URLS: &AsciiSet =
    &NON_ALPHANUMERIC.remove(b'-').remove(b'.').remove(b'_').remove(b'~');

/// `None` for what is no JSON. Going beyond a limit is still an error.
pub(crate) fn json_if_valid(text: &Value) -> Result<Option<Value>> {
    match text.as_str().map(json::parse) {
        Some(Err(error)) if error.kind() == ErrorKind::Limit => Err(error),
        other => Ok(other.and_then(Result::ok)),
    }
}

words!(
    /// Writes a value as compact JSON. Keys, dates and times become strings.
    #[word(
        ">JSON",
        "( value -- json:string )",
        example("[['a' [1 NULL]]] REC >JSON", r#"["{\"a\":[1,null]}"]"#)
    )]
    pub fn to_json(value: &Value, dialect: Dialect) -> Result<Value> {
        dialect.json_of(value).map(Value::from)
    }

    /// Writes JSON text again with an entry on each line. What is not valid gives the empty string.
    #[word(
        "JSON-PRETTIFY",
        "( json -- indented:string )",
        example("'[1,2]' JSON-PRETTIFY", r#"["[\n  1,\n  2\n]"]"#)
    )]
    pub fn prettify(text: &Value, dialect: Dialect) -> Result<Value> {
        Ok(json_if_valid(text)?
            .map(|value| json::indented(dialect, &value))
            .transpose()?
            .unwrap_or_default()
            .into())
    }
);
