//! The command line. Documentation comments here are the text of `--help`.

use std::num::NonZeroUsize;
use std::path::PathBuf;

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use clap::{ArgGroup, Args, Parser, Subcommand, ValueEnum};
use forthic_runtime::cli::remotes::RemoteOptions;
use forthic_runtime::cli::serving::ServeOptions;
use forthic_runtime::cli::{RunOptions, parse_preset_name};
use forthic_runtime::formats::tables::{Choices, parse_delimiter};
use forthic_runtime::formats::{
    Encoding, Format, ReadOptions, SampleOptions, parse_encoding, read_source,
};
use forthic_runtime::{Dialect, Result, Source};

const RUN: [&str; 4] = [
    r#"run -e '[1 2 3] "DUP *" MAP'"#,
    "run report.forthic --input tickets.csv --typed --output csv",
    "run clean.forthic --lines --keep-going < events.jsonl",
    "run --native count.forthic -- notes.txt",
];
const BUILD: [&str; 2] =
    ["build report.forthic -o report", "build report.forthic --project report-crate"];
const CHECK: [&str; 4] = [
    "check report.forthic",
    "check report.forthic --sample tickets.csv --typed",
    "check --inputs 2 --set team -e 'ZIP team @'",
    "check --explain --deny-warnings *.forthic",
];
const WORDS: [&str; 3] = [
    "words GROUP",
    "words --dialect modern 'regular expression'",
    "words --remote pricing=localhost:8765 > pricing.host",
];
const COMPLETIONS: [&str; 2] = [
    "completions bash > ~/.local/share/bash-completion/completions/forthic",
    "completions fish | source",
];
const OVERVIEW: [&str; 6] = [RUN[0], RUN[1], CHECK[0], BUILD[0], WORDS[0], "repl"];

fn examples(commands: &[&str]) -> String {
    commands
        .iter()
        .fold("Examples:".to_owned(), |text, command| format!("{text}\n  forthic {command}"))
}

/// Run, check and compile Forthic programs
#[derive(Parser)]
#[command(name = "forthic", version, after_help = examples(&OVERVIEW))]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
    /// The variety of Forthic of a program that has no `# forthic:` line
    #[arg(long, global = true, value_parser = dialect_names(), display_order = 100)]
    pub dialect: Option<Dialect>,
    /// Look for imported `NAME.forthic` files here too, after the importing file's folder
    #[arg(short = 'I', long = "include", global = true, value_name = "DIR", display_order = 100)]
    pub folders: Vec<PathBuf>,
}

fn dialect_names() -> impl TypedValueParser<Value = Dialect> {
    let names = Dialect::ALL
        .map(Dialect::rules)
        .map(|rules| PossibleValue::new(rules.name).help(format!("That of {}", rules.origin)));
    PossibleValuesParser::new(names).map(|name| Dialect::named(&name).expect("one of these names"))
}

#[derive(Subcommand)]
pub enum Command {
    /// Run a program and print what it leaves on the stack
    #[command(after_help = examples(&RUN))]
    Run {
        #[command(flatten)]
        program: Program,
        #[command(flatten)]
        options: RunOptions,
        /// Check and compile the program first, or reuse the binary of an earlier run
        #[arg(long)]
        native: bool,
        #[command(flatten)]
        remotes: Remotes,
        #[command(flatten)]
        checking: Checking,
    },
    /// Check a program and compile it to a native binary
    #[command(after_help = examples(&BUILD), group = ArgGroup::new("provider").args(["project", "remote"]))]
    Build {
        /// The program's file
        file: PathBuf,
        /// Where to put the binary [default: the file's name without its extension]
        #[arg(short, long, value_name = "BINARY")]
        output: Option<PathBuf>,
        /// Write a Cargo project in place of a binary, for cross-compiling or adding host words
        #[arg(long, value_name = "DIR", conflicts_with = "output")]
        project: Option<PathBuf>,
        /// Make a binary that serves the exported words, as `serve` does
        #[arg(long, conflicts_with = "project")]
        server: bool,
        /// Read the words of the project's host or of a remote module, as `check` does
        #[arg(long, value_name = "FILE", requires = "provider")]
        host: Vec<PathBuf>,
        #[command(flatten)]
        remotes: RemoteOptions,
        #[command(flatten)]
        start: Start,
        #[command(flatten)]
        checking: Checking,
        #[command(flatten)]
        reporting: Reporting,
    },
    /// Report the faults in programs, and run nothing
    #[command(after_help = examples(&CHECK))]
    Check {
        /// The programs' files
        #[arg(required_unless_present = "code", value_name = "FILE")]
        files: Vec<PathBuf>,
        /// A program itself, instead of a file
        #[arg(short = 'e', value_name = "CODE", allow_hyphen_values = true)]
        code: Option<String>,
        #[command(flatten)]
        start: Start,
        #[command(flatten)]
        hosts: HostOptions,
        #[command(flatten)]
        remotes: RemoteOptions,
        #[command(flatten)]
        strictness: Strictness,
        #[command(flatten)]
        reporting: Reporting,
    },
    /// Answer JSON-RPC calls of the words that a program exports
    #[command(after_help = examples(&["serve pricing.forthic --port 8765"]))]
    Serve {
        /// The program's file, whose name without its extension is the module's
        file: PathBuf,
        #[command(flatten)]
        options: ServeOptions,
        #[command(flatten)]
        remotes: Remotes,
        #[command(flatten)]
        checking: Checking,
    },
    /// Print the Rust that `build` compiles
    #[command(after_help = examples(&["emit report.forthic > report.rs"]))]
    Emit {
        /// The program's file
        file: PathBuf,
        #[command(flatten)]
        start: Start,
        #[command(flatten)]
        checking: Checking,
    },
    /// Answer an editor, in the Language Server Protocol on standard input and output
    #[command(after_help = examples(&["lsp"]))]
    Lsp {
        /// Some editors pass this, and it changes nothing
        #[arg(long, hide = true)]
        stdio: bool,
    },
    /// Try code a line at a time, and see the stack after each
    #[command(after_help = examples(&["repl", "repl --dialect modern -I library"]))]
    Repl,
    /// Show the effect, description and an example of each built-in word
    #[command(after_help = examples(&WORDS))]
    Words {
        /// Part of a name, or else of a description, in any letter case
        #[arg(allow_hyphen_values = true)]
        pattern: Option<String>,
        /// Show the words of this language, and not of Forthic
        #[arg(long, value_parser = ["plorth", "phoo"], conflicts_with = "remote")]
        language: Option<String>,
        #[command(flatten)]
        remotes: RemoteOptions,
    },
    /// Print a script that completes this command in a shell
    #[command(after_help = examples(&COMPLETIONS))]
    Completions { shell: clap_complete::Shell },
}

/// What a program will find when it starts.
#[derive(Args, Default)]
pub struct Start {
    /// How many times the program will be given `--input`
    #[arg(long, value_name = "N", default_value_t = 1)]
    pub inputs: usize,
    /// A variable that the program will be given with `--set NAME=VALUE`; may be repeated
    #[arg(long = "set", value_name = "NAME", value_parser = preset_name)]
    pub presets: Vec<String>,
    /// Check fields against this example of an input, or JSON Schema; one for each input
    #[arg(long = "sample", value_name = "FILE")]
    pub samples: Vec<PathBuf>,
    #[command(flatten)]
    pub reading: Reading,
}

/// How a run will read the inputs, and so how their samples are read.
#[derive(Args, Default)]
pub struct Reading {
    /// The program will run once for each line or row of the sample
    #[arg(long)]
    lines: bool,
    /// The program will get a table's plain numbers as numbers
    #[arg(long)]
    typed: bool,
    /// Read the sample in this format, whatever its extension
    #[arg(long, value_name = "FORMAT", ignore_case = true, value_parser = Format::NAMES.map(|(name, _)| name))]
    sample_format: Option<String>,
    /// Split the sample's rows at this character, or at `tab`
    #[arg(long, value_name = "C", value_parser = parse_delimiter)]
    delimiter: Option<u8>,
    /// Take the sample's header from this line
    #[arg(long, value_name = "N")]
    header_line: Option<NonZeroUsize>,
    /// Read the sample in this encoding
    #[arg(long, value_name = "LABEL", value_parser = parse_encoding)]
    encoding: Option<&'static Encoding>,
    /// Those of a run, in place of all the others.
    #[arg(skip)]
    of_run: Option<SampleOptions>,
}

impl Reading {
    pub fn options(&self) -> SampleOptions {
        let table = Choices {
            delimiter: self.delimiter,
            header_line: self.header_line,
            is_typed: self.typed,
        };
        let format = self.sample_format.as_deref().and_then(Format::named);
        let reading = ReadOptions { format, encoding: self.encoding, table };
        self.of_run.unwrap_or(SampleOptions { reading, by_lines: self.lines })
    }
}

/// A value is allowed, so that the options of a run can be pasted.
fn preset_name(setting: &str) -> std::result::Result<String, String> {
    parse_preset_name(setting.split_once('=').map_or(setting, |(name, _)| name))
}

impl From<&RunOptions> for Start {
    fn from(options: &RunOptions) -> Self {
        let presets = options.preset_names().map(str::to_owned).collect();
        let reading = Reading { of_run: Some(options.sample_options()), ..Reading::default() };
        Self { inputs: options.input_count().max(1), presets, samples: Vec::new(), reading }
    }
}

#[derive(Args, Clone, Copy)]
pub struct Checking {
    /// Compile a program in spite of its faults, and leave them to run time
    #[arg(long, conflicts_with_all = ["deny_warnings", "deny_dynamic"])]
    pub no_check: bool,
    #[command(flatten)]
    pub strictness: Strictness,
}

#[derive(Args, Clone, Copy, Default)]
pub struct Strictness {
    /// Make each warning an error
    #[arg(long)]
    pub deny_warnings: bool,
    /// Refuse each place that would run in the interpreter
    #[arg(long)]
    pub deny_dynamic: bool,
}

#[derive(Args, Clone, Copy, Default)]
pub struct Reporting {
    /// List each definition's stack effect, and each place that would run in the interpreter
    #[arg(long)]
    pub explain: bool,
    /// How to show messages
    #[arg(long, value_enum, default_value_t)]
    pub format: MessageFormat,
}

#[derive(Clone, Copy, Default, ValueEnum)]
pub enum MessageFormat {
    /// As rustc does, on standard error
    #[default]
    Text,
    /// One JSON object a line, on standard output
    Json,
}

#[derive(Args)]
pub struct Remotes {
    #[command(flatten)]
    pub options: RemoteOptions,
    /// Read the words of a remote module from this file, and not from its server
    #[arg(long, value_name = "FILE", requires = "remote")]
    pub host: Vec<PathBuf>,
}

#[derive(Args, Default)]
pub struct HostOptions {
    /// Read the host's words from lines such as `jira.SEARCH ( query:string -- tickets:array )`
    #[arg(long, value_name = "FILE")]
    pub host: Vec<PathBuf>,
    /// Accept any word of a host's module
    #[arg(long, value_name = "MODULE", value_delimiter = ',')]
    pub trust: Vec<String>,
}

#[derive(Args)]
#[group(required = true, multiple = false)]
pub struct Program {
    /// The program's file
    pub file: Option<PathBuf>,
    /// The program itself, instead of a file
    #[arg(short = 'e', value_name = "CODE", allow_hyphen_values = true)]
    code: Option<String>,
}

impl Program {
    pub fn read(self) -> Result<Source> {
        match self.file {
            Some(path) => read_source(&path),
            None => Ok(inline_program(self.code.unwrap_or_default())),
        }
    }
}

/// What follows `-e`.
pub fn inline_program(code: String) -> Source {
    Source::file("<command line>", code)
}
