//! What strict mode does before `REC@` and `JQ@`, which compiled code turns into reads that cannot fail.

use std::borrow::Borrow;

use super::lenient::values_of;
use super::paths::parse_path;
use crate::limits::descend;
use crate::machine::builtin::Role;
use crate::{Dialect, Result, Value};

/// The check of `REC@`, for a path that is written out.
#[cold]
pub fn check_keys(mut container: &Value, keys: &[impl Borrow<Value>]) -> Result<()> {
    for key in keys.iter().map(Borrow::borrow) {
        container.as_record().map(|record| record.read(key)).transpose()?;
        container = container.child(key);
    }
    Ok(())
}

fn check_steps(container: &Value, steps: &[Value], depth: usize) -> Result<()> {
    let Some((step, rest)) = steps.split_first() else { return Ok(()) };
    let go_on = |part: &Value| descend(depth, || check_steps(part, rest, depth + 1));
    if step.is_null() {
        return values_of(container).iter().try_for_each(go_on);
    }
    check_keys(container, &[step])?;
    go_on(container.child(step))
}

words!(
    /// Fails if a record on the way lacks its field.
    #[word("REC@", "( container field -- )", role(Role::FieldCheck), internal())]
    pub fn check_field(container: &Value, field: &Value) -> Result<()> {
        check_keys(container, field.as_array().unwrap_or(std::slice::from_ref(field)))
    }

    /// The same for a path, whose other faults are left to the word.
    #[word("JQ@", "( container path -- )", role(Role::FieldCheck), internal())]
    pub fn check_path(container: &Value, path: &Value, dialect: Dialect) -> Result<()> {
        parse_path(path, dialect)
            .map_or(Ok(()), |steps| check_steps(container, values_of(&steps), 0))
    }
);
