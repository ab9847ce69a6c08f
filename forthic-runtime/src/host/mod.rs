//! Words that are written in Rust by the program's host.

mod call;

use crate::Result;

pub use call::{Call, Code, Options};

/// A module of Rust functions, which `USE-MODULES` imports once a [`Vm`](crate::Vm) has it.
#[derive(Clone, Copy, Debug)]
pub struct HostModule {
    pub(crate) name: &'static str,
    pub(crate) words: &'static [HostWord],
}

/// One word of a [`HostModule`].
#[derive(Clone, Copy, Debug)]
pub struct HostWord {
    pub(crate) name: &'static str,
    pub(crate) run: fn(Call<'_>) -> Result<()>,
}

impl HostModule {
    /// A module whose name is empty needs no import.
    pub const fn new(name: &'static str, words: &'static [HostWord]) -> Self {
        Self { name, words }
    }
}

impl HostWord {
    /// `run` must take and give as many values as the checker is told.
    pub const fn new(name: &'static str, run: fn(Call<'_>) -> Result<()>) -> Self {
        Self { name, run }
    }
}
