//! Words for JSON, URLs and fixed-point numbers.

use percent_encoding::{AsciiSet, percent_decode_str, utf8_percent_encode};

use crate::value::number::Number;
use crate::words::common;
use crate::words::common::arithmetic::number_or_null;
use crate::words::common::formats::ESCAPED_IN_URLS;
use crate::words::common::numbers::with_zero_decimals;
use crate::words::common::strings::text_or_empty;
use crate::{Error, Result, Value, json, limits};

/// A space is left out, since it becomes `+`.
const ESCAPED_IN_QUERIES: &AsciiSet = &ESCAPED_IN_URLS.remove(b' ');

/// No float has more decimals than this.
const MOST_DECIMALS: usize = 1074;

words!(
    shared: [common::to_json::WORD];

    /// Reads JSON. Objects keep the order of their keys.
    #[word(
        "JSON>",
        "( json:string -- value:number|bool|string|container )",
        example(r#"'{"a": [1, 2.5]}' JSON>"#, r#"[{"a":[1,2.5]}]"#)
    )]
    pub fn from_json(text: &Value) -> Result<Value> {
        json::parse(text.expect_str()?)
    }

    /// Writes a number with exactly so many decimals. NULL gives NULL.
    #[word(
        ">FIXED",
        "( number:number|bool|null decimals:int -- text:string|null )",
        example("2 3 / 2 >FIXED  5 1 >FIXED", r#"["0.67","5.0"]"#)
    )]
    pub fn to_fixed(number: &Value, decimals: &Value) -> Result<Value> {
        let count = usize::try_from(decimals.expect_int()?).unwrap_or(usize::MAX);
        if count > MOST_DECIMALS {
            let range = format!("takes 0 to {MOST_DECIMALS} decimals, not {decimals}");
            return Err(Error::invalid(range));
        }
        let text = number_or_null(number)?.map(|exact| match exact {
            _ if number.is_big() => with_zero_decimals(number, count),
            Number::Int(whole) => with_zero_decimals(whole, count),
            Number::Float(float) if float.is_finite() => format!("{float:.count$}"),
            Number::Float(_) => number.to_string(),
        });
        Ok(text.into())
    }

    /// Escapes a string for the query of a URL. A space becomes `+`.
    #[word(
        "URL-ENCODE",
        "( text:string|null -- encoded:string )",
        example("'a b&c' URL-ENCODE", r#"["a+b%26c"]"#)
    )]
    pub fn url_encode(text: &Value) -> Result<Value> {
        let encoded = utf8_percent_encode(text_or_empty(text)?, ESCAPED_IN_QUERIES);
        limits::made_text(std::borrow::Cow::from(encoded).replace(' ', "+"))
    }

    /// Undoes `URL-ENCODE`. A malformed escape stays, and bytes that are no UTF-8 become U+FFFD.
    #[word(
        "URL-DECODE",
        "( encoded:string|null -- text:string )",
        example("'a+b%26c' URL-DECODE", r#"["a b&c"]"#)
    )]
    pub fn url_decode(encoded: &Value) -> Result<Value> {
        let spaced = text_or_empty(encoded)?.replace('+', " ");
        Ok(Value::from(&*percent_decode_str(&spaced).decode_utf8_lossy()))
    }
);
