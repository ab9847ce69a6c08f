//! The `forthic` command, end to end.

mod build;
mod check;
mod files;
mod folder;
#[cfg(unix)]
mod mishaps;
mod run;
