//! The file that keeps what was typed.

use std::path::PathBuf;
use std::{env, fs};

use etcetera::BaseStrategy;
use forthic_runtime::cli;
use rustyline::history::{FileHistory, History as _};

pub const ENTRIES: usize = 10_000;

/// After a failure there is none, so that a file that cannot be read is never written over.
pub struct History(PathBuf);

impl History {
    pub fn open(entries: &mut FileHistory) -> Option<Self> {
        let usual = || {
            let folders = etcetera::choose_base_strategy().ok()?;
            Some(folders.state_dir().unwrap_or_else(|| folders.data_dir()).join("forthic/history"))
        };
        let path = env::var_os("FORTHIC_HISTORY")
            .map(PathBuf::from)
            .or_else(usual)
            .filter(|path| !path.as_os_str().is_empty())?;
        let opened = match path.parent() {
            _ if path.exists() => entries.load(&path),
            folder => folder.map_or(Ok(()), fs::create_dir_all).map_err(Into::into),
        };
        Self(path).unless_failed(opened)
    }

    /// Adds the new entries, and keeps those that another REPL has added meanwhile.
    pub fn save(self, entries: &mut FileHistory) -> Option<Self> {
        let saved = entries.append(&self.0);
        self.unless_failed(saved)
    }

    fn unless_failed(self, outcome: rustyline::Result<()>) -> Option<Self> {
        let Err(cause) = outcome else { return Some(self) };
        cli::report(&format!(
            "warning: cannot keep the history in `{}`: {cause}",
            self.0.display()
        ));
        None
    }
}
