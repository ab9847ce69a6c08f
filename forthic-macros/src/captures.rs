//! The Rust variables that a program uses as `$name`.

use forthic_compiler::{Capture, FieldRead};
use proc_macro2::{Ident, Literal, TokenStream};
use quote::{ToTokens, quote, quote_spanned};

use crate::program::Program;
use crate::surroundings::Surroundings;

fn expression(program: &Program, capture: &Capture) -> TokenStream {
    let length = capture.name.split('.').next().map_or(0, str::len);
    // With the span of its own token, the name is looked up where the user wrote it.
    let token = program.origin_at(capture.span.start + length).token;
    let names = capture.name.split('.').map(|name| match name.parse() {
        Ok(index) => Literal::u8_unsuffixed(index).into_token_stream(),
        Err(_) => Ident::new(name, token).into_token_stream(),
    });
    quote!(#(#names).*)
}

/// The Forthic value of the capture with this `index`.
pub fn value(program: &Program, index: usize, capture: &Capture) -> TokenStream {
    let (variable, offset) = (expression(program, capture), capture.span.start);
    quote!(__forthic::BLOCK.capture(&#variable, __forthic::program::CAPTURED[#index], #offset))
}

/// Statements that do not compile if the variable's type has `Fields`, and lacks one that is read.
pub fn checks(
    program: &Program,
    capture: &Capture,
    facade: &TokenStream,
    surroundings: Option<&Surroundings>,
) -> TokenStream {
    let is_untyped = || surroundings.is_some_and(|around| around.leaves_type_open(&capture.name));
    if capture.reads.is_empty() || is_untyped() {
        return TokenStream::new();
    }
    let check = |FieldRead { path, file, span, .. }: &FieldRead| {
        let source = file.as_deref().unwrap_or(&program.code);
        let (line, column) = source.line_and_column(span.start);
        let place = format!("{}:{line}:{column}", source.name().unwrap_or_default());
        let steps = path.iter().map(|step| match step {
            Some(name) => quote!(::core::option::Option::Some(#name)),
            None => quote!(::core::option::Option::None),
        });
        let token = program.origin_at(if file.is_none() { span.start } else { 0 }).token;
        let refuse = quote_spanned!(token=> ::core::panic!("{}", message.as_str()));
        let message = Ident::new("message", token);
        quote!(const {
            if let ::core::option::Option::Some(#message) = T::LAYOUT_6.fault(&[#(#steps),*], #place) {
                #refuse
            }
        })
    };
    let (variable, checks) = (expression(program, capture), capture.reads.iter().map(check));
    quote!({
        use #facade::__private::fields::Described as _;
        fn __forthic_fields<T: #facade::Fields + ?::core::marker::Sized>(_: ::core::marker::PhantomData<T>) {
            #(#checks;)*
        }
        __forthic_fields((&#facade::__private::fields::probe(&#variable)).described());
    })
}
