//! Tells a program that has errors which other dialect it may have been written in.

use forthic_runtime::{Dialect, Source};

use crate::diagnostic::{Diagnostic, Severity};

pub(crate) fn advice(
    source: &Source,
    diagnostics: &[Diagnostic],
    check: impl Fn(Source) -> Vec<Diagnostic>,
) -> Option<String> {
    let errors: Vec<_> = diagnostics.iter().filter(|it| it.is_fault()).collect();
    // Whoever has named a dialect is second-guessed only for what it cannot read.
    let is_declared = Dialect::declared_in(source.text()).is_some();
    if !errors.iter().any(|it| !is_declared || matches!(it.code, "syntax" | "unknown-word")) {
        return None;
    }
    // Where dynamic code comes first, the same mistake is only a warning.
    let is_same = |other: &Diagnostic| {
        errors.iter().any(|error| (error.span, error.code) == (other.span, other.code))
    };
    let fits = |&dialect: &Dialect| {
        dialect != source.dialect()
            && !check(source.clone().forced_into(dialect))
                .iter()
                .any(|it| it.is_fault() || is_same(it))
    };
    let line = |dialect: Dialect| {
        format!("`# forthic: {dialect}` if it was written for {}", dialect.rules().origin)
    };
    let edit =
        if is_declared { "change its `# forthic:` line to" } else { "start it with the line" };
    let lines: Vec<_> = Dialect::ALL.into_iter().filter(fits).map(line).collect();
    (!lines.is_empty()).then(|| {
        format!("the program has no errors in another dialect: {edit}\n{}", lines.join(", or\n"))
    })
}

impl Diagnostic {
    /// Whether it is an error whatever the user has denied.
    pub(crate) fn is_fault(&self) -> bool {
        self.severity == Severity::Error && !self.is_denied
    }
}
