//! Where `forthic build` puts its binary.

use std::env::consts::EXE_EXTENSION;
use std::fs;
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

use crate::failure::{Failure, Result, cannot};

/// A path that may be overwritten.
pub struct Destination(PathBuf);

impl Destination {
    /// `output`, or else the name of `source` without its extension, in the current folder.
    pub fn new(source: &Path, output: Option<PathBuf>) -> Result<Self> {
        let stem = Path::new(source.file_stem().unwrap_or_default());
        let destination = Self(output.unwrap_or_else(|| stem.with_added_extension(EXE_EXTENSION)));
        let Some(obstacle) = destination.obstacle(source) else { return Ok(destination) };
        Err(Failure::Usage(format!(
            "cannot write the binary to `{}`: {obstacle}; name another file with `-o`",
            destination.0.display()
        )))
    }

    fn obstacle(&self, source: &Path) -> Option<&'static str> {
        match self.0.canonicalize() {
            Ok(path) if source.canonicalize().is_ok_and(|source| source == path) => {
                Some("that is the program's source")
            }
            Ok(path) if path.is_dir() => Some("that is a folder"),
            Ok(path) if !path.is_file() => Some("that is not an ordinary file"),
            Err(_) if !self.folder().is_dir() => Some("its folder does not exist"),
            _ => None,
        }
    }

    /// Fails if one of the files that the program imports is here.
    pub fn spare<'a>(&self, mut imported: impl Iterator<Item = &'a str>) -> Result<()> {
        imported.try_for_each(|file| Self::new(Path::new(file), Some(self.0.clone())).map(drop))
    }

    fn folder(&self) -> &Path {
        self.0.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
    }

    /// Puts a copy of `binary` here in one step, so that a failure leaves what was here before.
    pub fn replace_with(&self, binary: &Path) -> Result<()> {
        let replace = || {
            let copy = NamedTempFile::new_in(self.folder())?.into_temp_path();
            fs::copy(binary, &copy)?;
            Ok(copy.persist(&self.0)?)
        };
        replace().map_err(cannot("write", &self.0))
    }
}
