//! Statements.

use forthic_runtime::machine::builtin::{Logic, VmAccess, Word};
use forthic_runtime::machine::dictionary::VariableId;
use proc_macro2::TokenStream;
use quote::quote;

use super::functions::tuple;
use super::{Writer, number, path_of, variant};
use crate::ir::{Argument, Expectation, FunctionKind, Local, Operand, Operation, Repr, Statement};
use crate::tree::SourceSpan;

impl Writer<'_, '_> {
    pub(super) fn statements(&mut self, statements: &[Statement]) -> TokenStream {
        statements.iter().map(|statement| self.statement(statement)).collect()
    }

    /// Passes on the error of a `Result`, or gives up on it.
    pub(super) fn checked(&mut self, result: TokenStream, site: &[SourceSpan]) -> TokenStream {
        let site = (self.is_general() && !site.is_empty()).then(|| self.emitter.site(site));
        match site {
            Some(site) => quote!(#result.at(#site)?),
            None if self.is_general() => quote!(#result?),
            None => quote!(#result.ok()?),
        }
    }

    pub(super) fn reprs(&self, locals: &[Local]) -> Vec<Repr> {
        locals.iter().map(|local| self.function.locals[local.0].repr).collect()
    }

    pub(super) fn statement(&mut self, statement: &Statement) -> TokenStream {
        let Statement { defines, operation, site } = statement;
        let reprs = self.reprs(defines);
        let expression = match operation {
            Operation::Copy(operand) => self.convert(operand, reprs[0]),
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
            Operation::OrZero([condition, number]) => {
                let [number, zero] =
                    [number, &Operand::constant(0_i64)].map(|it| self.convert(it, reprs[0]));
                let condition = self.truth(condition);
                quote!(std::hint::select_unpredictable(#condition, #number, #zero))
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
            Operation::Call(id, arguments) => {
                let call = self.call(*id, arguments);
                match self.emitter.function(*id).kind {
                    FunctionKind::Part { may_leave: true, .. } => {
                        let (pattern, leave) = (tuple(&self.bindings(defines)), self.leave());
                        return quote!(let Some(#pattern) = #call? else { #leave };);
                    }
                    FunctionKind::General { .. } if self.emitter.rules().error_types.is_some() => {
                        self.checked(quote!(#call.of_definition()), site)
                    }
                    FunctionKind::General { .. } => self.checked(call, site),
                    FunctionKind::Part { .. }
                    | FunctionKind::Kernel { .. }
                    | FunctionKind::Guess { .. } => quote!(#call?),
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
                let (name, usage) = (self.emitter.functions[id.0].clone(), variant(usage));
                self.checked(quote!(#name(vm, MemoUse::#usage)), site)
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
            Operation::Arithmetic(operator, operands) => {
                self.arithmetic(*operator, operands, reprs[0])
            }
            Operation::Compare(test, repr, operands) => self.compare(*test, operands, *repr),
            Operation::Expect(operand, expectation) => {
                let receiver = self.receiver(operand);
                match expectation {
                    Expectation::Array => quote!(ensure(#receiver.is_array())?),
                    Expectation::NoArray => quote!(ensure(!#receiver.is_array())?),
                    Expectation::Made => quote!(ensure(#receiver.exists())?),
                }
            }
            Operation::Loop(cycle) => self.cycle(cycle, site),
            Operation::Exit(condition, truth, last) => return self.exit(condition, *truth, last),
            Operation::Keep(condition) => {
                let condition = self.truth(condition);
                return quote!(if !#condition { continue; });
            }
            Operation::Collect(array, item) => {
                let (array, item) = (self.name(*array), self.convert(item, Repr::Value));
                quote!(#array.push(#item))
            }
        };
        self.define(defines, expression)
    }

    fn define(&mut self, locals: &[Local], expression: TokenStream) -> TokenStream {
        match locals {
            [] => quote!(#expression;),
            [local] if self.tails.contains(local) => expression,
            _ => {
                let pattern = tuple(&self.bindings(locals));
                quote!(let #pattern = #expression;)
            }
        }
    }

    fn word(&mut self, word: &Word, arguments: &[Argument], statement: &Statement) -> TokenStream {
        let function = path_of(word);
        let vm = (word.function.vm != VmAccess::None).then(|| quote!(vm,));
        let mut arguments = self.arguments(arguments);
        let mut defines = &statement.defines[..];
        let (mut start, mut end) = (None, None);
        if let Some(&updated) = word.updates().then(|| defines.split_off_first()).flatten() {
            let (name, value) = (self.name(updated), &arguments[0]);
            start = Some(quote!(let mut #name = #value;));
            arguments[0] = quote!(&mut #name);
            end = self.tails.contains(&updated).then_some(name);
        }
        let call = self.checked(quote!(#function(#vm #(#arguments),*)), &statement.site);
        let call = if defines.len() < 2 {
            self.define(defines, call)
        } else {
            let results = self.bindings(defines);
            quote!(let [#(#results),*] = #call;)
        };
        quote!(#start #call #end)
    }

    fn store(&mut self, variable: VariableId, value: &Operand) -> TokenStream {
        let value = self.convert(value, Repr::Value);
        if let Some(local) = self.variables.get(&variable) {
            return quote!(#local.assign(#value));
        }
        let slot = self.emitter.slot(variable);
        quote!(vm.set(#slot, #value))
    }

    fn update(&mut self, variable: VariableId, word: &Word, arguments: &[Argument]) -> TokenStream {
        let (slot, function) = (self.emitter.slot(variable), path_of(word));
        let rest = self.arguments(&arguments[1..]);
        if arguments[0] == Argument::Update(Operand::Variable(variable)) {
            return quote!(#function(vm.get_mut(#slot) #(, #rest)*));
        }
        let value = self.arguments(&arguments[..1]);
        quote!(vm.update(#slot, #(#value)*, |results| #function(results #(, #rest)*)))
    }
}
