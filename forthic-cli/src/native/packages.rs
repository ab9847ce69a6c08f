//! The libraries that a program links. A guest language's crate needs nothing that the runtime lacks,
//! so one call of rustc compiles it.

use std::fs;
use std::path::{Path, PathBuf};

use forthic_guest::compiler::Package;
use forthic_runtime::cli;

use super::cache::{self, Cache};
use super::toolchain::{Toolchain, output};
use crate::failure::{Failure, Result, cannot};

const RUSTC_FLAGS: &[&str] =
    &["--crate-type=rlib", "--edition=2024", "--cap-lints=allow", "-Copt-level=3", "-Cpanic=abort"];

/// Paths are relative to a scratch folder, which keeps the cache's location, whatever its
/// characters, out of flags and binaries.
#[derive(Default, Hash)]
pub struct Linked {
    folders: Vec<PathBuf>,
    libraries: Vec<PathBuf>,
}

impl Linked {
    pub fn to(runtime: &Path) -> Result<Self> {
        let mut this = Self::default();
        this.include(runtime).map(|()| this)
    }

    fn include(&mut self, entry: &Path) -> Result<()> {
        let folder = Path::new("..").join(entry.file_name().unwrap_or_default());
        let files = fs::read_dir(entry)
            .map_err(cannot("read", entry))?
            .flatten()
            .map(|file| folder.join(file.file_name()));
        self.libraries.extend(
            files.filter(|file| file.extension().is_some_and(|extension| extension == "rlib")),
        );
        self.libraries.sort();
        self.folders.push(folder);
        Ok(())
    }

    /// What lets rustc find the crates with these names.
    pub fn flags<'a>(&self, names: impl Iterator<Item = &'a str>) -> Vec<String> {
        let external = |name| {
            let is_named = |file: &&PathBuf| {
                file.file_stem()
                    .and_then(|stem| stem.to_str()?.strip_prefix("lib")?.split('-').next())
                    == Some(name)
            };
            self.libraries
                .iter()
                .find(is_named)
                .map(|file| format!("--extern={name}={}", file.display()))
        };
        self.folders
            .iter()
            .map(|folder| format!("-Ldependency={}", folder.display()))
            .chain(names.filter_map(external))
            .collect()
    }

    /// Compiles `package`, unless the cache has it.
    pub fn add(&mut self, package: &Package, cache: &Cache, toolchain: &Toolchain) -> Result<()> {
        let entry = cache.entry("package", (package, &*self, RUSTC_FLAGS));
        if !cache::reuse(&entry) {
            let _lock = cache.lock()?;
            if !cache::reuse(&entry) {
                self.compile(package, cache, toolchain, &entry)?;
            }
        }
        self.include(&entry)
    }

    fn compile(
        &self,
        package: &Package,
        cache: &Cache,
        toolchain: &Toolchain,
        entry: &Path,
    ) -> Result<()> {
        cli::report(&format!("Compiling `{}`. This happens once.", package.crate_name));
        let scratch = cache.scratch()?;
        for (path, contents) in package.files() {
            let path = scratch.path().join(path);
            let written = fs::create_dir_all(path.parent().unwrap_or(scratch.path()))
                .and_then(|()| fs::write(&path, contents));
            written.map_err(cannot("write", &path))?;
        }
        let mut rustc = toolchain.rustc(scratch.path());
        rustc
            .args(RUSTC_FLAGS)
            .args(["lib.rs", "--crate-name", package.crate_name])
            .args(self.flags(package.dependencies.iter().copied()));
        let compiled = output(&mut rustc)?;
        if !compiled.status.success() {
            let messages = String::from_utf8_lossy(&compiled.stderr);
            return Err(Failure::new(format!(
                "rustc could not compile `{}`\n{}",
                package.crate_name,
                messages.trim_end()
            )));
        }
        cache.publish(scratch.path(), entry)
    }
}
