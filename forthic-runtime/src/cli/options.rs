//! The options of `forthic run` and of every built binary.
//!
//! They use clap's builder, because its derive macros would add `syn` to the first native build.

use std::env;
use std::ffi::OsString;
use std::path::PathBuf;

use clap::{Arg, ArgAction, ArgMatches, Args, Command, FromArgMatches, value_parser};

use crate::value::Zone;

#[derive(Clone, Debug, Default)]
pub struct RunOptions {
    pub(super) input: Option<PathBuf>,
    pub(super) json: bool,
    timezone: Option<NamedZone>,
    pub(super) arguments: Vec<String>,
}

#[derive(Clone, Debug)]
struct NamedZone {
    name: String,
    zone: Zone,
}

fn named_zone(name: &str) -> Result<NamedZone, String> {
    let zone = name.parse::<Zone>().map_err(|error| error.message())?;
    Ok(NamedZone { name: name.to_owned(), zone })
}

impl RunOptions {
    /// The options of this process. Wrong usage and `--help` end it.
    pub(super) fn from_command_line() -> Self {
        if env::args_os().len() <= 1 {
            return Self::default();
        }
        let command = Command::new("program").about("A compiled Forthic program");
        Self::of(&Self::augment_args(command).get_matches())
    }

    fn of(matches: &ArgMatches) -> Self {
        Self {
            input: matches.get_one("input").cloned(),
            json: matches.get_flag("json"),
            timezone: matches.get_one("timezone").cloned(),
            arguments: matches.get_many("arguments").unwrap_or_default().cloned().collect(),
        }
    }

    pub(super) fn zone(&self) -> Option<Zone> {
        self.timezone.as_ref().map(|named| named.zone)
    }

    /// The arguments that give a built binary these options.
    pub fn to_arguments(&self) -> Vec<OsString> {
        let Self { input, json, timezone, arguments } = self;
        let input = input.as_ref().map(|path| ["--input=".as_ref(), path.as_os_str()]);
        let timezone = timezone.as_ref().map(|named| format!("--timezone={}", named.name).into());
        [input.map(OsString::from_iter), json.then(|| "--json".into()), timezone]
            .into_iter()
            .flatten()
            .chain(["--".into()])
            .chain(arguments.iter().map(OsString::from))
            .collect()
    }
}

impl Args for RunOptions {
    fn augment_args(command: Command) -> Command {
        command.args([
            Arg::new("input")
                .short('i')
                .long("input")
                .value_name("FILE")
                .value_parser(value_parser!(PathBuf))
                .help("Push the JSON in FILE before the program starts (- is standard input)"),
            Arg::new("json")
                .long("json")
                .action(ArgAction::SetTrue)
                .help("Print the final stack as one JSON array, bottom first"),
            Arg::new("timezone")
                .long("timezone")
                .value_name("NAME")
                .value_parser(named_zone)
                .help("Use this time zone, such as Europe/Paris, instead of the system's"),
            Arg::new("arguments")
                .value_name("ARGUMENT")
                .action(ArgAction::Append)
                .last(true)
                .help("What `ARGUMENTS` of the module `io` gives"),
        ])
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl FromArgMatches for RunOptions {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        Ok(Self::of(matches))
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        *self = Self::of(matches);
        Ok(())
    }
}
