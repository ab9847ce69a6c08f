//! Turns Rust tokens into Forthic source, and the compiler's diagnostics into Rust errors.
//!
//! Use these macros through `forthic-aot`. Its wrappers put `$crate` before the input, so that the
//! expansion finds the runtime whatever the dependency is called.

mod captures;
mod expand;
mod fields;
mod header;
mod host_module;
mod host_word;
mod layout;
mod messages;
mod program;
mod results;
mod rust_module;
mod serde_names;
mod surroundings;
mod token;

use proc_macro::TokenStream;

use crate::header::Invocation;
use crate::program::Program;
use crate::token::Token;

#[proc_macro]
pub fn forthic(input: TokenStream) -> TokenStream {
    expression("forthic", input, Program::inline)
}

#[proc_macro]
pub fn include_forthic(input: TokenStream) -> TokenStream {
    expression("include_forthic", input, Program::included)
}

#[proc_macro]
pub fn forthic_module(input: TokenStream) -> TokenStream {
    let invocation = Invocation::read(input.into());
    let expand = || rust_module::expand(&invocation).unwrap_or_else(syn::Error::into_compile_error);
    invocation.ask_for_declarations("forthic_module").unwrap_or_else(expand).into()
}

/// Makes the public functions of a Rust module the words of a Forthic module.
#[proc_macro_attribute]
pub fn module(arguments: TokenStream, item: TokenStream) -> TokenStream {
    host_module::expand(arguments.into(), item.into()).into()
}

/// Tells the checker the fields of a struct, as serde names them.
#[proc_macro_derive(Fields, attributes(serde))]
pub fn derive_fields(item: TokenStream) -> TokenStream {
    fields::derive(item.into()).unwrap_or_else(syn::Error::into_compile_error).into()
}

fn expression(
    name: &str,
    input: TokenStream,
    read: fn(&[Token]) -> syn::Result<Program>,
) -> TokenStream {
    let invocation = Invocation::read(input.into());
    let expand = || {
        let tokens = token::flatten(TokenStream::from(invocation.rest.clone()));
        if token::lack_positions(&tokens) {
            return invocation.placeholder();
        }
        match read(&tokens) {
            Ok(program) => expand::expression(&program, &invocation),
            Err(error) => expand::refusal(error.into_compile_error(), &invocation),
        }
    };
    invocation.ask_for_declarations(name).unwrap_or_else(expand).into()
}
