//! `forthic check`, and the check before a build.

use std::path::{Path, PathBuf};
use std::process::ExitCode;

use forthic_compiler::{Analysis, Diagnostic, Settings, Severity, analyze};
use forthic_runtime::Source;
use forthic_runtime::files::read_source;

use crate::arguments::{HostOptions, MessageFormat, Reporting, Strictness};
use crate::failure::{Failure, Result};

const REFUSED: Failure = Failure::Reported(ExitCode::FAILURE);

pub fn settings(strictness: Strictness) -> Settings {
    let mut settings = Settings::default();
    settings.takes_input = true;
    settings.deny_warnings = strictness.deny_warnings;
    settings.deny_dynamic = strictness.deny_dynamic;
    settings
}

/// Goes on after a faulty file, so that one run reports everything.
pub fn check(
    files: &[PathBuf],
    hosts: HostOptions,
    strictness: Strictness,
    reporting: Reporting,
) -> Result<()> {
    let mut settings = settings(strictness);
    hosts.trust.into_iter().for_each(|module| settings.hosts.trust(module));
    for file in &hosts.host {
        let source = read(file, reporting.format)?;
        show(&source, &settings.hosts.declare(&source), reporting.format)?;
    }
    let check_file = |file: &PathBuf| {
        let analysis = analyze(read(file, reporting.format)?, &settings);
        report(&analysis, analysis.diagnostics(), reporting)
    };
    files.iter().map(check_file).collect::<Vec<_>>().into_iter().collect()
}

pub fn read(file: &Path, format: MessageFormat) -> Result<Source> {
    read_source(file).or_else(|error| format.unreadable(file, &error).and(Err(REFUSED)))
}

pub fn report(analysis: &Analysis, diagnostics: &[Diagnostic], reporting: Reporting) -> Result<()> {
    if reporting.explain {
        reporting.format.explanation(analysis)?;
    }
    show(analysis.source(), diagnostics, reporting.format)
}

/// Fails if any of `diagnostics` is an error.
fn show(source: &Source, diagnostics: &[Diagnostic], format: MessageFormat) -> Result<()> {
    diagnostics.iter().try_for_each(|diagnostic| format.diagnostic(source, diagnostic))?;
    if diagnostics.iter().any(|diagnostic| diagnostic.severity == Severity::Error) {
        Err(REFUSED)
    } else {
        Ok(())
    }
}
