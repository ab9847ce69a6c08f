//! What happens around a program when it is part of a Rust crate. The macros expand to these calls.

use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::embed::Driver;
use crate::formats::Projection;
use crate::formats::convert::{from_stack, to_observed};
use crate::machine::HostModule;
use crate::{Error, ErrorKind, Result, Source, SourceRef, Value, Vm};

/// A compiled program, and where it was written.
pub struct Block {
    pub run: fn(&mut Vm) -> Result<()>,
    /// What errors quote.
    pub written: &'static Source,
    /// The offset at which an error about the result points.
    pub last_token: usize,
    /// Whether it can get to an async word.
    pub may_wait: bool,
}

impl Block {
    fn error(&self, failure: &str, cause: &Error, offset: usize) -> Error {
        Error::new(cause.kind(), format!("{failure}: {}", cause.message()))
            .through(SourceRef::Static(self.written), offset)
    }

    /// The `observed` parts of the Rust variable that `$name` at `offset` stands for.
    #[inline]
    pub fn capture<T: Serialize + ?Sized>(
        &self,
        variable: &T,
        observed: &'static Projection,
        offset: usize,
    ) -> Result<Value> {
        to_observed(variable, observed)
            .map_err(|error| self.error("cannot convert the variable", &error, offset))
    }

    /// Runs the program on a new machine, and converts what it leaves on the stack.
    #[inline]
    pub fn evaluate<T: DeserializeOwned, const N: usize>(
        &self,
        modules: &[HostModule],
        captured: [Result<Value>; N],
    ) -> Result<T> {
        let mut vm = Vm::new();
        self.start(&mut vm, modules, captured)?;
        self.result(&mut vm)
    }

    /// Like [`Block::evaluate`], on a machine that lives on. After an error its stack is as it was.
    pub fn evaluate_in<T: DeserializeOwned, const N: usize>(
        &self,
        vm: &mut Vm,
        modules: &[HostModule],
        captured: [Result<Value>; N],
    ) -> Result<T> {
        let result =
            vm.call_in(|vm| self.start(vm, modules, captured).and_then(|()| self.result(vm)));
        vm.unlink();
        result
    }

    pub fn evaluate_async<T: DeserializeOwned, const N: usize>(
        &'static self,
        modules: &'static [HostModule],
        captured: [Result<Value>; N],
    ) -> impl Future<Output = Result<T>> + Send + use<T, N> {
        let mut vm = Vm::new();
        if self.may_wait {
            modules.iter().for_each(|module| vm.add_module(*module));
        }
        let call = move |vm: &mut Vm| vm.metered(|vm| self.start(vm, modules, captured));
        async move { self.result(&mut vm.into_waiting(call).await?.0) }
    }

    pub async fn evaluate_in_async<T: DeserializeOwned + Send + 'static, const N: usize>(
        &'static self,
        vm: &mut Vm,
        modules: &'static [HostModule],
        captured: [Result<Value>; N],
    ) -> Result<T> {
        modules.iter().for_each(|module| vm.add_module(*module));
        vm.with_waiting(move |vm| self.evaluate_in(vm, &[], captured)).await
    }

    /// Runs the top level of a file whose exported words will be called on `vm`.
    pub fn load(&self, mut vm: Vm, modules: &[HostModule]) -> Result<Vm> {
        self.load_into(&mut vm, modules).map(|()| vm)
    }

    pub async fn load_async(&'static self, mut vm: Vm, modules: &[HostModule]) -> Result<Vm> {
        modules.iter().for_each(|module| vm.add_module(*module));
        Ok(vm.into_waiting(|vm| self.load_into(vm, &[])).await?.0)
    }

    fn load_into(&self, vm: &mut Vm, modules: &[HostModule]) -> Result<()> {
        if vm.dictionary().is_some() {
            return Err(Error::new(
                ErrorKind::Invalid,
                "a module needs a machine that has run no other program",
            ));
        }
        vm.metered(|vm| self.start(vm, modules, []))
    }

    #[inline]
    fn start<const N: usize>(
        &self,
        vm: &mut Vm,
        modules: &[HostModule],
        captured: [Result<Value>; N],
    ) -> Result<()> {
        modules.iter().for_each(|module| vm.add_module(*module));
        for value in captured {
            vm.push(value?);
        }
        (self.run)(vm).map_err(|error| error.quoting(self.written))
    }

    #[inline]
    fn result<T: DeserializeOwned>(&self, vm: &mut Vm) -> Result<T> {
        from_stack(vm.take_stack())
            .map_err(|error| self.error("cannot convert the result", &error, self.last_token))
    }
}

/// Calls the exported word `name` through its `entry`.
pub fn call_export<T: DeserializeOwned, const N: usize>(
    vm: &mut Vm,
    name: &str,
    entry: fn(&mut Vm) -> Result<()>,
    arguments: [Result<Value>; N],
) -> Result<T> {
    let explained = |what: &str, error: Error| {
        Error::new(error.kind(), format!("cannot convert {what} of `{name}`: {}", error.message()))
    };
    let arguments = arguments
        .into_iter()
        .collect::<Result<Vec<_>>>()
        .map_err(|error| explained("an argument", error))?;
    from_stack(vm.metered(|vm| vm.on_own_stack(arguments, entry))?)
        .map_err(|error| explained("the result", error))
}

pub async fn call_export_async<T: DeserializeOwned + Send + 'static, const N: usize>(
    vm: &mut Vm,
    name: &'static str,
    entry: fn(&mut Vm) -> Result<()>,
    arguments: [Result<Value>; N],
) -> Result<T> {
    vm.with_waiting(move |vm| call_export(vm, name, entry, arguments)).await
}

/// Stands in for a program that has errors, or whose tokens came without positions.
pub fn not_compiled<T>() -> Result<T> {
    let message = "this Forthic was not compiled, because its tokens have no lines and columns";
    Err(Error::new(ErrorKind::Syntax, message))
}

/// Lets `in vm;` take a `Vm`, a `&mut Vm` or a guard of one.
pub trait AsVm {
    fn as_vm(&mut self) -> &mut Vm;
}

impl AsVm for Vm {
    fn as_vm(&mut self) -> &mut Vm {
        self
    }
}
