//! The user's cargo and rustc, shielded from settings that were meant for other projects.

use std::ffi::OsString;
use std::path::{self, Path, PathBuf};
use std::process::{Command, Output, Stdio};
use std::{env, io};

use crate::failure::{Failure, Result};

pub struct Toolchain {
    rustc: OsString,
    /// What `rustc -vV` prints.
    pub version: String,
}

impl Toolchain {
    /// The toolchain that applies in `folder`. With rustup, that depends on the folder.
    pub fn find(folder: &Path) -> Result<Self> {
        let rustc = env::var_os("RUSTC").filter(|rustc| !rustc.is_empty());
        let rustc = rustc.map_or_else(|| "rustc".into(), usable_anywhere);
        let answer = output(command(&rustc, folder).arg("-vV"))?;
        if !answer.status.success() {
            let complaint = String::from_utf8_lossy(&answer.stderr);
            return Err(Failure::new(format!("`rustc` does not work\n{}", complaint.trim_end())));
        }
        Ok(Self { rustc, version: String::from_utf8_lossy(&answer.stdout).into_owned() })
    }

    pub fn rustc(&self, folder: &Path) -> Command {
        command(&self.rustc, folder)
    }

    /// A cargo `subcommand` for the package in `folder`, which writes only inside that folder.
    pub fn cargo(&self, subcommand: &str, folder: &Path) -> Command {
        let mut cargo = command(&"cargo".into(), folder);
        cargo.arg(subcommand).arg("--target=host-tuple");
        // The environment outranks cargo's configuration files, which may name a needed mirror.
        cargo.env("RUSTC", &self.rustc).env("RUSTC_WORKSPACE_WRAPPER", "");
        cargo.env("CARGO_TARGET_DIR", "target").env("CARGO_BUILD_BUILD_DIR", "target");
        cargo.env("CARGO_ENCODED_RUSTFLAGS", "--cap-lints=allow").env("CARGO_INCREMENTAL", "0");
        cargo
    }
}

/// A relative path would mean something else in the folder where the tool runs.
fn usable_anywhere(program: OsString) -> OsString {
    let is_path = Path::new(&program).components().count() > 1;
    path::absolute(&program).ok().filter(|_| is_path).map_or(program, PathBuf::into_os_string)
}

fn command(program: &OsString, folder: &Path) -> Command {
    let mut command = Command::new(program);
    // Standard input belongs to the program that `run --native` is about to start.
    command.current_dir(folder).stdin(Stdio::null());
    command
}

/// Runs a tool to its end.
pub fn output(tool: &mut Command) -> Result<Output> {
    tool.output().map_err(|cause| {
        let name = tool.get_program().display();
        Failure::new(match cause.kind() {
            io::ErrorKind::NotFound => format!(
                "compiling needs cargo and rustc, and `{name}` was not found\n\
                 Install Rust {} or later from https://rustup.rs, or use `forthic run`, which \
                 needs neither.",
                env!("CARGO_PKG_RUST_VERSION"),
            ),
            _ => format!("cannot run `{name}`: {cause}"),
        })
    })
}
