//! Times each workload under each contender, as whole processes on the same input.

mod checking;
mod contenders;
mod measure;
mod workloads;

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use clap::Parser;
use clap::builder::PossibleValuesParser;
use fastrand::Rng;

use contenders::{CONTENDERS, Tools};
use workloads::{WORKLOADS, Workload};

/// Times built Forthic programs beside hand-written Rust.
#[derive(Parser)]
struct Arguments {
    /// The workloads to run [default: all]
    #[arg(value_parser = PossibleValuesParser::new(WORKLOADS.iter().map(|workload| workload.name)))]
    workloads: Vec<String>,
    /// How much work there is, as a multiple of the usual amount
    #[arg(long, default_value_t = 1.0)]
    scale: f64,
    /// Timed runs of each program
    #[arg(long, default_value_t = 5, value_parser = clap::value_parser!(u16).range(1..))]
    runs: u16,
    /// Time `forthic check` on generated programs instead
    #[arg(long, conflicts_with = "workloads")]
    checking: bool,
    /// The `forthic` command to measure [default: a release build of this checkout]
    #[arg(long, value_name = "PATH")]
    forthic: Option<PathBuf>,
}

fn main() -> Result<()> {
    let arguments = Arguments::parse();
    ensure!(arguments.scale.is_finite() && arguments.scale > 0.0, "the scale must be above zero");
    let tools = Tools::build(Path::new(env!("CARGO_MANIFEST_DIR")), arguments.forthic.clone())?;
    if arguments.checking {
        return checking::report(&tools, arguments.runs.into());
    }
    let is_chosen = |workload: &&Workload| {
        arguments.workloads.is_empty()
            || arguments.workloads.iter().any(|name| name == workload.name)
    };
    let mut rows = Vec::new();
    for workload in WORKLOADS.iter().filter(is_chosen) {
        eprintln!("Measuring {}", workload.name);
        let times = time(workload, &tools, &arguments).with_context(|| workload.name)?;
        rows.push((workload.name, times));
    }
    print_table(&rows);
    Ok(())
}

/// Each contender's median milliseconds.
fn time(workload: &Workload, tools: &Tools, arguments: &Arguments) -> Result<Vec<f64>> {
    let input = tools.scratch.join(workload.name).with_extension("json");
    fs::write(&input, (workload.input)(&mut Rng::with_seed(1), arguments.scale).to_string())?;
    let commands =
        CONTENDERS.iter().map(|contender| (contender.command)(tools, workload.name, &input));
    let mut commands = commands.collect::<Result<Vec<_>>>()?;
    measure::check_agreement(&mut commands)?;
    measure::medians(&mut commands, arguments.runs.into())
}

/// Prints a Markdown table, with each time also as a multiple of the first contender's.
fn print_table(rows: &[(&str, Vec<f64>)]) {
    let print_row = |title: &str, cell: &dyn Fn(usize) -> String| {
        let cells: String = (0..CONTENDERS.len()).map(|i| format!(" {:>20} |", cell(i))).collect();
        println!("| {title:<14} |{cells}");
    };
    print_row("workload", &|column| CONTENDERS[column].name.to_owned());
    print_row("---", &|_| "---:".to_owned());
    for (name, times) in rows {
        print_row(name, &|column| {
            format!("{:.1} ms, {:5.2}x", times[column], times[column] / times[0])
        });
    }
    print_row("geometric mean", &|column| {
        let logarithms: f64 = rows.iter().map(|(_, times)| (times[column] / times[0]).ln()).sum();
        format!("{:.2}x", (logarithms / rows.len() as f64).exp())
    });
}
