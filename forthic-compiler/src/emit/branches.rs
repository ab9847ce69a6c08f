//! `if` and `match`.

use forthic_runtime::value::Types;
use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::functions::parameter;
use super::{Writer, constants};
use crate::ir::{Block, Operand, Operation, Repr, Selector};
use crate::tree::{Shape, SourceSpan};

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
            Selector::Fits(tests) => {
                let tests = tests.iter().map(|(operand, shape)| self.fits(operand, *shape));
                quote!(#(#tests)&&*)
            }
            Selector::Attempt => return self.attempt(&arms[0], &arms[1], reprs),
        };
        // Which of two integers is wanted tends to be hard to predict.
        if let (Selector::Truth(_), [Repr::Int]) = (selector, reprs)
            && arms
                .iter()
                .all(|arm| arm.statements.is_empty() && self.repr(&arm.results[0]) == Repr::Int)
        {
            let choices = arms.iter().map(|arm| self.convert(&arm.results[0], Repr::Int));
            return quote!(std::hint::select_unpredictable(#condition #(, #choices)*));
        }
        let is_empty = |index: usize| reprs.is_empty() && arms[index].statements.is_empty();
        let arms: Vec<_> = arms.iter().map(|arm| self.arm(arm, reprs)).collect();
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

    fn arm(&mut self, arm: &Block, reprs: &[Repr]) -> TokenStream {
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
    }

    fn fits(&mut self, operand: &Operand, shape: Shape) -> TokenStream {
        let (method, types) = match shape.types() {
            Types::ARRAY => (quote!(is_array_of), shape.item().types()),
            types => (quote!(is_among), types),
        };
        let (receiver, types) = (self.receiver(operand), constants::types(types));
        quote!(#receiver.#method(#types))
    }

    fn attempt(&mut self, fused: &Block, plain: &Block, reprs: &[Repr]) -> TokenStream {
        let outer = std::mem::replace(&mut self.is_fused, true);
        let (statements, results) = (
            self.statements(&fused.statements),
            self.results(&fused.results, reprs.iter().copied()),
        );
        self.is_fused = outer;
        let (vm, plain) = (parameter("vm", &quote!(#statements #results)), self.arm(plain, reprs));
        let attempt = quote!(attempt(vm, |#vm| { #statements Ok(#results) }));
        if reprs.is_empty() {
            quote!(if #attempt.is_none() #plain)
        } else {
            quote!(match #attempt { Some(results) => results, None => #plain })
        }
    }
}
