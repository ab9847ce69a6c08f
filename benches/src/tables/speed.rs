//! The tables that compare one way of running a program with another.

use std::process::Command;

use anyhow::Result;

use crate::measure::{Figure, Trial};
use crate::passage::{Cell, Passage, ratio, text};
use crate::plan::Contender::{
    self, BaselineBuilt, BaselineInterpreted, Built, Crate, HandWritten, Interpreted, Rhai,
};
use crate::plan::Plan;
use crate::programs::{FIB, JOBS, MODERN_FIB, MODERN_TICKETS, Program, TICKETS, WORKLOADS};
use crate::tools::Target;

/// The sets of programs that have a mean.
const MEANS: [(&str, &[&[Program]]); 3] = [
    ("**mean of the jobs**", &[JOBS]),
    ("**mean of the workloads**, without `fib`", &[WORKLOADS]),
    ("**mean of both**", &[JOBS, WORKLOADS]),
];

/// The times of two contenders on one input.
fn pair(plan: &mut Plan, contenders: [Contender; 2], program: &Program) -> Result<[Figure; 2]> {
    let [first, second] = contenders;
    let scale = if matches!(first, Interpreted) { program.interpreted_scale } else { 1.0 };
    Ok([plan.time(first, program, scale)?, plan.time(second, program, scale)?])
}

fn pairs(
    plan: &mut Plan,
    contenders: [Contender; 2],
    sets: &[&[Program]],
) -> Result<Vec<[Figure; 2]>> {
    sets.concat().iter().map(|program| pair(plan, contenders, program)).collect()
}

/// The means of which no program is left out.
fn means(plan: &Plan) -> Vec<(&'static str, &'static [&'static [Program]])> {
    let is_whole = |sets: &[&[Program]]| sets.concat().iter().all(|each| plan.includes(each));
    MEANS.into_iter().filter(|(_, sets)| is_whole(sets)).collect()
}

pub fn against_rust(plan: &mut Plan) -> Result<Passage> {
    let mut rows = Vec::new();
    for program in plan.programs() {
        let [built, by_hand] = pair(plan, [Built, HandWritten], program)?;
        let kind = text(if program.is_job() { "job" } else { "workload" });
        let name = text(program.name);
        rows.push(vec![name, kind, by_hand.into(), built.into(), ratio(built, by_hand)]);
    }
    for (name, sets) in means(plan) {
        let mean = Cell::MeanRatio(pairs(plan, [Built, HandWritten], sets)?);
        rows.push(vec![text(name), text(""), text(""), text(""), mean]);
    }
    let headings = ["program", "kind", HandWritten.name(), Built.name(), "built / Rust"];
    Ok(Passage::table(&headings, rows))
}

pub fn headline(plan: &mut Plan) -> Result<Passage> {
    let jobs = pairs(plan, [Built, HandWritten], &[JOBS])?;
    Ok(Passage(vec![
        text(format!("On {} everyday jobs, built binaries take ", JOBS.len())),
        Cell::MeanRatio(jobs.clone()),
        text(" times as long as hand-written Rust, as a geometric\nmean, and at most "),
        Cell::GreatestRatio(jobs),
        text(format!(" times. On {} workloads that the compiler was tuned for, ", WORKLOADS.len())),
        text("the mean is "),
        Cell::MeanRatio(pairs(plan, [Built, HandWritten], &[WORKLOADS])?),
        text(".\n"),
    ]))
}

pub fn against_baseline(plan: &mut Plan) -> Result<Passage> {
    let Some(baseline) = &plan.baseline else { return Ok(Passage::default()) };
    let columns = [[Built, BaselineBuilt], [Interpreted, BaselineInterpreted]];
    let [built, run] = columns.map(|[own, _]| format!("{} / {}", own.name(), baseline.name));
    let mut rows = Vec::new();
    for program in plan.programs() {
        let mut row = vec![text(program.name)];
        for contenders in columns {
            let [own, other] = pair(plan, contenders, program)?;
            row.push(ratio(own, other));
        }
        rows.push(row);
    }
    for (name, sets) in means(plan) {
        let mut row = vec![text(name)];
        for contenders in columns {
            row.push(Cell::MeanRatio(pairs(plan, contenders, sets)?));
        }
        rows.push(row);
    }
    Ok(Passage::table(&["program", &built, &run], rows))
}

pub fn interpreters(plan: &mut Plan) -> Result<Passage> {
    let mut rows = Vec::new();
    for program in plan.programs() {
        let scale = program.interpreted_scale;
        let run = plan.time(Interpreted, program, scale)?;
        let mut row = vec![text(program.name), text(scale), run.into()];
        if plan.has_rhai(program) {
            let rhai = plan.time(Rhai, program, scale)?;
            row.extend([rhai.into(), ratio(run, rhai)]);
        }
        rows.push(row);
    }
    Ok(Passage::table(&["program", "scale", Interpreted.name(), Rhai.name(), "run / Rhai"], rows))
}

pub fn against_crate(plan: &mut Plan) -> Result<Passage> {
    let mut rows = Vec::new();
    for program in plan.programs() {
        let Some(scale) = program.crate_scale.filter(|_| plan.has_peers) else { continue };
        let peer = plan.time(Crate, program, scale)?;
        let mut row = vec![text(program.name), text(scale), peer.into()];
        for contender in [HandWritten, Built, Interpreted] {
            row.push(ratio(peer, plan.time(contender, program, scale)?));
        }
        rows.push(row);
    }
    let headings =
        ["program", "scale", Crate.name(), "crate / Rust", "crate / built", "crate / run"];
    Ok(Passage::table(&headings, rows))
}

pub fn dialects(plan: &mut Plan) -> Result<Passage> {
    let mut rows = Vec::new();
    // A built `fib` ends within milliseconds at the usual scale.
    for (default, modern, built_scale) in [(TICKETS, MODERN_TICKETS, 1.0), (FIB, MODERN_FIB, 100.0)]
    {
        let mut row = vec![text(default.name)];
        for (contender, scale) in [(Built, built_scale), (Interpreted, default.interpreted_scale)] {
            let modern = plan.time(contender, &modern, scale)?;
            row.push(ratio(modern, plan.time(contender, &default, scale)?));
        }
        rows.push(row);
    }
    Ok(Passage::table(&["program", Built.name(), Interpreted.name()], rows))
}

pub fn small_block(plan: &mut Plan) -> Result<Passage> {
    const GROUP: &str = "a small block";
    if !plan.has_peers {
        return Ok(Passage::default());
    }
    let binary = plan.cargo.binary(Target::SMALL_BLOCK)?;
    let calls = (1e6 * plan.scale).ceil().to_string();
    let [own, rhai] = ["forthic", "rhai"].map(|engine| {
        let mut command = Command::new(&binary);
        command.args([engine, &calls]);
        let question = Some(GROUP.to_owned());
        Figure::Time(plan.trials.add(Trial { question, ..Trial::new(GROUP, command) }))
    });
    let row = vec![text(calls), own.into(), rhai.into(), ratio(own, rhai)];
    Ok(Passage::table(&["calls", "`forthic!`", Rhai.name(), "`forthic!` / Rhai"], vec![row]))
}
