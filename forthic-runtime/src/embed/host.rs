//! Words that are written in Rust by the program's host, and what one can do while it runs.

use std::any::{Any, type_name};
use std::ops::Deref;
use std::sync::Arc;

use serde::Serialize;
use serde::de::DeserializeOwned;

use super::BUILT_IN;
use crate::formats::convert::{from_stack, from_value, to_value};
use crate::machine::LateCode;
pub use crate::machine::{Call, HostModule, HostWord};
use crate::{Error, ErrorKind, Result, Value, Vm};

/// The parameter of a host word that takes the optional `[.name value] ~>` before the word.
#[derive(Clone, Copy, Debug, Default)]
pub struct Options<T>(pub T);

impl<T> Deref for Options<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.0
    }
}

/// The parameter of a host word that takes a string of Forthic, to run as often as it likes.
///
/// The code has a stack of its own, so it sees only the values that it is given.
#[derive(Debug)]
pub struct Code<'vm> {
    vm: &'vm mut Vm,
    text: Value,
}

impl Code<'_> {
    /// Runs the code on one value, and converts what it leaves.
    pub fn call<T: DeserializeOwned>(&mut self, argument: impl Serialize) -> Result<T> {
        self.run([to_value(&argument)?])
    }

    /// Runs the code on any number of values, deepest first, and converts what it leaves.
    pub fn run<T: DeserializeOwned>(
        &mut self,
        arguments: impl IntoIterator<Item = Value>,
    ) -> Result<T> {
        let left = self.vm.on_own_stack(arguments, |vm| vm.interpret(&self.text))?;
        from_stack(left).map_err(|error| predicate("cannot use the result of its code", &error))
    }
}

fn predicate(failure: &str, cause: &Error) -> Error {
    Error::of_word(cause.kind(), format!("{failure}: {}", cause.message()))
}

impl Call<'_> {
    /// Takes the options, if the program gave any. They lie above the other arguments.
    pub fn options<T: DeserializeOwned + Default>(&mut self) -> Result<Options<T>> {
        let Some(Value::Options(options)) = self.0.stack().last().cloned() else {
            return Ok(Options::default());
        };
        self.0.pop();
        from_value(options.into())
            .map(Options)
            .map_err(|error| predicate("cannot use its options", &error))
    }

    /// Takes the word's `N` arguments, deepest first.
    pub fn arguments<const N: usize>(&mut self) -> Result<[Value; N]> {
        self.0.take()
    }

    /// Converts an argument. An error names the word and the parameter.
    pub fn convert<T: DeserializeOwned>(&self, parameter: &str, argument: Value) -> Result<T> {
        from_value(argument)
            .map_err(|error| predicate(&format!("cannot take its argument `{parameter}`"), &error))
    }

    /// An argument that is a string of Forthic, or NULL for none.
    pub fn code(&mut self, argument: Value) -> Result<Code<'_>> {
        self.0.set_library(BUILT_IN);
        LateCode::new(&argument).map(|_| Code { vm: self.0, text: argument })
    }

    /// Gives the output of `future`, which the executor of the async call polls. The word must be
    /// [`HostWord::waiting`].
    pub fn wait<T: Send + 'static>(
        &mut self,
        future: impl Future<Output = T> + Send + 'static,
    ) -> Result<T> {
        self.0.wait(future)
    }

    /// Pushes one result.
    pub fn push(&mut self, result: &impl Serialize) -> Result<()> {
        to_value(result)
            .map(|result| self.0.push(result))
            .map_err(|error| predicate("cannot give its result", &error))
    }

    /// The state that [`Vm::set_state`] was given.
    pub fn state<S: Any + Send + Sync>(&self) -> Result<Arc<S>> {
        self.0.shared_state().ok_or_else(no_state::<S>)
    }

    /// Lends the state for changing. Until `change` returns, no other word can have it.
    pub fn with_state<S: Any + Send + Sync, T>(
        &mut self,
        change: impl FnOnce(&mut Self, &mut S) -> Result<T>,
    ) -> Result<T> {
        let mut state = self.0.take_state().ok_or_else(no_state::<S>)?;
        let result = change(self, &mut state);
        self.0.set_state(state);
        result
    }

    /// The error of a word whose function failed with `cause`, which stays as its `source`.
    pub fn failure(cause: impl Into<Box<dyn std::error::Error + Send + Sync>>) -> Error {
        cause.into().downcast().map_or_else(Error::of_host, |own| *own)
    }
}

fn no_state<S>() -> Error {
    let cause = "`Vm::set_state` has not been given one, or another word is using it";
    Error::of_word(
        ErrorKind::Host,
        format!("needs a state of type `{}`: {cause}", type_name::<S>()),
    )
}
