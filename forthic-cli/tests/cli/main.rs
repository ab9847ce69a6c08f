//! The `forthic` command, end to end.

mod build;
mod check;
mod config;
mod data;
mod files;
mod folder;
mod guests;
mod help;
mod io;
#[cfg(target_os = "linux")]
mod limits;
mod lines;
mod lsp;
mod manual;
#[cfg(unix)]
mod mishaps;
mod output;
#[cfg(unix)]
mod repl;
mod run;
mod samples;
#[cfg(unix)]
mod serve;
mod start;
mod tables;
mod threads;
