//! Holds an outcome to what its case says.

use forthic_runtime::{Value, json};

use crate::{Ending, Outcome, Program};

/// Matches any value.
const ANY: &str = "<any>";

impl Program {
    /// Whether two runs may differ, as when the program reads the clock.
    pub(crate) fn varies(&self) -> bool {
        self.field("stack").to_string().contains(ANY)
    }

    /// The part of the case that `outcome` does not meet.
    pub(crate) fn unmet_by(&self, outcome: &Outcome) -> Option<String> {
        if !outcome.is_orderly() {
            return Some("a stack or an error".to_owned());
        }
        let (stack, stdout) = (self.field("stack"), self.field("stdout"));
        if self.field("error").is_truthy() {
            let message = self.field("message");
            let message = message.as_str().unwrap_or_default();
            if !matches!(&outcome.ending, Ending::Error(error) if error.render(false).contains(message))
            {
                return Some(format!("an error that says {message:?}"));
            }
        }
        if !stack.is_null() && !outcome.stack().is_some_and(|got| self.leaves(&stack, got)) {
            return Some(format!("the stack {stack}"));
        }
        let printed = stdout.as_str().or((!stack.is_null()).then_some(""))?;
        (printed != outcome.stdout).then(|| format!("the output {printed:?}"))
    }

    fn leaves(&self, wanted: &Value, stack: &[Value]) -> bool {
        let as_json = json::to_string(&stack.to_vec().into()).and_then(|text| json::parse(&text));
        as_json.is_ok_and(|got| matches(wanted, &got, self.field("rounded_numbers").is_truthy()))
    }
}

fn matches(wanted: &Value, got: &Value, is_rounded: bool) -> bool {
    let all_match = |wanted: &[Value], got: &[Value]| {
        wanted.len() == got.len() && wanted.iter().zip(got).all(|(a, b)| matches(a, b, is_rounded))
    };
    match (wanted, got) {
        _ if wanted.as_str() == Some(ANY) => true,
        (Value::Array(wanted), Value::Array(got)) => all_match(wanted, got),
        (Value::Record(wanted), Value::Record(got)) => {
            wanted.keys().eq(got.keys()) && all_match(wanted.values(), got.values())
        }
        (Value::Float(a), Value::Float(b)) if is_rounded => (a - b).abs() <= a.abs() * 1e-12,
        _ => wanted == got && (is_rounded || wanted.type_of() == got.type_of()),
    }
}
