//! Gives `Vm::prepare` the checker.

use std::rc::Rc;

use forthic_compiler::{ModuleFinder, Settings, Severity, analyze};
use forthic_runtime::Source;
use forthic_runtime::embed::{Checks, Diagnostic, ModuleFiles, Outline};

pub enum WithCompiler {}

impl Checks<WithCompiler> for () {
    fn check(source: Source, machine: Outline) -> Vec<Diagnostic> {
        let finder = |files: ModuleFiles| -> ModuleFinder {
            Rc::new(move |name, importer| files.find(name, importer))
        };
        let mut settings = Settings::default();
        settings.inputs = 1;
        settings.modules = machine.files.clone().map(finder);
        settings.machine = Some(machine);
        let analysis = analyze(source, &settings);
        let diagnostic = |found: &forthic_compiler::Diagnostic| {
            let place = (found.file.as_deref().unwrap_or(analysis.source()), found.span.start);
            let (is_error, report) =
                (found.severity == Severity::Error, found.render(analysis.source(), false));
            Diagnostic::new(is_error, found.code, found.message.clone(), place, report)
        };
        analysis.diagnostics().iter().map(diagnostic).collect()
    }
}
