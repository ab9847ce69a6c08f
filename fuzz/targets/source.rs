//! Any text can be checked, translated and run, in each dialect.

#![no_main]

use forthic_compiler::{Settings, analyze};
use forthic_runtime::{Dialect, Source, Vm};
use quote::quote;

libfuzzer_sys::fuzz_target!(|text: &str| {
    for dialect in Dialect::ALL {
        let source = Source::file("fuzz", text).or_in(dialect);
        let analysis = analyze(source.clone(), &Settings::default());
        analysis
            .diagnostics()
            .iter()
            .for_each(|diagnostic| drop(diagnostic.render(&source, false)));
        analysis.to_rust(&quote!(compiled));

        let mut vm = Vm::new();
        vm.set_dialect(dialect);
        vm.set_output(std::io::sink());
        vm.set_step_budget(2_000);
        vm.set_size_budget(10_000);
        drop(vm.run(text).map_err(|error| error.to_string()));
    }
});
