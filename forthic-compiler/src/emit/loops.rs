//! Loops.

use forthic_runtime::machine::builtin::Counter;
use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::Writer;
use super::functions::{parameter, tuple};
use super::operands::rust_type;
use crate::ir::{Access, Closure, Local, Loop, Operand, Repr, Source};
use crate::tree::SourceSpan;

impl Writer<'_, '_> {
    pub(super) fn cycle(&mut self, cycle: &Loop, site: &[SourceSpan]) -> TokenStream {
        let (mut declarations, mut start, mut carried) =
            (TokenStream::new(), TokenStream::new(), Vec::new());
        for (local, first) in &cycle.carried {
            let repr = self.function.locals[local.0].repr;
            let (first, mut name) = (self.convert(first, repr), self.name(*local));
            if matches!(cycle.source, Source::Spread(..)) && repr == Repr::Value {
                // A closure cannot move what it has captured.
                let (binding, outer) =
                    (self.binding(*local), self.names.snake("carried", &self.emitter.names));
                start.extend(quote!(let #binding = take(&mut #outer);));
                name = outer;
            } else if !self.used.contains(local) {
                // An iteration that replaces a value without reading it would draw a warning.
                start.extend(quote!(_ = &#name;));
            }
            declarations.extend(quote!(let mut #name = #first;));
            carried.push((*local, name));
        }
        // The others go through data that is there, and only in an attempt, which no budget meters.
        let step = matches!(cycle.source, Source::Counter(..))
            .then(|| self.checked(quote!(vm.step()), site))
            .into_iter();
        let items = self.bindings(&cycle.items);

        let outer = std::mem::replace(&mut self.carried, carried);
        let (statements, advance) =
            (self.statements(&cycle.body.statements), self.carry(&cycle.body.results));
        let carried = std::mem::replace(&mut self.carried, outer);

        let repeated =
            self.repeat(cycle, items, quote!({ #(#step;)* #start #statements #advance }), site);
        let results = (!carried.is_empty()).then(|| names_of(&carried));
        quote!({ #declarations #repeated #results })
    }

    /// The statement that runs `body` for all the `items` that the source of `cycle` gives.
    fn repeat(
        &mut self,
        cycle: &Loop,
        items: Vec<TokenStream>,
        body: TokenStream,
        site: &[SourceSpan],
    ) -> TokenStream {
        let iterator = match &cycle.source {
            Source::Items(items) | Source::Values(items) => {
                let (items, repr) = (self.receiver(items), self.reprs(&cycle.items)[0]);
                let scalar = rust_type(repr);
                if repr.is_bare() {
                    quote!(#items.scalars::<#scalar>()?)
                } else if matches!(cycle.source, Source::Items(_)) {
                    quote!(#items.items()?)
                } else {
                    quote!(#items.items_or_values()?)
                }
            }
            Source::Leaves(item) => {
                let item = self.receiver(item);
                quote!(#item.leaves()?.iter())
            }
            Source::Keys([item, field]) => {
                let (item, field) = (self.receiver(item), self.convert(field, Repr::Borrowed));
                let dialect = self.emitter.dialect();
                quote!(#item.keys_in(#field, #dialect)?)
            }
            Source::Spread(source, front) => {
                let (vm, sink) =
                    (parameter("vm", &body), quote!(for [#(#items),*] in rows(values) #body));
                return self.spread(
                    source.as_ref(),
                    front,
                    quote!(&mut |#vm, values| { #sink Ok(()) }),
                );
            }
            Source::Counter(counter, arguments) => {
                let function = match counter {
                    Counter::Times => quote!(words::iterations),
                    Counter::Indices => quote!(words::standard::indices),
                    Counter::Endless => return quote!(loop #body),
                };
                let arguments: Vec<_> = arguments
                    .iter()
                    .map(|argument| self.convert(argument, Repr::Borrowed))
                    .collect();
                self.checked(quote!(#function(#(#arguments),*)), site)
            }
        };
        quote!(for #(#items)* in #iterator #body)
    }

    fn spread(
        &mut self,
        source: Option<&Operand>,
        front: &Closure,
        sink: TokenStream,
    ) -> TokenStream {
        let (item, statements) =
            (self.binding(front.parameters[0]), self.statements(&front.body.statements));
        let variables = match self.emitter.module.access_of(&front.body) {
            Access::None => None,
            Access::Read => Some(quote!(let variables = &shared;)),
            Access::Write => Some(quote!(let variables = &mut shared.clone();)),
        };
        let shared = variables.is_some().then(|| quote!(let shared = Variables::clone(variables);));
        let vm = parameter("vm", &statements);
        let front =
            quote!(&|#vm, chunk, values| { #variables for #item in chunk { #statements } Ok(()) });
        let (method, items) = match source {
            Some(items) => (quote!(spread), self.convert(items, Repr::Borrowed)),
            None => (
                quote!(stream),
                self.emitter.projection(self.emitter.module.projections.of_input_items()),
            ),
        };
        quote!(#shared vm.#method(#items, #front, #sink)?;)
    }

    /// Gives the innermost loop's carried locals their `next` values.
    fn carry(&mut self, next: &[Operand]) -> Option<TokenStream> {
        let locals: Vec<Local> = self.carried.iter().map(|(local, _)| *local).collect();
        let targets = (!locals.is_empty()).then(|| names_of(&self.carried))?;
        let values = self.results(next, self.reprs(&locals));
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

fn names_of(carried: &[(Local, Ident)]) -> TokenStream {
    tuple(&carried.iter().map(|(_, name)| quote!(#name)).collect::<Vec<_>>())
}
