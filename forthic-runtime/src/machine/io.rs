//! A program's way to the world outside: its output, and what the module `io` works on.

use std::io::{self, Read, Write};

use super::Vm;
use crate::formats::TextReader;
use crate::{Error, ErrorKind, Result, Value};

/// What the module `io` gives a program, besides files and the environment.
///
/// It starts with no arguments, and with the standard input and standard error of the process.
pub struct Io {
    pub(crate) arguments: Value,
    pub(crate) input: TextReader<Box<dyn Read + Send>>,
    /// What has been read from `input` and not yet used.
    pub(crate) unread: String,
    pub(crate) errors: Box<dyn Write + Send>,
}

impl Default for Io {
    fn default() -> Self {
        Self {
            arguments: Vec::new().into(),
            input: TextReader::new(Box::new(io::stdin())),
            unread: String::new(),
            errors: Box::new(io::stderr()),
        }
    }
}

impl Io {
    pub fn new() -> Self {
        Self::default()
    }

    pub fn with_arguments(self, arguments: impl IntoIterator<Item = impl AsRef<str>>) -> Self {
        Self {
            arguments: arguments.into_iter().map(|argument| argument.as_ref().into()).collect(),
            ..self
        }
    }

    pub fn with_input(self, input: impl Read + Send + 'static) -> Self {
        Self { input: TextReader::new(Box::new(input)), ..self }
    }

    pub fn with_errors(self, errors: impl Write + Send + 'static) -> Self {
        Self { errors: Box::new(errors), ..self }
    }
}

impl Vm {
    pub(crate) fn io(&mut self) -> Result<&mut Io> {
        let missing = || {
            Error::of_word(
                ErrorKind::UnknownModule,
                "needs the module `io`, which the host has not added",
            )
        };
        self.io.as_deref_mut().filter(|_| !self.io_words.is_empty()).ok_or_else(missing)
    }

    /// Sends what programs print to `output` instead of standard output.
    pub fn set_output(&mut self, output: impl Write + Send + 'static) {
        self.output = Some(Box::new(output));
    }

    fn with_output(&mut self, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
        let written = match &mut self.output {
            Some(output) => write(output),
            None => write(&mut io::stdout().lock()),
        };
        written.map_err(|cause| Error::of_word(ErrorKind::Io, format!("cannot print: {cause}")))
    }

    pub(crate) fn print(&mut self, text: &str) -> Result<()> {
        self.with_output(|output| output.write_all(text.as_bytes()))
    }

    pub(crate) fn print_line(&mut self, text: &str) -> Result<()> {
        self.with_output(|output| writeln!(output, "{text}"))
    }

    /// Tells of a doubt on standard error, or where the host has sent that.
    pub(crate) fn warn(&mut self, doubt: &str) {
        // If this fails there is nowhere left to say so.
        let _ = match &mut self.io {
            Some(io) => writeln!(io.errors, "warning: {doubt}"),
            None => writeln!(io::stderr(), "warning: {doubt}"),
        };
    }

    pub(crate) fn flush_output(&mut self) -> Result<()> {
        self.with_output(|output| output.flush())
    }
}
