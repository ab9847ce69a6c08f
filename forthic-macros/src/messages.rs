//! The checker's messages as Rust's.

use forthic_compiler::{Diagnostic, Severity};
use proc_macro2::{Ident, Span, TokenStream};
use quote::{quote, quote_spanned};

use crate::program::Program;

/// An item that makes rustc show `diagnostic`.
pub fn item(program: &Program, diagnostic: &Diagnostic) -> TokenStream {
    match diagnostic.severity {
        Severity::Error => rust_error(program, diagnostic).into_compile_error(),
        Severity::Warning => {
            let ([first, _], message) = placed(program, diagnostic);
            warning(first, &message)
        }
    }
}

/// The first and last Rust tokens of `diagnostic`, and its text.
fn placed(program: &Program, diagnostic: &Diagnostic) -> ([Span; 2], String) {
    let span = if diagnostic.file.is_none() { diagnostic.span } else { Default::default() };
    let first = program.origin_at(span.start);
    let last = program.origin_at(span.end.saturating_sub(1).max(span.start));
    let message = if diagnostic.file.is_some() || (first.is_opaque && first.extent != span) {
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
pub fn warning(at: Span, message: &str) -> TokenStream {
    let name = Ident::new("Forthic", at);
    quote!(const _: () = { #[deprecated(note = #message)] struct #name; let _ = #name; };)
}

fn without_excerpt(diagnostic: &Diagnostic) -> String {
    let notes = diagnostic.label.iter().chain(&diagnostic.notes).map(|note| ("note", note));
    let remarks = notes.chain(diagnostic.help.iter().map(|help| ("help", help)));
    remarks.fold(diagnostic.message.clone(), |text, (kind, remark)| {
        format!("{text}\n{kind}: {remark}")
    })
}
