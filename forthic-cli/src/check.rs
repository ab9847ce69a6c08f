//! `forthic check`, and the check before a build.

use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::rc::Rc;

use forthic_compiler::{Analysis, Diagnostic, Hosts, Settings, Severity, analyze};
use forthic_runtime::cli::remotes::RemoteOptions;
use forthic_runtime::formats::{Sample, read_source};
use forthic_runtime::{Error, ErrorKind, Source};

use crate::arguments::{MessageFormat, Reporting, Start, Strictness, inline_program};
use crate::config::Config;
use crate::failure::{Failure, Result};
use crate::remote;

const REFUSED: Failure = Failure::Reported(ExitCode::FAILURE);

pub fn settings(config: &Config, start: &Start, strictness: Strictness) -> Result<Settings> {
    let files = config.module_files();
    let mut settings = Settings::default();
    let options = start.reading.options();
    let samples = start.samples.iter().map(|path| Sample::read(path, options));
    settings.samples = samples.collect::<forthic_runtime::Result<_>>()?;
    settings.sample_options = options;
    settings.sample_reader = Some(Rc::new(|file, program, options| {
        let folder = program.and_then(|program| Path::new(program).parent());
        Sample::read(&folder.unwrap_or(Path::new("")).join(file), options)
    }));
    settings.dialect = config.dialect();
    settings.inputs = start.inputs;
    settings.presets = start.presets.clone();
    settings.is_standalone = true;
    settings.modules = Some(Rc::new(move |name, importer| files.find(name, importer)));
    settings.deny_warnings = strictness.deny_warnings;
    settings.deny_dynamic = strictness.deny_dynamic;
    Ok(settings)
}

pub fn read_hosts(
    config: &Config,
    remotes: &RemoteOptions,
    format: MessageFormat,
) -> Result<Hosts> {
    let mut hosts = Hosts::default();
    config.trust.iter().for_each(|module| hosts.trust(module));
    for file in &config.host {
        let source = read(file, format)?;
        show(&source, &hosts.declare(&source), format)?;
    }
    remote::declare(remotes, &mut hosts).map(|()| hosts)
}

/// Tells a program that has failed in the interpreter if it would fit another dialect.
pub fn with_dialect_hint(error: Error, source: Source, settings: &Settings) -> Failure {
    use ErrorKind::*;
    let may_be_dialect = matches!(
        error.kind(),
        Syntax | UnknownWord | UnknownModule | UnknownVariable | StackUnderflow | Type
    );
    let advice = may_be_dialect
        .then(|| analyze(source, settings).other_dialects().map(str::to_owned))
        .flatten();
    let help: Vec<_> = error.help().map(str::to_owned).into_iter().chain(advice).collect();
    error.with_help((!help.is_empty()).then(|| help.join("\n"))).into()
}

/// Goes on after a faulty file, so that one run reports everything.
pub fn check(
    files: &[PathBuf],
    code: Option<String>,
    given: &Config,
    settings: impl Fn(&Config) -> Result<Settings>,
    reporting: Reporting,
) -> Result<()> {
    let mut programs = Vec::new();
    for file in files.iter().map(|file| Some(file.as_path())).chain(code.as_ref().map(|_| None)) {
        programs.push((given.clone().with_project_of(file)?, file));
    }
    let mut outcomes = Vec::new();
    for project in programs.chunk_by(|(a, _), (b, _)| a == b) {
        let settings = settings(&project[0].0)?;
        outcomes.extend(project.iter().map(|(_, file)| {
            let source = match file {
                Some(file) => read(file, reporting.format)?,
                None => inline_program(code.clone().unwrap_or_default()),
            };
            let analysis = analyze(source, &settings);
            report(&analysis, analysis.diagnostics(), reporting)
        }));
    }
    outcomes.into_iter().collect()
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
pub fn show(source: &Source, diagnostics: &[Diagnostic], format: MessageFormat) -> Result<()> {
    diagnostics.iter().try_for_each(|diagnostic| format.diagnostic(source, diagnostic))?;
    if diagnostics.iter().any(|diagnostic| diagnostic.severity == Severity::Error) {
        Err(REFUSED)
    } else {
        Ok(())
    }
}
