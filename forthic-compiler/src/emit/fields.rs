//! The struct of the variables that only compiled code can see.

use std::collections::BTreeMap;

use forthic_runtime::machine::dictionary::VariableId;
use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::names::Names;
use super::operands::rust_type;
use super::{Emitter, Writer};
use crate::ir::{Access, Field, Module, Repr};
use crate::tree::Program;

/// A variable that has several fields tells them apart by their reprs.
pub(super) fn names(program: &Program, module: &Module) -> BTreeMap<VariableId, Ident> {
    let mut names = Names::default();
    let name = |(&id, &Field { variable, repr }): (&VariableId, &Field)| {
        let is_alone =
            module.fields.values().filter(|other| other.variable == variable).count() == 1;
        let name = &program.variables[variable.index()].name;
        let name = if is_alone || repr == Repr::Value {
            name.to_string()
        } else {
            format!("{name} {repr:?}")
        };
        (id, names.snake(&name, &Names::default()))
    };
    module.fields.iter().map(name).collect()
}

impl Emitter<'_> {
    pub(super) fn field_struct(&self) -> Option<TokenStream> {
        let (names, types) =
            (self.fields.values(), self.module.fields.values().map(|field| rust_type(field.repr)));
        (!self.fields.is_empty()).then(|| {
            quote! {
                #[derive(Clone, Default)]
                struct Variables { #(#names: #types),* }
            }
        })
    }
}

impl Writer<'_, '_> {
    /// The statement that makes them, in a function that Rust code calls.
    pub(super) fn own_variables(&self) -> Option<TokenStream> {
        (self.function.access != Access::None)
            .then(|| quote!(let variables = &mut Variables::default();))
    }

    pub(super) fn variables_parameter(&self) -> Option<TokenStream> {
        match self.function.access {
            Access::None => None,
            Access::Read => Some(quote!(variables: &Variables)),
            Access::Write => Some(quote!(variables: &mut Variables)),
        }
    }

    /// The place of `variable`, if it is a field.
    pub(super) fn field(&self, variable: VariableId) -> Option<TokenStream> {
        let promoted = self.promoted.get(&variable).map(|name| quote!(#name));
        promoted.or_else(|| self.emitter.fields.get(&variable).map(|name| quote!(variables.#name)))
    }
}
