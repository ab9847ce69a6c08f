//! Makes the programs and inputs that are measured, unless they are up to date.

use std::collections::HashSet;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::OnceLock;
use std::{env, fs};

use anyhow::{Context, Result};
use fastrand::Rng;

use crate::measure::run;
use crate::programs::Program;

const PACKAGE: &str = env!("CARGO_MANIFEST_DIR");

/// Finds `path` from this package's folder.
pub fn file(path: &str) -> PathBuf {
    Path::new(PACKAGE).join(path)
}

/// A place for something made, whose folder exists.
pub fn scratch(path: &str) -> Result<PathBuf> {
    let path = file("target/scratch").join(path);
    fs::create_dir_all(path.parent().context("the path has a folder")?)?;
    Ok(path)
}

fn hash(key: impl Hash) -> String {
    let mut hasher = DefaultHasher::new();
    key.hash(&mut hasher);
    format!("{:016x}", hasher.finish())
}

/// Has `make` write the file or folder at `path` if it is missing. One that exists is complete.
fn made(path: PathBuf, make: impl FnOnce(&Path) -> Result<()>) -> Result<PathBuf> {
    if !path.exists() {
        eprintln!("Making {}", path.display());
        let unfinished = path.with_added_extension("unfinished");
        make(&unfinished)?;
        fs::rename(unfinished, &path)?;
    }
    Ok(path)
}

/// The program's input, which is the same every time.
pub fn input(program: &Program, scale: f64) -> Result<PathBuf> {
    let name = format!("{}.{}", program.name, program.format);
    match program.generator {
        Some(generate) => {
            let folder = hash(include_str!("inputs.rs"));
            made(scratch(&format!("inputs-{folder}/{scale}/{name}"))?, |path| {
                Ok(fs::write(path, generate(&mut Rng::with_seed(1), scale))?)
            })
        }
        None => {
            let maker = file(program.source.0).join("make-inputs");
            let folder = scratch(&format!("inputs-{}/{scale}", hash(fs::read(&maker)?)))?;
            let folder = made(folder, |path| {
                run(Command::new("python3").arg(&maker).arg(path).arg(scale.to_string())).map(drop)
            });
            Ok(folder?.join(name))
        }
    }
}

/// A copy of a CSV file that has each row ten times.
pub fn ten_times_the_rows(table: &Path) -> Result<PathBuf> {
    made(table.with_extension("tenfold.csv"), |path| {
        let text = fs::read_to_string(table)?;
        let (header, rows) = text.split_once('\n').context("the table has no header")?;
        let mut copy = fs::File::create(path)?;
        writeln!(copy, "{header}")?;
        Ok((0..10).try_for_each(|_| copy.write_all(rows.as_bytes()))?)
    })
}

/// A `forthic` command.
pub struct Forthic {
    pub path: PathBuf,
    fingerprint: String,
    /// Where it keeps its compiled runtime.
    cache: PathBuf,
}

impl Forthic {
    pub fn at(path: &Path, cache: PathBuf) -> Result<Self> {
        let bytes = fs::read(path).with_context(|| format!("cannot read {}", path.display()))?;
        Ok(Self { path: fs::canonicalize(path)?, fingerprint: hash(bytes), cache })
    }

    /// The command that compiles `source`. A runtime that it has to compile is optimised.
    pub fn build(&self, source: &Path, binary: &Path) -> Command {
        let mut command = Command::new(&self.path);
        command.arg("build").arg(source).arg("-o").arg(binary);
        command.env("FORTHIC_CACHE_DIR", &self.cache);
        command.env_remove("CARGO_PROFILE_FORTHIC_OPT_LEVEL");
        command
    }

    /// The binary of the program at `path` in this package.
    pub fn binary(&self, path: &str) -> Result<PathBuf> {
        let source = file(path);
        let stem = source.file_stem().unwrap_or_default().display();
        let version = hash((fs::read(&source)?, rust_version()?));
        made(scratch(&format!("built-{}/{stem}-{version}", self.fingerprint))?, |binary| {
            run(&mut self.build(&source, binary)).map(drop)
        })
    }
}

pub fn rustc() -> Command {
    Command::new(env::var_os("RUSTC").unwrap_or_else(|| "rustc".into()))
}

pub fn rust_version() -> Result<&'static str> {
    static VERSION: OnceLock<String> = OnceLock::new();
    if let Some(version) = VERSION.get() {
        return Ok(version);
    }
    let line = String::from_utf8(run(rustc().arg("--version"))?)?;
    let version = line.split(' ').nth(1).context("rustc gave no version")?;
    Ok(VERSION.get_or_init(|| version.to_owned()))
}

/// A Rust program that cargo builds.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Target {
    folder: &'static str,
    binary: &'static str,
    options: &'static [&'static str],
}

impl Target {
    pub const FORTHIC: Self =
        Self { options: &["--package=forthic-cli"], ..Self::new("..", "forthic") };
    pub const WORKLOADS_BY_HAND: Self = Self::new(".", "hand-written");
    pub const JOBS_BY_HAND: Self = Self::new("jobs/by-hand", "by-hand");
    pub const STUDIES_BY_HAND: Self = Self::new(".", "studies");
    pub const HELD_OUT_BY_HAND: Self = Self::new(".", "held-out");
    pub const PEAK_MEMORY: Self = Self::new(".", "peak-memory");
    pub const EDITS: Self = Self::new(".", "edits");
    pub const RHAI: Self = Self::new("peers", "rhai");
    pub const CRATE: Self = Self::new("peers", "forthic-crate");
    pub const CALLS: Self = Self::new("peers", "calls");
    pub const SMALL_BLOCK: Self =
        Self { options: &["--features=forthic-aot"], ..Self::new("peers", "small-block") };
    pub const CAPTURES: Self = Self { binary: "captures", ..Self::SMALL_BLOCK };

    const fn new(folder: &'static str, binary: &'static str) -> Self {
        Self { folder, binary, options: &[] }
    }
}

/// Asks cargo for each target once.
#[derive(Default)]
pub struct Cargo {
    built: HashSet<Target>,
}

impl Cargo {
    pub fn binary(&mut self, target: Target) -> Result<PathBuf> {
        let folder = file(target.folder);
        if self.built.insert(target) {
            let mut cargo = Command::new(env!("CARGO"));
            cargo.args(["build", "--release", "--target-dir=target", "--bin", target.binary]);
            run(cargo.args(target.options).current_dir(&folder))?;
        }
        Ok(folder.join("target/release").join(target.binary))
    }
}
