//! Compiles the copy of the runtime that this executable carries.

use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::process::Stdio;
use std::{env, fs, io};

use forthic_runtime::{cli, package};
use toml::Table;

use super::cache::{self, Cache};
use super::toolchain::{Toolchain, output};
use crate::failure::{Failure, Result, cannot};

pub const CRATE_NAME: &str = "forthic_runtime";

/// Cargo drops the entries that the runtime does not need, and keeps the versions of the rest.
pub const LOCK_FILE: &str = include_str!(env!("FORTHIC_LOCK_FILE"));

const PACKAGE: &str = concat!(
    "[package]\nname = 'forthic-runtime'\nedition = '2024'\n",
    concat!("version = '", env!("CARGO_PKG_VERSION"), "'\n"),
    concat!("rust-version = '", env!("CARGO_PKG_RUST_VERSION"), "'\n"),
    concat!("license = '", env!("CARGO_PKG_LICENSE"), "'\n\n"),
);

/// In the cache the runtime is its own workspace, wherever that is, and spells out a profile of its
/// own, which the user's settings for `release` do not reach.
const WORKSPACE: &str = "\
[workspace]

[profile.forthic]
inherits = 'release'
opt-level = 3
codegen-units = 16
lto = false
panic = 'abort'
debug = false
debug-assertions = false
overflow-checks = false

# Each of these is compiled beside others, so one unit costs no time and saves linking them.
[profile.forthic.package.'*']
codegen-units = 1

# These hold tables or word messages, and optimising them gains nothing.
[profile.forthic.package]
annotate-snippets.opt-level = 0
chrono-tz.opt-level = 0
clap_builder = { opt-level = 1, codegen-units = 1 }
serde_core.opt-level = 0
serde_json.opt-level = 0

";

/// How much of the runtime a program needs. Each takes longer to compile, and has those before it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Extent {
    Basic,
    Complete,
    Networked,
}

impl Extent {
    const ALL: [Self; 3] = [Self::Basic, Self::Complete, Self::Networked];

    fn features(self) -> &'static str {
        match self {
            Self::Basic => "cli",
            Self::Complete => "cli,complete",
            Self::Networked => "cli,complete,remote,server",
        }
    }

    fn in_words(self) -> &'static str {
        match self {
            Self::Basic => "",
            Self::Complete => ", with its regexes and interpreter",
            Self::Networked => ", with its HTTP client and server",
        }
    }
}

/// Changes whenever the runtime does.
pub fn fingerprint() -> u64 {
    cache::hash((package::source_files(), package::MANIFEST, PACKAGE, WORKSPACE, LOCK_FILE))
}

/// The cache's folder of the compiled runtime and its dependencies, which is made if need be.
pub fn libraries(cache: &Cache, toolchain: &Toolchain, extent: Extent) -> Result<PathBuf> {
    let entry =
        |extent: Extent| cache.entry("runtime", (fingerprint(), &toolchain.version, extent));
    let enough = || Extent::ALL.into_iter().rev().filter(|&other| other >= extent);
    let usable = || enough().map(entry).find(|entry| cache::reuse(entry));
    if let Some(entry) = usable() {
        return Ok(entry);
    }
    let _lock = cache.lock()?;
    if let Some(entry) = usable() {
        return Ok(entry);
    }
    cli::report(&format!(
        "Compiling the Forthic runtime{}. This happens once, and takes about a minute.",
        extent.in_words()
    ));
    let entry = entry(extent);
    // Every version is compiled in the same place, so that an upgrade reuses the dependencies.
    let project = cache.root().join("cargo");
    unpack(&project, true).map_err(cannot("write in", &project))?;
    let scratch = cache.scratch()?;
    for library in compile(&project, toolchain, extent)? {
        let copy = scratch.path().join(library.file_name().unwrap_or_default());
        // rustc replaces its outputs and never writes into them, so versions can share the files.
        let linked = fs::hard_link(&library, &copy);
        linked.or_else(|_| fs::copy(&library, &copy).map(drop)).map_err(cannot("write", &copy))?;
    }
    cache.publish(scratch.path(), &entry)?;
    Ok(entry)
}

/// Writes the runtime's package, alone or as part of another workspace.
pub fn unpack(project: &Path, is_alone: bool) -> io::Result<()> {
    let source = project.join("src");
    if source.exists() {
        fs::remove_dir_all(&source)?;
    }
    for (path, contents) in package::source_files() {
        let path = source.join(path);
        fs::create_dir_all(path.parent().unwrap_or(&source))?;
        fs::write(path, contents)?;
    }
    fs::write(project.join("Cargo.toml"), manifest(if is_alone { WORKSPACE } else { "" }))?;
    if is_alone { fs::write(project.join("Cargo.lock"), LOCK_FILE) } else { Ok(()) }
}

/// The runtime's manifest, without what it takes from its workspace or needs only for tests.
fn manifest(workspace: &str) -> String {
    let mut manifest: Table = package::MANIFEST.parse().expect("cargo has read this manifest");
    manifest.retain(|section, _| matches!(section, "dependencies" | "features" | "target"));
    format!("{PACKAGE}{workspace}{manifest}")
}

/// Runs cargo, whose progress the user sees, and gives the libraries that it made.
fn compile(project: &Path, toolchain: &Toolchain, extent: Extent) -> Result<Vec<PathBuf>> {
    let is_downloaded =
        output(toolchain.cargo("fetch", project).arg("--offline"))?.status.success();
    let mut cargo = toolchain.cargo("build", project);
    cargo.args(["--profile=forthic", "--message-format=json-render-diagnostics"]);
    cargo.args(["--no-default-features", "--features", extent.features()]);
    let built = output(cargo.args(is_downloaded.then_some("--offline")).stderr(Stdio::inherit()))?;
    if !built.status.success() {
        return Err(Failure::new(
            "cargo could not compile the Forthic runtime, for the reason above\n\
             It needs a C compiler and, the first time, the network.",
        ));
    }
    let messages = built.stdout.split(|&byte| byte == b'\n');
    let files = messages.filter_map(|line| {
        let mut message: serde_json::Value = serde_json::from_slice(line).ok()?;
        serde_json::from_value::<Vec<PathBuf>>(message.get_mut("filenames")?.take()).ok()
    });
    // rustc also loads the procedural macros, which are shared libraries, of any dependency.
    let extensions = ["rlib", env::consts::DLL_EXTENSION].map(|name| Some(OsStr::new(name)));
    Ok(files.flatten().filter(|file| extensions.contains(&file.extension())).collect())
}
