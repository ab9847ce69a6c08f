//! The `forthic` command.

mod arguments;
mod check;
mod failure;
mod messages;
mod native;
mod remote;
mod repl;
mod serve;
mod translate;
mod words;

use std::process::ExitCode;

use clap::{CommandFactory, Parser};
use forthic_compiler::pretty;
use forthic_runtime::cli::remotes::RemoteOptions;
use forthic_runtime::embed::{Driver, ModuleFiles};
use forthic_runtime::formats::read_source;
use forthic_runtime::{Source, Vm, cli};

use crate::arguments::{
    Arguments, Checking, Command, HostOptions, MessageFormat, Remotes, Reporting, Start,
};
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
    let settings = |start, checking: Checking, host, remotes: &RemoteOptions, format| {
        let mut settings = check::settings(files.clone(), dialect, start, checking.strictness)?;
        settings.hosts =
            check::read_hosts(HostOptions { host, trust: Vec::new() }, remotes, format)?;
        Result::Ok(settings)
    };
    let text = MessageFormat::Text;
    match arguments.command {
        Command::Run {
            program,
            options,
            native,
            remotes: Remotes { options: remotes, host },
            checking,
        } => {
            let source = program.read()?.or_in(dialect);
            let settings = settings(Start::from(&options), checking, host, &remotes, text)?;
            if native {
                let analysis = accept(source, &settings, checking, Reporting::default())?;
                return native::run(
                    &whole_program(&analysis, &settings, &remotes)?,
                    &options.to_arguments(),
                );
            }
            let mut vm = cli::machine(&options);
            vm.read_modules_from(files.clone());
            remote::add(&remotes, &settings.hosts, &mut vm)?;
            let program = vm.prepare_standalone(source.clone());
            cli::run(vm, &options, &|vm| vm.run_parsed(&program))
                .map_err(|error| check::with_dialect_hint(error, source, &settings))
        }
        Command::Serve { file, options, remotes: Remotes { options: remotes, host }, checking } => {
            let start = Start {
                presets: options.presets.iter().map(|(name, _)| name.clone()).collect(),
                ..Start::default()
            };
            let mut settings = settings(start, checking, host, &remotes, text)?;
            settings.has_entries = true;
            let analysis = accept(read_source(&file)?, &settings, checking, Reporting::default())?;
            let mut vm = Vm::new();
            vm.read_modules_from(files.clone());
            remote::add(&remotes, &settings.hosts, &mut vm)?;
            Ok(options.serve(vm, serve::served(&analysis)?)?)
        }
        Command::Build {
            file,
            output,
            project,
            server,
            host,
            remotes,
            start,
            checking,
            reporting,
        } => {
            let source = check::read(&file, reporting.format)?;
            let start = if server { Start { inputs: 0, ..start } } else { start };
            let mut settings = settings(start, checking, host, &remotes, reporting.format)?;
            settings.has_entries = server;
            if let Some(folder) = project {
                let program =
                    pretty(translate::items(&accept(source, &settings, checking, reporting)?));
                return native::project::write(&folder, &file, &program, &settings.hosts);
            }
            let destination = Destination::new(&file, output)?;
            let analysis = accept(source, &settings, checking, reporting)?;
            destination.spare(analysis.imported_files().filter_map(Source::name))?;
            native::build(&whole_program(&analysis, &settings, &remotes)?, &destination)
        }
        Command::Check { files: programs, code, start, hosts, remotes, strictness, reporting } => {
            let mut settings = check::settings(files, dialect, start, strictness)?;
            settings.hosts = check::read_hosts(hosts, &remotes, reporting.format)?;
            check::check(&programs, code, &settings, reporting)
        }
        Command::Repl => repl::run(files, dialect),
        Command::Words { pattern, remotes } if !remotes.urls.is_empty() => {
            remote::show(&remotes, pattern.as_deref())
        }
        Command::Words { pattern, .. } => words::show(pattern.as_deref(), dialect),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Arguments::command(), "forthic", &mut script);
            Ok(cli::print(&String::from_utf8_lossy(&script))?)
        }
        Command::Emit { file, start, checking } => {
            let (source, remotes) = (read_source(&file)?, RemoteOptions::default());
            let settings = settings(start, checking, Vec::new(), &remotes, text)?;
            let analysis = accept(source, &settings, checking, Reporting::default())?;
            Ok(cli::print(&whole_program(&analysis, &settings, &remotes)?.text)?)
        }
    }
}
