//! The tables of what checking and building cost, and of the binaries that come of it.

use std::fs;
use std::path::Path;
use std::process::Command;

use anyhow::Result;

use crate::families::{FAMILIES, Family};
use crate::measure::{self, Figure, Trial};
use crate::passage::{Passage, ratio, text};
use crate::plan::Plan;
use crate::programs::{LOGS, Program, RULES, TICKETS};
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

pub fn binaries(plan: &mut Plan) -> Result<Passage> {
    let (empty_rust, no_items) = (tools::scratch("empty-rust")?, tools::scratch("no-items.json")?);
    measure::run(&mut compile_empty_rust(&empty_rust))?;
    fs::write(&no_items, "[]")?;

    let mut commands = vec![
        ("empty Rust", Command::new(empty_rust)),
        ("empty Forthic", Command::new(plan.forthic.binary(EMPTY)?)),
    ];
    for (name, program) in [SMALL, DYNAMIC, ("logs, with regexes", LOGS)] {
        let mut command = Command::new(plan.forthic.binary(&program.path())?);
        command.arg("--input").arg(&no_items);
        commands.push((name, command));
    }
    let (mut rows, mut rust) = (Vec::new(), None);
    for (name, command) in commands {
        let size = Figure::size_of(command.get_program().as_ref())?;
        let trial = Trial { repeats: STARTS_IN_A_RUN, ..Trial::new("start-up", command) };
        let time = Figure::Time(plan.trials.add(trial));
        rows.push(vec![
            text(name),
            size.into(),
            time.into(),
            ratio(time, *rust.get_or_insert(time)),
        ]);
    }
    Ok(Passage::table(&["program", "size", "start-up", "start-up / Rust"], rows))
}

pub fn rebuild(plan: &mut Plan) -> Result<Passage> {
    let rust = compile_empty_rust(&tools::scratch("unused")?);
    let mut commands = vec![("`rustc -O`, an empty program", rust)];
    for (name, program) in [SMALL, DYNAMIC] {
        commands.push((name, build(&plan.forthic, &tools::file(&program.path()))?));
    }
    let (mut rows, mut rust) = (Vec::new(), None);
    for (name, command) in commands {
        let time = Figure::Time(plan.trials.add(Trial::new("builds", command)));
        rows.push(vec![text(name), time.into(), ratio(time, *rust.get_or_insert(time))]);
    }
    Ok(Passage::table(&["program", "time", "time / rustc"], rows))
}

pub fn first(plan: &mut Plan) -> Result<Passage> {
    let ((name, program), cache) = (SMALL, tools::scratch("empty-cache")?);
    let mut command = plan.forthic.build(&tools::file(&program.path()), &tools::scratch("unused")?);
    command.env("FORTHIC_CACHE_DIR", &cache);
    let trial = Trial { leftover: Some(cache), ..Trial::new("a first build", command) };
    let time = Figure::Time(plan.trials.add(trial));
    Ok(Passage::table(&["program", "first build"], vec![vec![text(name), time.into()]]))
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
