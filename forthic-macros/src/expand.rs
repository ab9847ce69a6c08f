//! The expression that a macro becomes.

use forthic_compiler::{Diagnostic, Settings, Severity, analyze};
use forthic_runtime::syntax::{Lexer, TokenKind};
use proc_macro2::{Ident, Span, TokenStream};
use quote::{quote, quote_spanned};

use crate::program::Program;

pub fn program(program: &Program, facade: &TokenStream) -> TokenStream {
    let analysis = analyze(program.code.clone(), &Settings::default());
    let expression = if analysis.has_errors() {
        let errors = analysis.diagnostics().iter().filter(|it| it.severity == Severity::Error);
        refusal(errors.map(|diagnostic| rust_error(program, diagnostic)), facade)
    } else {
        let items = analysis.to_rust(&quote!(#facade::__private::compiled));
        evaluation(program, &items, facade)
    };
    let warnings = analysis.diagnostics().iter().filter(|it| it.severity == Severity::Warning);
    let warnings = warnings.map(|diagnostic| rust_warning(program, diagnostic));
    let file = program.file.iter();
    quote!({
        #(const _: &[::core::primitive::u8] = ::core::include_bytes!(#file);)*
        #(#warnings)*
        #expression
    })
}

fn evaluation(program: &Program, items: &TokenStream, facade: &TokenStream) -> TokenStream {
    let Program { code, written, .. } = program;
    let (name, first_line) = (code.name().unwrap_or_default(), code.first_line());
    let tokens = Lexer::new(code.text(), 0).filter(|token| token.kind != TokenKind::Comment);
    let last_token = tokens.last().map_or(0, |token| token.span.start);
    quote! {
        mod program {
            #items
        }
        static WRITTEN: #facade::__private::Source =
            #facade::__private::Source::static_file(#name, #first_line, #written);
        #facade::__private::evaluate(program::run, &WRITTEN, #last_token)
    }
}

/// Reports `errors`, and has the type of a sound program so that no others follow from them.
pub fn refusal(errors: impl IntoIterator<Item = syn::Error>, facade: &TokenStream) -> TokenStream {
    let errors = errors.into_iter().map(syn::Error::into_compile_error);
    let placeholder = placeholder(facade);
    quote!({ #(#errors)* #placeholder })
}

pub fn placeholder(facade: &TokenStream) -> TokenStream {
    quote!(#facade::__private::not_compiled())
}

/// The first and last Rust tokens of `diagnostic`, and its text.
fn placed(program: &Program, diagnostic: &Diagnostic) -> ([Span; 2], String) {
    let span = diagnostic.span;
    let first = program.origin_at(span.start);
    let last = program.origin_at(span.end.saturating_sub(1).max(span.start));
    let message = if first.is_opaque && first.extent != span {
        let report = diagnostic.render(&program.code, false);
        report.split_once(": ").map_or(&*report, |(_severity, rest)| rest).to_owned()
    } else {
        without_excerpt(diagnostic)
    };
    ([first.token, last.token], message)
}

fn rust_error(program: &Program, diagnostic: &Diagnostic) -> syn::Error {
    let (ends, message) = placed(program, diagnostic);
    syn::Error::new_spanned(
        TokenStream::from_iter(ends.map(|end| quote_spanned!(end=> _))),
        message,
    )
}

/// Stable Rust lets a macro warn only by using something deprecated.
fn rust_warning(program: &Program, diagnostic: &Diagnostic) -> TokenStream {
    let ([first, _], message) = placed(program, diagnostic);
    let name = Ident::new("Forthic", first);
    quote!(const _: () = { #[deprecated(note = #message)] struct #name; let _ = #name; };)
}

fn without_excerpt(diagnostic: &Diagnostic) -> String {
    let notes = diagnostic.label.iter().chain(&diagnostic.notes).map(|note| ("note", note));
    let remarks = notes.chain(diagnostic.help.iter().map(|help| ("help", help)));
    remarks.fold(diagnostic.message.clone(), |text, (kind, remark)| {
        format!("{text}\n{kind}: {remark}")
    })
}
