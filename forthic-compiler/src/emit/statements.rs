//! Statements.

use forthic_runtime::machine::builtin::Logic;
use forthic_runtime::machine::dictionary::VariableId;
use proc_macro2::TokenStream;
use quote::quote;

use super::functions::tuple;
use super::operands::cast;
use super::{Writer, constants, number, variant};
use crate::ir::{
    Expectation, FunctionKind, Local, Operand, Operation, Repr, Statement, TotalsOperation,
};
use crate::tree::SourceSpan;

impl Writer<'_, '_> {
    pub(super) fn statements(&mut self, statements: &[Statement]) -> TokenStream {
        statements.iter().map(|statement| self.statement(statement)).collect()
    }

    /// Passes on the error of a `Result`.
    pub(super) fn checked(&mut self, result: TokenStream, site: &[SourceSpan]) -> TokenStream {
        if self.is_fused || site.is_empty() {
            return quote!(#result?);
        }
        let site = self.emitter.site(site);
        quote!(#result.at(#site)?)
    }

    pub(super) fn reprs(&self, locals: &[Local]) -> Vec<Repr> {
        locals.iter().map(|local| self.function.locals[local.0].repr).collect()
    }

    pub(super) fn statement(&mut self, statement: &Statement) -> TokenStream {
        if let Some(windowed) = self.through_window(statement) {
            return windowed;
        }
        let Statement { defines, operation, site } = statement;
        let reprs = self.reprs(defines);
        let expression = match operation {
            Operation::Copy(operand) => {
                operand
                    .as_variable()
                    .into_iter()
                    .for_each(|variable| self.name_after(defines[0], variable));
                self.convert(operand, reprs[0])
            }
            Operation::Array(items) => {
                let items = self.owned(items);
                quote!(array([#(#items),*]))
            }
            Operation::Record(keys, values) => {
                let (keys, values) = (self.emitter.key_list(keys), self.owned(values));
                quote!(#keys.record([#(#values),*]))
            }
            Operation::Alternating(items) => {
                let items = self.owned(items);
                self.checked(
                    quote!(Record::from_alternating(&[#(#items),*]).map(Value::Record)),
                    site,
                )
            }
            Operation::Concat(parts) => {
                let parts = self.owned(parts);
                let dialect = self.emitter.dialect();
                self.checked(quote!(words::joined(&[#(#parts),*], "", #dialect)), site)
            }
            Operation::Logic(logic, operands) => {
                let truths = operands.iter().map(|operand| self.truth(operand));
                match logic {
                    Logic::And => quote!(#(#truths)&&*),
                    Logic::Or => quote!(#(#truths)||*),
                    Logic::Not => quote!(#(!#truths)*),
                }
            }
            Operation::Word(word, arguments) => return self.word(word, arguments, statement),
            Operation::OnItems(word, items) => self.on_items(word, items, reprs[0], statement),
            Operation::ScalarAt(word, likely, operands) => {
                let item = self.scalar_at(word, *likely, operands);
                self.checked(item, site)
            }
            Operation::Call(id, arguments) => {
                let arguments = self.arguments(arguments);
                let call = self.call(*id, arguments);
                match self.emitter.module.function(*id).kind {
                    FunctionKind::Part { may_leave: true, .. } => {
                        let (pattern, leave) = (tuple(&self.bindings(defines)), self.leave());
                        return quote!(let Some(#pattern) = #call? else { #leave };);
                    }
                    FunctionKind::Whole { .. }
                        if self.emitter.rules().error_types.is_some() && !self.is_fused =>
                    {
                        self.checked(quote!(#call.of_definition()), site)
                    }
                    FunctionKind::Whole { .. } | FunctionKind::Part { .. } => {
                        self.checked(call, site)
                    }
                }
            }
            Operation::Store(variable, value) => self.store(*variable, value),
            Operation::Bind(variable, value) => {
                let (slot, value) =
                    (self.emitter.slot(*variable), self.convert(value, Repr::Value));
                quote!(vm.bind(#slot, #value))
            }
            Operation::Update(variable, word, arguments) => {
                let update = self.update(*variable, word, arguments);
                self.checked(update, site)
            }
            Operation::Memo(id, usage) => {
                let usage = variant(usage);
                self.checked(self.call(*id, vec![quote!(MemoUse::#usage)]), site)
            }
            Operation::Choose(selector, arms) if defines.is_empty() => {
                return self.choose(selector, arms, &[], site);
            }
            Operation::Choose(selector, arms) => self.choose(selector, arms, &reprs, site),
            Operation::Drop(local) => {
                let name = self.name(*local);
                quote!(drop(#name))
            }
            Operation::Push(operand) => {
                let value = self.convert(operand, Repr::Value);
                quote!(vm.push(#value))
            }
            Operation::Vm(operation) => return self.vm_statement(operation, statement),
            Operation::Link(definition, inputs, native) => {
                let (definition, inputs, body) = (
                    number(definition.index()),
                    number(*inputs),
                    self.statements(&native.body.statements),
                );
                quote!(vm.link_native(#definition, #inputs, |vm| { #body Ok(()) }))
            }
            Operation::Resumable(block) => return self.resumable(block),
            Operation::Guard(block) => return self.guard(block),
            Operation::Expect(operand, expectation) => {
                let receiver = self.receiver(operand);
                match expectation {
                    Expectation::Array => quote!(ensure(#receiver.is_array())?),
                    Expectation::NoArray => quote!(ensure(!#receiver.is_array())?),
                    Expectation::Among(types) => {
                        let types = constants::types(*types);
                        cast(quote!(#receiver.tagged_among(#types)?), Repr::Tagged, reprs[0])
                    }
                    Expectation::Length(length) => {
                        let length = number(*length);
                        quote!(ensure(#receiver.is_array_with(#length))?)
                    }
                }
            }
            Operation::Loop(cycle) => {
                self.with_windows(statement, |writer| writer.cycle(cycle, site))
            }
            Operation::Exit(condition, truth, last) => return self.exit(condition, *truth, last),
            Operation::Emit(row) => {
                let row = self.owned(row);
                quote!(#(values.push(#row));*)
            }
            Operation::Totals(operation, operands) => self.totals(*operation, operands),
        };
        self.define(defines, expression)
    }

    pub(super) fn define(&mut self, locals: &[Local], expression: TokenStream) -> TokenStream {
        match locals {
            [] => quote!(#expression;),
            [local] if self.tails.contains(local) => expression,
            _ => {
                let pattern = tuple(&self.bindings(locals));
                quote!(let #pattern = #expression;)
            }
        }
    }

    fn store(&mut self, variable: VariableId, value: &Operand) -> TokenStream {
        let repr = self.repr(&Operand::Variable(variable)).owned();
        let value = self.convert(value, repr);
        match self.field(variable) {
            Some(field) if repr.is_scalar() => quote!(#field = #value),
            Some(field) => quote!(#field.assign(#value)),
            None => {
                let slot = self.emitter.slot(variable);
                quote!(vm.set(#slot, #value))
            }
        }
    }

    fn totals(&mut self, operation: TotalsOperation, operands: &[Operand]) -> TokenStream {
        let Some((totals, rest)) =
            operands.split_first().filter(|_| operation != TotalsOperation::Start)
        else {
            let initial = self.owned(operands);
            return quote!(&mut Totals::new(vec![#(#initial),*]));
        };
        let totals = self.receiver(totals);
        match operation {
            TotalsOperation::Find => {
                let (key, dialect) =
                    (self.convert(&rest[0], Repr::Borrowed), self.emitter.dialect());
                quote!(#totals.find(#key, #dialect)?)
            }
            TotalsOperation::Take(index) => {
                let (group, index) = (self.convert(&rest[0], Repr::Int), number(index));
                quote!(#totals.take(#group, #index))
            }
            TotalsOperation::Put(index) => {
                let (group, index) = (self.convert(&rest[0], Repr::Int), number(index));
                let value = self.convert(&rest[1], Repr::Value);
                quote!(#totals.put(#group, #index, #value))
            }
            TotalsOperation::Start | TotalsOperation::Finish => {
                let dialect = self.emitter.dialect();
                quote!(#totals.finish(#dialect))
            }
        }
    }
}
