//! From a Forthic file to messages, or to a whole Rust program.

use std::process::ExitCode;

use forthic_compiler::{Analysis, Settings, pretty};
use forthic_runtime::{Source, cli};
use quote::quote;

use crate::arguments::Checking;
use crate::failure::{Failure, Result};

/// Reports the program's faults, and fails if any is an error.
pub fn check(source: Source) -> Result<()> {
    report(&analyze(source))
}

/// The text of a Rust program, with its `main`.
pub fn translate(source: Source, checking: Checking) -> Result<String> {
    let analysis = analyze(source);
    if !checking.no_check {
        report(&analysis)?;
    }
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

fn analyze(source: Source) -> Analysis {
    let mut settings = Settings::default();
    settings.takes_input = true;
    forthic_compiler::analyze(source, &settings)
}

fn report(analysis: &Analysis) -> Result<()> {
    let colored = cli::is_colored();
    for diagnostic in analysis.diagnostics() {
        cli::report(&format!("{}\n", diagnostic.render(analysis.source(), colored)));
    }
    if analysis.has_errors() { Err(Failure::Reported(ExitCode::FAILURE)) } else { Ok(()) }
}
