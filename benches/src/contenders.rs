//! The ways to run a workload.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};

pub struct Contender {
    pub name: &'static str,
    /// Builds what it needs, and gives a command that prints `[result]` as JSON.
    pub command: fn(&Tools, workload: &str, input: &Path) -> Result<Command>,
}

/// The others are checked and timed against the first.
pub const CONTENDERS: &[Contender] = &[
    Contender { name: "hand-written Rust", command: hand_written },
    Contender { name: "forthic build", command: built },
];

fn hand_written(tools: &Tools, workload: &str, input: &Path) -> Result<Command> {
    let mut command = Command::new(tools.package.join("target/release/hand-written"));
    command.arg(workload).arg(input);
    Ok(command)
}

fn built(tools: &Tools, workload: &str, input: &Path) -> Result<Command> {
    let source = tools.package.join("workloads").join(workload).with_extension("forthic");
    let binary = tools.scratch.join(workload);
    prepare(Command::new(&tools.forthic).arg("build").arg(source).arg("-o").arg(&binary))?;
    let mut command = Command::new(binary);
    command.arg("--json").arg("--input").arg(input);
    Ok(command)
}

pub struct Tools {
    package: PathBuf,
    pub forthic: PathBuf,
    /// Holds the inputs and the built workloads.
    pub scratch: PathBuf,
}

impl Tools {
    /// Builds the peers, and the `forthic` command unless one is given.
    pub fn build(package: &Path, forthic: Option<PathBuf>) -> Result<Self> {
        let project = package.parent().context("the package is inside the project")?;
        let build = |folder: &Path, binary: [&str; 2]| {
            let options = ["build", "--release", "--target-dir", "target"];
            prepare(Command::new(env!("CARGO")).current_dir(folder).args(options).args(binary))
        };
        if forthic.is_none() {
            build(project, ["--package", "forthic-cli"])?;
        }
        build(package, ["--bin", "hand-written"])?;
        let scratch = package.join("target/workloads");
        fs::create_dir_all(&scratch)?;
        Ok(Self {
            package: package.into(),
            forthic: forthic.unwrap_or_else(|| project.join("target/release/forthic")),
            scratch,
        })
    }
}

fn prepare(command: &mut Command) -> Result<()> {
    let status = command.status().with_context(|| format!("cannot start {command:?}"))?;
    ensure!(status.success(), "{command:?} ended with {status}");
    Ok(())
}
