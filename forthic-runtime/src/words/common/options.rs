//! What `~>` makes.

use crate::{Error, Record, Result, Value};

/// Options from an array of names and values in turn.
pub(crate) fn options_of(pairs: &Value) -> Result<Value> {
    let pairs = pairs.as_array().ok_or_else(|| Error::expected("an array", pairs))?;
    match pairs.iter().step_by(2).find(|name| name.as_str().is_none()) {
        Some(name) => Err(Error::expected("an option's name", name)),
        None => Record::from_alternating(pairs).map(Value::Options),
    }
}
