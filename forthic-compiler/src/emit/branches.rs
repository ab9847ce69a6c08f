//! `if` and `match`.

use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::Writer;
use super::functions::tuple;
use crate::ir::{Block, Operand, Operation, Repr, Selector};
use crate::tree::SourceSpan;

impl Writer<'_, '_> {
    pub(super) fn choose(
        &mut self,
        selector: &Selector,
        arms: &[Block],
        reprs: &[Repr],
        site: &[SourceSpan],
    ) -> TokenStream {
        let condition = match selector {
            Selector::Truth(operand) => self.truth(operand),
            Selector::IsArray(operand) => {
                let receiver = self.receiver(operand);
                quote!(#receiver.is_array())
            }
            Selector::Code(operand, _) => {
                let receiver = self.receiver(operand);
                self.checked(quote!(#receiver.as_code()), site)
            }
            Selector::Guess(id, arguments, results) => {
                let (pattern, call) = (tuple(&self.bindings(results)), self.call(*id, arguments));
                quote!(let Some(#pattern) = #call)
            }
        };
        let arm = |arm: &Block| {
            if let (Some((last, others)), [Operand::Local(result) | Operand::Moved(result)]) =
                (arm.statements.split_last(), &arm.results[..])
                && last.defines == [*result]
                && self.reprs(&last.defines) == reprs
                && !matches!(last.operation, Operation::Vm(_))
            {
                self.tails.insert(*result);
                let (others, last) = (self.statements(others), self.statement(last));
                return quote!({ #others #last });
            }
            let statements = self.statements(&arm.statements);
            let results =
                (!reprs.is_empty()).then(|| self.results(&arm.results, reprs.iter().copied()));
            quote!({ #statements #results })
        };
        let is_empty = |index: usize| reprs.is_empty() && arms[index].statements.is_empty();
        let arms: Vec<_> = arms.iter().map(arm).collect();
        if let (Selector::Truth(_), [first, second]) = (selector, &arms[..]) {
            if is_empty(1) {
                return quote!(if #condition #first);
            } else if is_empty(0) {
                return quote!(if !#condition #second);
            }
        }
        let Selector::Code(_, cases) = selector else { return quote!(if #condition #(#arms)else*) };
        let cases = cases
            .iter()
            .map(|case| Literal::byte_string(case.as_bytes()))
            .map(|case| quote!(Some(#case)))
            .chain([quote!(_)]);
        quote!(match #condition { #(#cases => #arms)* })
    }
}
