//! The tables that compare one way of running a program with another.

use anyhow::Result;

use crate::measure::Figure;
use crate::passage::{Cell, Passage, ratio, text};
use crate::plan::Contender::{
    self, BaselineInterpreted, Built, BuiltOnOneThread, Crate, HandWritten, Interpreted, Rhai,
};
use crate::plan::Plan;
use crate::programs::{
    FIB, HELD_OUT, JOBS, MODERN_FIB, MODERN_TICKETS, Program, STUDIES, TICKETS, TYPESCRIPT_TICKETS,
    WORKLOADS,
};

/// A row that sums up the ratios of some sets of programs.
struct Summary {
    name: &'static str,
    sets: &'static [&'static [Program]],
    cell: fn(Vec<[Figure; 2]>) -> Cell,
}

const fn mean(name: &'static str, sets: &'static [&'static [Program]]) -> Summary {
    Summary { name, sets, cell: Cell::MeanRatio }
}

const SUMMARIES: &[Summary] = &[
    mean("**mean of the jobs**", &[JOBS]),
    mean("**mean of the workloads**, without `fib`", &[WORKLOADS]),
    mean("**mean of both**", &[JOBS, WORKLOADS]),
    Summary { name: "**greatest of both**", sets: &[JOBS, WORKLOADS], cell: Cell::GreatestRatio },
];

const STUDY_SUMMARIES: &[Summary] = &[mean("**mean of the studies**", &[STUDIES])];

const HELD_OUT_SUMMARIES: &[Summary] = &[mean("**mean of the held-out programs**", &[HELD_OUT])];

const AGAINST_RUST: [[Contender; 2]; 2] = [[BuiltOnOneThread, HandWritten], [Built, HandWritten]];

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

/// The rows of the summaries from which no program is left out. `blanks` cells precede the ratios.
fn summary_rows(
    plan: &mut Plan,
    summaries: &[Summary],
    blanks: usize,
    columns: &[[Contender; 2]],
) -> Result<Vec<Vec<Cell>>> {
    let mut rows = Vec::new();
    for Summary { name, sets, cell } in summaries {
        if sets.concat().iter().all(|program| plan.includes(program)) {
            let mut row = vec![text(name)];
            row.resize(1 + blanks, text(""));
            for &contenders in columns {
                row.push(cell(pairs(plan, contenders, sets)?));
            }
            rows.push(row);
        }
    }
    Ok(rows)
}

fn row_against_rust(plan: &mut Plan, program: &Program) -> Result<Vec<Cell>> {
    let by_hand = plan.time(HandWritten, program, 1.0)?;
    let [one, two] = pair(plan, [BuiltOnOneThread, Built], program)?;
    let mut row = vec![text(program.name), text(program.kind.name())];
    row.extend([by_hand.into(), one.into(), two.into(), ratio(one, by_hand), ratio(two, by_hand)]);
    match program.peer.filter(|_| plan.has_peers) {
        Some(peer) if peer.is_installed() => {
            let time = plan.time(Contender::Peer(peer), program, 1.0)?;
            row.extend([text(peer.name()), time.into(), ratio(two, time)]);
        }
        Some(peer) => row.extend([text(peer.name()), text("not installed")]),
        None => {}
    }
    Ok(row)
}

pub fn against_rust(plan: &mut Plan) -> Result<Passage> {
    let included =
        |set: &'static [Program]| set.iter().filter(|program| plan.includes(program)).collect();
    let sections = [
        (plan.programs(), SUMMARIES),
        (included(STUDIES), STUDY_SUMMARIES),
        (included(HELD_OUT), HELD_OUT_SUMMARIES),
    ];
    let mut rows = Vec::new();
    for (programs, summaries) in sections {
        for program in programs {
            rows.push(row_against_rust(plan, program)?);
        }
        rows.extend(summary_rows(plan, summaries, 4, &AGAINST_RUST)?);
    }
    let headings = [
        "program",
        "kind",
        HandWritten.name(),
        BuiltOnOneThread.name(),
        "two threads",
        "one / Rust",
        "two / Rust",
        "peer",
        "its time",
        "two / peer",
    ];
    Ok(Passage::table(&headings, rows))
}

pub fn headline(plan: &mut Plan) -> Result<Passage> {
    let [on_one, on_two] = AGAINST_RUST;
    let mut mean = |contenders, sets| pairs(plan, contenders, sets).map(Cell::MeanRatio);
    let tuned: &[&[Program]] = &[JOBS, WORKLOADS];
    let mut cells = vec![
        text(format!("On the {} programs that the compiler was tuned for, ", tuned.concat().len())),
        text("built binaries take "),
        mean(on_two, tuned)?,
        text(" times as long as\nhand-written Rust with two threads, and "),
        mean(on_one, tuned)?,
        text(" times with one, as geometric means. The Rust has one thread.\n"),
    ];
    if HELD_OUT.iter().all(|program| plan.includes(program)) {
        cells.extend([
            text(format!("On {} programs that were held out, the means are ", HELD_OUT.len())),
            Cell::MeanRatio(pairs(plan, on_two, &[HELD_OUT])?),
            text(" and "),
            Cell::MeanRatio(pairs(plan, on_one, &[HELD_OUT])?),
            text(".\n"),
        ]);
    }
    Ok(Passage(cells))
}

pub fn against_baseline(plan: &mut Plan) -> Result<Passage> {
    let Some(baseline) = &plan.baseline else { return Ok(Passage::default()) };
    let heading = format!("{} / {}", Interpreted.name(), baseline.name);
    let contenders = [Interpreted, BaselineInterpreted];
    let mut rows = Vec::new();
    for program in plan.programs() {
        let [own, other] = pair(plan, contenders, program)?;
        rows.push(vec![text(program.name), ratio(own, other)]);
    }
    rows.extend(summary_rows(plan, SUMMARIES, 0, &[contenders])?);
    Ok(Passage::table(&["program", &heading], rows))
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
    let pairs = [
        (TICKETS, "modern", MODERN_TICKETS, 1.0),
        (FIB, "modern", MODERN_FIB, 100.0),
        (TICKETS, "typescript", TYPESCRIPT_TICKETS, 1.0),
    ];
    for (default, dialect, other, built_scale) in pairs {
        let mut row = vec![text(default.name), text(dialect)];
        for (contender, scale) in [(Built, built_scale), (Interpreted, default.interpreted_scale)] {
            let other = plan.time(contender, &other, scale)?;
            row.push(ratio(other, plan.time(contender, &default, scale)?));
        }
        rows.push(row);
    }
    Ok(Passage::table(&["program", "dialect", Built.name(), Interpreted.name()], rows))
}
