//! Words on scalars that are in no box.

use std::cmp::Ordering;

use forthic_runtime::Value;
use forthic_runtime::machine::builtin::{Arithmetic, Comparison, Role, Word};
use proc_macro2::TokenStream;
use quote::quote;

use super::operands::{cast, rust_type};
use super::{Writer, constants, path_of, variant};
use crate::ir::{Operand, Repr};
use crate::tree::SourceSpan;

/// Every integer up to this size is exactly a float.
const EXACT_AS_FLOAT: u64 = 1 << f64::MANTISSA_DIGITS;

impl Writer<'_, '_> {
    /// What an operator gives for two scalars, as a `result`, unless the word itself is as quick.
    pub(super) fn on_scalars(
        &mut self,
        word: &Word,
        operands: &[&Operand],
        result: Repr,
        site: &[SourceSpan],
    ) -> Option<TokenStream> {
        let operands: [&Operand; 2] = operands.try_into().ok()?;
        let (value, repr) = match word.role {
            _ if !operands.iter().all(|operand| self.repr(operand).is_scalar()) => return None,
            Role::Arithmetic(operator) => self.arithmetic(operator, operands, site),
            Role::Comparison(test) => (self.comparison(test, operands)?, Repr::Bool),
            _ => return None,
        };
        Some(cast(value, repr, result))
    }

    fn arithmetic(
        &mut self,
        operator: Arithmetic,
        operands: [&Operand; 2],
        site: &[SourceSpan],
    ) -> (TokenStream, Repr) {
        let (name, infix) = match operator {
            Arithmetic::Add => (quote!(add), Some(quote!(+))),
            Arithmetic::Subtract => (quote!(subtract), Some(quote!(-))),
            Arithmetic::Multiply => (quote!(multiply), Some(quote!(*))),
            Arithmetic::Divide => (quote!(divide), None),
            Arithmetic::Modulo => (quote!(modulo), None),
        };
        let reprs = operands.map(|operand| self.repr(operand));
        let (module, repr) = if self.emitter.rules().computes_in_doubles {
            (quote!(doubles), Repr::Tagged)
        } else if reprs == [Repr::Int; 2] && operator != Arithmetic::Divide {
            (quote!(int), Repr::Int)
        } else if let Some(infix) = infix
            && reprs.iter().all(|repr| matches!(repr, Repr::Int | Repr::Float))
        {
            let [a, b] = operands.map(|operand| self.float(operand));
            return (quote!(#a #infix #b), Repr::Float);
        } else {
            (quote!(exact), Repr::Tagged)
        };
        let [a, b] = operands.map(|operand| self.convert(operand, repr));
        (self.checked(quote!(#module::#name(#a, #b)), site), repr)
    }

    /// An integer or a float, as a float.
    fn float(&mut self, number: &Operand) -> TokenStream {
        if let Some(Value::Int(int)) = number.as_constant() {
            return constants::float(*int as f64);
        }
        let repr = self.repr(number);
        let number = self.convert(number, repr);
        if repr == Repr::Float { number } else { quote!((#number as f64)) }
    }

    fn comparison(&mut self, test: Comparison, operands: [&Operand; 2]) -> Option<TokenStream> {
        let is_float = |operand: &Operand| match operand.as_constant() {
            Some(Value::Int(int)) => int.unsigned_abs() <= EXACT_AS_FLOAT,
            _ => self.repr(operand) == Repr::Float,
        };
        let [a, b] = if operands.iter().all(|operand| self.repr(operand) == Repr::Int) {
            operands.map(|operand| self.convert(operand, Repr::Int))
        } else if operands.into_iter().all(is_float) {
            operands.map(|operand| self.float(operand))
        } else {
            return None;
        };
        Some(match test {
            Comparison::Equal => quote!(#a == #b),
            Comparison::NotEqual => quote!(#a != #b),
            Comparison::Less => quote!(#a < #b),
            Comparison::LessOrEqual => quote!(#a <= #b),
            Comparison::Greater => quote!(#a > #b),
            Comparison::GreaterOrEqual => quote!(#a >= #b),
        })
    }

    /// The `Result` of an [`Operation::ScalarAt`](crate::ir::Operation::ScalarAt).
    pub(super) fn scalar_at(
        &mut self,
        word: &Word,
        likely: Repr,
        operands: &[Operand],
    ) -> TokenStream {
        let (items, likely, word) =
            (self.convert(&operands[0], Repr::Borrowed), rust_type(likely), path_of(word));
        match operands.get(1).map(|index| self.convert(index, Repr::Tagged)) {
            Some(index) => quote!(scalar_at::<#likely>(#items, #index, #word)),
            None => quote!(last_scalar::<#likely>(#items, #word)),
        }
    }

    /// The least or the greatest of `items`, as a `result`.
    pub(super) fn extreme(
        &mut self,
        further: Ordering,
        items: &[Operand],
        result: Repr,
        site: &[SourceSpan],
    ) -> TokenStream {
        let in_doubles = self.emitter.rules().computes_in_doubles;
        if !in_doubles && items.iter().all(|item| self.repr(item) == Repr::Int) {
            let pick = if further.is_lt() { quote!(least) } else { quote!(greatest) };
            let items = items.iter().map(|item| self.convert(item, Repr::Int));
            let best = items.reduce(|best, item| quote!(int::#pick(#best, #item)));
            return cast(best.unwrap_or_default(), Repr::Int, result);
        }
        let further = variant(further);
        if !in_doubles && items.iter().all(|item| self.repr(item).is_scalar()) {
            let items: Vec<_> = items.iter().map(|it| self.convert(it, Repr::Tagged)).collect();
            let step =
                |best, item| self.checked(quote!(extreme(#best, #item, Ordering::#further)), site);
            return cast(items.into_iter().reduce(step).unwrap_or_default(), Repr::Tagged, result);
        }
        let items = self.owned(items);
        let dialect = in_doubles.then(|| quote!(::modern));
        let best = quote!(words #dialect::extreme_of(&[#(#items),*], Ordering::#further));
        cast(self.checked(best, site), Repr::Value, result)
    }
}
