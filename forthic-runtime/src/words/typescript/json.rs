//! Words for JSON text.

use super::coercion::{DIALECT, number, text_or_blank};
use crate::limits::with_stack;
use crate::value::json::indented;
use crate::words::common::lenient::float_of;
use crate::{Result, Value, words};

/// Gives `value` this dialect's numbers and order of keys.
fn adopt(value: &mut Value) {
    match value {
        Value::Float(_) | Value::Big(_) => *value = number(float_of(value).unwrap_or(f64::NAN)),
        Value::Array(items) => with_stack(|| items.make_mut().iter_mut().for_each(adopt)),
        Value::Record(record) => {
            record.put_indices_first();
            with_stack(|| record.values_mut().iter_mut().for_each(adopt));
        }
        _ => {}
    }
}

words!(
    /// Reads JSON. Blank text gives NULL, and other text that is not valid an error.
    #[word(
        "JSON>",
        "( json -- value:number|bool|string|container )",
        example("'[1, 2.0]' JSON>", "[[1,2]]")
    )]
    pub fn from_json(text: &Value) -> Result<Value> {
        if text_or_blank(text)?.trim().is_empty() {
            return Ok(Value::Null);
        }
        let mut value = words::from_json(text)?;
        adopt(&mut value);
        Ok(value)
    }

    /// Writes JSON again with an entry on each line.
    #[word(
        "JSON-PRETTIFY",
        "( json -- indented:string )",
        example("'[1]' JSON-PRETTIFY", r#"["[\n  1\n]"]"#)
    )]
    pub fn prettify(text: &Value) -> Result<Value> {
        if text_or_blank(text)?.trim().is_empty() {
            return Ok("".into());
        }
        indented(DIALECT, &from_json(text)?).map(Value::from)
    }
);
