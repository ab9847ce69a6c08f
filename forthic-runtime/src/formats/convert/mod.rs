//! Converts between values and any Rust type that serde knows.

mod from_value;
mod own_types;
mod table;
mod to_value;

use std::fmt::{self, Display};

use serde::de::{self, DeserializeOwned, Expected, Unexpected};
use serde::{Serialize, ser};

use super::Projection;
use crate::{Error, ErrorKind, Result, Value};

/// The Forthic value of `value`.
///
/// A struct or a map becomes a record, a sequence or a tuple an array, and `None` NULL. chrono's
/// dates and times become Forthic's.
#[inline]
pub fn to_value<T: Serialize + ?Sized>(value: &T) -> Result<Value> {
    to_observed(value, &Projection::Whole)
}

/// Like [`to_value`], and may leave out what is not `observed`.
#[inline]
pub(crate) fn to_observed<T: Serialize + ?Sized>(
    value: &T,
    observed: &'static Projection,
) -> Result<Value> {
    Ok(to_value::convert(value, observed, None)?)
}

/// `value` as a Rust type. An error names the path to the part that does not fit, and both types.
///
/// An integer converts to a float, and a date or a time to its ISO 8601 text. No other value
/// changes its type.
#[inline]
pub fn from_value<T: DeserializeOwned>(value: Value) -> Result<T> {
    Ok(T::deserialize(from_value::Reader::new(value))?)
}

/// All that a program leaves: nothing as `()`, one value as it is, and several as a tuple.
#[inline]
pub(crate) fn from_stack<T: DeserializeOwned>(mut stack: Vec<Value>) -> Result<T> {
    match stack.len() {
        1 => from_value(stack.swap_remove(0)),
        _ => Ok(T::deserialize(from_value::Several(stack))?),
    }
}

/// Why a conversion failed, and where.
#[derive(Debug)]
struct Mismatch(Box<Details>);

#[derive(Debug)]
struct Details {
    /// As in `.orders[2].price`.
    path: String,
    cause: String,
    /// Whether `cause` ends with "got", and still lacks the value.
    is_open: bool,
}

impl Mismatch {
    fn inside(mut self, key: &Value) -> Self {
        let step =
            if let Value::Text(name) = key { format!(".{name}") } else { format!("[{key}]") };
        self.0.path.insert_str(0, &step);
        self
    }

    fn expected(wanted: impl Display) -> Self {
        Self(Box::new(Details {
            path: String::new(),
            cause: format!("expected {wanted}, got "),
            is_open: true,
        }))
    }

    #[cold]
    fn got(mut self, value: &Value) -> Self {
        if std::mem::take(&mut self.0.is_open) {
            self.0.cause += &value.describe();
        }
        self
    }
}

impl Display for Mismatch {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0.path.trim_start_matches('.') {
            "" => formatter.write_str(&self.0.cause),
            path => write!(formatter, "at `{path}`: {}", self.0.cause),
        }
    }
}

impl std::error::Error for Mismatch {}

impl ser::Error for Mismatch {
    fn custom<T: Display>(cause: T) -> Self {
        Self(Box::new(Details { path: String::new(), cause: cause.to_string(), is_open: false }))
    }
}

impl de::Error for Mismatch {
    fn custom<T: Display>(cause: T) -> Self {
        ser::Error::custom(cause)
    }

    fn invalid_type(_: Unexpected<'_>, wanted: &dyn Expected) -> Self {
        Self::expected(wanted)
    }

    fn invalid_value(_: Unexpected<'_>, wanted: &dyn Expected) -> Self {
        Self::expected(wanted)
    }

    fn invalid_length(_: usize, wanted: &dyn Expected) -> Self {
        Self::expected(wanted)
    }
}

impl From<Mismatch> for Error {
    fn from(mismatch: Mismatch) -> Self {
        Self::new(ErrorKind::Type, mismatch.to_string())
    }
}
