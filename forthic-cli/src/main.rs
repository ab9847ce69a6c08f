//! The `forthic` command.

mod arguments;

use std::process::ExitCode;

use clap::Parser;
use forthic_runtime::cli;

use crate::arguments::{Arguments, Command};

#[global_allocator]
static ALLOCATOR: cli::Allocator = cli::Allocator;

fn main() -> ExitCode {
    let Command::Run { program, options } = Arguments::parse().command;
    cli::exit_status(
        program.read().and_then(|source| cli::run(&options, |vm| vm.run_source(source))),
    )
}
