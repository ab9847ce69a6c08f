//! From a Forthic file to Rust.

use forthic_compiler::{Analysis, Settings, analyze, pretty};
use forthic_runtime::Source;
use proc_macro2::TokenStream;
use quote::quote;

use crate::arguments::{Checking, Reporting};
use crate::check;
use crate::failure::Result;
use crate::native::Rust;

/// The analysis of a program that may be compiled.
pub fn accept(
    source: Source,
    settings: &Settings,
    checking: Checking,
    reporting: Reporting,
) -> Result<Analysis> {
    let analysis = analyze(source, settings);
    let diagnostics = if checking.no_check { &[] } else { analysis.diagnostics() };
    check::report(&analysis, diagnostics, reporting).map(|()| analysis)
}

pub fn items(analysis: &Analysis) -> TokenStream {
    analysis.to_rust(&quote!(forthic_runtime::compiled))
}

/// A Rust program, with its `main`.
pub fn whole_program(analysis: &Analysis) -> Rust {
    let items = items(analysis);
    // In a module of their own, the program's names cannot clash with these.
    let text = pretty(quote! {
        use forthic_runtime::cli;

        #[global_allocator]
        static ALLOCATOR: cli::Allocator = cli::Allocator;

        fn main() -> std::process::ExitCode {
            cli::main_with(&program::PLAN, program::run)
        }

        mod program {
            #items
        }
    });
    Rust { text, needs_complete_runtime: analysis.needs_complete_runtime() }
}
