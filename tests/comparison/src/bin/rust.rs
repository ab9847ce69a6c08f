//! Compares the modern dialect with the `forthic` crate. Usage: `[SEED [PROGRAMS-FOR-EACH-WORD]]`

use std::panic;
use std::process::ExitCode;

use fastrand::Rng;
use forthic::{ForthicValue, Interpreter};
use forthic_comparison::{Generator, ZONE, list, number_at, run_here};
use forthic_runtime::{Dialect, ErrorKind, Value};

/// The final stack in a notation that shows every type, or an error's message.
type Outcome = Result<String, String>;

/// An error's message is each implementation's own.
fn entry(key: &str, value: String) -> String {
    if key.ends_with("message") { key.to_owned() } else { format!("{key:?}: {value}") }
}

fn show_ours(value: &Value) -> String {
    match value {
        Value::Float(float) => format!("{float:?}"),
        Value::Text(text) => format!("{text:?}"),
        Value::Array(items) => format!("[{}]", list(items.iter().map(show_ours))),
        Value::Record(record) => format!(
            "{{{}}}",
            list(record.iter().map(|(key, value)| entry(&key.to_string(), show_ours(value))))
        ),
        other => other.to_string(),
    }
}

fn show_theirs(value: &ForthicValue) -> String {
    match value {
        ForthicValue::Null => "null".to_owned(),
        ForthicValue::Bool(truth) => truth.to_string(),
        ForthicValue::Int(int) => int.to_string(),
        ForthicValue::Float(float) => format!("{float:?}"),
        ForthicValue::String(text) => format!("{text:?}"),
        ForthicValue::Array(items) => format!("[{}]", list(items.iter().map(show_theirs))),
        ForthicValue::Record(record) => format!(
            "{{{}}}",
            list(record.iter().map(|(key, value)| entry(key, show_theirs(value))))
        ),
        ForthicValue::Date(date) => date.to_string(),
        ForthicValue::Time(time) => time.to_string(),
        ForthicValue::DateTime(moment) => {
            format!("{}[{}]", moment.to_rfc3339(), moment.timezone().name())
        }
        ForthicValue::WordOptions(_) => "<options>".to_owned(),
        other => format!("{other:?}"),
    }
}

fn ours(program: &str) -> forthic_runtime::Result<String> {
    run_here(program, Dialect::Modern).map(|stack| list(stack.iter().map(show_ours)))
}

fn theirs(program: &str) -> std::thread::Result<Outcome> {
    panic::catch_unwind(|| {
        let mut interpreter = Interpreter::standard(ZONE);
        interpreter
            .run(program)
            .map_err(|error| error.to_string())
            .map(|_| list(interpreter.get_stack().items().iter().map(show_theirs)))
    })
}

/// `program` without the `TRY` that hides its error.
fn uncaught(program: &str) -> String {
    program.replace("^ TRY DUP ERROR?", " FALSE").replace('^', "")
}

/// Whether the crate refuses a size or a pattern that works here, as docs/dialects.md says.
fn is_beyond_the_crate(program: &str) -> bool {
    let refusals = ["limit 10000000", "expects a valid decimal"];
    ["RANGE", "SLICE", "${"].iter().any(|part| program.contains(part))
        && theirs(&uncaught(program)).is_ok_and(|outcome| {
            outcome.is_err_and(|message| refusals.iter().any(|part| message.contains(part)))
        })
}

/// Whether it is one of the errors that the same page lists.
fn fails_on_purpose(program: &str) -> bool {
    ours(&uncaught(program)).is_err_and(|error| {
        let message = error.message();
        matches!(error.kind(), ErrorKind::Overflow | ErrorKind::Limit)
            || (message.starts_with("`ENTRIES>REC`") && message.contains("as a key"))
    })
}

fn main() -> ExitCode {
    let mut generator = Generator::new(Dialect::Modern, Rng::with_seed(number_at(1, 1)));
    let (mut agreed, mut listed, mut differing) = (0, 0, 0);
    for word in generator.words() {
        for _ in 0..number_at(2, 100) {
            let program = generator.program(word);
            if is_beyond_the_crate(&program) {
                listed += 1;
                continue;
            }
            let (ours, theirs) = (ours(&program), theirs(&program));
            match &theirs {
                Ok(theirs) if theirs.as_ref().ok() == ours.as_ref().ok() => agreed += 1,
                _ if fails_on_purpose(&program) => listed += 1,
                _ => {
                    differing += 1;
                    let ours = ours.unwrap_or_else(|error| format!("error: {}", error.message()));
                    let theirs = theirs.map_or("a panic".to_owned(), |stack| {
                        stack.unwrap_or_else(|message| format!("error: {message}"))
                    });
                    println!("{program}\n  here:  {ours}\n  crate: {theirs}");
                }
            }
        }
    }
    println!("{agreed} agree, {listed} differ as documented, {differing} differ");
    if differing == 0 { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}
