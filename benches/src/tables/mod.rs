//! What the benchmark reports.

mod building;
mod resources;
mod speed;

use anyhow::Result;
use clap::ValueEnum;

use crate::passage::Passage;
use crate::plan::Plan;

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum Table {
    /// Built binaries against hand-written Rust
    Speed,
    /// The README's summary of that table
    Headline,
    /// This `forthic` command against that of --baseline
    Baseline,
    /// `forthic run` against Rhai
    Interpreters,
    /// The `forthic` crate, at the scales that it can manage
    Crate,
    /// The modern dialect against the default one
    Dialects,
    /// One small `forthic!` block against the same expression in Rhai
    Block,
    /// Peak memory
    Memory,
    /// The time and peak memory of `--lines`
    Streams,
    /// The time of ten times the input
    InputGrowth,
    /// The size and start-up time of binaries
    Binaries,
    /// `forthic build` once the runtime is compiled
    Rebuild,
    /// `forthic check` on four times the program
    CheckGrowth,
    /// `forthic build` on four times the program
    BuildGrowth,
    /// `forthic build` with an empty cache, which takes minutes
    FirstBuild,
}

impl Table {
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
            Self::Block => speed::small_block(plan),
            Self::Memory => resources::memory(plan),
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
