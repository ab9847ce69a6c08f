//! The standard streams.

use std::io::{self, IsTerminal, Write};
use std::{env, process};

use crate::{Error, ErrorKind, Result};

/// Standard output that ends the process, quietly and with success, once its reader has gone.
pub(super) struct Stdout;

impl Write for Stdout {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        io::stdout().write(bytes).inspect_err(exit_if_closed)
    }

    fn write_all(&mut self, bytes: &[u8]) -> io::Result<()> {
        io::stdout().write_all(bytes).inspect_err(exit_if_closed)
    }

    fn flush(&mut self) -> io::Result<()> {
        io::stdout().flush().inspect_err(exit_if_closed)
    }
}

fn exit_if_closed(error: &io::Error) {
    if error.kind() == io::ErrorKind::BrokenPipe {
        process::exit(0);
    }
}

/// Writes `text` to standard output.
pub fn print(text: &str) -> Result<()> {
    let written = Stdout.write_all(text.as_bytes()).and_then(|()| Stdout.flush());
    written.map_err(|cause| Error::new(ErrorKind::Io, format!("cannot write the output: {cause}")))
}

/// Writes `message` and a newline to standard error.
pub fn report(message: &str) {
    // If this fails there is nowhere left to say so.
    let _ = writeln!(io::stderr(), "{message}");
}

/// Whether messages should have colours.
pub fn is_colored() -> bool {
    wants_color(&io::stderr())
}

pub fn wants_color(stream: &impl IsTerminal) -> bool {
    stream.is_terminal() && env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
}

/// Tells of a doubt about the input.
pub(super) fn warn(doubt: &str) {
    report(&format!("warning: {doubt}"));
}

/// Whether standard input is a pipe or a file, and not a terminal or the null device.
pub(super) fn is_piped() -> bool {
    #[cfg(unix)]
    {
        use std::os::fd::AsFd;
        use std::os::unix::fs::FileTypeExt;
        let file = io::stdin().as_fd().try_clone_to_owned().map(std::fs::File::from);
        file.and_then(|file| file.metadata()).is_ok_and(|it| !it.file_type().is_char_device())
    }
    #[cfg(not(unix))]
    !io::stdin().is_terminal()
}
