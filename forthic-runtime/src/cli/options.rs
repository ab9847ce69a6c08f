//! The options of `forthic run` and of every built binary.
//!
//! They use clap's builder, because its derive macros would add `syn` to the first native build.

use std::env;
use std::ffi::OsString;
use std::path::{Path, PathBuf};

use clap::{Arg, ArgAction, ArgMatches, Args, Command, FromArgMatches, value_parser};

use crate::formats::{Format, Input};
use crate::value::Zone;

const EXAMPLES: &str = "\
Examples:
  program --input tickets.csv
  program --lines --keep-going < events.jsonl";

#[derive(Clone, Debug, Default)]
pub struct RunOptions {
    input: Option<PathBuf>,
    format: Option<String>,
    pub(super) lines: bool,
    pub(super) keeps_going: bool,
    pub(super) max_steps: Option<u64>,
    pub(super) max_size: Option<usize>,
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
        let command =
            Command::new("program").about("A compiled Forthic program").after_help(EXAMPLES);
        Self::of(&Self::augment_args(command).get_matches())
    }

    fn of(matches: &ArgMatches) -> Self {
        Self {
            input: matches.get_one("input").cloned(),
            format: matches.get_one("format").cloned(),
            lines: matches.get_flag("lines"),
            keeps_going: matches.get_flag("keep-going"),
            max_steps: matches.get_one("max-steps").copied(),
            max_size: matches.get_one("max-size").copied(),
            json: matches.get_flag("json"),
            timezone: matches.get_one("timezone").cloned(),
            arguments: matches.get_many("arguments").unwrap_or_default().cloned().collect(),
        }
    }

    /// Saying how to read the input is enough to ask for standard input.
    pub(super) fn input(&self) -> Option<Input> {
        let implied = (self.lines || self.format.is_some()).then_some(Path::new("-"));
        Some(Input::new(
            self.input.as_deref().or(implied)?,
            self.format.as_deref().and_then(Format::named),
        ))
    }

    pub(super) fn zone(&self) -> Option<Zone> {
        self.timezone.as_ref().map(|named| named.zone)
    }

    /// The arguments that give a built binary these options.
    pub fn to_arguments(&self) -> Vec<OsString> {
        let Self {
            input,
            format,
            lines,
            keeps_going,
            max_steps,
            max_size,
            json,
            timezone,
            arguments,
        } = self;
        let flags = [("--lines", lines), ("--keep-going", keeps_going), ("--json", json)];
        let settings = [
            format.as_ref().map(|name| format!("--format={name}")),
            max_steps.map(|steps| format!("--max-steps={steps}")),
            max_size.map(|size| format!("--max-size={size}")),
            timezone.as_ref().map(|named| format!("--timezone={}", named.name)),
        ];
        let input =
            input.iter().map(|path| OsString::from_iter(["--input=".as_ref(), path.as_os_str()]));
        input
            .chain(flags.into_iter().filter(|(_, is_set)| **is_set).map(|(flag, _)| flag.into()))
            .chain(settings.into_iter().flatten().map(OsString::from))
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
                .help("Push the data in FILE before the program starts (- is standard input)"),
            Arg::new("format")
                .long("format")
                .value_name("FORMAT")
                .value_parser(Format::NAMES.map(|(name, _)| name))
                .ignore_case(true)
                .help("Read the input in this format, whatever its extension"),
            Arg::new("lines")
                .long("lines")
                .action(ArgAction::SetTrue)
                .help("Run once for each JSON line or table row, and print a JSON line for each"),
            Arg::new("keep-going")
                .long("keep-going")
                .action(ArgAction::SetTrue)
                .requires("lines")
                .help("Report a bad line and go on, then exit with 1"),
            Arg::new("json")
                .long("json")
                .action(ArgAction::SetTrue)
                .help("Print the final stack as one JSON array, bottom first"),
            Arg::new("timezone")
                .long("timezone")
                .value_name("NAME")
                .value_parser(named_zone)
                .help("Use this time zone, such as Europe/Paris, instead of the system's"),
            Arg::new("max-steps")
                .long("max-steps")
                .value_name("COUNT")
                .value_parser(value_parser!(u64))
                .help("Stop after this many calls and iterations of loops"),
            Arg::new("max-size")
                .long("max-size")
                .value_name("COUNT")
                .value_parser(value_parser!(usize))
                .help("Stop when a value grows beyond this many items or bytes"),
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
