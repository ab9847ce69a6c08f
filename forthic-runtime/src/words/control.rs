//! Words that decide whether and how often code runs.

use crate::vm::LateCode;
use crate::word::{Code, Role};
use crate::{Result, Value, Vm, limits};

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
            if vm.dialect().is_true(condition) { (then, otherwise) } else { (otherwise, then) };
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
        role(Role::Default)
    )]
    #[inline]
    pub fn default(value: Value, fallback: &Value) -> Result<Value> {
        Ok(if is_missing(&value) { fallback.clone() } else { value })
    }

    /// Replaces NULL or an empty string with what the code gives. Otherwise the code does not run.
    #[word(
        "*DEFAULT",
        "( value fallback:code -- result )",
        example("'' '6 7 *' *DEFAULT", "[42]"),
        role(Role::OrElse)
    )]
    pub fn default_from_code(vm: &mut Vm, value: Value, fallback: Code<'_, 0, 1>) -> Result<Value> {
        if is_missing(&value) { fallback(vm, []).map(|[result]| result) } else { Ok(value) }
    }

    /// Runs the code on a value, then on its result, and so on, leaving every value on the way.
    #[word(
        "<REPEAT",
        "( value step:code times:int -- last )",
        example("3 '10 *' 2 <REPEAT", "[3,30,300]"),
        role(Role::Repeat)
    )]
    pub fn repeat(vm: &mut Vm, value: Value, step: Code<'_, 1, 1>, times: &Value) -> Result<Value> {
        let times = limits::items(times.expect_int()?.max(0))?;
        (0..times).try_fold(value, |value, _| {
            let [next] = step(vm, [value.clone()])?;
            vm.push(value);
            Ok(next)
        })
    }
);
