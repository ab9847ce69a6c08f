//! A program's arguments and standard streams.

use std::io::{self, BufRead, IsTerminal};
use std::process::ExitCode;

use forthic_runtime::{Error, ErrorKind, Result, cli};

const BUFFER_BYTES: usize = 1 << 13;

/// A whole program that has been compiled.
pub type Program = fn(&mut Console) -> Result<()>;

/// The default has no input, and keeps all output.
#[derive(Default)]
pub struct Console {
    pub arguments: Vec<String>,
    /// What has been written, and not yet passed on.
    pub output: String,
    /// Whether it uses the streams of the process.
    is_attached: bool,
    is_terminal: bool,
    /// What has been read from the input and not yet by the program, last first.
    unread: Vec<char>,
}

impl Console {
    pub fn write(&mut self, text: &str) -> Result<()> {
        self.output.push_str(text);
        if self.is_terminal || self.output.len() >= BUFFER_BYTES { self.flush() } else { Ok(()) }
    }

    fn flush(&mut self) -> Result<()> {
        if self.is_attached { cli::print(&std::mem::take(&mut self.output)) } else { Ok(()) }
    }

    /// Up to `count` characters of the input.
    pub fn read(&mut self, count: usize) -> Result<String> {
        self.flush()?;
        let mut text = String::new();
        for _ in 0..count {
            if self.unread.is_empty() && self.is_attached {
                let mut line = String::new();
                let unreadable = |cause| {
                    Error::of_word(ErrorKind::Io, format!("cannot read the input: {cause}"))
                };
                io::stdin().lock().read_line(&mut line).map_err(unreadable)?;
                self.unread.extend(line.chars().rev());
            }
            let Some(character) = self.unread.pop() else { break };
            text.push(character);
        }
        Ok(text)
    }
}

/// Runs `program` on the streams of the process.
pub fn run(arguments: Vec<String>, program: impl FnOnce(&mut Console) -> Result<()>) -> Result<()> {
    let mut console = Console {
        arguments,
        is_attached: true,
        is_terminal: io::stdout().is_terminal(),
        ..Console::default()
    };
    let outcome = program(&mut console);
    outcome.and(console.flush())
}

/// The whole `main` of a built binary. As for `forthic run`, a `--` may come before the arguments.
pub fn main(program: Program) -> ExitCode {
    let mut arguments =
        std::env::args_os().skip(1).map(|it| it.to_string_lossy().into_owned()).peekable();
    arguments.next_if_eq("--");
    cli::exit_status(run(arguments.collect(), program))
}
