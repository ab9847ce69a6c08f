//! Runs a workload in the `forthic` crate. Usage: `forthic-crate SOURCE INPUT`

use std::{env, fs};

use anyhow::{Result, anyhow, bail};
use forthic::{ForthicValue, Interpreter};
use serde_json::Value;

/// The words that the crate spells differently.
const PRELUDE: &str = ": SELECT FILTER ; : INTERPRET RUN ;";

fn main() -> Result<()> {
    let [_, path, input] = &env::args().collect::<Vec<_>>()[..] else {
        bail!("usage: forthic-crate SOURCE INPUT");
    };
    let source: Vec<_> = fs::read_to_string(path)?.lines().map(with_variable_words).collect();
    let mut interpreter = Interpreter::standard("UTC");
    interpreter.stack_push(from_json(serde_json::from_str(&fs::read_to_string(input)?)?));
    interpreter
        .run(&format!("{PRELUDE}\n{}", source.join("\n")))
        .map_err(|error| anyhow!("{path}: {error}"))?;
    let stack = interpreter.get_stack().items().iter().map(to_json);
    println!("{}", stack.collect::<Result<Value>>()?);
    Ok(())
}

/// The crate reaches a variable only by a string, so each gets a word that pushes its name.
fn with_variable_words(line: &str) -> String {
    let Some(declared) = line.strip_suffix("VARIABLES") else { return line.to_owned() };
    let names = declared.split('"').skip(1).step_by(2);
    names.fold(line.to_owned(), |line, name| format!("{line} : {name} '{name}' ;"))
}

fn from_json(json: Value) -> ForthicValue {
    match json {
        Value::Null => ForthicValue::Null,
        Value::Bool(truth) => ForthicValue::Bool(truth),
        Value::Number(number) => match number.as_i64() {
            Some(integer) => ForthicValue::Int(integer),
            None => number.as_f64().map_or(ForthicValue::Null, ForthicValue::Float),
        },
        Value::String(text) => ForthicValue::String(text),
        Value::Array(items) => ForthicValue::Array(items.into_iter().map(from_json).collect()),
        Value::Object(fields) => ForthicValue::Record(
            fields.into_iter().map(|(key, value)| (key, from_json(value))).collect(),
        ),
    }
}

fn to_json(value: &ForthicValue) -> Result<Value> {
    Ok(match value {
        ForthicValue::Null => Value::Null,
        ForthicValue::Bool(truth) => (*truth).into(),
        ForthicValue::Int(integer) => (*integer).into(),
        ForthicValue::Float(float) => (*float).into(),
        ForthicValue::String(text) => text.as_str().into(),
        ForthicValue::Array(items) => items.iter().map(to_json).collect::<Result<_>>()?,
        ForthicValue::Record(fields) => {
            fields.iter().map(|(key, value)| Ok((key, to_json(value)?))).collect::<Result<_>>()?
        }
        other => bail!("{other:?} has no JSON form"),
    })
}
