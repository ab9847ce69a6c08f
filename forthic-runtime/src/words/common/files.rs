//! What the words for files share.

use std::fs;
use std::io::{self, Write};
use std::path::Path;

use crate::{Error, ErrorKind};

pub(crate) fn cannot(action: impl std::fmt::Display) -> impl FnOnce(io::Error) -> Error {
    move |cause| Error::of_word(ErrorKind::Io, format!("cannot {action}: {cause}"))
}

/// Writes a file beside `path` and renames it, so that a reader sees the old contents or the new.
pub(crate) fn replace(path: &Path, contents: &[u8]) -> io::Result<()> {
    // A link keeps pointing at the file.
    let path = &path.canonicalize().unwrap_or_else(|_| path.to_owned());
    let existing = fs::metadata(path).ok();
    if existing.as_ref().is_some_and(|existing| !existing.is_file()) {
        return fs::write(path, contents);
    }
    if existing.is_some() {
        // A rename would get round the file's own permissions.
        fs::OpenOptions::new().write(true).open(path)?;
    }
    let temporary = path.with_file_name(format!(".{:016x}.tmp", fastrand::u64(..)));
    let mut file = fs::File::create_new(&temporary)?;
    let written = existing
        .map_or(Ok(()), |existing| file.set_permissions(existing.permissions()))
        .and_then(|()| file.write_all(contents))
        .and_then(|()| file.sync_all());
    drop(file);
    written
        .and_then(|()| fs::rename(&temporary, path))
        .inspect_err(|_| drop(fs::remove_file(&temporary)))
}
