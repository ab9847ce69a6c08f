//! Functions and closures.

use std::collections::{HashMap, HashSet};

use proc_macro2::{Ident, TokenStream, TokenTree};
use quote::{format_ident, quote};

use super::names::Names;
use super::operands::rust_type;
use super::{Emitter, Writer, number};
use crate::ir::{
    Access, Argument, Closure, Function, FunctionId, FunctionKind, Local, Operand, Repr,
};

/// LLVM would otherwise gather larger functions into their one caller, which is slow to compile.
const LARGEST_INLINED: usize = 64;

/// One item as it is, and any other number as a tuple.
pub(super) fn tuple(items: &[TokenStream]) -> TokenStream {
    if let [item] = items { item.clone() } else { quote!((#(#items),*)) }
}

fn mentions(code: TokenStream, name: &Ident) -> bool {
    code.into_iter().any(|token| match token {
        TokenTree::Ident(ident) => ident == *name,
        TokenTree::Group(group) => mentions(group.stream(), name),
        _ => false,
    })
}

/// The pattern for a parameter that is not a local of the IR.
fn parameter(name: &Ident, body: &TokenStream) -> Ident {
    if mentions(body.clone(), name) { name.clone() } else { format_ident!("_") }
}

impl<'e, 'a> Writer<'e, 'a> {
    pub(super) fn new(emitter: &'e mut Emitter<'a>, function: &'a Function) -> Self {
        let mut names = Names::default();
        let mut variables = HashMap::new();
        if let FunctionKind::Kernel { access, .. } | FunctionKind::Guess { access, .. } =
            &function.kind
        {
            for (variable, _) in &access.variables {
                variables.insert(
                    *variable,
                    names.snake(&emitter.program.variables[variable.index()].name, &emitter.names),
                );
            }
        }
        Self {
            emitter,
            function,
            names,
            locals: HashMap::new(),
            used: function.body.used_locals(),
            tails: HashSet::new(),
            variables,
            resumables: 0,
            carried: Vec::new(),
        }
    }

    pub(super) fn is_general(&self) -> bool {
        self.function.kind.is_general()
    }

    pub(super) fn results(
        &mut self,
        operands: &[Operand],
        reprs: impl IntoIterator<Item = Repr>,
    ) -> TokenStream {
        tuple(
            &operands
                .iter()
                .zip(reprs)
                .map(|(operand, repr)| self.convert(operand, repr))
                .collect::<Vec<_>>(),
        )
    }

    pub(super) fn inlining(&self) -> Option<TokenStream> {
        let Function { kind, body, .. } = self.function;
        if matches!(kind, FunctionKind::Part { .. }) || body.size() > LARGEST_INLINED {
            return Some(quote!(#[inline(never)]));
        }
        matches!(kind, FunctionKind::Kernel { .. }).then(|| quote!(#[inline]))
    }

    pub(super) fn function(mut self, name: &Ident) -> TokenStream {
        let function = self.function;
        let typed = |&local: &Local| {
            let (binding, rust_type) =
                (self.binding(local), rust_type(function.locals[local.0].repr));
            quote!(#binding: #rust_type)
        };
        let parameters: Vec<_> = function.parameters.iter().map(typed).collect();
        let returns = tuple(&function.results.iter().copied().map(rust_type).collect::<Vec<_>>());
        let statements = self.statements(&function.body.statements);
        let results = self.results(&function.body.results, function.results.iter().copied());
        match &function.kind {
            FunctionKind::General { counts_depth, memo, .. } => {
                let index = self.emitter.visit_index().filter(|_| function.definition.is_none());
                let mut body = quote!(#index vm.step()?; #statements Ok(#results));
                if *counts_depth {
                    body = quote!(vm.nested(|vm| { #body }));
                }
                let Some(cell) = memo else {
                    return quote!(fn #name(vm: &mut Vm #(, #parameters)*) -> Result<#returns> { #body });
                };
                let method =
                    if function.results.is_empty() { quote!(memo_on_stack) } else { quote!(memo) };
                let slot = self.emitter.slot(*cell);
                let body = quote!(vm.#method(#slot, usage, |vm| { #body }));
                quote!(fn #name(vm: &mut Vm, usage: MemoUse) -> Result<Value> { #body })
            }
            FunctionKind::Part { may_leave, .. } => {
                let (returns, body) = match may_leave {
                    true => (quote!(Option<#returns>), quote!(#statements Ok(Some(#results)))),
                    false => (returns, quote!(#statements Ok(#results))),
                };
                let vm = parameter(&format_ident!("vm"), &body);
                quote!(fn #name(#vm: &mut Vm #(, #parameters)*) -> Result<#returns> { #body })
            }
            FunctionKind::Kernel { access, counts_depth } => {
                let mut body = quote!(#statements Some(#results));
                if *counts_depth {
                    let room = parameter(&format_ident!("room"), &body);
                    // It may stand for two levels.
                    body = quote!(let #room = room.checked_sub(2)?; #body);
                }
                let needs = self.access_parameters(access, &body);
                let parameters = quote!(#(#parameters,)* #(#needs),*);
                quote!(fn #name<N: Numeric>(#parameters) -> Option<#returns> { #body })
            }
            FunctionKind::Guess { access, from_stack, .. } => {
                let body = self.guess(access, from_stack, statements, results);
                let parameters = quote!(vm: &mut Vm #(, #parameters)*);
                quote!(fn #name<N: Numeric>(#parameters) -> Option<#returns> { #body })
            }
        }
    }

    fn access_parameters(&self, access: &Access, body: &TokenStream) -> Vec<TokenStream> {
        let variable = |(variable, is_set): &(_, bool)| {
            let name = parameter(&self.variables[variable], body);
            if *is_set { quote!(#name: &mut Value) } else { quote!(#name: &Value) }
        };
        let room = parameter(&format_ident!("room"), body);
        access
            .variables
            .iter()
            .map(variable)
            .chain(access.recurses.then(|| quote!(#room: u32)))
            .collect()
    }

    /// Works on copies of the variables that it sets, and changes the Vm only at the end.
    fn guess(
        &mut self,
        access: &Access,
        from_stack: &[Local],
        statements: TokenStream,
        results: TokenStream,
    ) -> TokenStream {
        let (mut start, mut end) = (quote!(ensure(!vm.is_metered())?;), TokenStream::new());
        if !from_stack.is_empty() {
            let (inputs, count) = (self.bindings(from_stack), number(from_stack.len()));
            start.extend(quote!(let [#(#inputs),*] = vm.peek()?;));
            end.extend(quote!(vm.discard(#count);));
        }
        start.extend(access.recurses.then(|| quote!(let room = vm.room();)));
        for (variable, is_set) in &access.variables {
            let (name, slot) = (&self.variables[variable], self.emitter.slot(*variable));
            start.extend(if *is_set {
                quote!(let #name = &mut vm.try_get(#slot)?.clone();)
            } else {
                quote!(let #name = vm.try_get(#slot)?;)
            });
            end.extend(is_set.then(|| quote!(vm.set(#slot, std::mem::take(#name));)));
        }
        if end.is_empty() {
            quote!(#start #statements Some(#results))
        } else {
            quote!(#start #statements let results = #results; #end Some(results))
        }
    }

    pub(super) fn bindings(&mut self, locals: &[Local]) -> Vec<TokenStream> {
        locals.iter().map(|&local| self.binding(local)).collect()
    }

    /// A call that gives a `Result`, or an `Option` if the callee is a guess or a kernel.
    pub(super) fn call(&mut self, id: FunctionId, arguments: &[Argument]) -> TokenStream {
        let name = self.emitter.functions[id.0].clone();
        let arguments = self.arguments(arguments);
        match &self.emitter.function(id).kind {
            FunctionKind::General { .. } | FunctionKind::Part { .. } => {
                quote!(#name(vm #(, #arguments)*))
            }
            FunctionKind::Kernel { access, .. } => {
                let variables =
                    access.variables.iter().map(|(variable, _)| &self.variables[variable]);
                let room = access.recurses.then(|| quote!(room));
                quote!(#name::<N>(#(#arguments,)* #(#variables,)* #room))
            }
            FunctionKind::Guess { uses_numbers, .. } => {
                let [integer, number] = match self.emitter.rules().computes_in_doubles {
                    true => [quote!(SafeInt), quote!(Double)],
                    false => [quote!(i64), quote!(Number)],
                };
                let retry = uses_numbers
                    .then(|| quote!(.or_else(|| #name::<#number>(vm #(, #arguments)*))));
                quote!(#name::<#integer>(vm #(, #arguments)*) #retry)
            }
        }
    }

    pub(super) fn arguments(&mut self, arguments: &[Argument]) -> Vec<TokenStream> {
        let argument = |argument: &Argument| match argument {
            Argument::Read(operand, repr) => self.convert(operand, *repr),
            Argument::Own(operand) | Argument::Update(operand) => {
                self.convert(operand, Repr::Value)
            }
            Argument::Closure(closure) => self.closure(closure),
            Argument::Comparator(Some(closure)) => {
                let closure = self.closure(closure);
                quote!(Some(#closure))
            }
            Argument::Comparator(None) => quote!(None),
            Argument::Options(Some(options)) => {
                let options = self.emitter.lazy(options);
                quote!(&Options::of(&#options))
            }
            Argument::Dialect => self.emitter.dialect(),
            Argument::Options(None) => quote!(const { &Options::NONE }),
        };
        arguments.iter().map(argument).collect()
    }

    pub(super) fn closure(&mut self, closure: &Closure) -> TokenStream {
        let inputs = self.bindings(&closure.parameters);
        let statements = self.statements(&closure.body.statements);
        let results = self.owned(&closure.body.results);
        let (inputs, results) = match closure.peeks {
            true => (tuple(&inputs), tuple(&results)),
            false => (quote!([#(#inputs),*]), quote!([#(#results),*])),
        };
        quote!(&mut |vm, #inputs| { vm.step()?; #statements Ok(#results) })
    }
}
