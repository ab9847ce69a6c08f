//! The command line. Documentation comments here are the text of `--help`.

use std::path::PathBuf;

use clap::{Args, Parser, Subcommand, ValueEnum};
use forthic_runtime::cli::RunOptions;
use forthic_runtime::files::read_source;
use forthic_runtime::{Result, Source};

/// Run, check and compile Forthic programs
#[derive(Parser)]
#[command(name = "forthic", version)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
    /// The variety of Forthic that the program is written in
    #[arg(long, global = true, value_enum, default_value_t, display_order = 100)]
    dialect: Dialect,
}

#[derive(Clone, Copy, Default, ValueEnum)]
enum Dialect {
    #[default]
    Default,
}

#[derive(Subcommand)]
pub enum Command {
    /// Run a program and print what it leaves on the stack
    Run {
        #[command(flatten)]
        program: Program,
        #[command(flatten)]
        options: RunOptions,
    },
}

#[derive(Args)]
#[group(required = true, multiple = false)]
pub struct Program {
    /// The program's file
    file: Option<PathBuf>,
    /// The program itself, instead of a file
    #[arg(short = 'e', value_name = "CODE", allow_hyphen_values = true)]
    code: Option<String>,
}

impl Program {
    pub fn read(self) -> Result<Source> {
        match self.file {
            Some(path) => read_source(&path),
            None => Ok(Source::file("<command line>", self.code.unwrap_or_default())),
        }
    }
}
