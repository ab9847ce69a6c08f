//! The `forthic` command.

mod arguments;
mod check;
mod config;
mod failure;
mod guests;
mod lsp;
mod messages;
mod native;
mod remote;
mod repl;
mod serve;
mod translate;
mod words;

use std::path::Path;
use std::process::ExitCode;

use clap::{CommandFactory, Parser};
use forthic_compiler::pretty;
use forthic_runtime::cli::remotes::RemoteOptions;
use forthic_runtime::embed::Driver;
use forthic_runtime::formats::read_source;
use forthic_runtime::{Source, Vm, cli};

use crate::arguments::{
    Arguments, Checking, Command, HostOptions, MessageFormat, Remotes, Reporting, Start,
};
use crate::config::Config;
use crate::failure::{Failure, Result};
use crate::native::Destination;
use crate::translate::{accept, whole_program};

#[global_allocator]
static ALLOCATOR: cli::Allocator = cli::Allocator;

fn main() -> ExitCode {
    perform(Arguments::parse()).map_or_else(Failure::report, |()| ExitCode::SUCCESS)
}

fn perform(arguments: Arguments) -> Result<()> {
    if let Some(outcome) = guests::perform(&arguments.command) {
        return outcome;
    }
    let given =
        Config { dialect: arguments.dialect, include: arguments.folders, ..Config::default() };
    let config_of = |program: Option<&Path>, host, provides_hosts: bool| {
        let config = Config { host, ..given.clone() }.with_project_of(program)?;
        Result::Ok(if provides_hosts { config } else { config.without_hosts() })
    };
    let settings = |config: &Config, start: &Start, strictness, remotes: &RemoteOptions, format| {
        let mut settings = check::settings(config, start, strictness)?;
        settings.hosts = check::read_hosts(config, remotes, format)?;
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
            let config = config_of(program.file.as_deref(), host, !remotes.urls.is_empty())?;
            let source = program.read()?.or_in(config.dialect());
            let settings =
                settings(&config, &Start::from(&options), checking.strictness, &remotes, text)?;
            if native {
                let analysis = accept(source, &settings, checking, Reporting::default())?;
                return native::run(
                    &whole_program(&analysis, &settings, &remotes)?,
                    &options.to_arguments(),
                );
            }
            let mut vm = cli::machine(&options);
            vm.read_modules_from(config.module_files());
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
            let config = config_of(Some(&file), host, !remotes.urls.is_empty())?;
            let mut settings = settings(&config, &start, checking.strictness, &remotes, text)?;
            settings.has_entries = true;
            let analysis = accept(read_source(&file)?, &settings, checking, Reporting::default())?;
            let mut vm = Vm::new();
            vm.read_modules_from(config.module_files());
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
            let config =
                config_of(Some(&file), host, project.is_some() || !remotes.urls.is_empty())?;
            let mut settings =
                settings(&config, &start, checking.strictness, &remotes, reporting.format)?;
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
        Command::Check {
            files,
            code,
            start,
            hosts: HostOptions { host, trust },
            remotes,
            strictness,
            reporting,
        } => {
            let settings =
                |config: &Config| settings(config, &start, strictness, &remotes, reporting.format);
            let checking = Checking { no_check: false, strictness };
            let (others, files): (Vec<_>, Vec<_>) =
                files.into_iter().partition(|file| guests::of(file).is_some());
            let own =
                check::check(&files, code, &Config { host, trust, ..given }, settings, reporting);
            let others = others.iter().filter_map(|file| {
                Some(guests::accept(guests::of(file)?, file, checking, reporting).map(drop))
            });
            others.fold(own, Result::and)
        }
        Command::Lsp { .. } => lsp::serve(given),
        Command::Repl => {
            let config = given.with_project_of(None)?;
            repl::run(config.module_files(), config.dialect())
        }
        Command::Words { pattern, remotes, .. } if !remotes.urls.is_empty() => {
            remote::show(&remotes, pattern.as_deref())
        }
        Command::Words { pattern, .. } => {
            words::show(pattern.as_deref(), given.with_project_of(None)?.dialect())
        }
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Arguments::command(), "forthic", &mut script);
            Ok(cli::print(&String::from_utf8_lossy(&script))?)
        }
        Command::Emit { file, start, checking } => {
            let (source, remotes) = (read_source(&file)?, RemoteOptions::default());
            let config = config_of(Some(&file), Vec::new(), false)?;
            let settings = settings(&config, &start, checking.strictness, &remotes, text)?;
            let analysis = accept(source, &settings, checking, Reporting::default())?;
            Ok(cli::print(&whole_program(&analysis, &settings, &remotes)?.text)?)
        }
    }
}
