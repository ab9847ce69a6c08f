//! The windows that a loop holds on arrays, and the statements that use them.

use std::collections::BTreeMap;

use forthic_runtime::machine::builtin::{Role, Word};
use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::operands::rust_type;
use super::{Writer, path_of};
use crate::ir::{Operand, Operation, Repr, Statement};

impl Writer<'_, '_> {
    /// The expression that `write` gives for `statement`, with the windows that it can hold.
    pub(super) fn with_windows(
        &mut self,
        statement: &Statement,
        write: impl FnOnce(&mut Self) -> TokenStream,
    ) -> TokenStream {
        let mut windows = self.emitter.module.windows(statement, &self.function.locals);
        windows.retain(|(variable, _)| !self.windows.contains_key(variable));
        if windows.is_empty() {
            return write(self);
        }
        let outer = (self.promoted.clone(), self.spares.replace(Vec::new()));
        let (mut opening, closing) = self.promote_scalars(statement);
        for &(variable, window) in &windows {
            let field = &self.emitter.fields[&variable];
            let name = self.names.snake(&format!("{field} window"), &self.emitter.names);
            let scalar = rust_type(window.scalar.unwrap_or(Repr::Int));
            opening.extend(match window.writes {
                true => quote!(let mut #name = WindowMut::<#scalar>::on(&mut variables.#field);),
                false => quote!(let #name = Window::<#scalar>::on(&variables.#field);),
            });
            self.windows.insert(variable, name);
        }
        let expression = write(self);
        windows.iter().for_each(|(variable, _)| _ = self.windows.remove(variable));
        let spares = self.spares.take().unwrap_or_default();
        opening.extend(quote!(#(let mut #spares = Value::Null;)*));
        (self.promoted, self.spares) = outer;
        if closing.is_empty() && spares.is_empty() {
            return quote!({ #opening #expression });
        }
        let is_unit =
            statement.defines.is_empty() && matches!(statement.operation, Operation::Loop(_));
        let body = if is_unit {
            quote!(#expression; #closing)
        } else {
            let results = self.names.snake("results", &self.emitter.names);
            quote!(let #results = #expression; #closing #results)
        };
        // A loop may replace a value before it reads that.
        quote!({ #[allow(unused_assignments, clippy::let_and_return)] { #opening #body } })
    }

    /// The statements that move scalar fields into locals, and back. A window points into the struct,
    /// so rustc would keep them in memory. Nothing reads a field after an error.
    fn promote_scalars(&mut self, statement: &Statement) -> (TokenStream, TokenStream) {
        let mut is_stored = BTreeMap::new();
        for block in statement.operation.parts().blocks {
            for variable in block.all_operands().flat_map(Operand::variables) {
                is_stored.entry(variable).or_insert(false);
            }
            for inner in block.all_statements() {
                if let Operation::Store(variable, _) | Operation::Bind(variable, _) =
                    inner.operation
                {
                    is_stored.insert(variable, true);
                }
            }
        }
        let (mut opening, mut closing) = (TokenStream::new(), TokenStream::new());
        for (variable, is_stored) in is_stored {
            let is_scalar =
                self.emitter.module.fields.get(&variable).is_some_and(|it| it.repr.is_scalar());
            if !is_scalar || self.promoted.contains_key(&variable) {
                continue;
            }
            let field = &self.emitter.fields[&variable];
            let name = self.names.snake(&format!("{field} local"), &self.emitter.names);
            if is_stored {
                opening.extend(quote!(let mut #name = variables.#field;));
                closing.extend(quote!(variables.#field = #name;));
            } else {
                opening.extend(quote!(let #name = variables.#field;));
            }
            self.promoted.insert(variable, name);
        }
        (opening, closing)
    }

    /// `statement`, if a window is open for it.
    pub(super) fn through_window(&mut self, statement: &Statement) -> Option<TokenStream> {
        let (variable, asked) = statement.window(&self.function.locals)?;
        let window: Ident = self.windows.get(&variable)?.clone();
        let (Operation::ScalarAt(word, ..)
        | Operation::Word(word, _)
        | Operation::Update(_, word, _)) = statement.operation
        else {
            unreachable!("only words use a window")
        };
        let (operands, function) = (statement.operation.parts().operands, path_of(word));
        let mut scalar = |index: usize, repr| self.convert(operands[index], repr);
        let call = match (word.role, asked.scalar) {
            (Role::Length, _) => quote!(#window.length(#function)),
            (_, None) => {
                let index = scalar(1, Repr::Tagged);
                return Some(self.item(word, quote!(#window.item(#index)), statement));
            }
            (Role::Last, _) => quote!(#window.last(#function)),
            (Role::Append, Some(repr)) => {
                let item = scalar(1, repr);
                quote!(#window.append(#item, #function))
            }
            (Role::SetField, Some(repr)) => {
                let (item, index) = (scalar(1, repr), scalar(2, Repr::Tagged));
                quote!(#window.set(#item, #index, #function))
            }
            (_, Some(_)) => {
                let index = scalar(1, Repr::Tagged);
                quote!(#window.at(#index, #function))
            }
        };
        let call = self.checked(call, &statement.site);
        Some(self.define(&statement.defines, call))
    }

    /// Defines the item that `found` lends, or else the one that `word` makes.
    pub(super) fn item(
        &mut self,
        word: &Word,
        found: TokenStream,
        statement: &Statement,
    ) -> TokenStream {
        let operands: Vec<&Operand> = statement.operation.parts().operands;
        let arguments = operands.iter().map(|operand| self.convert(operand, Repr::Borrowed));
        let (arguments, function): (Vec<_>, _) = (arguments.collect(), path_of(word));
        let made = self.checked(quote!(#function(#(#arguments),*)), &statement.site);
        if self.reprs(&statement.defines) == [Repr::Value] {
            let item = quote!(match #found { Some(item) => item.clone(), None => #made });
            return self.define(&statement.defines, item);
        }
        let spare = self.names.snake("spare", &self.emitter.names);
        let made = quote!({ std::hint::cold_path(); #spare = #made; &#spare });
        let item = self
            .define(&statement.defines, quote!(match #found { Some(item) => item, None => #made }));
        // Outside the loop, no iteration has to ask whether there is one to drop.
        let Some(spares) = &mut self.spares else { return quote!(let #spare; #item) };
        spares.push(spare);
        item
    }
}
