//! The `forthic` command.

mod arguments;
mod check;
mod failure;
mod messages;
mod native;
mod translate;

use std::process::ExitCode;

use clap::Parser;
use forthic_runtime::cli;
use forthic_runtime::files::read_source;

use crate::arguments::{Arguments, Command, Reporting};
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
        Command::Run { program, options, native: true, checking } => native::run(
            &translate(program.read()?, checking, Reporting::default())?,
            &options.to_arguments(),
        ),
        Command::Build { file, output, checking, reporting } => {
            let source = check::read(&file, reporting.format)?;
            let destination = Destination::new(&file, output)?;
            native::build(&translate(source, checking, reporting)?, &destination)
        }
        Command::Check { files, hosts, strictness, reporting } => {
            check::check(&files, hosts, strictness, reporting)
        }
        Command::Emit { file, checking } => {
            Ok(cli::print(&translate(read_source(&file)?, checking, Reporting::default())?)?)
        }
    }
}
