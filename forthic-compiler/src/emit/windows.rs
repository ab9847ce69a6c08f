//! The windows that a loop holds on arrays, and the statements that use them.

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
        let mut opening = TokenStream::new();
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
        if windows.is_empty() { expression } else { quote!({ #opening #expression }) }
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
        let item = quote!(match #found { Some(item) => item, None => { #spare = #made; &#spare } });
        let item = self.define(&statement.defines, item);
        quote!(let #spare; #item)
    }
}
