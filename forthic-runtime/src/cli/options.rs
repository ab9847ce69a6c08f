//! The options of `forthic run` and of every built binary.
//!
//! They use clap's builder, because its derive macros would add `syn` to the first native build.

use std::env;
use std::ffi::OsString;
use std::num::NonZeroUsize;
use std::path::PathBuf;

use clap::{Arg, ArgAction, ArgMatches, Args, Command, FromArgMatches, value_parser};

use super::output::OutputFormat;
use crate::formats::tables::{Choices, parse_delimiter};
use crate::formats::{Format, Input, ReadOptions, SampleOptions, parse_encoding};
use crate::value::Zone;

const EXAMPLES: &str = "\
Examples:
  program --input tickets.csv --typed --set team=web --output csv
  program --lines --keep-going < events.jsonl";

/// The options that say how to read the input, and so ask for standard input if there is no other.
const READING: [&str; 6] = ["format", "lines", "encoding", "delimiter", "header-line", "typed"];

#[derive(Clone, Debug, Default)]
pub struct RunOptions {
    paths: Vec<PathBuf>,
    reading: ReadOptions,
    pub(super) presets: Vec<(String, String)>,
    pub(super) lines: bool,
    pub(super) keeps_going: bool,
    pub(super) output: Option<OutputFormat>,
    pub(super) json: bool,
    pub(super) is_strict: bool,
    pub(super) max_steps: Option<u64>,
    pub(super) max_size: Option<usize>,
    /// `None` is one for each core.
    pub(super) threads: Option<NonZeroUsize>,
    pub(super) zone: Option<Zone>,
    pub(super) arguments: Vec<String>,
    /// All of the above, as they were written.
    written: Vec<OsString>,
}

/// Accepts what `--set` can call a variable.
pub fn parse_preset_name(name: &str) -> Result<String, String> {
    let is_inner = |next: char| next.is_alphanumeric() || "_-?".contains(next);
    let starts_well = name.strip_prefix('_').unwrap_or(name).starts_with(char::is_alphabetic);
    (starts_well && name.chars().all(is_inner)).then(|| name.to_owned()).ok_or_else(|| {
        "a name starts with a letter, and goes on with letters, digits, `_`, `-` and `?`".to_owned()
    })
}

fn parse_preset(setting: &str) -> Result<(String, String), String> {
    let (name, text) = setting.split_once('=').ok_or("expected NAME=VALUE")?;
    Ok((parse_preset_name(name)?, text.to_owned()))
}

impl RunOptions {
    /// The options of this process. Wrong usage and `--help` end it.
    pub(super) fn from_command_line() -> Self {
        if env::args_os().len() <= 1 {
            return Self::default();
        }
        Self::among(|command| command).0
    }

    /// The same, where `extend` adds other options.
    pub(super) fn among(extend: fn(Command) -> Command) -> (Self, ArgMatches) {
        let command = Command::new("program").about("A compiled Forthic program");
        let mut command = extend(Self::augment_args(command.after_help(EXAMPLES)));
        let matches = command.get_matches_mut();
        (Self::of(&matches).unwrap_or_else(|error| error.format(&mut command).exit()), matches)
    }

    fn of(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let mut paths: Vec<PathBuf> = all(matches, "input");
        if paths.is_empty() && READING.iter().any(|name| is_given(matches, name)) {
            paths.push("-".into());
        }
        if paths.iter().filter(|path| path.as_os_str() == "-").nth(1).is_some() {
            let message = "standard input can be read only once, and `--input -` is repeated";
            return Err(clap::Error::raw(clap::error::ErrorKind::ArgumentConflict, message));
        }
        let name = |option| matches.get_one::<String>(option).map(String::as_str);
        Ok(Self {
            paths,
            reading: ReadOptions {
                format: name("format").and_then(Format::named),
                encoding: matches.get_one("encoding").copied(),
                table: Choices {
                    delimiter: matches.get_one("delimiter").copied(),
                    header_line: matches.get_one("header-line").copied(),
                    is_typed: matches.get_flag("typed"),
                },
            },
            presets: all(matches, "set"),
            lines: matches.get_flag("lines"),
            keeps_going: matches.get_flag("keep-going"),
            output: name("output").and_then(OutputFormat::named),
            json: matches.get_flag("json"),
            is_strict: matches.get_flag("strict"),
            max_steps: matches.get_one("max-steps").copied(),
            max_size: matches.get_one("max-size").copied(),
            threads: matches.get_one("threads").copied(),
            zone: matches.get_one("timezone").copied(),
            arguments: all(matches, "arguments"),
            written: Vec::new(),
        })
    }

    pub(super) fn inputs(&self) -> impl Iterator<Item = Input> {
        self.paths.iter().map(|path| Input::new(path, self.reading))
    }

    /// How many values the program finds on the stack.
    pub fn input_count(&self) -> usize {
        if self.lines { 1 } else { self.paths.len() }
    }

    /// How its inputs are read.
    pub fn sample_options(&self) -> SampleOptions {
        SampleOptions { reading: self.reading, by_lines: self.lines }
    }

    pub fn preset_names(&self) -> impl Iterator<Item = &str> {
        self.presets.iter().map(|(name, _)| name.as_str())
    }

    /// The arguments that give a built binary these options.
    pub fn to_arguments(&self) -> Vec<OsString> {
        let rest = ["--"].into_iter().chain(self.arguments.iter().map(String::as_str));
        self.written.iter().cloned().chain(rest.map(OsString::from)).collect()
    }
}

pub(super) fn all<T: Clone + Send + Sync + 'static>(matches: &ArgMatches, option: &str) -> Vec<T> {
    matches.get_many(option).unwrap_or_default().cloned().collect()
}

fn is_given(matches: &ArgMatches, option: &str) -> bool {
    matches.value_source(option) == Some(clap::parser::ValueSource::CommandLine)
}

/// The options in `matches`, in their long forms.
fn written(matches: &ArgMatches) -> Vec<OsString> {
    let mut written = Vec::new();
    for option in options() {
        let Some(name) = option.get_long().filter(|name| is_given(matches, name)) else { continue };
        if option.get_action().takes_values() {
            let with_value = |value| OsString::from_iter([format!("--{name}=").as_ref(), value]);
            written.extend(matches.get_raw(name).unwrap_or_default().map(with_value));
        } else {
            written.push(format!("--{name}").into());
        }
    }
    written
}

pub(super) fn flag(name: &'static str) -> Arg {
    Arg::new(name).long(name).action(ArgAction::SetTrue)
}

pub(super) fn option(name: &'static str, value: &'static str) -> Arg {
    Arg::new(name).long(name).value_name(value)
}

pub(super) fn time_zone() -> Arg {
    option("timezone", "NAME")
        .value_parser(|name: &str| name.parse::<Zone>().map_err(|error| error.message()))
        .help("Use this time zone, such as Europe/Paris, instead of the system's")
}

pub(super) fn presets() -> Arg {
    option("set", "NAME=VALUE")
        .action(ArgAction::Append)
        .value_parser(parse_preset)
        .help("Set a variable to this text before the program starts; may be repeated")
}

fn options() -> Vec<Arg> {
    vec![
        option("input", "FILE")
            .short('i')
            .action(ArgAction::Append)
            .value_parser(value_parser!(PathBuf))
            .help("Push the data in FILE before the program starts (- is standard input); may be repeated"),
        option("format", "FORMAT")
            .value_parser(Format::NAMES.map(|(name, _)| name))
            .ignore_case(true)
            .help("Read the input in this format, whatever its extension"),
        flag("typed").help("Read a table's plain numbers as numbers, and its empty cells as NULL"),
        option("delimiter", "C")
            .value_parser(parse_delimiter)
            .help("Split a table's rows at this character, or at `tab`"),
        option("header-line", "N")
            .value_parser(value_parser!(NonZeroUsize))
            .help("Take a table's header from this line, and skip those above it"),
        option("encoding", "LABEL")
            .value_parser(parse_encoding)
            .help("Read the input in this encoding, such as windows-1250"),
        presets(),
        flag("lines").help("Run once for each line, JSON value or table row, and print a line for each"),
        flag("keep-going").requires("lines").help("Report a bad line and go on, then exit with 1"),
        option("output", "FORMAT")
            .value_parser(OutputFormat::NAMES.map(|(name, _)| name))
            .ignore_case(true)
            .conflicts_with("json")
            .help("Print what the program leaves in this format"),
        flag("json").help("Print the final stack as one JSON array, bottom first"),
        flag("strict").help("Make reading a missing field an error, unless DEFAULT or a test for NULL follows"),
        time_zone(),
        option("threads", "N")
            .value_parser(|count: &str| count.parse::<NonZeroUsize>().or(Err("expected 1 or more")))
            .help("Use at most this many threads [default: one for each core]"),
        option("max-steps", "COUNT")
            .value_parser(value_parser!(u64))
            .help("Stop after this many calls and iterations of loops"),
        option("max-size", "COUNT")
            .value_parser(value_parser!(usize))
            .help("Stop when a value grows beyond this many items or bytes"),
        Arg::new("arguments")
            .value_name("ARGUMENT")
            .action(ArgAction::Append)
            .last(true)
            .help("What `ARGUMENTS` of the module `io` gives"),
    ]
}

impl Args for RunOptions {
    fn augment_args(command: Command) -> Command {
        command.args(options())
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl FromArgMatches for RunOptions {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        Ok(Self { written: written(matches), ..Self::of(matches)? })
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        Self::from_arg_matches(matches).map(|options| *self = options)
    }
}
