//! Calls of words.

use forthic_runtime::machine::builtin::{Role, VmAccess, Word};
use forthic_runtime::machine::dictionary::VariableId;
use proc_macro2::TokenStream;
use quote::quote;

use super::operands::{cast, rust_type};
use super::{Writer, path_of};
use crate::ir::{Argument, Local, Operand, Repr, Statement};

impl Writer<'_, '_> {
    pub(super) fn word(
        &mut self,
        word: &Word,
        arguments: &[Argument],
        statement: &Statement,
    ) -> TokenStream {
        let Statement { defines, operation, site } = statement;
        if word.updates() {
            return self.updating_word(word, arguments, statement);
        } else if word.role == Role::FieldCheck {
            let is_path = matches!(arguments[1], Argument::Path(_));
            let function = if is_path { quote!(words::check_keys) } else { path_of(word) };
            let arguments = self.arguments(arguments);
            let check = self.checked(quote!(#function(#(#arguments),*)), site);
            return quote!(if is_strict() { #check; });
        }
        let (operands, reprs) = (operation.parts().operands, self.reprs(defines));
        let is_indexed = word.role == Role::Nth && self.repr(operands[1]).is_scalar();
        if let [result] = reprs[..] {
            if let Some(value) = self.on_scalars(word, &operands, result, site) {
                return self.define(defines, value);
            } else if result == Repr::Borrowed || (result == Repr::Value && is_indexed) {
                let (items, index) = (
                    self.convert(operands[0], Repr::Borrowed),
                    self.convert(operands[1], Repr::Tagged),
                );
                return self.item(word, quote!(item_at(#items, #index)), statement);
            }
        }
        let call =
            self.with_windows(statement, |writer| call_of(word, writer.arguments(arguments)));
        let call = self.checked(call, site);
        match reprs[..] {
            [result] => self.define(defines, cast(call, Repr::of_result(word), result)),
            _ => self.define_several(defines, call),
        }
    }

    /// For a word that gives its results as an array, if it has more than one.
    fn define_several(&mut self, locals: &[Local], call: TokenStream) -> TokenStream {
        if locals.len() < 2 {
            return self.define(locals, call);
        }
        let results = self.bindings(locals);
        quote!(let [#(#results),*] = #call;)
    }

    fn updating_word(
        &mut self,
        word: &Word,
        arguments: &[Argument],
        statement: &Statement,
    ) -> TokenStream {
        let (&updated, others) = statement.defines.split_first().expect("it gives what it changes");
        let (name, value) = (self.name(updated), self.arguments(&arguments[..1]));
        let call = self.change(word, quote!(&mut #name), &arguments[1..]);
        let call = self.checked(call, &statement.site);
        let (call, end) =
            (self.define_several(others, call), self.tails.contains(&updated).then_some(&name));
        quote!(let mut #name = #(#value)*; #call #end)
    }

    /// A `Result`.
    pub(super) fn update(
        &mut self,
        variable: VariableId,
        word: &Word,
        arguments: &[Argument],
    ) -> TokenStream {
        let target = match self.field(variable) {
            Some(field) => quote!(&mut #field),
            None => {
                let slot = self.emitter.slot(variable);
                quote!(vm.get_mut(#slot))
            }
        };
        if arguments[0] == Argument::Update(Operand::Variable(variable)) {
            return self.change(word, target, &arguments[1..]);
        }
        let (value, change) =
            (self.arguments(&arguments[..1]), self.change(word, quote!(results), &arguments[1..]));
        quote!(update(#(#value)*, #target, |results| #change))
    }

    /// The call of a word that changes `target`, which is a `&mut Value`.
    fn change(&mut self, word: &Word, target: TokenStream, rest: &[Argument]) -> TokenStream {
        let (function, operands) =
            (path_of(word), rest.iter().filter_map(Argument::operand).collect::<Vec<_>>());
        let reprs: Vec<Repr> = operands.iter().map(|operand| self.repr(operand)).collect();
        match (word.role, &reprs[..]) {
            (Role::Append, &[item]) if item.is_bare() => {
                let (scalar, item) = (rust_type(item), self.convert(operands[0], item));
                quote!(append_scalar::<#scalar>(#target, #item, #function))
            }
            (Role::SetField, &[item, index]) if item.is_bare() && index.is_scalar() => {
                let (scalar, item) = (rust_type(item), self.convert(operands[0], item));
                let index = self.convert(operands[1], Repr::Tagged);
                quote!(set_scalar::<#scalar>(#target, #item, #index, #function))
            }
            (Role::SetField, [_]) => {
                let rest = self.arguments(rest);
                quote!(words::set_at_path(#target #(, #rest)*))
            }
            _ => call_of(word, [target].into_iter().chain(self.arguments(rest)).collect()),
        }
    }

    /// What `word` gives for an array of `items`, as a `result`.
    pub(super) fn on_items(
        &mut self,
        word: &Word,
        items: &[Operand],
        result: Repr,
        statement: &Statement,
    ) -> TokenStream {
        if let Role::Extreme(further) = word.role {
            return self.extreme(further, items, result, &statement.site);
        }
        let (parts, dialect) = (self.owned(items), self.emitter.dialect());
        self.checked(
            quote!(words::modern::filled_from(&[#(#parts),*], const { &Options::NONE }, #dialect)),
            &statement.site,
        )
    }
}

fn call_of(word: &Word, arguments: Vec<TokenStream>) -> TokenStream {
    let (function, vm) = (path_of(word), (word.function.vm != VmAccess::None).then(|| quote!(vm,)));
    quote!(#function(#vm #(#arguments),*))
}
