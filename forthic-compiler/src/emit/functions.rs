//! Functions and closures.

use std::collections::{HashMap, HashSet};

use proc_macro2::{Ident, TokenStream, TokenTree};
use quote::{format_ident, quote};

use super::names::Names;
use super::operands::rust_type;
use super::{Emitter, Writer};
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
pub(super) fn parameter(name: &str, body: &TokenStream) -> Ident {
    let name = format_ident!("{name}");
    if mentions(body.clone(), &name) { name } else { format_ident!("_") }
}

impl<'e, 'a> Writer<'e, 'a> {
    pub(super) fn new(emitter: &'e mut Emitter<'a>, function: &'a Function) -> Self {
        Self {
            emitter,
            function,
            names: Names::default(),
            locals: HashMap::new(),
            used: function.body.used_locals(),
            tails: HashSet::new(),
            is_fused: false,
            resumables: 0,
            carried: Vec::new(),
            windows: HashMap::new(),
            promoted: HashMap::new(),
            spares: None,
            unrolling: Default::default(),
        }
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
        (!kind.may_recurse()).then(|| quote!(#[inline]))
    }

    pub(super) fn function(mut self, name: &Ident) -> TokenStream {
        let function = self.function;
        if function.kind.may_recurse() && !self.unrolling.is_copy {
            self.used.extend(&function.parameters);
        }
        let typed = |&local: &Local| {
            let (binding, rust_type) =
                (self.binding(local), rust_type(function.locals[local.0].repr));
            quote!(#binding: #rust_type)
        };
        let parameters: Vec<_> = function.parameters.iter().map(typed).collect();
        let returns = tuple(&function.results.iter().copied().map(rust_type).collect::<Vec<_>>());
        let statements = self.statements(&function.body.statements);
        let results = self.results(&function.body.results, function.results.iter().copied());
        let is_entry =
            function.definition.is_none() && matches!(function.kind, FunctionKind::Whole { .. });
        let (mut start, mut fields) = (TokenStream::new(), self.variables_parameter());
        if is_entry {
            (start, fields) = (
                self.emitter.visit_index().into_iter().chain(self.own_variables()).collect(),
                None,
            );
        }
        let (returns, body, usage) = match function.kind {
            FunctionKind::Whole { counts_depth, memo, .. } => {
                // Only these can take longer than their loops, which count their own steps.
                let branches = function.body.callees().nth(1).is_some();
                let steps = (is_entry || counts_depth || branches) && !self.unrolling.is_copy;
                start.extend(steps.then(|| quote!(vm.step()?;)));
                let mut body = quote!(#start #statements Ok(#results));
                if counts_depth {
                    body = quote!(vm.nested(|vm| { #body }));
                }
                match memo.map(|cell| self.emitter.slot(cell)) {
                    Some(slot) => {
                        let method = if function.results.is_empty() {
                            quote!(memo_on_stack)
                        } else {
                            quote!(memo)
                        };
                        let vm = parameter("vm", &body);
                        (
                            quote!(Value),
                            quote!(vm.#method(#slot, usage, |#vm| { #body })),
                            Some(quote!(usage: MemoUse)),
                        )
                    }
                    None => (returns, body, None),
                }
            }
            FunctionKind::Part { may_leave: true, .. } => {
                (quote!(Option<#returns>), quote!(#statements Ok(Some(#results))), None)
            }
            FunctionKind::Part { may_leave: false, .. } => {
                (returns, quote!(#statements Ok(#results)), None)
            }
        };
        let needs_room = function.kind.may_recurse() && !self.unrolling.is_copy;
        let retry = needs_room.then(|| self.retry(name, usage.is_some()));
        let body = quote!(#retry #body);
        let (vm, parameters) =
            (parameter("vm", &body), fields.into_iter().chain(usage).chain(parameters));
        quote!(fn #name(#vm: &mut Vm #(, #parameters)*) -> Result<#returns> { #body })
    }

    /// The statement by which a recursive function calls itself again on a new stack segment.
    fn retry(&mut self, name: &Ident, is_memo: bool) -> TokenStream {
        let variables = self.variables_parameter().map(|_| quote!(variables));
        let arguments = variables.into_iter().chain(is_memo.then(|| quote!(usage)));
        let arguments = arguments.chain(self.bindings(&self.function.parameters));
        quote!(if !has_stack() { return with_more_stack(move || #name(vm #(, #arguments)*)); })
    }

    pub(super) fn bindings(&mut self, locals: &[Local]) -> Vec<TokenStream> {
        locals.iter().map(|&local| self.binding(local)).collect()
    }

    /// A call that gives a `Result`.
    pub(super) fn call(&self, id: FunctionId, arguments: Vec<TokenStream>) -> TokenStream {
        let name = self.unrolling.callee.as_ref().or(self.emitter.functions[id.0].as_ref());
        let access = self.emitter.module.function(id).access;
        let arguments =
            (access != Access::None).then(|| quote!(variables)).into_iter().chain(arguments);
        quote!(#name(vm #(, #arguments)*))
    }

    pub(super) fn arguments(&mut self, arguments: &[Argument]) -> Vec<TokenStream> {
        let argument = |argument: &Argument| match argument {
            Argument::Read(operand, repr) => self.convert(operand, *repr),
            Argument::Own(operand) | Argument::Update(operand) => {
                self.convert(operand, Repr::Value)
            }
            Argument::Path(keys) => {
                let keys = keys.iter().map(|key| self.convert(key, Repr::Borrowed));
                quote!(&[#(#keys),*])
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
