//! Where the bytes of an input come from, and how to have them a second time.

use std::fs::File;
use std::io::{self, Cursor, Read};
use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use super::files::unreadable;
use crate::Result;

pub(super) type Source = Box<dyn Read + Send>;

pub(super) struct Origin {
    /// None is standard input.
    pub path: Option<PathBuf>,
    /// All that a pipe has given.
    kept: OnceLock<Result<Kept>>,
}

#[derive(Clone)]
struct Kept(Arc<Vec<u8>>);

impl AsRef<[u8]> for Kept {
    fn as_ref(&self) -> &[u8] {
        &self.0
    }
}

impl Origin {
    pub fn new(path: &Path) -> Self {
        Self { path: (path.as_os_str() != "-").then(|| path.to_owned()), kept: OnceLock::new() }
    }

    pub fn with_bytes(self, bytes: Vec<u8>) -> Self {
        Self { kept: OnceLock::from(Ok(Kept(Arc::new(bytes)))), ..self }
    }

    pub fn name(&self) -> String {
        self.path.as_ref().map_or("<standard input>".to_owned(), |path| path.display().to_string())
    }

    pub fn open(&self) -> Result<Source> {
        Ok(match (self.kept.get(), &self.path) {
            (Some(kept), _) => Box::new(Cursor::new(kept.clone()?)),
            (None, None) => Box::new(io::stdin()),
            (None, Some(path)) => {
                Box::new(File::open(path).map_err(|cause| unreadable(&self.name(), &cause))?)
            }
        })
    }

    /// The number of bytes, if each opening starts at the first of them.
    pub fn size(&self) -> Option<usize> {
        if let Some(kept) = self.kept.get() {
            return kept.as_ref().ok().map(|kept| kept.0.len());
        }
        // On some systems all who open one of these share a position.
        let is_descriptor = |path: &Path| path.starts_with("/dev/fd") || path == "/dev/stdin";
        let file = self.path.as_deref().filter(|path| !is_descriptor(path))?.metadata().ok()?;
        file.len().try_into().ok().filter(|_| file.is_file())
    }

    /// The same, once a pipe has been read to its end. A failure is kept for the next opening.
    pub fn make_rereadable(&self) -> Option<usize> {
        self.size().or_else(|| {
            let kept = self.open().and_then(|mut source| {
                let mut bytes = Vec::new();
                source.read_to_end(&mut bytes).map_err(|cause| unreadable(&self.name(), &cause))?;
                Ok(Kept(Arc::new(bytes)))
            });
            self.kept.get_or_init(|| kept);
            self.size()
        })
    }
}
