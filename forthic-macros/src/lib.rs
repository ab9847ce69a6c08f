//! Turns Rust tokens into Forthic source, and the compiler's diagnostics into Rust errors.
//!
//! Use these macros through `forthic-aot`. Its wrappers put `$crate` before the input, so that the
//! expansion finds the runtime whatever the dependency is called.

mod expand;
mod layout;
mod program;
mod token;

use proc_macro::TokenStream;

use crate::program::Program;
use crate::token::Token;

#[proc_macro]
pub fn forthic(input: TokenStream) -> TokenStream {
    expand_with(input, Program::inline)
}

#[proc_macro]
pub fn include_forthic(input: TokenStream) -> TokenStream {
    expand_with(input, Program::included)
}

fn expand_with(input: TokenStream, read: fn(&[Token]) -> syn::Result<Program>) -> TokenStream {
    let mut input = input.into_iter();
    let facade = TokenStream::from_iter(input.next()).into();
    let tokens = token::flatten(input);
    if token::lack_positions(&tokens) {
        return expand::placeholder(&facade).into();
    }
    match read(&tokens) {
        Ok(program) => expand::program(&program, &facade),
        Err(error) => expand::refusal([error], &facade),
    }
    .into()
}
