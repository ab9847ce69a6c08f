//! The prototype of errors.

use std::rc::Rc;

use forthic_guest::words;
use forthic_runtime::{Location, Result};

use crate::machine::Machine;
use crate::value::{Object, Raised, Value};

words!(
    /// Gives 1 for syntax, 2 for a name, 3 for a type, 4 for a value, 5 for a range, 6 for an import, or else 100.
    #[word("code", "( error -- error number )", "null range-error code nip", "[5]")]
    pub fn code(error: Rc<Raised>) -> (Rc<Raised>, i64) {
        (Rc::clone(&error), error.code as i64)
    }

    /// Gives an error's message.
    #[word(
        "message",
        "( error -- error string|null )",
        r#""no" range-error message nip"#,
        r#"["no"]"#
    )]
    pub fn message(error: Rc<Raised>) -> (Rc<Raised>, Value) {
        (Rc::clone(&error), Some(error.message.as_str()).filter(|text| !text.is_empty()).into())
    }

    /// Gives the `filename`, `line` and `column` of the word that failed, or null for an error that the program has made.
    #[word(
        "position",
        "( error -- error object|null )",
        r#"(drop) ("column" swap position nip @ nip) try"#,
        "[2]"
    )]
    pub fn position(error: Rc<Raised>) -> (Rc<Raised>, Value) {
        let object = |at: &Location| {
            Object::from_iter([
                ("filename".into(), at.file.as_str().into()),
                ("line".into(), at.line.into()),
                ("column".into(), at.column.into()),
            ])
        };
        (Rc::clone(&error), error.location.as_ref().map(object).into())
    }

    /// Fails with an error.
    #[word("throw", "( error -- )", r#"("no" value-error throw 4) () try"#, "[<Value error: no>]")]
    pub fn throw(machine: &mut Machine, error: Rc<Raised>) -> Result<()> {
        Err(machine.throw(error))
    }
);
