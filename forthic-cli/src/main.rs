//! The `forthic` command.

mod arguments;
mod check;
mod failure;
mod messages;
mod native;
mod repl;
mod translate;
mod words;

use std::process::ExitCode;

use clap::{CommandFactory, Parser};
use forthic_compiler::pretty;
use forthic_runtime::embed::{Driver, ModuleFiles};
use forthic_runtime::formats::read_source;
use forthic_runtime::{Source, cli};

use crate::arguments::{Arguments, Checking, Command, HostOptions, Reporting, Start};
use crate::failure::{Failure, Result};
use crate::native::Destination;
use crate::translate::{accept, whole_program};

#[global_allocator]
static ALLOCATOR: cli::Allocator = cli::Allocator;

fn main() -> ExitCode {
    perform(Arguments::parse()).map_or_else(Failure::report, |()| ExitCode::SUCCESS)
}

fn perform(arguments: Arguments) -> Result<()> {
    let files = ModuleFiles { folders: arguments.folders, ..ModuleFiles::default() };
    let dialect = arguments.dialect;
    let translate = |source, start, checking: Checking| {
        let settings = check::settings(files.clone(), dialect, start, checking.strictness)?;
        accept(source, &settings, checking, Reporting::default())
            .map(|analysis| whole_program(&analysis))
    };
    match arguments.command {
        Command::Run { program, options, native: false, .. } => {
            let mut vm = cli::machine(&options);
            vm.read_modules_from(files);
            let program = vm.prepare_standalone(program.read()?.or_in(dialect));
            Ok(cli::run(vm, &options, &|vm| vm.run_parsed(&program))?)
        }
        Command::Run { program, options, native: true, checking } => {
            let rust = translate(program.read()?, Start::from(&options), checking)?;
            native::run(&rust, &options.to_arguments())
        }
        Command::Build { file, output, project, host, start, checking, reporting } => {
            let source = check::read(&file, reporting.format)?;
            let mut settings = check::settings(files, dialect, start, checking.strictness)?;
            settings.hosts =
                check::read_hosts(HostOptions { host, trust: Vec::new() }, reporting.format)?;
            if let Some(folder) = project {
                let program =
                    pretty(translate::items(&accept(source, &settings, checking, reporting)?));
                return native::project::write(&folder, &file, &program, &settings.hosts);
            }
            let destination = Destination::new(&file, output)?;
            let analysis = accept(source, &settings, checking, reporting)?;
            destination.spare(analysis.imported_files().filter_map(Source::name))?;
            native::build(&whole_program(&analysis), &destination)
        }
        Command::Check { files: programs, code, start, hosts, strictness, reporting } => {
            let mut settings = check::settings(files, dialect, start, strictness)?;
            settings.hosts = check::read_hosts(hosts, reporting.format)?;
            check::check(&programs, code, &settings, reporting)
        }
        Command::Repl => repl::run(files, dialect),
        Command::Words { pattern } => words::show(pattern.as_deref(), dialect),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Arguments::command(), "forthic", &mut script);
            Ok(cli::print(&String::from_utf8_lossy(&script))?)
        }
        Command::Emit { file, start, checking } => {
            Ok(cli::print(&translate(read_source(&file)?, start, checking)?.text)?)
        }
    }
}
