//! From a Forthic file to Rust.

use forthic_compiler::{Analysis, Settings, analyze, pretty};
use forthic_runtime::Source;
use forthic_runtime::cli::remotes::RemoteOptions;
use proc_macro2::TokenStream;
use quote::quote;

use crate::arguments::{Checking, Reporting};
use crate::failure::Result;
use crate::native::{Extent, Rust};
use crate::{check, remote, serve};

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

/// A Rust program, with its `main`. It is a server if `settings` ask for entries.
pub fn whole_program(
    analysis: &Analysis,
    settings: &Settings,
    remotes: &RemoteOptions,
) -> Result<Rust> {
    let (items, imports) = (items(analysis), remote::imports(remotes, &settings.hosts));
    let (main, extent) = if settings.has_entries {
        let served = serve::served_in_rust(analysis)?;
        (quote!(let served = #served; cli::serving::main(served, #imports)), Extent::Networked)
    } else if remotes.urls.is_empty() {
        let extent =
            if analysis.needs_complete_runtime() { Extent::Complete } else { Extent::Basic };
        (quote!(cli::main_with(&program::PLAN, program::run)), extent)
    } else {
        (quote!(cli::remotes::main_with(&program::PLAN, program::run, #imports)), Extent::Networked)
    };
    // In a module of their own, the program's names cannot clash with these.
    let text = pretty(quote! {
        use forthic_runtime::cli;

        #[global_allocator]
        static ALLOCATOR: cli::Allocator = cli::Allocator;

        fn main() -> std::process::ExitCode {
            #main
        }

        mod program {
            #items
        }
    });
    Ok(Rust { text, extent, packages: Vec::new() })
}
