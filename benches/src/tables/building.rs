//! The tables of what checking and building cost, and of the binaries that come of it.

use std::fs;
use std::path::Path;
use std::process::Command;

use anyhow::Result;

use crate::families::{FAMILIES, Family};
use crate::measure::{self, Figure, Trial};
use crate::passage::{Cell, Passage, ratio, text};
use crate::plan::Plan;
use crate::programs::{DISTANCE, GRAPH, LOGS, Program, RULES, SALES, TICKETS};
use crate::tools::{self, Forthic};

const SMALL: (&str, Program) = ("tickets", TICKETS);
const DYNAMIC: (&str, Program) = ("rules, with the interpreter", RULES);
const EMPTY: &str = "programs/empty.forthic";

/// A start takes about a millisecond, so its median needs many more runs.
const STARTS_IN_A_RUN: usize = 30;

fn compile_empty_rust(binary: &Path) -> Command {
    let mut rustc = tools::rustc();
    rustc.arg("-O").arg(tools::file("programs/empty.rs")).arg("-o").arg(binary);
    rustc
}

/// A build whose binary nothing runs, with the runtime compiled beforehand.
fn build(forthic: &Forthic, source: &Path) -> Result<Command> {
    forthic.binary(EMPTY)?;
    Ok(forthic.build(source, &tools::scratch("unused")?))
}

/// A command of the measured `forthic`, and the same of the baseline if there is one.
fn with_baseline(
    plan: &Plan,
    command: impl Fn(&Forthic) -> Result<Command>,
) -> Result<Vec<Command>> {
    let baseline = plan.baseline.as_ref().map(|baseline| &baseline.forthic);
    [&plan.forthic].into_iter().chain(baseline).map(command).collect()
}

/// Adds to each row the time of its first command, and divides that by the time of the first row
/// and by that of the row's other command.
fn timed(
    plan: &mut Plan,
    headings: &[&str],
    rows: Vec<(Vec<Cell>, Vec<Command>)>,
    trial: impl Fn(Command) -> Trial,
) -> Passage {
    let mut first = None;
    let rows = rows.into_iter().map(|(mut row, commands)| {
        let times =
            commands.into_iter().map(|command| Figure::Time(plan.trials.add(trial(command))));
        let times: Vec<_> = times.collect();
        row.extend([times[0].into(), ratio(times[0], *first.get_or_insert(times[0]))]);
        row.extend(times.get(1).map(|&baseline| ratio(times[0], baseline)));
        row
    });
    let rows = rows.collect();
    let baseline = plan.baseline.as_ref().map(|baseline| format!("time / {}", baseline.name));
    Passage::table(&[headings, baseline.as_deref().as_slice()].concat(), rows)
}

pub fn binaries(plan: &mut Plan) -> Result<Passage> {
    let (empty_rust, no_items) = (tools::scratch("empty-rust")?, tools::scratch("no-items.json")?);
    measure::run(&mut compile_empty_rust(&empty_rust))?;
    fs::write(&no_items, "[]")?;

    let mut starts = vec![
        ("empty Rust", vec![Command::new(empty_rust)]),
        ("empty Forthic", with_baseline(plan, |forthic| Ok(Command::new(forthic.binary(EMPTY)?)))?),
    ];
    for (name, program) in [SMALL, DYNAMIC, ("logs, with regexes", LOGS)] {
        let start = |forthic: &Forthic| {
            let mut command = Command::new(forthic.binary(&program.path())?);
            command.arg("--input").arg(&no_items);
            Ok(command)
        };
        starts.push((name, with_baseline(plan, start)?));
    }
    let interpret = |forthic: &Forthic| {
        let mut command = Command::new(&forthic.path);
        command.arg("run").arg(tools::file(EMPTY));
        Ok(command)
    };
    starts.push(("`forthic run`, an empty program", with_baseline(plan, interpret)?));

    let mut rows = Vec::new();
    for (name, commands) in starts {
        let size = Figure::size_of(commands[0].get_program().as_ref())?;
        rows.push((vec![text(name), size.into()], commands));
    }
    let trial = |command| Trial { repeats: STARTS_IN_A_RUN, ..Trial::new("start-up", command) };
    Ok(timed(plan, &["program", "size", "time to start", "time / Rust"], rows, trial))
}

pub fn rebuild(plan: &mut Plan) -> Result<Passage> {
    let rust = compile_empty_rust(&tools::scratch("unused")?);
    let mut rows = vec![(vec![text("`rustc -O`, an empty program")], vec![rust])];
    let jobs = [SALES, GRAPH, DISTANCE].map(|job| (job.name, job));
    for (name, program) in [SMALL, DYNAMIC].into_iter().chain(jobs) {
        let source = tools::file(&program.path());
        rows.push((vec![text(name)], with_baseline(plan, |forthic| build(forthic, &source))?));
    }
    let trial = |command| Trial::new("builds", command);
    Ok(timed(plan, &["program", "time", "time / rustc"], rows, trial))
}

pub fn first(plan: &mut Plan) -> Result<Passage> {
    let cache = tools::scratch("empty-cache")?;
    let mut rows = vec![(
        vec![text("`rustc -O`, an empty program")],
        vec![compile_empty_rust(&tools::scratch("unused-too")?)],
    )];
    let first = |forthic: &Forthic| {
        let mut command = forthic.build(&tools::file(&SMALL.1.path()), &tools::scratch("unused")?);
        command.env("FORTHIC_CACHE_DIR", &cache);
        Ok(command)
    };
    rows.push((vec![text(SMALL.0)], with_baseline(plan, first)?));
    let trial =
        |command| Trial { leftover: Some(cache.clone()), ..Trial::new("a first build", command) };
    Ok(timed(plan, &["program", "first build", "time / rustc"], rows, trial))
}

pub fn check_growth(plan: &mut Plan) -> Result<Passage> {
    let check = |forthic: &Forthic, source: &Path| {
        let mut command = Command::new(&forthic.path);
        command.arg("check").arg(source);
        Ok(command)
    };
    growth(plan, "checked", |family| Some(family.checked), check)
}

pub fn build_growth(plan: &mut Plan) -> Result<Passage> {
    growth(plan, "built", |family| family.built, build)
}

fn growth(
    plan: &mut Plan,
    action: &str,
    size: fn(&Family) -> Option<usize>,
    command: fn(&Forthic, &Path) -> Result<Command>,
) -> Result<Passage> {
    let mut rows = Vec::new();
    for (index, family) in FAMILIES.iter().enumerate() {
        let Some(size) = size(family) else { continue };
        let size = (size as f64 * plan.scale).ceil() as usize;
        let mut time = |size| -> Result<_> {
            let source = tools::scratch(&format!("families/{index}-{size}.forthic"))?;
            fs::write(&source, (family.text)(size))?;
            let group = format!("{}, {action}", family.name);
            Ok(Figure::Time(plan.trials.add(Trial::new(&group, command(&plan.forthic, &source)?))))
        };
        let (small, large) = (time(size)?, time(4 * size)?);
        let name = text(family.name);
        rows.push(vec![name, text(size), small.into(), large.into(), ratio(large, small)]);
    }
    Ok(Passage::table(&["what n counts", "n", &format!("{action} at n"), "at 4n", "ratio"], rows))
}
