//! Reads programs and their input.

mod encoding;
mod input;

use std::fs;
use std::io;
use std::path::{Path, PathBuf};

pub use self::encoding::{TextReader, decode};
pub use self::input::{Entry, Format, Input};
use crate::words::standard;
use crate::{Error, ErrorKind, Result, Source};

/// The program in the file at `path`, which also names it.
pub fn read_source(path: &Path) -> Result<Source> {
    read_source_as(&path.display().to_string(), path)
}

/// The program in the file at `path`, which messages call `name`.
pub fn read_source_as(name: &str, path: &Path) -> Result<Source> {
    let text = fs::read(path).and_then(decode).map_err(|cause| unreadable(name, &cause))?;
    Ok(Source::file(name, with_line_feeds(text)))
}

/// Where the files of modules are looked for.
#[derive(Clone, Debug, Default)]
pub struct ModuleFiles {
    /// What relative paths start from. Messages name files without it.
    pub root: PathBuf,
    /// After the importing file's own folder.
    pub folders: Vec<PathBuf>,
}

impl ModuleFiles {
    /// The file of the module `name`, for an import in the file called `importer`.
    pub fn find(&self, name: &str, importer: Option<&str>) -> Result<Option<Source>> {
        // A name is no path, so that an import cannot leave these folders.
        if name.is_empty() || name.contains(['/', '\\', ':']) {
            return Ok(None);
        }
        let beside =
            importer.filter(|name| *name != "<string>").and_then(|file| Path::new(file).parent());
        let mut paths = beside
            .into_iter()
            .chain(self.folders.iter().map(PathBuf::as_path))
            .map(|folder| folder.join(format!("{name}.forthic")));
        // `text.forthic` may import the standard module `text`.
        let is_itself = |path: &PathBuf| {
            standard::is_module(name) && importer.is_some_and(|file| path == Path::new(file))
        };
        let found = paths.find(|path| self.root.join(path).is_file() && !is_itself(path));
        found
            .map(|path| read_source_as(&path.display().to_string(), &self.root.join(path)))
            .transpose()
    }
}

fn unreadable(name: &str, cause: &io::Error) -> Error {
    Error::new(ErrorKind::Io, format!("cannot read `{name}`: {cause}"))
}

/// Line ends count inside strings, and only a line feed ends a comment.
fn with_line_feeds(text: String) -> String {
    match (text.contains('\r'), text.contains('\n')) {
        (false, _) => text,
        (true, true) => text.replace("\r\n", "\n"),
        (true, false) => text.replace('\r', "\n"),
    }
}
