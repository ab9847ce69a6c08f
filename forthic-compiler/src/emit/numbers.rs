//! Operations on bare numbers.

use forthic_runtime::machine::builtin::{Arithmetic, Comparison};
use proc_macro2::TokenStream;
use quote::quote;

use super::Writer;
use crate::ir::{Operand, Repr};

impl Writer<'_, '_> {
    pub(super) fn arithmetic(
        &mut self,
        operator: Arithmetic,
        operands: &[Operand; 2],
        repr: Repr,
    ) -> TokenStream {
        let [a, b] = operands.each_ref().map(|operand| self.convert(operand, repr));
        let kind = super::operands::rust_type(repr);
        match (operator, repr) {
            (Arithmetic::Divide, Repr::Float) => quote!(float_divide(#a, #b)?),
            (Arithmetic::Divide, _) => quote!(#kind::over(#a, #b)?),
            (Arithmetic::Add, Repr::Float) => quote!(#a + #b),
            (Arithmetic::Subtract, Repr::Float) => quote!(#a - #b),
            (Arithmetic::Multiply, Repr::Float) => quote!(#a * #b),
            (Arithmetic::Modulo, Repr::Float) => quote!(float_modulo(#a, #b)?),
            (Arithmetic::Add, _) => quote!(#kind::plus(#a, #b)?),
            (Arithmetic::Subtract, _) => quote!(#kind::minus(#a, #b)?),
            (Arithmetic::Multiply, _) => quote!(#kind::times(#a, #b)?),
            (Arithmetic::Modulo, _) => quote!(#kind::modulo(#a, #b)?),
        }
    }

    pub(super) fn compare(
        &mut self,
        test: Comparison,
        operands: &[Operand; 2],
        repr: Repr,
    ) -> TokenStream {
        let [a, b] = operands.each_ref().map(|operand| self.convert(operand, repr));
        match test {
            Comparison::Equal => quote!(#a == #b),
            Comparison::NotEqual => quote!(#a != #b),
            Comparison::Less => quote!(#a < #b),
            Comparison::LessOrEqual => quote!(#a <= #b),
            Comparison::Greater => quote!(#a > #b),
            Comparison::GreaterOrEqual => quote!(#a >= #b),
        }
    }
}
