//! The tables of what a workload costs to run.

use std::fs;
use std::process::Command;

use anyhow::Result;

use crate::contenders::Bench;
use crate::contenders::Contender::{Built, Crate, HandWritten, Interpreted, Rhai};
use crate::measure;
use crate::table::{self, ratio, size, time};
use crate::workloads::{DIALECTS, Workload};

pub fn speed(bench: &mut Bench, workloads: &[&Workload], with_rhai: bool) -> Result<()> {
    let (mut rows, mut logarithms) = (Vec::new(), 0.0);
    for workload in workloads {
        let mut contenders = vec![HandWritten, Built, Interpreted];
        contenders.extend((with_rhai && bench.rhai_script(workload).exists()).then_some(Rhai));
        let times = bench.times(&contenders, workload, bench.scale)?;
        let (by_hand, built, run, rhai) = (times[0], times[1], times[2], times.get(3));
        logarithms += (built / by_hand).ln();
        rows.push(vec![
            workload.name.to_owned(),
            time(by_hand),
            time(built),
            ratio(built / by_hand),
            time(run),
            rhai.map_or("-".to_owned(), |&rhai| time(rhai)),
            rhai.map_or("-".to_owned(), |rhai| ratio(run / rhai)),
        ]);
    }
    let mean = ratio((logarithms / workloads.len() as f64).exp());
    rows.push(["geometric mean", "", "", &mean, "", "", ""].map(str::to_owned).into());
    let headings = [
        "workload",
        HandWritten.name(),
        Built.name(),
        "built / Rust",
        Interpreted.name(),
        Rhai.name(),
        "run / Rhai",
    ];
    table::print(&format!("Speed at scale {}", bench.scale), &headings, &rows);
    Ok(())
}

pub fn against_crate(bench: &mut Bench, workloads: &[&Workload]) -> Result<()> {
    let contenders = [HandWritten, Built, Interpreted, Crate];
    let mut rows = Vec::new();
    for workload in workloads {
        let Some(most) = workload.crate_scale else { continue };
        let scale = bench.scale.min(most);
        let times = bench.times(&contenders, workload, scale)?;
        let mut row = vec![workload.name.to_owned(), scale.to_string()];
        row.extend(times.iter().copied().map(time));
        row.extend([ratio(times[3] / times[0]), ratio(times[3] / times[1])]);
        rows.push(row);
    }
    let names = contenders.map(|contender| contender.name());
    let headings = [&["workload", "scale"][..], &names, &["crate / Rust", "crate / built"]];
    table::print("The `forthic` crate", &headings.concat(), &rows);
    Ok(())
}

pub fn dialects(bench: &mut Bench) -> Result<()> {
    let mut rows = Vec::new();
    for [default, modern] in &DIALECTS {
        for contender in [Built, Interpreted] {
            // A built `fib` ends within milliseconds at the usual scale.
            let scale = bench.scale
                * if matches!(contender, Built) && !default.is_linear { 100.0 } else { 1.0 };
            let input = bench.tools.input(default, scale)?;
            let mut commands = bench.commands(&[contender], default, &input)?;
            commands.extend(bench.commands(&[contender], modern, &input)?);
            measure::check_agreement(&mut commands)?;
            let times = measure::medians(&mut commands, bench.runs)?;
            rows.push(vec![
                default.name.to_owned(),
                contender.name().to_owned(),
                time(times[0]),
                time(times[1]),
                ratio(times[1] / times[0]),
            ]);
        }
    }
    table::print(
        "Dialects",
        &["workload", "program", "default", "modern", "modern / default"],
        &rows,
    );
    Ok(())
}

fn peak_memory(bench: &Bench, command: &Command) -> Result<u64> {
    let mut meter = Command::new(bench.tools.file("target/release/peak-memory"));
    Ok(serde_json::from_slice(&measure::run(
        meter.arg(command.get_program()).args(command.get_args()),
    )?)?)
}

pub fn streams(bench: &mut Bench) -> Result<()> {
    const PROGRAM: &str = "programs/stream.forthic";
    let (binary, count) = (bench.tools.binary(PROGRAM)?, (2e5 * bench.scale).ceil() as usize);
    let mut rows = Vec::new();
    for (format, header, line) in [
        ("jsonl", "", "{\"status\":\"Open\",\"points\":3}\n"),
        ("csv", "status,points\n", "Open,3\n"),
    ] {
        let inputs =
            ["short", "long"].map(|name| bench.tools.scratch.join(name).with_extension(format));
        fs::write(&inputs[0], header.to_owned() + &line.repeat(count))?;
        fs::write(&inputs[1], header.to_owned() + &line.repeat(10 * count))?;
        for contender in [Built, Interpreted] {
            let mut commands = inputs.each_ref().map(|input| {
                let is_built = matches!(contender, Built);
                let mut command =
                    Command::new(if is_built { &binary } else { &bench.tools.forthic });
                command.args(
                    (!is_built)
                        .then(|| ["run".into(), bench.tools.file(PROGRAM)])
                        .into_iter()
                        .flatten(),
                );
                command.args(["--lines", "--input"]).arg(input);
                command
            });
            let (short, long) =
                (peak_memory(bench, &commands[0])?, peak_memory(bench, &commands[1])?);
            let taken = measure::medians(&mut commands[..1], bench.runs)?[0];
            rows.push(vec![
                format.to_owned(),
                contender.name().to_owned(),
                time(taken),
                size(short),
                size(long),
                ratio(long as f64 / short as f64),
            ]);
        }
    }
    let headings = ["format", "program", "time", "peak", "peak at ten times", "ratio"];
    table::print(&format!("Streams of {count} lines"), &headings, &rows);
    Ok(())
}

pub fn memory(bench: &mut Bench, workload: &Workload, with_rhai: bool) -> Result<()> {
    let mut contenders = vec![HandWritten, Built, Interpreted];
    contenders.extend(with_rhai.then_some(Rhai));
    let input = bench.tools.input(workload, bench.scale)?;
    let input_size = fs::metadata(&input)?.len();
    let mut rows = Vec::new();
    for (contender, command) in
        contenders.iter().zip(bench.commands(&contenders, workload, &input)?)
    {
        let peak = peak_memory(bench, &command)?;
        let share = ratio(peak as f64 / input_size as f64);
        rows.push(vec![contender.name().to_owned(), size(peak), share]);
    }
    let title = format!("Memory on {}, with {} of JSON", workload.name, size(input_size));
    table::print(&title, &["program", "peak", "peak / input"], &rows);
    Ok(())
}

pub fn growth(bench: &mut Bench, workloads: &[&Workload]) -> Result<()> {
    let mut rows = Vec::new();
    for workload in workloads.iter().filter(|workload| workload.is_linear) {
        let mut commands = Vec::new();
        for scale in [bench.scale, bench.scale * 10.0] {
            let input = bench.tools.input(workload, scale)?;
            commands.extend(bench.commands(&[Built, Interpreted], workload, &input)?);
        }
        let times = measure::medians(&mut commands, bench.runs)?;
        let (small, large) = times.split_at(2);
        let mut row = vec![workload.name.to_owned()];
        for (&small, &large) in small.iter().zip(large) {
            row.extend([time(small), time(large), ratio(large / small)]);
        }
        rows.push(row);
    }
    let headings =
        ["workload", Built.name(), "ten times", "ratio", Interpreted.name(), "ten times", "ratio"];
    table::print(&format!("Ten times the input of scale {}", bench.scale), &headings, &rows);
    Ok(())
}
