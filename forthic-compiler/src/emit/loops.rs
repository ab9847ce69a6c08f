//! Loops.

use forthic_runtime::machine::builtin::Counter;
use proc_macro2::TokenStream;
use quote::quote;

use super::Writer;
use super::functions::tuple;
use crate::ir::{Local, Loop, Operand, Repr, Source};
use crate::tree::SourceSpan;

impl Writer<'_, '_> {
    pub(super) fn cycle(&mut self, cycle: &Loop, site: &[SourceSpan]) -> TokenStream {
        let locals: Vec<Local> = cycle.carried.iter().map(|(local, _)| *local).collect();
        let carried: Vec<_> = locals.iter().map(|&local| self.name(local)).collect();
        let collected: Vec<_> = cycle.collected.iter().map(|&local| self.name(local)).collect();
        let first = cycle.carried.iter().zip(self.reprs(&locals));
        let first: Vec<_> = first.map(|((_, first), repr)| self.convert(first, repr)).collect();
        let header = self.header(cycle, site);
        // An iteration that replaces a value without reading it would draw a warning.
        let is_endless = matches!(cycle.source, Source::Counter(Counter::Endless, _));
        let unread = locals
            .iter()
            .zip(&carried)
            .filter(|(local, _)| is_endless && !self.used.contains(local));
        let unread: Vec<_> = unread.map(|(_, name)| name).collect();

        let step = self
            .is_general()
            .then(|| self.checked(quote!(vm.step()), site))
            .map(|step| quote!(#step;));

        let outer = std::mem::replace(&mut self.carried, locals);
        let (body, advance) =
            (self.statements(&cycle.body.statements), self.carry(&cycle.body.results));
        self.carried = outer;

        let results = carried.iter().map(|name| quote!(#name));
        let results: Vec<_> =
            results.chain(collected.iter().map(|name| quote!(Value::from(#name)))).collect();
        let results = (!results.is_empty()).then(|| tuple(&results));
        quote!({
        #(let mut #carried = #first;)*
        #(let mut #collected = Vec::new();)*
        #header { #step #(_ = &#unread;)* #body #advance }
        #results
        })
    }

    fn header(&mut self, cycle: &Loop, site: &[SourceSpan]) -> TokenStream {
        let items = match &cycle.source {
            Source::Items(items) | Source::Values(items) => {
                let method = if matches!(cycle.source, Source::Items(_)) {
                    quote!(as_array)
                } else {
                    quote!(as_values)
                };
                let items = self.receiver(items);
                quote!(#items.#method()?)
            }
            Source::Counter(counter, arguments) => {
                let function = match counter {
                    Counter::Times => quote!(words::iterations),
                    Counter::Indices => quote!(words::standard::indices),
                    Counter::Endless => return quote!(loop),
                };
                let arguments: Vec<_> = arguments
                    .iter()
                    .map(|argument| self.convert(argument, Repr::Borrowed))
                    .collect();
                self.checked(quote!(#function(#(#arguments),*)), site)
            }
        };
        let item = self.binding(cycle.item);
        quote!(for #item in #items)
    }

    /// Gives the innermost loop's carried locals their `next` values.
    fn carry(&mut self, next: &[Operand]) -> Option<TokenStream> {
        let locals = Some(self.carried.clone()).filter(|locals| !locals.is_empty())?;
        let targets: Vec<_> =
            locals.iter().map(|&local| self.name(local)).map(|name| quote!(#name)).collect();
        let (targets, values) = (tuple(&targets), self.results(next, self.reprs(&locals)));
        Some(match next.iter().flat_map(Operand::locals).any(|next| locals.contains(&next)) {
            // Assigning a local to itself would draw a warning.
            true => quote!(let results = #values; #targets = results;),
            false => quote!(#targets = #values;),
        })
    }

    pub(super) fn exit(
        &mut self,
        condition: &Operand,
        truth: bool,
        last: &[Operand],
    ) -> TokenStream {
        let (not, condition, carry) =
            ((!truth).then(|| quote!(!)), self.truth(condition), self.carry(last));
        quote!(if #not #condition { #carry break; })
    }
}
