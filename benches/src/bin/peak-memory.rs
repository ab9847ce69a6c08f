//! Prints the most bytes that a command held at once. Usage: `peak-memory COMMAND ARGUMENT...`
//!
//! A process inherits its parent's peak, so this parent is a small program of its own.

use std::env;
use std::process::{Command, Stdio};

use anyhow::{Context, Result, ensure};
use wait4::Wait4;

fn main() -> Result<()> {
    let program = env::args_os().nth(1).context("usage: peak-memory COMMAND ARGUMENT...")?;
    let mut command = Command::new(program);
    let usage = command.args(env::args_os().skip(2)).stdout(Stdio::null()).spawn()?.wait4()?;
    ensure!(usage.status.success(), "{command:?} ended with {}", usage.status);
    println!("{}", usage.rusage.maxrss);
    Ok(())
}
