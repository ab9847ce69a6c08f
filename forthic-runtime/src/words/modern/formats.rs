//! Words for JSON text.

use crate::words::common;
use crate::words::common::formats::json_if_valid;
use crate::{Result, Value};

words!(
    shared: [common::to_json::WORD];

    /// Reads JSON. What is not valid gives NULL.
    #[word(
        "JSON>",
        "( json -- value:number|bool|string|container )",
        example("'[1, 2.5]' JSON>  '[1,' JSON>", "[[1,2.5],null]")
    )]
    pub fn from_json(text: &Value) -> Result<Value> {
        json_if_valid(text).map(Value::from)
    }

    shared: [common::prettify::WORD];
);
