//! What a value means where dialects differ.

use std::fmt::Write;

use super::json;
use crate::limits::{self, descend};
use crate::{Dialect, Error, ErrorKind, Result, Text, Value};

#[doc(hidden)]
impl Dialect {
    #[inline(always)]
    pub fn is_true(self, value: &Value) -> bool {
        match value {
            Value::Array(_) | Value::Record(_) if self.rules().empty_containers_are_true => true,
            Value::Float(float) if self.rules().nan_is_false && float.is_nan() => false,
            _ => value.is_truthy(),
        }
    }

    /// What `==` gives.
    #[inline(always)]
    pub fn equal(self, a: &Value, b: &Value) -> bool {
        if self.rules().equality_is_strict { a.equals_strictly(b) } else { a.equals(b) }
    }

    /// What `>STR` gives.
    #[inline]
    pub fn text_of(self, value: &Value) -> Result<Text> {
        let Value::Text(text) = value else { return self.text_of_other(value) };
        Ok(text.clone())
    }

    fn text_of_other(self, value: &Value) -> Result<Text> {
        let joins_arrays = self.rules().joins_arrays_as_text;
        if value.nests() || (joins_arrays && matches!(value, Value::Null | Value::Float(_))) {
            let mut text = String::new();
            return self.write_text(&mut text, value).map(|()| text.into());
        }
        let text = value.scalar_text();
        if joins_arrays { limits::bytes(text.len()).map(|_| text) } else { Ok(text) }
    }

    /// Appends what `>STR` gives.
    #[inline]
    pub fn write_text(self, out: &mut String, value: &Value) -> Result<()> {
        if self.rules().joins_arrays_as_text {
            self.write_joined(out, value, ",", "")
        } else {
            value.write_text(out)
        }
    }

    /// Appends text in which NULL is `null`, and an array is its items with `separator`.
    pub(crate) fn write_joined(
        self,
        out: &mut String,
        value: &Value,
        separator: &str,
        null: &str,
    ) -> Result<()> {
        Joiner { dialect: self, separator, null }.write(out, value, 0)
    }

    /// What `>JSON` gives.
    pub fn json_of(self, value: &Value) -> Result<String> {
        let mut text = String::new();
        json::write_in(self, &mut text, value).map(|()| text)
    }

    /// The record key that `value` stands for.
    #[inline]
    pub fn key(self, value: &Value) -> Result<Value> {
        match value {
            _ if !self.rules().keys_are_strings => value.expect_key().cloned(),
            Value::Text(_) => Ok(value.clone()),
            Value::Null => Ok("null".into()),
            Value::Bool(_) | Value::Int(_) | Value::Big(_) | Value::Float(_) => {
                self.text_of(value).map(Value::Text)
            }
            Value::Date(_) | Value::Time(_) | Value::DateTime(_) | Value::Array(_)
                if self.rules().indices_come_first =>
            {
                self.text_of(value).map(Value::Text)
            }
            _ => Err(Error::expected("a string, a number, a boolean or NULL as a key", value)),
        }
    }

    /// `value`, with its keys in the order of this dialect if it is a record.
    #[inline]
    pub fn ordered(self, mut value: Value) -> Value {
        if self.rules().indices_come_first
            && let Value::Record(record) = &mut value
        {
            record.put_indices_first();
        }
        value
    }

    /// Fails if no variable may have this name.
    pub fn check_variable_name(self, name: &str) -> Result<()> {
        if self.rules().reserves_double_underscore && name.starts_with("__") {
            let cause =
                format!("cannot name a variable `{name}`: names that start with `__` are reserved");
            return Err(Error::of_word(ErrorKind::InvalidName, cause));
        }
        Ok(())
    }
}

/// The shortest digits, with an exponent only below 1e-6 and from 1e21 on.
pub(super) fn write_as_javascript(out: &mut String, float: f64) {
    let text = match float.abs() {
        0.0 => "0".to_owned(),
        f64::INFINITY => format!("{float}").replace("inf", "Infinity"),
        1e21.. => format!("{float:e}").replace('e', "e+"),
        ..1e-6 => format!("{float:e}"),
        _ => format!("{float}"),
    };
    out.push_str(&text);
}

struct Joiner<'a> {
    dialect: Dialect,
    separator: &'a str,
    null: &'a str,
}

impl Joiner<'_> {
    fn write(&self, out: &mut String, value: &Value, depth: usize) -> Result<()> {
        match value {
            Value::Null => out.push_str(self.null),
            Value::Float(float) if self.dialect.rules().has_one_number_type => {
                write_as_javascript(out, *float)
            }
            Value::Float(float) => write!(out, "{float}").expect("a String accepts any text"),
            Value::Record(_) => json::write_in(self.dialect, out, value)?,
            Value::Array(items) => {
                for (index, item) in items.iter().enumerate() {
                    out.push_str(if index > 0 { self.separator } else { "" });
                    descend(depth, || self.write(out, item, depth + 1))?;
                }
            }
            other => other.write_text(out)?,
        }
        limits::bytes(out.len()).map(drop)
    }
}
