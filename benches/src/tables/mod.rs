//! What the benchmark reports.

mod building;
mod editing;
mod embedding;
mod guests;
mod resources;
mod serving;
mod speed;
mod updates;

use anyhow::Result;
use clap::ValueEnum;

use crate::passage::Passage;
use crate::plan::Plan;

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum Table {
    /// Built binaries against hand-written Rust, LuaJIT and DuckDB
    Speed,
    /// The README's summary of that table
    Headline,
    /// Peak memory
    Memory,
    /// The time of ten times as many updates of one value
    Updates,
    /// `forthic run` against that of --baseline
    Baseline,
    /// The size and start-up time of binaries, also against --baseline
    Binaries,
    /// `forthic build` once the runtime is compiled, also against --baseline
    Rebuild,
    /// `forthic run` against Rhai
    Interpreters,
    /// The `forthic` crate, at the scales that it can manage
    Crate,
    /// The other dialects against the default one
    Dialects,
    /// One small `forthic!` block against the same expression in Rhai
    Block,
    /// A count over captured structs, against plain Rust and Rhai
    Captures,
    /// The clean debug build of a crate that depends on `forthic-aot`, and of one that depends on Rhai
    CrateBuild,
    /// JSON-RPC calls of `forthic serve`, a built server and the `forthic` crate's, and memory under load
    Calls,
    /// `fib` in Plorth and Phoo, against the real interpreter of Plorth
    Guests,
    /// An edit in `forthic lsp`, against `forthic check`
    Editing,
    /// The time and peak memory of `--lines`
    Streams,
    /// The time of ten times the input
    InputGrowth,
    /// `forthic check` on four times the program
    CheckGrowth,
    /// `forthic build` on four times the program
    BuildGrowth,
    /// `forthic build` with an empty cache, also against --baseline
    FirstBuild,
}

impl Table {
    /// Those that are measured unless others are named. The rest take much longer.
    pub const MAIN: &[Self] = &[
        Self::Speed,
        Self::Headline,
        Self::Memory,
        Self::Updates,
        Self::Baseline,
        Self::Binaries,
        Self::Rebuild,
    ];

    pub fn name(self) -> String {
        self.to_possible_value().expect("no table is hidden").get_name().to_owned()
    }

    /// The passage is empty if the plan leaves out all that the table compares.
    pub fn plan(self, plan: &mut Plan) -> Result<Passage> {
        match self {
            Self::Speed => speed::against_rust(plan),
            Self::Headline => speed::headline(plan),
            Self::Baseline => speed::against_baseline(plan),
            Self::Interpreters => speed::interpreters(plan),
            Self::Crate => speed::against_crate(plan),
            Self::Dialects => speed::dialects(plan),
            Self::Block => embedding::small_block(plan),
            Self::Captures => embedding::captures(plan),
            Self::CrateBuild => embedding::crate_build(plan),
            Self::Calls => serving::calls(plan),
            Self::Editing => editing::edits(plan),
            Self::Guests => guests::fib(plan),
            Self::Memory => resources::memory(plan),
            Self::Updates => updates::growth(plan),
            Self::Streams => resources::streams(plan),
            Self::InputGrowth => resources::input_growth(plan),
            Self::Binaries => building::binaries(plan),
            Self::Rebuild => building::rebuild(plan),
            Self::CheckGrowth => building::check_growth(plan),
            Self::BuildGrowth => building::build_growth(plan),
            Self::FirstBuild => building::first(plan),
        }
    }
}
