//! Operands as expressions of the type that their place needs.

use forthic_runtime::Value;
use forthic_runtime::machine::dictionary::VariableId;
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::{Writer, constants};
use crate::ir::{Local, Operand, Repr, View};

pub(super) fn rust_type(repr: Repr) -> TokenStream {
    match repr {
        Repr::Value => quote!(Value),
        Repr::Borrowed => quote!(&Value),
        Repr::Bool => quote!(bool),
        Repr::Int => quote!(i64),
        Repr::Float => quote!(f64),
        Repr::Number => quote!(N),
    }
}

impl Writer<'_, '_> {
    pub(super) fn repr(&self, operand: &Operand) -> Repr {
        operand.repr(&self.function.locals)
    }

    pub(super) fn name(&mut self, local: Local) -> Ident {
        let hint = self.function.locals[local.0].hint;
        self.locals
            .entry(local)
            .or_insert_with(|| self.names.snake(hint, &self.emitter.names))
            .clone()
    }

    /// The pattern that defines `local`.
    pub(super) fn binding(&mut self, local: Local) -> TokenStream {
        let name = if self.used.contains(&local) { self.name(local) } else { format_ident!("_") };
        quote!(#name)
    }

    pub(super) fn variable(&mut self, variable: VariableId) -> TokenStream {
        match self.variables.get(&variable) {
            Some(local) => quote!(#local),
            None => {
                let slot = self.emitter.slot(variable);
                quote!(vm.get(#slot))
            }
        }
    }

    /// Something to call the methods of `Value` on.
    pub(super) fn receiver(&mut self, operand: &Operand) -> TokenStream {
        match operand {
            _ if self.repr(operand).is_scalar() => self.convert(operand, Repr::Value),
            Operand::Local(local) | Operand::Moved(local) => {
                let name = self.name(*local);
                quote!(#name)
            }
            Operand::Constant(constant) => match &**constant {
                Value::Variable(variable) => {
                    let slot = self.emitter.slot(*variable);
                    quote!(vm.reference(#slot))
                }
                value if constants::is_const(value) => constants::value(value),
                value => {
                    let name = self.emitter.lazy(value);
                    quote!(#name)
                }
            },
            Operand::Variable(variable) => self.variable(*variable),
            Operand::View(view, parts) => {
                let (first, second) =
                    (self.receiver(&parts[0]), self.convert(&parts[1], Repr::Borrowed));
                match view {
                    View::Field if self.emitter.rules().reads_fields_of_anything => {
                        quote!(#first.member(#second))
                    }
                    View::Field => quote!(#first.field(#second)),
                    View::Default => quote!(#first.or(#second)),
                }
            }
        }
    }

    /// A scalar in its own repr.
    fn scalar(&mut self, operand: &Operand) -> TokenStream {
        if let Operand::Local(local) | Operand::Moved(local) = operand {
            let name = self.name(*local);
            return quote!(#name);
        }
        match operand.as_constant() {
            Some(Value::Int(int)) => constants::int(*int),
            Some(Value::Float(float)) => constants::float(*float),
            constant => {
                let truth = constant.is_some_and(Value::is_truthy);
                quote!(#truth)
            }
        }
    }

    /// `operand` as `repr`. Where that is a guess, the expression gives up if it does not hold.
    pub(super) fn convert(&mut self, operand: &Operand, repr: Repr) -> TokenStream {
        let own = self.repr(operand);
        if own.is_scalar() {
            let scalar = self.scalar(operand);
            match (own, repr) {
                _ if own == repr => return scalar,
                (Repr::Bool, Repr::Value) => return quote!(Value::Bool(#scalar)),
                (Repr::Int, Repr::Value) => return quote!(Value::Int(#scalar)),
                (Repr::Float, Repr::Value) => return quote!(Value::Float(#scalar)),
                (Repr::Number, Repr::Value) => return quote!(#scalar.to_value()),
                (Repr::Int, Repr::Number) => return quote!(N::int(#scalar)?),
                (Repr::Float, Repr::Number) => return quote!(N::float(#scalar)?),
                (Repr::Int, Repr::Float) => return quote!(i64::to_float(#scalar)),
                (Repr::Number, Repr::Float) => return quote!(#scalar.to_float()),
                (
                    Repr::Value
                    | Repr::Borrowed
                    | Repr::Bool
                    | Repr::Int
                    | Repr::Float
                    | Repr::Number,
                    _,
                ) => {}
            }
        }
        let is_const = operand.as_constant().is_some_and(constants::is_const);
        let is_temporary = is_const
            || own.is_scalar()
            || matches!(operand.as_constant(), Some(Value::Variable(_)));
        let receiver = self.receiver(operand);
        match repr {
            Repr::Value if is_temporary || matches!(operand, Operand::Moved(_)) => receiver,
            Repr::Value => quote!(#receiver.clone()),
            // A `const` block has no destructor to run.
            Repr::Borrowed if is_const => quote!(const { &#receiver }),
            Repr::Borrowed if own == Repr::Borrowed && operand.as_constant().is_none() => receiver,
            Repr::Borrowed => quote!(&#receiver),
            Repr::Bool => quote!(#receiver.as_bool()?),
            Repr::Int | Repr::Float | Repr::Number => {
                let value = self.convert(operand, Repr::Borrowed);
                quote!(N::exactly(#value)?)
            }
        }
    }

    pub(super) fn owned(&mut self, operands: &[Operand]) -> Vec<TokenStream> {
        operands.iter().map(|operand| self.convert(operand, Repr::Value)).collect()
    }

    /// An expression that binds as tightly as a method call.
    pub(super) fn truth(&mut self, operand: &Operand) -> TokenStream {
        if self.repr(operand) == Repr::Bool {
            return self.scalar(operand);
        }
        let rules = self.emitter.rules();
        if rules.empty_containers_are_true || rules.nan_is_false {
            let (dialect, value) = (self.emitter.dialect(), self.convert(operand, Repr::Borrowed));
            return quote!(#dialect.is_true(#value));
        }
        let receiver = self.receiver(operand);
        quote!(#receiver.is_truthy())
    }
}
