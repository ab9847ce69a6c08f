//! Statements.

use forthic_runtime::dictionary::VariableId;
use forthic_runtime::word::{Arithmetic, Comparison, Logic, VmAccess, Word};
use proc_macro2::{Literal, TokenStream};
use quote::{format_ident, quote};

use super::functions::tuple;
use super::{Writer, number};
use crate::ir::{Argument, Block, Local, Loop, Operand, Operation, Repr, Selector, Statement};
use crate::tree::Spot;

impl Writer<'_, '_> {
    pub(super) fn statements(&mut self, statements: &[Statement]) -> TokenStream {
        statements.iter().map(|statement| self.statement(statement)).collect()
    }

    /// Passes on the error of a `Result`, or gives up on it.
    pub(super) fn checked(&mut self, result: TokenStream, site: &[Spot]) -> TokenStream {
        let site = (self.is_general() && !site.is_empty()).then(|| self.emitter.site(site));
        match site {
            Some(site) => quote!(#result.at(#site)?),
            None if self.is_general() => quote!(#result?),
            None => quote!(#result.ok()?),
        }
    }

    fn reprs(&self, locals: &[Local]) -> Vec<Repr> {
        locals.iter().map(|local| self.function.locals[local.0].repr).collect()
    }

    fn statement(&mut self, statement: &Statement) -> TokenStream {
        let Statement { defines, operation, site } = statement;
        let reprs = self.reprs(defines);
        let expression = match operation {
            Operation::Copy(operand) => self.convert(operand, reprs[0]),
            Operation::Array(items) => {
                let items = self.owned(items);
                quote!(array([#(#items),*]))
            }
            Operation::Record(keys, values) => {
                let (keys, values) = (self.emitter.shape(keys), self.owned(values));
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
                self.checked(quote!(words::joined(&[#(#parts),*], "")), site)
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
                if self.is_general() { self.checked(call, site) } else { quote!(#call?) }
            }
            Operation::Store(variable, value) => self.store(*variable, value),
            Operation::Update(variable, word, arguments) => {
                let update = self.update(*variable, word, arguments);
                self.checked(update, site)
            }
            Operation::Memo(cell, usage, body) => {
                let (slot, usage, body) = (
                    self.emitter.slot(*cell),
                    format_ident!("{}", format!("{usage:?}")),
                    self.closure(body),
                );
                self.checked(quote!(vm.memo(#slot, MemoUse::#usage, #body)), site)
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
            Operation::ExpectArray(operand, is_array) => {
                let (receiver, not) = (self.receiver(operand), (!is_array).then(|| quote!(!)));
                quote!(ensure(#not #receiver.is_array())?)
            }
            Operation::Loop(pass) => self.pass(pass),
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
        let function = format_ident!("{}", word.function.name);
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
        let call = self.checked(quote!(words::#function(#vm #(#arguments),*)), &statement.site);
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
        let (slot, function) =
            (self.emitter.slot(variable), format_ident!("{}", word.function.name));
        let rest = self.arguments(&arguments[1..]);
        if arguments[0] == Argument::Update(Operand::Variable(variable)) {
            return quote!(words::#function(vm.get_mut(#slot) #(, #rest)*));
        }
        let value = self.arguments(&arguments[..1]);
        quote!(vm.update(#slot, #(#value)*, |results| words::#function(results #(, #rest)*)))
    }

    fn choose(
        &mut self,
        selector: &Selector,
        arms: &[Block],
        reprs: &[Repr],
        site: &[Spot],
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
        match (selector, &arms[..]) {
            (Selector::Truth(_), [first, _]) if is_empty(1) => return quote!(if #condition #first),
            (Selector::Truth(_), [_, second]) if is_empty(0) => {
                return quote!(if !#condition #second);
            }
            _ => {}
        }
        let Selector::Code(_, cases) = selector else { return quote!(if #condition #(#arms)else*) };
        let cases = cases
            .iter()
            .map(|case| Literal::byte_string(case.as_bytes()))
            .map(|case| quote!(Some(#case)))
            .chain([quote!(_)]);
        quote!(match #condition { #(#cases => #arms)* })
    }

    fn arithmetic(
        &mut self,
        operator: Arithmetic,
        operands: &[Operand; 2],
        repr: Repr,
    ) -> TokenStream {
        let [a, b] = operands.each_ref().map(|operand| self.convert(operand, repr));
        let kind = super::operands::rust_type(repr);
        match (operator, repr) {
            (Arithmetic::Divide, _) => quote!(float_divide(#a, #b)?),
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

    fn compare(&mut self, test: Comparison, operands: &[Operand; 2], repr: Repr) -> TokenStream {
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

    fn pass(&mut self, pass: &Loop) -> TokenStream {
        let locals: Vec<Local> = pass.carried.iter().map(|(local, _)| *local).collect();
        let reprs = self.reprs(&locals);
        let carried: Vec<_> = locals.iter().map(|&local| self.name(local)).collect();
        let first: Vec<_> = pass
            .carried
            .iter()
            .zip(&reprs)
            .map(|((_, first), &repr)| self.convert(first, repr))
            .collect();
        let (source, item) = (self.receiver(&pass.source), self.binding(pass.item));
        let items = if pass.takes_any_container { quote!(as_values) } else { quote!(as_array) };
        let collected: Vec<_> = pass.collected.iter().map(|&local| self.name(local)).collect();
        let body = self.statements(&pass.body.statements);
        let next = self.results(&pass.body.results, reprs);
        let mut results: Vec<_> = carried.iter().map(|name| quote!(#name)).collect();
        let targets = tuple(&results);
        let is_unchanged =
            pass.body.results.iter().flat_map(Operand::locals).any(|next| locals.contains(&next));
        let advance = match is_unchanged {
            // Assigning a local to itself would draw a warning.
            true => Some(quote!(let results = #next; #targets = results;)),
            false => (!carried.is_empty()).then(|| quote!(#targets = #next;)),
        };
        results.extend(collected.iter().map(|name| quote!(Value::from(#name))));
        let results = (!results.is_empty()).then(|| tuple(&results));
        quote!({
            #(let mut #carried = #first;)*
            #(let mut #collected = Vec::new();)*
            for #item in #source.#items()? { #body #advance }
            #results
        })
    }
}
