//! Failure as data. An outcome is a record with the key `ok` or the key `error`.

use crate::machine::builtin::{Code, Role};
use crate::{Error, ErrorKind, Result, Value, Vm};

fn part<'a>(outcome: &'a Value, key: &str) -> Option<&'a Value> {
    outcome.as_record()?.get(&key.into())
}

/// The result or the error.
fn open(outcome: &Value) -> Result<Result<&Value, &Value>> {
    let found = part(outcome, "ok").map(Ok).or_else(|| part(outcome, "error").map(Err));
    found.ok_or_else(|| Error::expected("a record with the key `ok` or `error`", outcome))
}

words!(
    /// Runs the code. If it fails, the stack goes back to what it was, and the outcome's `error`
    /// has a `message` and an `error_type`. If not, `ok` is the value taken from the top, or NULL
    /// if the stack is unchanged. Variables keep their changes either way.
    #[word(
        "TRY",
        "( body:code -- outcome:record )",
        example("'6 7 *' TRY  '[] FIRST ALL?' TRY ERROR?", r#"[{"ok":42},true]"#),
        role(Role::Try)
    )]
    #[inline]
    pub fn attempt(vm: &mut Vm, body: Code<'_, 0, 0>) -> Result<Value> {
        vm.outcome(|vm| body(vm, []).map(|[]| ()))
    }

    /// Tells whether a value is a record with the key `ok`.
    #[word("OK?", "( outcome -- is_ok:bool )", example("'7' TRY OK?", "[true]"))]
    pub fn is_ok(outcome: &Value) -> Result<bool> {
        Ok(part(outcome, "ok").is_some())
    }

    /// Tells whether a value is a record with the key `error`.
    #[word("ERROR?", "( outcome -- is_error:bool )", example("'7' TRY ERROR?", "[false]"))]
    pub fn is_error(outcome: &Value) -> Result<bool> {
        Ok(part(outcome, "error").is_some())
    }

    /// Gives an outcome's result, or fails with its error.
    #[word("UNWRAP", "( outcome:record -- result )", example("'7' TRY UNWRAP", "[7]"))]
    pub fn unwrap(outcome: &Value) -> Result<Value> {
        open(outcome)?.cloned().map_err(|error| {
            let text = |key| part(error, key).and_then(Value::as_str);
            let message = text("message").unwrap_or("an outcome holds an error");
            let kind = text("error_type").map(|kind| format!(" ({kind})")).unwrap_or_default();
            Error::new(ErrorKind::Invalid, format!("{message}{kind}"))
        })
    }

    /// Gives an outcome's result, or the fallback if it holds an error.
    #[word(
        "UNWRAP-OR",
        "( outcome:record fallback -- result )",
        example("'[] FIRST ALL?' TRY 0 UNWRAP-OR", "[0]")
    )]
    pub fn unwrap_or(outcome: &Value, fallback: &Value) -> Result<Value> {
        Ok(open(outcome)?.unwrap_or(fallback).clone())
    }
);
