//! Errors as values: records of `message`, `error_type` and `position`.

use crate::machine::builtin::{Code, Role};
use crate::words::common::strings::text_or_empty;
use crate::{Error, ErrorKind, Result, Value, Vm};

words!(
    /// Fails with an error of the program's own.
    #[word(
        "RAISE",
        "( error_type:string message:string|null -- ? )",
        example(r#""'Range' 'too far' RAISE" "'error_type' REC@" CATCH"#, r#"["Range"]"#),
        role(Role::Raise),
        impure()
    )]
    pub fn raise(error_type: &Value, message: &Value) -> Result<()> {
        Err(Error::raised(error_type.expect_str()?, text_or_empty(message)?))
    }

    /// Fails with the `error_type` and `message` of an error record.
    #[word(
        "RERAISE",
        "( error:record -- ? )",
        example(
            r#""{'error_type' 'Range' 'message' 'too far'} RERAISE" "'message' REC@" CATCH"#,
            r#"["too far"]"#
        ),
        role(Role::Raise),
        impure()
    )]
    pub fn reraise(error: &Value) -> Result<()> {
        match error.member(&"error_type".into()) {
            error_type @ Value::Text(_) => raise(error_type, error.member(&"message".into())),
            _ => Err(Error::expected("a record with an `error_type`", error)),
        }
    }

    /// Runs the body. If it fails, the stack goes back to what it was, and the handler gets a
    /// record of the error's `message`, `error_type` and `position`, which has a `file`, a `line`
    /// and a `column`.
    #[word(
        "CATCH",
        "( body:code handler:code -- )",
        example(r#"7 '[] ALL? +  0 ALL?' "'position.line' JQ@" CATCH"#, "[7,1]"),
        role(Role::Catch)
    )]
    #[inline]
    pub fn catch(vm: &mut Vm, body: Code<'_, 0, 0>, handler: Code<'_, 1, 0>) -> Result<()> {
        catch_else(vm, body, handler, &mut |_, []| Ok([]))
    }

    /// Like `CATCH`, and runs the last code if the body has not failed. Errors in that are not
    /// caught.
    #[word(
        "CATCH-ELSE",
        "( body:code handler:code otherwise:code -- )",
        example("'6' 'POP 0' '7 *' CATCH-ELSE", "[42]"),
        role(Role::Catch)
    )]
    #[inline]
    pub fn catch_else(
        vm: &mut Vm,
        body: Code<'_, 0, 0>,
        handler: Code<'_, 1, 0>,
        otherwise: Code<'_, 0, 0>,
    ) -> Result<()> {
        match vm.error_of(|vm| body(vm, []).map(|[]| ()))? {
            Some(error) => handler(vm, [error]),
            None => otherwise(vm, []),
        }
        .map(|[]| ())
    }

    /// Runs the body and then the cleanup, also if the body fails or exits. Only going beyond a
    /// limit skips it.
    #[word(
        "ENSURE",
        "( body:code cleanup:code -- )",
        example(r#"^"'Lost' NULL RAISE" '1 .closed !' ENSURE^ 'POP .closed @' CATCH"#, "[1]"),
        role(Role::Ensure)
    )]
    #[inline]
    pub fn ensure(vm: &mut Vm, body: Code<'_, 0, 0>, cleanup: Code<'_, 0, 0>) -> Result<()> {
        let result = vm.attempt(|vm| body(vm, []));
        if !result.as_ref().is_err_and(|error| error.kind() == ErrorKind::Limit) {
            let [] = cleanup(vm, [])?;
        }
        result.map(|[]| ())
    }
);
