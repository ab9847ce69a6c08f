//! From Rust text to a native binary.
//!
//! Cargo compiles the runtime once. After that a program costs one call of rustc.

mod cache;
mod destination;
mod packages;
pub mod project;
mod runtime;
mod toolchain;

use std::env::consts::EXE_EXTENSION;
use std::ffi::OsString;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

pub use destination::Destination;
use forthic_guest::compiler::Package;
pub use runtime::Extent;

use self::cache::Cache;
use self::toolchain::Toolchain;
use crate::failure::{Failure, Result, cannot};

const RUSTC_FLAGS: &[&str] = &[
    "--crate-name=program",
    "--edition=2024",
    "--cap-lints=allow",
    "-Copt-level=3",
    "-Cpanic=abort",
    "-Cstrip=symbols",
    // The runtime's tables hold many pointers, which the loader would have to patch at each start.
    #[cfg(target_os = "linux")]
    "-Crelocation-model=static",
];

/// A whole program.
#[derive(Hash)]
pub struct Rust {
    pub text: String,
    pub extent: Extent,
    /// The crates that it needs besides the runtime, each after those that it uses.
    pub packages: Vec<&'static Package>,
}

/// Compiles `rust` and puts the binary at `destination`.
pub fn build(rust: &Rust, destination: &Destination) -> Result<()> {
    let cache = Cache::open()?;
    let scratch = cache.scratch()?;
    destination.replace_with(&compile(rust, &cache, scratch.path())?)
}

/// Runs `rust`, which is compiled only if the cache has no binary of it.
pub fn run(rust: &Rust, arguments: &[OsString]) -> Result<()> {
    let cache = Cache::open()?;
    let key = (rust, RUSTC_FLAGS, runtime::fingerprint());
    let binary = cache.entry("program", key).with_added_extension(EXE_EXTENSION);
    if !cache::reuse(&binary) {
        let scratch = cache.scratch()?;
        cache.publish(&compile(rust, &cache, scratch.path())?, &binary)?;
    }
    hand_over(Command::new(&binary).args(arguments)).map_err(cannot("run", &binary))
}

/// Makes a binary in `folder`, and gives its path.
fn compile(rust: &Rust, cache: &Cache, folder: &Path) -> Result<PathBuf> {
    let toolchain = Toolchain::find(cache.root())?;
    let libraries = runtime::libraries(cache, &toolchain, rust.extent)?;
    let (source, binary) =
        (folder.join("main.rs"), folder.join("program").with_extension(EXE_EXTENSION));
    fs::write(&source, &rust.text).map_err(cannot("write", &source))?;

    let mut linked = packages::Linked::to(&libraries)?;
    rust.packages.iter().try_for_each(|package| linked.add(package, cache, &toolchain))?;
    let names = rust.packages.iter().map(|package| package.crate_name).chain([runtime::CRATE_NAME]);
    let mut rustc = toolchain.rustc(folder);
    rustc.args(RUSTC_FLAGS).arg("main.rs").args(linked.flags(names));
    let output = toolchain::output(&mut rustc)?;
    if !output.status.success() {
        let messages = String::from_utf8_lossy(&output.stderr);
        let advice = "rustc could not compile the program, whose Rust `forthic emit` prints";
        return Err(Failure::new(format!("{advice}\n{}", messages.trim_end())));
    }
    Ok(binary)
}

/// Becomes the binary, so that signals and the exit status are its own.
#[cfg(unix)]
fn hand_over(binary: &mut Command) -> std::io::Result<()> {
    Err(std::os::unix::process::CommandExt::exec(binary))
}

#[cfg(not(unix))]
fn hand_over(binary: &mut Command) -> std::io::Result<()> {
    std::process::exit(binary.status()?.code().unwrap_or(1))
}
