//! `--remote`, for the command and for the binaries that were built with it.

use std::env;
use std::process::ExitCode;
use std::time::Duration;

use clap::{ArgAction, ArgMatches, Args, Command, FromArgMatches};

use super::options::{all, option};
use super::{RunOptions, exit_status, machine, run_with};
use crate::compiled::Plan;
use crate::rpc::{Remote, TOKEN_VARIABLE};
use crate::{Error, ErrorKind, Result, Vm};

#[derive(Clone, Debug, Default)]
pub struct RemoteOptions {
    /// Each module with its URL.
    pub urls: Vec<(String, String)>,
    pub timeout: Option<Duration>,
}

/// A remote module, as a program was checked against it.
#[derive(Clone, Copy)]
pub struct Import<'a> {
    pub module: &'a str,
    pub url: &'a str,
    pub timeout: Option<Duration>,
    /// Each one's name and effect.
    pub words: &'a [(&'a str, &'a str)],
}

pub(super) fn token() -> Option<String> {
    env::var(TOKEN_VARIABLE).ok().filter(|token| !token.is_empty())
}

pub(super) fn parse_seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = text.parse().ok().filter(|seconds| (0.001..=1e6).contains(seconds));
    seconds.map(Duration::from_secs_f64).ok_or("expected from 0.001 to 1000000 seconds")
}

fn parse_remote(setting: &str) -> Result<(String, String), String> {
    let (module, url) = setting
        .split_once('=')
        .filter(|(module, _)| !module.is_empty())
        .ok_or("expected MODULE=URL")?;
    Remote::new(module, url).map_err(|error| error.message())?;
    Ok((module.to_owned(), url.to_owned()))
}

impl RemoteOptions {
    pub(super) fn of(matches: &ArgMatches) -> Self {
        Self { urls: all(matches, "remote"), timeout: matches.get_one("remote-timeout").copied() }
    }

    pub fn remote(&self, module: &str, url: &str) -> Result<Remote> {
        let remote = token().into_iter().fold(Remote::new(module, url)?, Remote::with_token);
        Ok(self.timeout.into_iter().fold(remote, Remote::with_timeout))
    }

    /// Adds `imports` to `vm`, each at the URL that is given here if there is one.
    pub(super) fn add(&self, imports: &[Import<'_>], vm: &mut Vm) -> Result<()> {
        if let Some((module, _)) =
            self.urls.iter().find(|(module, _)| imports.iter().all(|it| it.module != module))
        {
            return Err(Error::new(
                ErrorKind::UnknownModule,
                format!("this program was built with no remote module `{module}`"),
            ));
        }
        imports.iter().try_for_each(|import| {
            let url = self
                .urls
                .iter()
                .rfind(|(module, _)| module == import.module)
                .map_or(import.url, |(_, url)| url);
            let remote = self
                .timeout
                .or(import.timeout)
                .into_iter()
                .fold(self.remote(import.module, url)?, Remote::with_timeout);
            vm.add_remote(&remote.with_words(import.words.iter().copied()))
        })
    }
}

/// Like [`super::main_with`], for a program that imports remote modules.
pub fn main_with(
    plan: &Plan,
    program: fn(&mut Vm) -> Result<()>,
    imports: &[Import<'_>],
) -> ExitCode {
    let (options, matches) = RunOptions::among(RemoteOptions::augment_args);
    let mut vm = machine(&options);
    let added = RemoteOptions::of(&matches).add(imports, &mut vm);
    exit_status(added.and_then(|()| run_with(plan, vm, &options, &program, None)))
}

impl Args for RemoteOptions {
    fn augment_args(command: Command) -> Command {
        command.args([
            option("remote", "MODULE=URL")
                .action(ArgAction::Append)
                .value_parser(parse_remote)
                .help("Import this module from the JSON-RPC server at URL; may be repeated"),
            option("remote-timeout", "SECONDS")
                .value_parser(parse_seconds)
                .help("Give up a remote call after this long [default: 30]"),
        ])
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl FromArgMatches for RemoteOptions {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        Ok(Self::of(matches))
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        *self = Self::of(matches);
        Ok(())
    }
}
