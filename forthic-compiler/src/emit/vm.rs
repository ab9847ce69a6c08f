//! Statements that work on the Vm's stack and dictionary.

use forthic_runtime::ErrorClass;
use forthic_runtime::machine::builtin::Word;
use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote};
use syn::Lifetime;

use super::{Writer, number, path_of, variant};
use crate::hosts::HostWord;
use crate::ir::{Block, DictionaryUse, Statement, VmOperation};
use crate::tree::Origin;

fn declaration(word: &Word) -> TokenStream {
    let function = path_of(word);
    quote!(&#function::WORD)
}

impl Writer<'_, '_> {
    fn label(&self) -> Lifetime {
        Lifetime::new(&format!("'compiled_{}", self.resumables), Span::call_site())
    }

    pub(super) fn resumable(&mut self, block: &Block) -> TokenStream {
        self.resumables += 1;
        let (label, statements) = (self.label(), self.statements(&block.statements));
        self.resumables -= 1;
        quote!(#label: { #statements })
    }

    pub(super) fn guard(&mut self, block: &Block) -> TokenStream {
        let (statements, leave) = (self.statements(&block.statements), self.leave());
        quote!(if vm.diverged() { #statements #leave })
    }

    /// Leaves the innermost resumable block, which a part finds in its caller.
    pub(super) fn leave(&self) -> TokenStream {
        let label = self.label();
        if self.resumables == 0 { quote!(return Ok(None);) } else { quote!(break #label;) }
    }

    /// The arguments that name a place in a body.
    fn position(&mut self, origin: Origin, offset: usize) -> TokenStream {
        let offset = number(offset);
        match origin {
            Origin::Definition(id) => {
                let index = number(id.index());
                quote!(Body::Definition(#index), #offset)
            }
            Origin::Text(text) => {
                let source = self.emitter.source(text);
                quote!(Body::Text(&#source), #offset)
            }
        }
    }

    pub(super) fn vm_statement(
        &mut self,
        operation: &VmOperation,
        statement: &Statement,
    ) -> TokenStream {
        let (mut call, can_fail) = self.vm_call(operation);
        if can_fail {
            call = self.checked(call, &statement.site);
        }
        let results = self.bindings(&statement.defines);
        if operation.pops() {
            return quote!(let [#(#results),*] = #call;);
        }
        if let VmOperation::FetchOrNull(_) = operation {
            call.extend(quote!(.cloned().unwrap_or_default()));
        }
        if results.is_empty() { quote!(#call;) } else { quote!(let #(#results)* = #call;) }
    }

    /// The call, and whether it gives a `Result`.
    fn vm_call(&mut self, operation: &VmOperation) -> (TokenStream, bool) {
        let fallible =
            |method: TokenStream, arguments: TokenStream| (quote!(vm.#method(#arguments)), true);
        let sure =
            |method: TokenStream, arguments: TokenStream| (quote!(vm.#method(#arguments)), false);
        let count = |count: &usize| number(*count).into_token_stream();
        let program = self.emitter.program;
        match operation {
            VmOperation::Take { held: 0 } => fallible(quote!(take), quote!()),
            VmOperation::Take { held } => fallible(quote!(take_below), count(held)),
            VmOperation::TakeResults => fallible(quote!(take_results), quote!()),
            VmOperation::Pop => sure(quote!(pop_many), quote!()),
            VmOperation::PushAll(items) => {
                let items = self.emitter.lazy(items);
                sure(quote!(push_all), quote!(&#items))
            }
            VmOperation::Discard(values) => sure(quote!(discard), count(values)),
            VmOperation::CloseArray => fallible(quote!(close_array), quote!()),
            VmOperation::CloseRecord => fallible(quote!(close_record), quote!()),
            VmOperation::Perform(word) => fallible(quote!(perform), declaration(word)),
            VmOperation::PerformDynamic(word) => {
                fallible(quote!(perform_dynamic), declaration(word))
            }
            VmOperation::Declare(word) => fallible(quote!(declare), declaration(word)),
            VmOperation::InterpretItem(origin, offset) => {
                fallible(quote!(interpret_item), self.position(*origin, *offset))
            }
            VmOperation::Resume(origin, offset) => {
                fallible(quote!(resume), self.position(*origin, *offset))
            }
            VmOperation::Fail(class, message) => {
                let (group, name) = match class {
                    ErrorClass::Kind(kind) => (quote!(ErrorKind), variant(kind)),
                    ErrorClass::Fault(fault) => (quote!(Fault), variant(fault)),
                };
                (quote!(fail(#group::#name, #message)), true)
            }
            VmOperation::Count(word) => {
                let word = word.as_str();
                sure(quote!(count), quote!(#word))
            }
            VmOperation::SetFlags(flags) => {
                let flags = self.emitter.lazy(flags);
                sure(quote!(set_flags), quote!(&#flags))
            }
            VmOperation::DeclareVariable(variable) => {
                sure(quote!(declare_variable), self.emitter.slot_and_name(*variable))
            }
            VmOperation::DeclareCapture(cell) => {
                sure(quote!(declare_capture), self.emitter.slot_and_name(*cell))
            }
            VmOperation::DeclareConstant(cell) => {
                sure(quote!(declare_constant), self.emitter.slot_and_name(*cell))
            }
            VmOperation::Unbind(variables) => sure(quote!(unbind), count(&variables.len())),
            VmOperation::LoadInput => fallible(quote!(load_input), quote!()),
            VmOperation::DiscardInput => sure(quote!(discard_input), quote!()),
            VmOperation::CatchAt(at) => {
                let (source, offset) = (self.emitter.source(at.text), number(at.span.start));
                sure(quote!(catch_at), quote!(SourceRef::Static(&#source), #offset))
            }
            VmOperation::Require(variable) => {
                let (slot, all) =
                    (self.emitter.slot_and_name(*variable), self.emitter.app_variables());
                fallible(quote!(require), quote!(#slot, &#all))
            }
            VmOperation::FetchOrNull(variable) => {
                sure(quote!(look_up), self.emitter.slot_and_name(*variable))
            }
            VmOperation::Touch(variable) => {
                sure(quote!(touch), self.emitter.slot(*variable).into_token_stream())
            }
            VmOperation::DeclareCell(cell) => {
                sure(quote!(declare_cell), self.emitter.slot(*cell).into_token_stream())
            }
            VmOperation::DeclareMemo(cell) => {
                let slot = self.emitter.slot(*cell);
                let method = match self.emitter.module.dictionary {
                    DictionaryUse::None => quote!(empty_memo),
                    DictionaryUse::Variables => quote!(declare_cell),
                    DictionaryUse::Everything => quote!(declare_memo),
                };
                sure(method, quote!(#slot))
            }
            VmOperation::OpenModule(module) => {
                let path = program.dictionary.module_path(*module).iter().map(|name| name.as_str());
                sure(quote!(open_module), quote!(&[#(#path),*]))
            }
            VmOperation::EnterScreen(name) => {
                let name = name.as_str();
                fallible(quote!(enter_screen), quote!(#name))
            }
            VmOperation::LeaveScreen => sure(quote!(leave_screen), quote!()),
            VmOperation::CloseModule => sure(quote!(close_module), quote!()),
            VmOperation::Define(at) => {
                let (source, offset) = (self.emitter.source(at.text), number(at.span.start));
                fallible(quote!(define), quote!(&#source, #offset))
            }
            VmOperation::CallHost(id) => {
                let HostWord { module, name, .. } = &program.hosts.words[id.index()];
                fallible(quote!(call_host), quote!(#module, #name))
            }
            VmOperation::Capture(cell) => {
                let slot = self.emitter.slot(*cell);
                sure(quote!(capture), quote!(#slot))
            }
            VmOperation::Unlink => sure(quote!(unlink_natives), quote!()),
        }
    }
}
