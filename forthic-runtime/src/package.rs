//! This crate's own source, which the `forthic` command carries so that it can compile programs
//! wherever it is installed.

use std::path::Path;

use include_dir::{Dir, include_dir};

pub const MANIFEST: &str = include_str!("../Cargo.toml");

static SOURCE: Dir<'_> = include_dir!("$CARGO_MANIFEST_DIR/src");

/// The path within `src`, and the contents, of every file there.
pub fn source_files() -> Vec<(&'static Path, &'static [u8])> {
    let (mut files, mut folders) = (Vec::new(), vec![&SOURCE]);
    while let Some(folder) = folders.pop() {
        files.extend(folder.files().map(|file| (file.path(), file.contents())));
        folders.extend(folder.dirs());
    }
    files
}
