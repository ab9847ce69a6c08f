//! The clauses before a program: `use host::module;`, `in vm;`, `async;` and `path "folder";`.
//!
//! A macro cannot look into another module. So each `use` hands the whole input to a macro that
//! `#[module]` has left there, which adds its declarations and calls this one again.

use proc_macro2::{Span, TokenStream, TokenTree};
use quote::{format_ident, quote};
use syn::LitStr;

#[derive(Default)]
pub struct Invocation {
    /// `$crate`
    pub facade: TokenStream,
    /// The words of each of the first `modules`, as `forthic check --host` reads them.
    pub declarations: Vec<String>,
    pub modules: Vec<TokenStream>,
    pub vm: Option<TokenStream>,
    pub is_async: bool,
    pub folders: Vec<String>,
    /// The clauses and the program.
    pub written: TokenStream,
    pub rest: TokenStream,
    input: TokenStream,
}

fn string(tokens: impl Into<TokenStream>) -> Option<String> {
    syn::parse2::<LitStr>(tokens.into()).ok().map(|literal| literal.value())
}

impl Invocation {
    /// Reads `$crate (declarations) what the user wrote`.
    pub fn read(input: TokenStream) -> Self {
        let tokens: Vec<TokenTree> = input.clone().into_iter().collect();
        let [facade, TokenTree::Group(declarations), written @ ..] = &tokens[..] else {
            return Self::default();
        };
        let declarations = declarations.stream().into_iter().filter_map(string).collect();
        let mut invocation =
            Self { facade: facade.clone().into(), declarations, input, ..Self::default() };
        let mut rest = written;
        // Forthic has no `;` outside a definition, so a clause cannot be part of a program.
        while let Some(end) = rest
            .iter()
            .position(|token| matches!(token, TokenTree::Punct(it) if it.as_char() == ';'))
            && let [TokenTree::Ident(keyword), operand @ ..] = &rest[..end]
            && invocation.clause(&keyword.to_string(), operand.iter().cloned().collect())
        {
            rest = &rest[end + 1..];
            // rustfmt takes a `use` for an argument, and puts a comma after it.
            if let [TokenTree::Punct(comma), after @ ..] = rest
                && comma.as_char() == ','
            {
                rest = after;
            }
        }
        Self {
            written: written.iter().cloned().collect(),
            rest: rest.iter().cloned().collect(),
            ..invocation
        }
    }

    /// Has the type of a sound program, for one that cannot be compiled.
    pub fn placeholder(&self) -> TokenStream {
        let facade = &self.facade;
        let result = quote!(#facade::__private::not_compiled());
        if self.is_async { quote!(::core::future::ready(#result)) } else { result }
    }

    fn clause(&mut self, keyword: &str, operand: TokenStream) -> bool {
        match (keyword, string(operand.clone())) {
            ("use", _) => self.modules.push(operand),
            ("in", _) => self.vm = Some(operand),
            ("async", _) if operand.is_empty() => self.is_async = true,
            ("path", Some(folder)) => self.folders.push(folder),
            _ => return false,
        }
        true
    }

    /// The call that brings the next module's declarations to the macro `name`, if any are missing.
    pub fn ask_for_declarations(&self, name: &str) -> Option<TokenStream> {
        let module = self.modules.get(self.declarations.len())?;
        let (Self { facade, input, .. }, name) =
            (self, format_ident!("{name}", span = Span::call_site()));
        Some(quote!(#module::declarations! { [#facade::__private::#name] #input }))
    }
}
