//! From a Forthic file to a whole Rust program.

use forthic_compiler::{analyze, pretty};
use forthic_runtime::Source;
use quote::quote;

use crate::arguments::{Checking, Reporting};
use crate::check;
use crate::failure::Result;

/// The text of a Rust program, with its `main`.
pub fn translate(source: Source, checking: Checking, reporting: Reporting) -> Result<String> {
    let analysis = analyze(source, &check::settings(checking.strictness));
    let diagnostics = if checking.no_check { &[] } else { analysis.diagnostics() };
    check::report(&analysis, diagnostics, reporting)?;
    let items = analysis.to_rust(&quote!(forthic_runtime::vm::compiled));
    // In a module of their own, the program's names cannot clash with these.
    Ok(pretty(quote! {
        use forthic_runtime::cli;

        #[global_allocator]
        static ALLOCATOR: cli::Allocator = cli::Allocator;

        fn main() -> std::process::ExitCode {
            cli::main(program::run)
        }

        mod program {
            #items
        }
    }))
}
