//! A program's way to the world outside: its output, and what the module `io` works on.

use std::io::{self, Read, Write};

use super::{Parsed, Vm};
use crate::files::TextReader;
use crate::syntax::imports_io;
use crate::{Error, ErrorKind, Result, Source, Value, words};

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
    /// Lets programs import `io`, and so read and write any file that the process can.
    pub fn add_io(&mut self, io: Io) {
        self.prepare_io(io);
        self.enable_io();
    }

    /// Says what `io` works on, should the program turn out to import it.
    #[doc(hidden)]
    pub fn prepare_io(&mut self, io: Io) {
        self.io = Some(Box::new(io));
    }

    /// Only this links the words of `io` into a binary.
    #[doc(hidden)]
    pub fn enable_io(&mut self) {
        self.io.get_or_insert_default();
        self.io_words = words::standard::IO.declared();
        self.world.iter_mut().for_each(|world| world.dictionary.set_io_words(self.io_words));
    }

    /// Readies a program that is a process of its own, which has `io` if its source imports that.
    #[doc(hidden)]
    pub fn prepare_standalone(&mut self, source: Source) -> Parsed {
        let source = source.or_in(self.dialect);
        let files = self.world().loading.files.clone();
        if imports_io(&source, &|name, importer| files.as_ref()?.find(name, importer).ok()?) {
            self.enable_io();
        }
        Parsed::new(source)
    }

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

    pub(crate) fn flush_output(&mut self) -> Result<()> {
        self.with_output(|output| output.flush())
    }
}
