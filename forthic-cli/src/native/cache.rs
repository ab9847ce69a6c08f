//! The per-user folder of compiled runtimes and programs.
//!
//! An entry is named by a hash of everything that went into it, is made in a scratch folder, and
//! gets its name by a rename. So one that exists is complete, and never changes.

use std::fs::{self, File, TryLockError};
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{self, Path, PathBuf};
use std::time::{Duration, SystemTime};
use std::{env, io};

use etcetera::BaseStrategy;
use forthic_runtime::cli;
use tempfile::TempDir;

use crate::failure::{Failure, Result, cannot};

const KEPT_UNUSED_FOR: Duration = Duration::from_secs(30 * 24 * 60 * 60);

pub struct Cache {
    root: PathBuf,
}

impl Cache {
    pub fn open() -> Result<Self> {
        let folder = match env::var_os("FORTHIC_CACHE_DIR").filter(|folder| !folder.is_empty()) {
            Some(folder) => PathBuf::from(folder),
            None => etcetera::base_strategy::choose_native_strategy()
                .map_err(|_| Failure::new("found no home folder: set FORTHIC_CACHE_DIR"))?
                .cache_dir()
                .join("forthic"),
        };
        // Old files are deleted, so they are kept apart from whatever else the folder holds.
        let root = folder.join("native-builds");
        let created = fs::create_dir_all(&root).and_then(|()| path::absolute(&root));
        Ok(Self { root: created.map_err(cannot("create the cache (FORTHIC_CACHE_DIR)", &root))? })
    }

    pub fn root(&self) -> &Path {
        &self.root
    }

    /// Where the thing that is made from `key` is, or will be.
    pub fn entry(&self, kind: &str, key: impl Hash) -> PathBuf {
        self.root.join(format!("{kind}-{:016x}", hash(key)))
    }

    /// An empty folder beside the entries, which is deleted when dropped.
    pub fn scratch(&self) -> Result<TempDir> {
        TempDir::with_prefix_in("scratch-", &self.root).map_err(cannot("write in", &self.root))
    }

    /// Turns what was `made` in a scratch folder into `entry`.
    pub fn publish(&self, made: &Path, entry: &Path) -> Result<()> {
        match fs::rename(made, entry) {
            Err(cause) if !entry.exists() => return Err(cannot("create", entry)(cause)),
            _ => {}
        }
        // Tidying up is never worth a failed build.
        let _ = self.delete_unused();
        Ok(())
    }

    /// Keeps other processes out until the file is dropped or this process ends, however it does.
    pub fn lock(&self) -> Result<File> {
        let path = self.root.join("lock");
        let file = File::create(&path).map_err(cannot("create", &path))?;
        let locked = file.try_lock().or_else(|error| match error {
            TryLockError::WouldBlock => {
                cli::report("Waiting for another build to compile the Forthic runtime");
                file.lock()
            }
            TryLockError::Error(cause) => Err(cause),
        });
        locked.map_err(cannot("lock", &path))?;
        Ok(file)
    }

    fn delete_unused(&self) -> io::Result<()> {
        for entry in fs::read_dir(&self.root)? {
            let entry = entry?;
            let is_entry = entry.file_name().as_encoded_bytes().contains(&b'-');
            let unused_for = entry.metadata()?.modified()?.elapsed().unwrap_or_default();
            if is_entry && unused_for > KEPT_UNUSED_FOR {
                // It loses its name first, so that no half-deleted entry is ever found.
                let bin = TempDir::with_prefix_in("scratch-", &self.root)?;
                fs::rename(entry.path(), bin.path().join("unused"))?;
            }
        }
        Ok(())
    }
}

/// Whether `entry` exists. If so it counts as used, which keeps it from being deleted.
pub fn reuse(entry: &Path) -> bool {
    let _ = File::open(entry).and_then(|file| file.set_modified(SystemTime::now()));
    entry.exists()
}

pub fn hash(key: impl Hash) -> u64 {
    let mut hasher = DefaultHasher::new();
    key.hash(&mut hasher);
    hasher.finish()
}
