//! Paths as jq writes them: `.users[0].name`, `.users[].name`, `["a key"]`.
//!
//! A parsed path is an array of steps. A string is a field, an integer an index, and NULL is `[]`.

use super::lenient::{exact_index, items_of, values_of};
use super::positions::position;
use super::records::remove;
use crate::limits::{self, descend};
use crate::machine::builtin::Role;
use crate::value::Types;
use crate::{Array, Dialect, Error, Record, Result, Value};

/// The steps of a path, which is text or an array of keys.
pub fn parse_path(path: &Value, dialect: Dialect) -> Result<Value> {
    let step = |key: &Value| match (key, exact_index(key)) {
        (_, Some(index)) => Ok(Value::Int(index)),
        (Value::Null, _) => Ok("null".into()),
        (Value::Text(_) | Value::Bool(_), _) => dialect.key(key),
        _ => Err(Error::expected("a field or an index in the path", key)),
    };
    match path {
        Value::Text(text) => parse_text(text).map_err(|cause| {
            Error::invalid(format!("cannot read {} as a path: {cause}", path.preview()))
        }),
        Value::Array(keys) => keys.iter().map(step).collect(),
        other => Err(Error::expected("a path", other)),
    }
}

fn parse_text(mut rest: &str) -> Result<Value, &'static str> {
    let mut steps = Vec::new();
    loop {
        rest = rest.trim_start_matches('.');
        let step;
        (step, rest) = match rest.as_bytes() {
            [] => return Ok(steps.into()),
            [b'[', quote @ (b'"' | b'\''), ..] => {
                let (field, after) =
                    rest[2..].split_once(char::from(*quote)).ok_or("a quote is never closed")?;
                (field.into(), after.strip_prefix(']').ok_or("a quoted key needs a `]` after it")?)
            }
            [b'[', ..] => match rest[1..].split_once(']').ok_or("a `[` is never closed")? {
                ("", after) => (Value::Null, after),
                (index, after) => (
                    Value::Int(
                        index
                            .parse()
                            .or(Err("brackets hold an integer, a quoted key or nothing"))?,
                    ),
                    after,
                ),
            },
            _ => {
                let (field, after) = rest.split_at(rest.find(['.', '[']).unwrap_or(rest.len()));
                (field.into(), after)
            }
        };
        steps.push(step);
    }
}

fn get(mut value: &Value, mut steps: &[Value], depth: usize) -> Result<Value> {
    while let Some(step) = steps.split_off_first() {
        let found = match (step, value) {
            (Value::Null, _) => return each(values_of(value), steps, depth),
            (Value::Int(index), Value::Array(items)) => {
                position(*index, items.len()).and_then(|index| items.item_ref(index))
            }
            (Value::Int(index), Value::Record(record)) => {
                position(*index, record.len()).map(|index| &record.values()[index])
            }
            (_, Value::Record(record)) => record.get(step),
            _ => None,
        };
        let Some(found) = found else { return Ok(Value::Null) };
        value = found;
    }
    Ok(value.clone())
}

/// What `steps` find in each of `items`. A second `[]` adds no second level.
fn each(items: &[Value], steps: &[Value], depth: usize) -> Result<Value> {
    let (mut found, flattens) = (Vec::new(), steps.contains(&Value::Null));
    for item in items {
        match descend(depth, || get(item, steps, depth + 1))? {
            Value::Array(inner) if flattens => found.extend(inner),
            other => found.push(other),
        }
    }
    Ok(found.into())
}

/// The steps of a path that must lead to one place.
pub fn single_place(steps: &Value) -> Result<&[Value]> {
    if items_of(steps).contains(&Value::Null) {
        return Err(Error::invalid("cannot change every item: the path has a `[]`"));
    }
    Ok(items_of(steps))
}

/// Finds any fault in setting a path before anything is changed.
fn check_settable(mut value: &Value, steps: &[Value], dialect: Dialect) -> Result<()> {
    for step in steps {
        match (value, step) {
            (Value::Record(_), _) => {
                value = value.field(&dialect.key(step)?);
                continue;
            }
            (_, Value::Int(index @ ..0)) => {
                return Err(Error::invalid(format!("cannot set the negative index {index}")));
            }
            (_, Value::Int(index)) => _ = limits::items(*index)?,
            (Value::Array(_), _) => {
                return Err(Error::invalid(format!(
                    "cannot set the field {} of an array",
                    step.preview()
                )));
            }
            _ => {}
        }
        value = value.field(step);
    }
    Ok(())
}

/// The place for `step`, which is made if it is missing.
fn place<'a>(value: &'a mut Value, step: &Value, dialect: Dialect) -> Result<&'a mut Value> {
    if !matches!(value, Value::Array(_) | Value::Record(_)) {
        *value =
            if matches!(step, Value::Int(_)) { Array::new().into() } else { Record::new().into() };
    }
    match value {
        Value::Record(record) => Ok(match dialect.rules().indices_come_first {
            true => record.place_in_order(&dialect.key(step)?),
            false => record.entry(dialect.key(step)?),
        }),
        Value::Array(items) => {
            let index = step.expect_int()? as usize;
            (items.len()..=index).for_each(|_| items.push(Value::Null));
            Ok(items.item_mut(index, Types::ANY))
        }
        other => Err(other.not_a_container()),
    }
}

fn existing<'a>(value: &'a mut Value, step: &Value, dialect: Dialect) -> Option<&'a mut Value> {
    match (value, step) {
        (Value::Record(record), _) => record.get_mut(&dialect.key(step).ok()?),
        (Value::Array(items), Value::Int(index)) => {
            position(*index, items.len()).map(|index| items.item_mut(index, Types::empty()))
        }
        _ => None,
    }
}

words!(
    /// Gives the value at a path such as `.users[0].name`, or at an array of fields and indices.
    /// `[]` goes into every entry. What is not there is NULL.
    #[word(
        "JQ@",
        "( container path:path|array -- value )",
        example("[[['id' 4]] REC [['id' 5]] REC] '[].id' JQ@  [[7 8]] [0 -1] JQ@", "[[4,5],8]"),
        role(Role::Path(&at_steps::WORD)),
        checked_by(&super::check_path::WORD)
    )]
    pub fn at_path(container: &Value, path: &Value, dialect: Dialect) -> Result<Value> {
        at_steps(container, &parse_path(path, dialect)?)
    }

    /// Sets the value at a path, and makes the records and arrays that are missing on the way.
    #[word(
        "JQ!",
        "( container value path:path|array -- container )",
        example("NULL 5 '.a[1]' JQ!", r#"[{"a":[null,5]}]"#),
        role(Role::Path(&set_steps::WORD))
    )]
    pub fn set_path(
        container: &mut Value,
        value: Value,
        path: &Value,
        dialect: Dialect,
    ) -> Result<()> {
        set_steps(container, value, &parse_path(path, dialect)?, dialect)
    }

    /// Removes the entry at a path, if it is there.
    #[word(
        "JQ-DEL",
        "( container path:path|array -- container )",
        example("[[7 8]] '[0][0]' JQ-DEL", "[[[8]]]"),
        role(Role::Path(&delete_steps::WORD))
    )]
    pub fn delete_path(container: &mut Value, path: &Value, dialect: Dialect) -> Result<()> {
        delete_steps(container, &parse_path(path, dialect)?, dialect)
    }

    /// `JQ@`, for a parsed path.
    #[word(
        "JQ@",
        "( container steps:array -- value )",
        internal(),
        flow("container[jq steps] -> value")
    )]
    pub fn at_steps(container: &Value, steps: &Value) -> Result<Value> {
        get(container, items_of(steps), 0)
    }

    /// `JQ!`, for a parsed path.
    #[word(
        "JQ!",
        "( container value steps:array -- container )",
        internal(),
        flow("container, unknown -> container; container[jq steps]")
    )]
    pub fn set_steps(
        container: &mut Value,
        value: Value,
        steps: &Value,
        dialect: Dialect,
    ) -> Result<()> {
        let steps = single_place(steps)?;
        check_settable(container, steps, dialect)?;
        steps.iter().try_fold(container, |value, step| place(value, step, dialect))?.assign(value);
        Ok(())
    }

    /// `JQ-DEL`, for a parsed path.
    #[word("JQ-DEL", "( container steps:array -- container )", internal())]
    pub fn delete_steps(container: &mut Value, steps: &Value, dialect: Dialect) -> Result<()> {
        if matches!(container, Value::Null) {
            return Ok(());
        }
        let Some((last, way)) = single_place(steps)?.split_last() else { return Ok(()) };
        match way.iter().try_fold(container, |value, step| existing(value, step, dialect)) {
            Some(parent) if !parent.is_array() || matches!(last, Value::Int(_)) => {
                remove(parent, last, dialect)
            }
            _ => Ok(()),
        }
    }
);
