//! Branches, loops and errors.

use std::rc::Rc;

use forthic_guest::words;
use forthic_runtime::{Error, ErrorKind, Result};

use crate::machine::Machine;
use crate::value::{Code, Quote, Raised, Value};

fn handle(machine: &mut Machine, error: Rc<Raised>, handler: &Quote) -> Result<()> {
    machine.push(error);
    machine.run(handler)
}

fn error(message: Value, code: Code) -> Result<Rc<Raised>> {
    let message = match message {
        Value::Null => String::new(),
        Value::String(text) => text.to_string(),
        _ => return Err(Error::of_word(ErrorKind::Type, "expects a string or null")),
    };
    Ok(Rc::new(Raised { code, message, location: None }))
}

words!(
    /// Runs a quote if a condition holds.
    #[word("if", "( boolean then -- ? )", "true (4) if false (5) if", "[4]")]
    pub fn when(machine: &mut Machine, condition: bool, then: Quote) -> Result<()> {
        if condition { machine.run(&then) } else { Ok(()) }
    }

    /// Runs one of two quotes.
    #[word("if-else", "( boolean then else -- ? )", "false (4) (5) if-else", "[5]")]
    pub fn choose(
        machine: &mut Machine,
        condition: bool,
        then: Quote,
        otherwise: Quote,
    ) -> Result<()> {
        machine.run(if condition { &then } else { &otherwise })
    }

    /// Runs a body for as long as a test gives true.
    #[word("while", "( test body -- ? )", "1 (dup 20 <) (3 *) while", "[27]")]
    pub fn repeat_while(machine: &mut Machine, test: Quote, body: Quote) -> Result<()> {
        while machine.apply(&test, ())? {
            machine.run(&body)?;
        }
        Ok(())
    }

    /// Runs a body, and if that fails a handler, with the error on top of what the body has left.
    #[word("try", "( body handler -- ? )", r#"(4 "a" +) (code nip) try"#, "[4, 3]")]
    pub fn attempt(machine: &mut Machine, body: Quote, handler: Quote) -> Result<()> {
        machine.catch(&body)?.map_or(Ok(()), |error| handle(machine, error, &handler))
    }

    /// Does as `try`, and runs a third quote if the body succeeds.
    #[word("try-else", "( body handler else -- ? )", "(4) (drop 0) (1 +) try-else", "[5]")]
    pub fn attempt_else(
        machine: &mut Machine,
        body: Quote,
        handler: Quote,
        otherwise: Quote,
    ) -> Result<()> {
        match machine.catch(&body)? {
            Some(error) => handle(machine, error, &handler),
            None => machine.run(&otherwise),
        }
    }

    /// Makes a type error, for `throw`.
    #[word("type-error", "( message|null -- error )", r#""no" type-error"#, "[<Type error: no>]")]
    pub fn type_error(message: Value) -> Result<Rc<Raised>> {
        error(message, Code::Type)
    }

    /// Makes a value error, for `throw`.
    #[word(
        "value-error",
        "( message|null -- error )",
        r#""no" value-error"#,
        "[<Value error: no>]"
    )]
    pub fn value_error(message: Value) -> Result<Rc<Raised>> {
        error(message, Code::Value)
    }

    /// Makes a range error, for `throw`.
    #[word(
        "range-error",
        "( message|null -- error )",
        r#""no" range-error"#,
        "[<Range error: no>]"
    )]
    pub fn range_error(message: Value) -> Result<Rc<Raised>> {
        error(message, Code::Range)
    }

    /// Makes an unknown error, for `throw`.
    #[word(
        "unknown-error",
        "( message|null -- error )",
        r#""no" unknown-error"#,
        "[<Unknown error: no>]"
    )]
    pub fn unknown_error(message: Value) -> Result<Rc<Raised>> {
        error(message, Code::Unknown)
    }
);
