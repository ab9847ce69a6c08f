//! The tables of what a build costs, and of the binaries that it makes.

use std::fs;
use std::process::Command;

use anyhow::Result;

use crate::contenders::Bench;
use crate::measure;
use crate::table::{self, ratio, size, time};

const SMALL: (&str, &str) = ("tickets", "workloads/tickets.forthic");
const DYNAMIC: (&str, &str) = ("rules, with the interpreter", "workloads/rules.forthic");

/// A start takes about a millisecond, so its median needs many more runs.
const STARTS_IN_A_RUN: usize = 40;

pub fn after_an_edit(bench: &mut Bench) -> Result<()> {
    let mut commands = vec![bench.tools.rustc_empty().0];
    let mut copies = Vec::new();
    for (index, (_, source)) in [SMALL, DYNAMIC].into_iter().enumerate() {
        // This also compiles the runtime, if the cache lacks it.
        bench.binary(source)?;
        let copy = bench.tools.scratch.join(format!("edited-{index}.forthic"));
        commands.push(bench.tools.forthic_build(&copy).0);
        copies.push((copy, fs::read_to_string(bench.tools.file(source))?));
    }
    let times = measure::medians_after(&mut commands, bench.runs, || {
        let edit = fastrand::u32(..);
        copies.iter().try_for_each(|(copy, text)| fs::write(copy, format!("{text}{edit}\n")))
    })?;
    let names = ["`rustc -O`, an empty program", SMALL.0, DYNAMIC.0];
    let row = |(name, &took): (&str, _)| vec![name.to_owned(), time(took), ratio(took / times[0])];
    let rows: Vec<_> = names.into_iter().zip(&times).map(row).collect();
    table::print("`forthic build` after an edit", &["program", "time", "time / rustc"], &rows);
    Ok(())
}

pub fn first(bench: &Bench) -> Result<()> {
    let cache = bench.tools.scratch.join("empty-cache");
    if cache.exists() {
        fs::remove_dir_all(&cache)?;
    }
    let (mut command, _) = bench.tools.forthic_build(&bench.tools.file(SMALL.1));
    let took = measure::milliseconds(command.env("FORTHIC_CACHE_DIR", &cache))?;
    fs::remove_dir_all(&cache)?;
    let rows = [vec![SMALL.0.to_owned(), time(took)]];
    table::print("The first build, with an empty cache", &["program", "time"], &rows);
    Ok(())
}

pub fn binaries(bench: &mut Bench) -> Result<()> {
    let (mut rustc, empty_rust) = bench.tools.rustc_empty();
    measure::run(&mut rustc)?;
    let no_items = bench.tools.scratch.join("no-items.json");
    fs::write(&no_items, "[]")?;

    let mut names = vec!["empty Rust", "empty Forthic"];
    let empty_forthic = bench.binary("programs/empty.forthic")?;
    let mut commands = vec![Command::new(empty_rust), Command::new(empty_forthic)];
    for (name, source) in [SMALL, DYNAMIC, ("logs, with regexes", "workloads/logs.forthic")] {
        let mut command = Command::new(bench.binary(source)?);
        command.arg("--input").arg(&no_items);
        names.push(name);
        commands.push(command);
    }
    let times = measure::medians(&mut commands, bench.runs * STARTS_IN_A_RUN)?;
    let mut rows = Vec::new();
    for ((name, command), &took) in names.into_iter().zip(&commands).zip(&times) {
        let bytes = fs::metadata(command.get_program())?.len();
        rows.push(vec![name.to_owned(), size(bytes), time(took), ratio(took / times[0])]);
    }
    let headings = ["program", "size", "start-up", "start-up / Rust"];
    table::print("Binaries, given no work", &headings, &rows);
    Ok(())
}
