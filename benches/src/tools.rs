//! Builds and finds the programs that the tables measure.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use anyhow::{Context, Result};
use fastrand::Rng;

use crate::measure;
use crate::workloads::Workload;

pub struct Tools {
    package: PathBuf,
    pub forthic: PathBuf,
    /// Holds the inputs and the built workloads.
    pub scratch: PathBuf,
}

impl Tools {
    /// Builds this package's programs, and the `forthic` command unless one is given.
    pub fn build(package: &Path, forthic: Option<PathBuf>) -> Result<Self> {
        let project = package.parent().context("the package is inside the project")?;
        if forthic.is_none() {
            cargo_build(project, &["--package", "forthic-cli"])?;
        }
        cargo_build(package, &["--bin", "hand-written", "--bin", "peak-memory"])?;
        let scratch = package.join("target/workloads");
        fs::create_dir_all(&scratch)?;
        let forthic = forthic.unwrap_or_else(|| project.join("target/release/forthic"));
        Ok(Self { package: package.into(), forthic, scratch })
    }

    pub fn build_peers(&self) -> Result<()> {
        cargo_build(&self.file("peers"), &[])
    }

    /// Finds `path` from this package's folder.
    pub fn file(&self, path: &str) -> PathBuf {
        self.package.join(path)
    }

    /// Writes the workload's input, which is the same every time.
    pub fn input(&self, workload: &Workload, scale: f64) -> Result<PathBuf> {
        let path = self.scratch.join(format!("{}-{scale}.json", workload.name));
        fs::write(&path, (workload.input)(&mut Rng::with_seed(1), scale))?;
        Ok(path)
    }

    /// The command that compiles `source`, and the binary that it makes.
    pub fn forthic_build(&self, source: &Path) -> (Command, PathBuf) {
        let binary = self.scratch.join(source.file_stem().unwrap_or_default());
        let mut command = Command::new(&self.forthic);
        command.arg("build").arg(source).arg("-o").arg(&binary);
        (command, binary)
    }

    /// The command that compiles an empty Rust program, and the binary that it makes.
    pub fn rustc_empty(&self) -> (Command, PathBuf) {
        let binary = self.scratch.join("empty-rust");
        let mut command = Command::new(env::var_os("RUSTC").unwrap_or_else(|| "rustc".into()));
        command.arg("-O").arg(self.file("programs/empty.rs")).arg("-o").arg(&binary);
        (command, binary)
    }

    /// Compiles the Forthic program at `path` in this package.
    pub fn binary(&self, path: &str) -> Result<PathBuf> {
        let (mut command, binary) = self.forthic_build(&self.file(path));
        measure::run(&mut command).map(|_| binary)
    }
}

fn cargo_build(folder: &Path, targets: &[&str]) -> Result<()> {
    let options = ["build", "--release", "--target-dir", "target"];
    measure::run(Command::new(env!("CARGO")).current_dir(folder).args(options).args(targets))?;
    Ok(())
}
