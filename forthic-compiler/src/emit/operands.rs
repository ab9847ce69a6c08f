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
        Repr::Tagged => quote!(Tagged),
        Repr::Totals => quote!(&mut Totals),
    }
}

/// An expression that owns its value in one repr, in another.
pub(super) fn cast(value: TokenStream, from: Repr, to: Repr) -> TokenStream {
    let tagged = match (from, to) {
        _ if from == to => return value,
        (Repr::Bool, Repr::Value) => return quote!(Value::Bool(#value)),
        (Repr::Int, Repr::Value) => return quote!(Value::Int(#value)),
        (Repr::Float, Repr::Value) => return quote!(Value::Float(#value)),
        (Repr::Bool | Repr::Int | Repr::Float, _) => quote!(Tagged::from(#value)),
        (Repr::Tagged, _) => value,
        (Repr::Value, _) => quote!(#value.into_tagged()),
        (Repr::Borrowed | Repr::Totals, _) => unreachable!("it owns no value"),
    };
    match to {
        Repr::Value => quote!(Value::from(#tagged)),
        Repr::Bool => quote!(#tagged.bool()),
        Repr::Int => quote!(#tagged.int()),
        Repr::Float => quote!(#tagged.float()),
        Repr::Tagged => tagged,
        Repr::Borrowed | Repr::Totals => unreachable!("it owns no value"),
    }
}

impl Writer<'_, '_> {
    pub(super) fn repr(&self, operand: &Operand) -> Repr {
        let field = operand.as_variable().and_then(|it| self.emitter.module.fields.get(&it));
        field.map_or_else(|| operand.repr(&self.function.locals), |field| field.repr)
    }

    pub(super) fn name(&mut self, local: Local) -> Ident {
        let hint = self.function.locals[local.0].hint;
        self.locals
            .entry(local)
            .or_insert_with(|| self.names.snake(hint, &self.emitter.names))
            .clone()
    }

    /// Names the copy of a variable.
    pub(super) fn name_after(&mut self, local: Local, variable: VariableId) {
        let variable =
            self.emitter.module.fields.get(&variable).map_or(variable, |field| field.variable);
        let name = &self.emitter.program.variables[variable.index()].name;
        self.locals.insert(local, self.names.snake(name, &self.emitter.names));
    }

    /// The pattern that defines `local`.
    pub(super) fn binding(&mut self, local: Local) -> TokenStream {
        let name = if self.used.contains(&local) { self.name(local) } else { format_ident!("_") };
        quote!(#name)
    }

    /// Something to call the methods of `Value` on.
    pub(super) fn receiver(&mut self, operand: &Operand) -> TokenStream {
        if !self.repr(operand).is_scalar() {
            return self.place(operand);
        }
        let value = self.convert(operand, Repr::Value);
        quote!(lent(#value))
    }

    /// `operand` in its own repr. That is no copy unless it is a constant.
    fn place(&mut self, operand: &Operand) -> TokenStream {
        match operand {
            Operand::Local(local) | Operand::Moved(local) => {
                let name = self.name(*local);
                quote!(#name)
            }
            Operand::Constant(constant) => match &**constant {
                Value::Bool(truth) => quote!(#truth),
                Value::Int(int) => constants::int(*int),
                Value::Float(float) => constants::float(*float),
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
            Operand::Variable(variable) | Operand::Taken(variable) => {
                self.field(*variable).unwrap_or_else(|| {
                    let slot = self.emitter.slot(*variable);
                    quote!(vm.get(#slot))
                })
            }
            Operand::View(view, parts) => {
                let method = match view {
                    View::Field if self.emitter.rules().reads_fields_by_number => quote!(property),
                    View::Field if self.emitter.rules().reads_fields_of_anything => quote!(member),
                    View::Field => quote!(field),
                    View::Child => quote!(child),
                    View::Default => quote!(or),
                };
                // A reference into it may outlast the statement.
                let first = match parts[0].as_constant().is_some_and(constants::is_const) {
                    true => self.convert(&parts[0], Repr::Borrowed),
                    false => self.receiver(&parts[0]),
                };
                let second = self.convert(&parts[1], Repr::Borrowed);
                quote!(#first.#method(#second))
            }
        }
    }

    /// `operand` as `repr`. Shapes have proved that a narrower one can hold it.
    pub(super) fn convert(&mut self, operand: &Operand, repr: Repr) -> TokenStream {
        let (own, constant) = (self.repr(operand), operand.as_constant());
        if let Some(constant) =
            constant.filter(|it| constants::is_const(it) && repr == Repr::Borrowed)
        {
            // A `const` block has no destructor to run.
            let value = constants::value(constant);
            return quote!(const { &#value });
        } else if repr == Repr::Borrowed {
            let receiver = self.receiver(operand);
            return if own == Repr::Borrowed && constant.is_none() {
                receiver
            } else {
                quote!(&#receiver)
            };
        } else if constant.is_some_and(Value::is_null) && repr.is_scalar() {
            return cast(quote!(Tagged::NULL), Repr::Tagged, repr);
        }
        let place = self.place(operand);
        let is_temporary =
            constant.is_some_and(|it| constants::is_const(it) || matches!(it, Value::Variable(_)));
        if own.is_scalar() {
            cast(place, own, repr)
        } else if matches!(operand, Operand::Taken(_)) {
            cast(quote!(take(&mut #place)), Repr::Value, repr)
        } else if is_temporary || matches!(operand, Operand::Moved(_)) {
            cast(place, Repr::Value, repr)
        } else if repr == Repr::Value {
            quote!(#place.clone())
        } else {
            cast(quote!(#place.tagged()), Repr::Tagged, repr)
        }
    }

    pub(super) fn owned(&mut self, operands: &[Operand]) -> Vec<TokenStream> {
        operands.iter().map(|operand| self.convert(operand, Repr::Value)).collect()
    }

    /// An expression that binds as tightly as a method call.
    pub(super) fn truth(&mut self, operand: &Operand) -> TokenStream {
        if self.repr(operand) == Repr::Bool {
            return self.place(operand);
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
