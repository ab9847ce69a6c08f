//! Reads programs from files.

use std::io::Write;
use std::path::Path;
use std::{fs, io};

use super::Decoder;
use crate::{Error, ErrorKind, Result, Source};

/// The program in the file at `path`, which also names it.
pub fn read_source(path: &Path) -> Result<Source> {
    read_source_as(&path.display().to_string(), path)
}

/// The program in the file at `path`, which messages call `name`.
///
/// A doubt about its encoding goes to standard error, which commands and macros both have.
pub fn read_source_as(name: &str, path: &Path) -> Result<Source> {
    let mut decoder = Decoder::new(None, None);
    let text = fs::read(path).and_then(|bytes| decoder.whole(bytes));
    let text = text.map_err(|cause| unreadable(name, &cause))?;
    if let Some(doubt) = decoder.take_doubt() {
        // If this fails there is nowhere left to say so.
        let _ = writeln!(io::stderr(), "warning: `{name}`: {doubt}");
    }
    Ok(Source::file(name, with_line_feeds(text)))
}

pub(super) fn unreadable(name: &str, cause: &io::Error) -> Error {
    Error::new(ErrorKind::Io, format!("cannot read `{name}`: {cause}"))
}

/// Line ends count inside strings, and only a line feed ends a comment.
pub fn with_line_feeds(text: String) -> String {
    match (text.contains('\r'), text.contains('\n')) {
        (false, _) => text,
        (true, true) => text.replace("\r\n", "\n"),
        (true, false) => text.replace('\r', "\n"),
    }
}
