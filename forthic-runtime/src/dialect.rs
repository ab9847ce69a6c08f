//! The two varieties of Forthic.
//!
//! A dialect is a table of words, which [`crate::words`] holds, and a few rules. Those about values
//! are here. A word that needs one takes a [`Dialect`], which is a constant in compiled code.

use std::fmt;

use crate::word::{Role, Word};
use crate::{Error, ErrorKind, Result, Text, Value, json};

/// A variety of Forthic.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Dialect {
    /// The language of the Python runtime.
    #[default]
    Default,
    /// The language of the `forthic` crate 0.6.0.
    Modern,
}

impl fmt::Display for Dialect {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(if self.is_modern() { "modern" } else { "default" })
    }
}

#[doc(hidden)]
impl Dialect {
    pub const ALL: [Self; 2] = [Self::Default, Self::Modern];

    #[inline(always)]
    pub fn is_modern(self) -> bool {
        self == Self::Modern
    }

    /// The dialect that a `# forthic: NAME` among the opening comments of a program names.
    pub fn declared_in(program: &str) -> Option<Self> {
        let lines = program.lines().map(str::trim).filter(|line| !line.is_empty());
        lines.map_while(|line| line.strip_prefix('#')).find_map(|comment| {
            let name = comment.trim_start().strip_prefix("forthic:")?.trim_start();
            Self::ALL.into_iter().find(|dialect| dialect.to_string() == name)
        })
    }

    #[inline(always)]
    pub fn is_true(self, value: &Value) -> bool {
        match (self, value) {
            (Self::Modern, Value::Array(_) | Value::Record(_)) => true,
            (Self::Modern, Value::Float(float)) if float.is_nan() => false,
            _ => value.is_truthy(),
        }
    }

    /// What `==` gives.
    #[inline(always)]
    pub fn equal(self, a: &Value, b: &Value) -> bool {
        if self.is_modern() { a.equals_in_modern(b) } else { a.equals(b) }
    }

    /// What `>STR` gives.
    #[inline]
    pub fn text_of(self, value: &Value) -> Result<Text> {
        let Value::Text(text) = value else { return self.text_of_other(value) };
        Ok(text.clone())
    }

    fn text_of_other(self, value: &Value) -> Result<Text> {
        if self.is_modern() || value.nests() {
            let mut text = String::new();
            return self.write_text(&mut text, value).map(|()| text.into());
        }
        // A short result needs no allocation.
        let mut text = Text::default();
        fmt::Write::write_fmt(&mut text, format_args!("{value}")).expect("a Text accepts any text");
        Ok(text)
    }

    /// Appends what `>STR` gives.
    #[inline]
    pub fn write_text(self, out: &mut String, value: &Value) -> Result<()> {
        if self.is_modern() { value.write_modern_text(out, ",", "") } else { value.write_text(out) }
    }

    /// What `>JSON` gives.
    pub fn json_of(self, value: &Value) -> Result<String> {
        let mut text = String::new();
        json::write_in(self, &mut text, value).map(|()| text)
    }

    /// The record key that `value` stands for. The modern dialect has only strings.
    #[inline]
    pub fn key(self, value: &Value) -> Result<Value> {
        match (self, value) {
            (Self::Default, _) | (_, Value::Text(_)) => value.expect_key().cloned(),
            (_, Value::Null) => Ok("null".into()),
            (_, Value::Bool(_) | Value::Int(_) | Value::Big(_) | Value::Float(_)) => {
                self.text_of(value).map(Value::Text)
            }
            _ => Err(Error::expected("a string, a number, a boolean or NULL as a key", value)),
        }
    }

    /// The code that `word` runs when it is given NULL, if it accepts that.
    pub fn code_for_null(self, word: &Word) -> Option<&'static str> {
        match self {
            Self::Default => Some(""),
            Self::Modern => (word.role == Role::OrElse).then_some("NULL"),
        }
    }

    /// Fails if no variable may have this name.
    pub fn check_variable_name(self, name: &str) -> Result<()> {
        if self.is_modern() && name.starts_with("__") {
            let cause =
                format!("cannot name a variable `{name}`: names that start with `__` are reserved");
            return Err(Error::of_word(ErrorKind::InvalidName, cause));
        }
        Ok(())
    }
}
