//! Measures Forthic beside hand-written Rust and other interpreters, and prints Markdown tables.

mod building;
mod checking;
mod contenders;
mod measure;
mod running;
mod table;
mod tools;
mod workloads;

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Result, ensure};
use clap::builder::PossibleValuesParser;
use clap::{Args, Parser};

use contenders::Bench;
use tools::Tools;
use workloads::{INDEX, TICKETS, WORKLOADS, Workload};

/// Measures Forthic beside hand-written Rust and other interpreters.
#[derive(Parser)]
struct Arguments {
    /// The workloads of --speed, --crate and --growth [default: all]
    #[arg(
        value_parser = PossibleValuesParser::new(WORKLOADS.iter().map(|workload| workload.name)),
        conflicts_with = "checking"
    )]
    workloads: Vec<String>,
    /// How much work there is, as a multiple of the usual amount
    #[arg(long, default_value_t = 1.0)]
    scale: f64,
    /// Timed runs of each program. A slow one stops after three
    #[arg(long, default_value_t = 5, value_parser = clap::value_parser!(u16).range(1..))]
    runs: u16,
    /// Leave out Rhai and the `forthic` crate
    #[arg(long, conflicts_with = "against_crate")]
    no_peers: bool,
    /// The `forthic` command to measure [default: a release build of this checkout]
    #[arg(long, value_name = "PATH")]
    forthic: Option<PathBuf>,
    #[command(flatten)]
    tables: Tables,
}

#[derive(Args, Clone, Copy, Default, PartialEq)]
#[command(
    next_help_heading = "Tables [default: all but the last two, or --speed for named workloads]"
)]
struct Tables {
    /// Built binaries against hand-written Rust, and `forthic run` against Rhai
    #[arg(long)]
    speed: bool,
    /// The `forthic` crate, at the scales that it can manage
    #[arg(long = "crate")]
    against_crate: bool,
    /// The modern dialect against the default one
    #[arg(long)]
    dialects: bool,
    /// Peak memory on tickets
    #[arg(long)]
    memory: bool,
    /// The time and peak memory of `--lines`
    #[arg(long)]
    streams: bool,
    /// The time at ten times the input
    #[arg(long)]
    growth: bool,
    /// `forthic build` after an edit
    #[arg(long)]
    rebuild: bool,
    /// The size and start-up time of binaries
    #[arg(long)]
    binaries: bool,
    /// One small `forthic!` block against the same expression in Rhai
    #[arg(long, conflicts_with = "no_peers")]
    block: bool,
    /// `forthic build` with an empty cache
    #[arg(long)]
    first_build: bool,
    /// `forthic check` on generated programs
    #[arg(long)]
    checking: bool,
}

impl Arguments {
    fn tables(&self) -> Tables {
        if self.tables != Tables::default() {
            return self.tables;
        }
        let all = self.workloads.is_empty();
        Tables {
            speed: true,
            against_crate: all && !self.no_peers,
            dialects: all,
            memory: all,
            streams: all,
            growth: all,
            rebuild: all,
            binaries: all,
            block: all && !self.no_peers,
            ..Tables::default()
        }
    }

    fn includes(&self, workload: &Workload) -> bool {
        self.workloads.is_empty() || self.workloads.iter().any(|name| name == workload.name)
    }
}

fn main() -> Result<()> {
    let arguments = Arguments::parse();
    ensure!(arguments.scale.is_finite() && arguments.scale > 0.0, "the scale must be above zero");
    let (tables, with_peers) = (arguments.tables(), !arguments.no_peers);
    let tools = Tools::build(Path::new(env!("CARGO_MANIFEST_DIR")), arguments.forthic.clone())?;
    if with_peers && (tables.speed || tables.against_crate || tables.memory || tables.block) {
        tools.build_peers()?;
    }
    let (scale, runs) = (arguments.scale, arguments.runs.into());
    let bench = &mut Bench { tools, scale, runs, binaries: HashMap::new() };
    let mut chosen: Vec<_> = WORKLOADS.iter().filter(|each| arguments.includes(each)).collect();

    if tables.speed {
        running::speed(bench, &chosen, with_peers)?;
    }
    if tables.against_crate {
        running::against_crate(bench, &chosen)?;
    }
    if tables.dialects {
        running::dialects(bench)?;
    }
    if tables.memory {
        running::memory(bench, &TICKETS, with_peers)?;
    }
    if tables.streams {
        running::streams(bench)?;
    }
    if tables.growth {
        chosen.extend(arguments.includes(&INDEX).then_some(&INDEX));
        running::growth(bench, &chosen)?;
    }
    if tables.rebuild {
        building::after_an_edit(bench)?;
    }
    if tables.binaries {
        building::binaries(bench)?;
    }
    if tables.block {
        let table =
            measure::run(&mut Command::new(bench.tools.file("peers/target/release/small-block")))?;
        print!("{}", String::from_utf8_lossy(&table));
    }
    if tables.first_build {
        building::first(bench)?;
    }
    if tables.checking {
        checking::report(&bench.tools, runs)?;
    }
    Ok(())
}
