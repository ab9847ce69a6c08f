//! What the checker says, and what it lets through.

mod everyday;
mod messages;
mod mutants;
mod noise;

use std::fs;
use std::path::{Path, PathBuf};

/// The files with `extension` in a folder that is given from this package's own.
fn files_in(folder: &str, extension: &str) -> Vec<PathBuf> {
    let entries = fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join(folder)).unwrap();
    let mut files: Vec<_> = entries.map(|entry| entry.unwrap().path()).collect();
    files.retain(|file| file.extension().is_some_and(|own| own == extension));
    files.sort();
    assert!(!files.is_empty(), "{folder} has no .{extension} file");
    files
}
