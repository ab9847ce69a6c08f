//! Measures Forthic beside hand-written Rust and other interpreters, and prints Markdown tables.
//!
//! Each table is first planned, which builds all that it needs, and only then measured.

mod families;
mod inputs;
mod measure;
mod pages;
mod passage;
mod peers;
mod plan;
mod programs;
mod tables;
mod tools;

use std::path::PathBuf;
use std::{fs, thread};

use anyhow::{Result, ensure};
use clap::builder::PossibleValuesParser;
use clap::{Parser, ValueEnum};

use measure::{Meter, Patience, Trials};
use plan::{Baseline, Plan};
use tables::Table;
use tools::{Cargo, Forthic, Target};

/// Measures Forthic beside hand-written Rust and other interpreters.
#[derive(Parser)]
struct Arguments {
    /// The jobs, workloads, studies and held-out programs to compare [default: all]
    #[arg(value_parser = PossibleValuesParser::new(
        programs::compared().chain(programs::STUDIES).chain(programs::HELD_OUT)
            .map(|each| each.name)
    ))]
    programs: Vec<String>,
    /// [default: those from speed to rebuild, or speed for named programs]
    #[arg(long, value_delimiter = ',')]
    tables: Vec<Table>,
    /// Every table but first-build
    #[arg(long, conflicts_with = "tables")]
    all_tables: bool,
    /// Build the programs and make the inputs, but measure nothing
    #[arg(long)]
    prepare: bool,
    /// Also put the tables into docs/performance.md and the README
    #[arg(long, conflicts_with_all = ["programs", "no_peers", "no_held_out"])]
    write: bool,
    /// The `forthic` command to measure [default: a release build of this checkout]
    #[arg(long, value_name = "PATH")]
    forthic: Option<PathBuf>,
    /// Where builds keep the runtime, which must be optimised [default: a folder under target]
    #[arg(long, value_name = "PATH")]
    cache: Option<PathBuf>,
    /// Another `forthic` command, to measure side by side with it
    #[arg(long, value_name = "PATH")]
    baseline: Option<PathBuf>,
    /// What the table calls that command
    #[arg(long, value_name = "NAME", default_value = "baseline", requires = "baseline")]
    baseline_name: String,
    /// Leave out LuaJIT, DuckDB, Rhai and the `forthic` crate
    #[arg(long)]
    no_peers: bool,
    /// Leave out the held-out programs, as any run that guides tuning must
    #[arg(long)]
    no_held_out: bool,
    /// How much work there is, as a multiple of the usual amount
    #[arg(long, default_value_t = 1.0)]
    scale: f64,
    /// The most runs of each command
    #[arg(long, default_value_t = 7, value_parser = clap::value_parser!(u16).range(1..))]
    runs: u16,
    /// A command that has taken longer than this in all gets no further run
    #[arg(long, default_value_t = 2.5)]
    seconds: f64,
}

impl Arguments {
    fn tables(&self) -> Vec<Table> {
        if !self.tables.is_empty() {
            self.tables.clone()
        } else if self.all_tables {
            let all = Table::value_variants().iter().copied();
            all.filter(|&table| table != Table::FirstBuild).collect()
        } else if self.programs.is_empty() {
            Table::MAIN.to_vec()
        } else {
            vec![Table::Speed]
        }
    }

    fn plan(&self) -> Result<Plan> {
        let mut cargo = Cargo::default();
        let forthic = self.forthic.clone().map_or_else(|| cargo.binary(Target::FORTHIC), Ok)?;
        let cache = self.cache.clone().map_or_else(|| tools::scratch("cache"), Ok)?;
        let baseline = self.baseline.as_deref().map(|path| Forthic::at(path, cache.clone()));
        let baseline = baseline.transpose()?;
        Ok(Plan {
            forthic: Forthic::at(&forthic, cache)?,
            baseline: baseline
                .map(|forthic| Baseline { forthic, name: self.baseline_name.clone() }),
            has_peers: !self.no_peers,
            has_held_out: !self.no_held_out,
            scale: self.scale,
            names: self.programs.clone(),
            cargo,
            trials: Trials::default(),
        })
    }

    /// The machine and the settings of this run, which need not be those of other tables on a page.
    fn conditions(&self) -> Result<String> {
        let processors = fs::read_to_string("/proc/cpuinfo").unwrap_or_default();
        let model = processors.lines().find_map(|line| line.strip_prefix("model name\t: "));
        Ok(format!(
            "\n*Scale {}, Rust {}, {} cores ({}). Medians of {} runs, or of those within {} s.*\n",
            self.scale,
            tools::rust_version()?,
            thread::available_parallelism()?,
            model.unwrap_or(std::env::consts::ARCH),
            self.runs,
            self.seconds,
        ))
    }
}

fn main() -> Result<()> {
    let arguments = Arguments::parse();
    ensure!(arguments.scale.is_finite() && arguments.scale > 0.0, "the scale must be above zero");
    ensure!(arguments.seconds >= 0.0, "the seconds must not be below zero");
    let mut plan = arguments.plan()?;
    let passages = arguments.tables().into_iter().map(|table| Ok((table, table.plan(&mut plan)?)));
    let passages = passages.collect::<Result<Vec<_>>>()?;
    let peak_memory = plan.cargo.binary(Target::PEAK_MEMORY)?;
    if arguments.prepare {
        return Ok(());
    }

    let conditions = arguments.conditions()?;
    let wanted = passages.iter().flat_map(|(_, passage)| passage.figures()).collect();
    let patience = Patience { runs: arguments.runs.into(), seconds: arguments.seconds };
    let mut meter = Meter::new(plan.trials, wanted, patience, peak_memory);
    for (table, passage) in passages {
        let mut text = passage.fill(&mut meter)?;
        if text.is_empty() {
            continue;
        }
        if table != Table::Headline {
            text += &conditions;
        }
        println!("{}\n", pages::marked(&table.name(), &text));
        if arguments.write {
            pages::write(&table.name(), &text)?;
        }
    }
    Ok(())
}
