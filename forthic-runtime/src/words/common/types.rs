//! Words that tell types apart.

use crate::value::Types;
use crate::{Result, Value};

words!(
    /// Tells whether a value is an array.
    #[word(
        "ARRAY?",
        "( value -- is_array:bool )",
        example("[] ARRAY?  'a' ARRAY?", "[true,false]"),
        flow("value")
    )]
    #[inline]
    pub fn is_array(value: &Value) -> Result<bool> {
        Ok(value.is_array())
    }

    /// Tells whether a value is NULL.
    #[word(
        "NULL?",
        "( value -- is_null:bool )",
        example("NULL NULL?  0 NULL?", "[true,false]"),
        flow("value")
    )]
    #[inline]
    pub fn is_null(value: &Value) -> Result<bool> {
        Ok(value.is_null())
    }

    /// Tells whether a value is NULL, or a string, an array or a record with nothing in it.
    #[word(
        "EMPTY?",
        "( value -- is_empty:bool )",
        example("'' EMPTY?  0 EMPTY?", "[true,false]"),
        flow("value[]")
    )]
    #[inline]
    pub fn is_empty(value: &Value) -> Result<bool> {
        Ok(matches!(value, Value::Text(text) if text.is_empty()) || value.entry_count() == Some(0))
    }

    /// Tells whether a value is a string.
    #[word(
        "STRING?",
        "( value -- is_string:bool )",
        example("'7' STRING?  7 STRING?", "[true,false]"),
        flow("value")
    )]
    #[inline]
    pub fn is_string(value: &Value) -> Result<bool> {
        Ok(matches!(value, Value::Text(_)))
    }

    /// Tells whether a value is a number other than NaN.
    #[word(
        "NUMBER?",
        "( value -- is_number:bool )",
        example("2.5 NUMBER?  -1 SQRT NUMBER?", "[true,false]"),
        flow("value")
    )]
    #[inline]
    pub fn is_number(value: &Value) -> Result<bool> {
        Ok(Types::NUMBER.contains(value.type_of()) && value.equals(value))
    }

    /// Tells whether a value is a record.
    #[word(
        "RECORD?",
        "( value -- is_record:bool )",
        example("[] REC RECORD?  [] RECORD?", "[true,false]"),
        flow("value")
    )]
    #[inline]
    pub fn is_record(value: &Value) -> Result<bool> {
        Ok(value.as_record().is_some())
    }
);
