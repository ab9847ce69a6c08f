//! The `forthic` command.

mod arguments;
mod failure;
mod native;
mod translate;

use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::Parser;
use forthic_runtime::cli;
use forthic_runtime::files::read_source;

use crate::arguments::{Arguments, Checking, Command};
use crate::failure::{Failure, Result};
use crate::native::Destination;
use crate::translate::translate;

#[global_allocator]
static ALLOCATOR: cli::Allocator = cli::Allocator;

fn main() -> ExitCode {
    perform(Arguments::parse().command).map_or_else(Failure::report, |()| ExitCode::SUCCESS)
}

fn perform(command: Command) -> Result<()> {
    match command {
        Command::Run { program, options, native: false, .. } => {
            let source = program.read()?;
            Ok(cli::run(&options, |vm| vm.run_source(source))?)
        }
        Command::Run { program, options, native: true, checking } => {
            native::run(&translate(program.read()?, checking)?, &options.to_arguments())
        }
        Command::Build { file, output, checking } => build(&file, output, checking),
        Command::Check { files } => check(&files),
        Command::Emit { file, checking } => {
            Ok(cli::print(&translate(read_source(&file)?, checking)?)?)
        }
    }
}

fn build(file: &Path, output: Option<PathBuf>, checking: Checking) -> Result<()> {
    let source = read_source(file)?;
    let destination = Destination::new(file, output)?;
    native::build(&translate(source, checking)?, &destination)
}

/// Goes on after a faulty file, so that one run reports everything.
fn check(files: &[PathBuf]) -> Result<()> {
    let mut outcome = Ok(());
    for file in files {
        if let Err(failure) = read_source(file).map_err(Failure::from).and_then(translate::check) {
            outcome = Err(Failure::Reported(failure.report()));
        }
    }
    outcome
}
