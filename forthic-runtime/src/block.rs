//! What happens around a program when it is a Rust expression. The macros expand to these calls.

use crate::value::FromValue;
use crate::{Error, ErrorKind, Result, Source, SourceRef, Vm};

/// Runs `program` on a new machine, and converts what it leaves on the stack.
///
/// Errors quote `written`. One about the result points at the offset `last_token`.
pub fn evaluate<T: FromValue>(
    program: fn(&mut Vm) -> Result<()>,
    written: &'static Source,
    last_token: usize,
) -> Result<T> {
    let mut vm = Vm::new();
    program(&mut vm).map_err(|error| error.quoting(written))?;
    T::from_stack(vm.take_stack()).map_err(|error| {
        Error::new(error.kind(), format!("cannot convert the result: {}", error.message()))
            .through(SourceRef::Static(written), last_token)
    })
}

/// Stands in for a program that has errors, or whose tokens came without positions.
pub fn not_compiled<T: FromValue>() -> Result<T> {
    let message = "this Forthic was not compiled, because its tokens have no lines and columns";
    Err(Error::new(ErrorKind::Syntax, message))
}
