//! How values travel between the stack and a word's function.
//!
//! Every word has a copy of what is inlined here, which would add a fifth to a debug build.

use super::{Options, Role, Word};
use crate::machine::LateCode;
use crate::{Dialect, Error, Result, Value, Vm};

/// A code argument: it is given `IN` values and gives back `OUT`. It may use the stack below them.
pub type Code<'a, const IN: usize, const OUT: usize> = &'a mut CodeFn<'a, IN, OUT>;

/// A code argument that only looks at an item, such as a predicate or a sort key.
pub type Peek<'a> = &'a mut PeekFn<'a>;

/// The `comparator` option, when that is code.
pub type Comparator<'a> = Option<Peek<'a>>;

type CodeFn<'a, const IN: usize, const OUT: usize> =
    dyn FnMut(&mut Vm, [Value; IN]) -> Result<[Value; OUT]> + 'a;
type PeekFn<'a> = dyn FnMut(&mut Vm, &Value) -> Result<Value> + 'a;

/// How a parameter is passed, which follows from its Rust type.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PassMode {
    /// `&Value`
    Read,
    /// `Value`
    Own,
    /// `&mut Value`, as the first parameter: it is also the first output. A word that fails leaves
    /// it unchanged, which lets `v @ x APPEND v !` work on the variable itself.
    Update,
    /// [`Code`]
    Code { inputs: usize, outputs: usize },
    /// [`Peek`]
    Peek,
    /// `&Options`, which is not among the inputs of the stack effect.
    Options,
    /// [`Comparator`], which is not among them either.
    Comparator,
    /// [`Dialect`], as the last parameter.
    Dialect,
}

impl PassMode {
    pub const fn is_on_stack(self) -> bool {
        !matches!(self, Self::Options | Self::Comparator | Self::Dialect)
    }
}

pub(crate) const fn stack_arguments(parameters: &[PassMode]) -> usize {
    match parameters {
        [] => 0,
        [first, rest @ ..] => first.is_on_stack() as usize + stack_arguments(rest),
    }
}

pub(super) const fn takes_comparator(parameters: &[PassMode]) -> bool {
    match parameters {
        [] => false,
        [first, rest @ ..] => matches!(first, PassMode::Comparator) || takes_comparator(rest),
    }
}

/// What one call takes from the Vm.
pub(crate) struct Arguments<const N: usize> {
    values: std::array::IntoIter<Value, N>,
    options: Options,
    dialect: Dialect,
    word: &'static Word,
}

impl<const N: usize> Arguments<N> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn take(vm: &mut Vm, word: &'static Word) -> Result<Self> {
        let options = if word.options.is_empty() { Options::NONE } else { vm.take_options(word) };
        Ok(Self { values: vm.take()?.into_iter(), options, dialect: vm.any_dialect(), word })
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next(&mut self) -> Value {
        self.values.next().unwrap_or_default()
    }

    fn next_code(&mut self) -> Result<LateCode> {
        match (self.next(), self.dialect.code_for_null(self.word)) {
            (Value::Null, Some(code)) => LateCode::new(&code.into()),
            (Value::Null, None) => Err(Error::expected("a string of code", &Value::Null)),
            (code, _) => LateCode::new(&code),
        }
    }
}

/// A type that a word's function can take.
pub(crate) trait Parameter<'a> {
    const MODE: PassMode;
    /// What holds the argument during the call.
    type Slot;

    fn slot<const N: usize>(arguments: &mut Arguments<N>) -> Result<Self::Slot>;

    fn lend(slot: &'a mut Self::Slot) -> Self;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn give_back(_slot: Self::Slot, _vm: &mut Vm) {}
}

macro_rules! value_parameter {
    ($type:ty, $mode:ident, $lend:expr, $give_back:expr) => {
        impl<'a> Parameter<'a> for $type {
            const MODE: PassMode = PassMode::$mode;
            type Slot = Value;

            #[cfg_attr(not(debug_assertions), inline(always))]
            fn slot<const N: usize>(arguments: &mut Arguments<N>) -> Result<Value> {
                Ok(arguments.next())
            }

            #[cfg_attr(not(debug_assertions), inline(always))]
            fn lend(slot: &'a mut Value) -> Self {
                $lend(slot)
            }

            #[cfg_attr(not(debug_assertions), inline(always))]
            fn give_back(slot: Value, vm: &mut Vm) {
                $give_back(slot, vm);
            }
        }
    };
}

value_parameter!(&'a Value, Read, std::convert::identity, |slot: Value, _| slot.discard());
value_parameter!(Value, Own, std::mem::take, |slot: Value, _| slot.discard());
value_parameter!(&'a mut Value, Update, std::convert::identity, |slot, vm: &mut Vm| vm.push(slot));

impl<'a> Parameter<'a> for &'a Options {
    const MODE: PassMode = PassMode::Options;
    type Slot = Options;

    fn slot<const N: usize>(arguments: &mut Arguments<N>) -> Result<Options> {
        Ok(arguments.options.clone())
    }

    fn lend(slot: &'a mut Options) -> Self {
        slot
    }
}

impl<'a, const IN: usize, const OUT: usize> Parameter<'a> for Code<'a, IN, OUT> {
    const MODE: PassMode = PassMode::Code { inputs: IN, outputs: OUT };
    type Slot = Box<CodeFn<'static, IN, OUT>>;

    fn slot<const N: usize>(arguments: &mut Arguments<N>) -> Result<Self::Slot> {
        let mut code = arguments.next_code()?;
        Ok(Box::new(move |vm, inputs| code.call(vm, inputs)))
    }

    fn lend(slot: &'a mut Self::Slot) -> Self {
        &mut **slot
    }
}

impl Parameter<'_> for Dialect {
    const MODE: PassMode = PassMode::Dialect;
    type Slot = Self;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn slot<const N: usize>(arguments: &mut Arguments<N>) -> Result<Self> {
        Ok(arguments.dialect)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn lend(slot: &mut Self) -> Self {
        *slot
    }
}

fn interpreted_peek(mut code: LateCode) -> Box<PeekFn<'static>> {
    Box::new(move |vm, item| code.call(vm, [item.clone()]).map(|[result]| result))
}

impl<'a> Parameter<'a> for Peek<'a> {
    const MODE: PassMode = PassMode::Peek;
    type Slot = Box<PeekFn<'static>>;

    fn slot<const N: usize>(arguments: &mut Arguments<N>) -> Result<Self::Slot> {
        arguments.next_code().map(interpreted_peek)
    }

    fn lend(slot: &'a mut Self::Slot) -> Self {
        &mut **slot
    }
}

impl<'a> Parameter<'a> for Comparator<'a> {
    const MODE: PassMode = PassMode::Comparator;
    type Slot = Option<Box<PeekFn<'static>>>;

    fn slot<const N: usize>(arguments: &mut Arguments<N>) -> Result<Self::Slot> {
        Ok(arguments
            .options
            .comparator_code()
            .map(LateCode::new)
            .transpose()?
            .map(interpreted_peek))
    }

    fn lend(slot: &'a mut Self::Slot) -> Self {
        slot.as_mut().map(Peek::lend)
    }
}

/// A type that a word's function can return.
pub(crate) trait Output {
    fn push_onto(self, vm: &mut Vm);
}

impl Output for () {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn push_onto(self, _vm: &mut Vm) {}
}

impl<const N: usize> Output for [Value; N] {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn push_onto(self, vm: &mut Vm) {
        self.into_iter().for_each(|value| vm.push(value));
    }
}

macro_rules! single_output {
    ($($type:ty),*) => {$(
        impl Output for $type {
            #[cfg_attr(not(debug_assertions), inline(always))]
            fn push_onto(self, vm: &mut Vm) {
                vm.push(self);
            }
        }
    )*};
}

single_output!(Value, bool, i64, f64);

#[doc(hidden)]
impl Dialect {
    /// The code that `word` runs when it is given NULL, if it accepts that.
    pub fn code_for_null(self, word: &Word) -> Option<&'static str> {
        if self.rules().null_is_empty_code {
            Some("")
        } else {
            (word.role == Role::OrElse).then_some("NULL")
        }
    }
}
