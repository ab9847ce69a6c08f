//! Words that decide whether and how often code runs, and with which options.

use super::lenient::whole;
use crate::machine::LateCode;
use crate::machine::builtin::{Code, Counter, LoopKind, Role};
use crate::{Dialect, Error, Record, Result, Value, Vm};

#[inline]
fn is_missing(value: &Value) -> bool {
    value.is_null() || matches!(value, Value::Text(text) if text.is_empty())
}

impl Value {
    /// What `DEFAULT` gives, without a copy.
    #[doc(hidden)]
    #[inline]
    pub fn or<'a>(&'a self, fallback: &'a Self) -> &'a Self {
        if is_missing(self) { fallback } else { self }
    }
}

/// A range with a number for each iteration of `TIMES-RUN`.
#[inline]
pub fn iterations(count: &Value) -> Result<std::ops::Range<i64>> {
    Ok(0..whole(count).unwrap_or(0))
}

/// Options from an array of names and values in turn.
pub(crate) fn options_of(pairs: &Value) -> Result<Value> {
    let pairs = pairs.as_array().ok_or_else(|| Error::expected("an array", pairs))?;
    match pairs.iter().step_by(2).find(|name| name.as_str().is_none()) {
        Some(name) => Err(Error::expected("an option's name", name)),
        None => Record::from_alternating(pairs).map(Value::Options),
    }
}

words!(
    /// Runs a string, in the modules that are open now. NULL does nothing.
    #[word(
        "INTERPRET",
        "( body:code -- ? )",
        example("2 '3 *' INTERPRET", "[6]"),
        role(Role::Interpret)
    )]
    pub fn interpret(vm: &mut Vm, body: &Value) -> Result<()> {
        vm.interpret(body)
    }

    /// Runs the first string if the condition is true, and the second if it is not.
    #[word(
        "IF-RUN",
        "( condition then:code else:code -- ? )",
        example("5  DUP 3 > '10 *' '1 +' IF-RUN", "[50]"),
        role(Role::IfRun)
    )]
    pub fn if_run(vm: &mut Vm, condition: &Value, then: &Value, otherwise: &Value) -> Result<()> {
        let (taken, skipped) =
            if vm.any_dialect().is_true(condition) { (then, otherwise) } else { (otherwise, then) };
        if !matches!(skipped, Value::Text(_)) {
            LateCode::new(skipped)?;
        }
        vm.interpret(taken)
    }

    /// Replaces NULL or an empty string with the fallback.
    #[word(
        "DEFAULT",
        "( value fallback -- result )",
        example("NULL 0 DEFAULT  5 0 DEFAULT", "[0,5]"),
        role(Role::Default),
        flow("value, fallback -> result")
    )]
    #[inline]
    pub fn or_fallback(value: Value, fallback: &Value) -> Result<Value> {
        Ok(if is_missing(&value) { fallback.clone() } else { value })
    }

    /// Replaces NULL or an empty string with what the code gives. Otherwise the code does not run.
    #[word(
        "*DEFAULT",
        "( value fallback:code -- result )",
        example("'' '6 7 *' *DEFAULT", "[42]"),
        role(Role::OrElse),
        flow("value, fallback -> result")
    )]
    pub fn default_from_code(vm: &mut Vm, value: Value, fallback: Code<'_, 0, 1>) -> Result<Value> {
        if is_missing(&value) { fallback(vm, []).map(|[result]| result) } else { Ok(value) }
    }

    /// Gives the first of two values if the condition is true, and the second if it is not.
    #[word(
        "IF",
        "( condition then else -- chosen )",
        example("3 2 > 'more' 'less' IF", r#"["more"]"#),
        role(Role::Choose)
    )]
    #[inline]
    pub fn choose(
        condition: &Value,
        then: Value,
        otherwise: Value,
        dialect: Dialect,
    ) -> Result<Value> {
        Ok(if dialect.is_true(condition) { then } else { otherwise })
    }

    /// Runs the code if the condition is true.
    #[word(
        "WHEN",
        "( condition then:code -- ? )",
        example("5  DUP 3 > '10 *' WHEN", "[50]"),
        role(Role::When)
    )]
    pub fn when(vm: &mut Vm, condition: &Value, then: &Value) -> Result<()> {
        if_run(vm, condition, then, &Value::Null)
    }

    /// Runs the code a number of times, on the stack as it is.
    #[word(
        "TIMES-RUN",
        "( count body:code -- ? )",
        example("1  4 '3 *' TIMES-RUN", "[81]"),
        role(Role::Loop(LoopKind { counter: Counter::Times, exits: &[None] }))
    )]
    pub fn times_run(vm: &mut Vm, count: &Value, body: &Value) -> Result<()> {
        let mut body = LateCode::new(body)?;
        iterations(count)?.try_for_each(|_| body.call(vm, []).map(|[]| ()))
    }
);
