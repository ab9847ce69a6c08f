//! What `forthic serve` and a built server share.

use std::net::IpAddr;
use std::process::ExitCode;
use std::time::Duration;

use clap::{ArgMatches, Args, Command, FromArgMatches, value_parser};

use super::options::{all, flag, option, presets, time_zone};
use super::remotes::{Import, RemoteOptions, parse_seconds, token};
use super::{exit_status, report};
use crate::embed::Driver;
use crate::rpc::{Export, Limits, Server, Service};
use crate::value::Zone;
use crate::{Result, Source, Vm};

#[derive(Clone, Debug)]
pub struct ServeOptions {
    address: IpAddr,
    port: u16,
    allows_code: bool,
    body_bytes: usize,
    connections: u16,
    calls: u16,
    memory_budget: usize,
    time_budget: Duration,
    zone: Option<Zone>,
    pub presets: Vec<(String, String)>,
}

/// A program that exports words.
pub struct Served {
    pub module: String,
    pub description: String,
    pub exports: Vec<Export>,
    pub source: Source,
    /// Its top level, if that is compiled, and the files that it imports.
    pub compiled: Option<(TopLevel, Files)>,
}

type TopLevel = fn(&mut Vm) -> Result<()>;
type Files = &'static [(&'static str, &'static Source)];

impl ServeOptions {
    fn of(matches: &ArgMatches) -> Self {
        fn one<T: Copy + Send + Sync + 'static>(matches: &ArgMatches, name: &str) -> T {
            *matches.get_one(name).expect("it has a default")
        }
        Self {
            address: one(matches, "bind"),
            port: one(matches, "port"),
            allows_code: matches.get_flag("allow-code"),
            body_bytes: one(matches, "max-body"),
            connections: one(matches, "max-connections"),
            calls: one(matches, "max-calls"),
            memory_budget: one(matches, "max-memory"),
            time_budget: one(matches, "timeout"),
            zone: matches.get_one("timezone").copied(),
            presets: all(matches, "set"),
        }
    }

    /// Runs the top level of `program` on `vm`, and then answers calls until a signal comes.
    pub fn serve(&self, mut vm: Vm, mut program: Served) -> Result<()> {
        self.zone.into_iter().for_each(|zone| vm.set_time_zone(zone));
        self.presets.iter().for_each(|(name, text)| vm.preset(name, text));
        match program.compiled {
            // Code could change anything that the compiler has relied on.
            Some((run, _)) if !self.allows_code => vm.call_in(run)?,
            compiled => {
                program.exports.iter_mut().for_each(|export| export.entry = None);
                compiled.into_iter().for_each(|(_, files)| vm.world().loading.embedded = files);
                let parsed = vm.prepare_standalone(program.source);
                vm.call_in(|vm| vm.run_parsed(&parsed))?;
            }
        }
        vm.flush_output()?;
        let announce =
            |address| report(&format!("Serving `{}` on http://{address}/rpc", program.module));
        let service = Service {
            module: program.module.as_str().into(),
            description: program.description.as_str().into(),
            exports: program.exports,
            machine: vm.into(),
            allows_code: self.allows_code,
            memory_budget: self.memory_budget,
            time_budget: self.time_budget,
        };
        let limits = Limits {
            body_bytes: self.body_bytes,
            connections: self.connections,
            calls: self.calls,
        };
        Server { service, token: token(), limits }.run((self.address, self.port).into(), announce)
    }
}

/// The whole `main` of a built server.
pub fn main(program: Served, imports: &[Import<'_>]) -> ExitCode {
    let command = Command::new("server")
        .about("Serves the words of a compiled Forthic program over JSON-RPC");
    let matches = RemoteOptions::augment_args(ServeOptions::augment_args(command)).get_matches();
    let mut vm = Vm::new();
    let added = RemoteOptions::of(&matches).add(imports, &mut vm);
    exit_status(added.and_then(|()| ServeOptions::of(&matches).serve(vm, program)))
}

impl Args for ServeOptions {
    fn augment_args(command: Command) -> Command {
        command.args([
            option("port", "N")
                .value_parser(value_parser!(u16))
                .default_value("8765")
                .help("Listen on this port, or with 0 on any free one"),
            option("bind", "ADDRESS")
                .value_parser(value_parser!(IpAddr))
                .default_value("127.0.0.1")
                .help("Listen on this address. Any but loopback needs FORTHIC_JSONRPC_TOKEN"),
            flag("allow-code")
                .help("Run any code that a client sends, and not just the exported words"),
            option("timeout", "SECONDS")
                .value_parser(parse_seconds)
                .default_value("10")
                .help("Stop a call after this long"),
            option("max-memory", "BYTES")
                .value_parser(value_parser!(usize))
                .default_value("67108864")
                .help("Stop a call that holds more"),
            option("max-body", "BYTES")
                .value_parser(value_parser!(usize))
                .default_value("1048576")
                .help("Refuse a longer request"),
            option("max-connections", "N")
                .value_parser(value_parser!(u16).range(1..))
                .default_value("256")
                .help("Let further clients wait"),
            option("max-calls", "N")
                .value_parser(value_parser!(u16).range(1..))
                .default_value("16")
                .help("Run at most this many calls at one time"),
            time_zone(),
            presets(),
        ])
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl FromArgMatches for ServeOptions {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        Ok(Self::of(matches))
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        *self = Self::of(matches);
        Ok(())
    }
}
