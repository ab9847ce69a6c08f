//! `forthic_module!`: a file's exported words as methods.

use std::collections::HashSet;

use forthic_compiler::{Export, Settings, rust_name};
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};
use syn::parse::{ParseStream, Parser};
use syn::{Attribute, LitStr, Token, Visibility};

use crate::expand::{Compiled, compile};
use crate::header::Invocation;
use crate::program::Program;
use crate::token;

/// The methods that every module has.
const OWN_METHODS: [&str; 4] = ["new", "with_vm", "vm", "set_state"];

pub fn expand(invocation: &Invocation) -> syn::Result<TokenStream> {
    let item = |input: ParseStream<'_>| {
        let (attributes, visibility) =
            (input.call(Attribute::parse_outer)?, input.parse::<Visibility>()?);
        let (_, name, _) =
            (input.parse::<Token![mod]>()?, input.parse::<Ident>()?, input.parse::<Token![=]>()?);
        let path = input.parse::<LitStr>()?;
        input.parse::<Option<Token![;]>>()?;
        Ok((attributes, visibility, name, path))
    };
    let (attributes, visibility, name, path) = item.parse2(invocation.rest.clone())?;
    if let Some(vm) = &invocation.vm {
        return Err(syn::Error::new_spanned(
            vm,
            "a module has its own machine: pass one to `Module::with_vm`",
        ));
    }
    let program = Program::included(&token::flatten(proc_macro::TokenStream::from(quote!(#path))))?;
    let mut settings = Settings::default();
    settings.has_entries = true;
    let Compiled { analysis, notices, module } = compile(&program, invocation, settings);

    let Invocation { facade, modules, .. } = invocation;
    let unless_refused = |call: TokenStream| {
        if analysis.has_errors() { invocation.placeholder() } else { call }
    };
    let is_async = invocation.is_async;
    let (asynchronous, wait) = (is_async.then(|| quote!(async)), is_async.then(|| quote!(.await)));
    let [load, call_export] = ["load", "call_export"]
        .map(|name| format_ident!("{name}{}", if is_async { "_async" } else { "" }));
    let mut taken: HashSet<String> = OWN_METHODS.map(str::to_owned).into();
    let method = |(index, export): (usize, &Export)| {
        let (word, method, entry) =
            (&export.name, method_name(&export.name, &mut taken), format_ident!("entry_{index}"));
        let inputs = parameter_names(export);
        let call = unless_refused(quote! {
            #facade::__private::#call_export(
                &mut self.0, #word, __forthic::program::#entry, [#(#facade::to_value(&#inputs)),*],
            )
        });
        // Not the word itself, whose name could open a block of code that rustdoc runs.
        let doc = format!(
            "Calls the exported word that `{method}` is named after, and converts what it leaves."
        );
        let result = quote!(#facade::Result<T>);
        let (bounds, result) = match is_async {
            true => (
                quote!(+ ::core::marker::Send + 'static),
                quote!(impl ::core::future::Future<Output = #result> + ::core::marker::Send),
            ),
            false => (quote!(), result),
        };
        quote! {
            #[doc = #doc]
            pub fn #method<T: #facade::__private::DeserializeOwned #bounds>(
                &mut self #(, #inputs: impl #facade::__private::Serialize)*
            ) -> #result {
                #call
            }
        }
    };
    let methods: Vec<_> = analysis.exports().iter().enumerate().map(method).collect();
    let start = unless_refused(quote!(__forthic::BLOCK.#load(vm, &[#(#modules::MODULE),*])));
    let unused = analysis.has_errors().then(|| quote!(, unused));
    Ok(quote! {
        #(#attributes)*
        #visibility mod #name {
            /// One running copy of the file, with its own variables and memos.
            #[derive(Debug)]
            pub struct Module(pub(super) #facade::Vm);
        }

        const _: () = {
            #notices
            #module

            #[allow(dead_code, clippy::too_many_arguments, clippy::wrong_self_convention)]
            #[allow(clippy::should_implement_trait #unused)]
            impl #name::Module {
                /// Runs the file's top level.
                pub #asynchronous fn new() -> #facade::Result<Self> {
                    Self::with_vm(#facade::Vm::new()) #wait
                }

                /// Runs the file's top level on a machine that has been set up, and has run nothing.
                pub #asynchronous fn with_vm(vm: #facade::Vm) -> #facade::Result<Self> {
                    #start #wait.map(Self)
                }

                /// The machine, for reading the state of host words.
                pub fn vm(&self) -> &#facade::Vm {
                    &self.0
                }

                /// Replaces the state of host words that has this type.
                pub fn set_state<S: ::core::any::Any + ::core::marker::Send + ::core::marker::Sync>(&mut self, state: S) {
                    self.0.set_state(state);
                }

                #(#methods)*
            }
        };
    })
}

/// A keyword, or a name that is taken, gets `_word` after it.
fn method_name(word: &str, taken: &mut HashSet<String>) -> Ident {
    let mut name = rust_name(word);
    while name == "gen"
        || syn::parse_str::<syn::Ident>(&name).is_err()
        || !taken.insert(name.clone())
    {
        name += "_word";
    }
    format_ident!("{name}")
}

/// Those of the effect comment, and `input_1` and so on where Rust cannot use these.
fn parameter_names(export: &Export) -> Vec<Ident> {
    let mut taken = HashSet::new();
    let name = |(index, stated): (usize, &String)| {
        let own = Some(rust_name(stated))
            .filter(|_| stated.starts_with(|it: char| it.is_ascii_alphabetic()));
        let own = own.filter(|own| {
            own != "gen"
                && !own.starts_with("input_")
                && syn::parse_str::<Ident>(own).is_ok()
                && taken.insert(own.clone())
        });
        format_ident!("{}", own.unwrap_or_else(|| format!("input_{}", index + 1)))
    };
    export.inputs.iter().enumerate().map(name).collect()
}
