//! The `forthic` command, end to end.

mod build;
mod check;
mod files;
mod folder;
mod io;
#[cfg(unix)]
mod mishaps;
mod run;
