//! Runs commands to compare their results and their times.

use std::io;
use std::process::{Command, Stdio};
use std::time::Instant;

use anyhow::{Context, Result, ensure};
use serde_json::Value;

/// A command that has taken this many milliseconds in all gets only `FEWEST_RUNS`.
const SLOW: f64 = 3e3;
const FEWEST_RUNS: usize = 3;

/// What the command prints, if it succeeds.
pub fn run(command: &mut Command) -> Result<Vec<u8>> {
    let output = command.stderr(Stdio::inherit()).output();
    let output = output.with_context(|| format!("cannot start {command:?}"))?;
    ensure!(output.status.success(), "{command:?} ended with {}", output.status);
    Ok(output.stdout)
}

/// Requires the same JSON from every command, whatever the order of keys. This also warms them up.
pub fn check_agreement(commands: &mut [Command]) -> Result<()> {
    let mut first = None;
    for command in commands {
        let result: Value = serde_json::from_slice(&run(command)?)
            .with_context(|| format!("{command:?} printed no JSON"))?;
        let expected = first.get_or_insert_with(|| result.clone());
        let (got, wanted) = (result.to_string(), expected.to_string());
        ensure!(result == *expected, "{command:?} gave {got:.200}, not {wanted:.200}");
    }
    Ok(())
}

pub fn milliseconds(command: &mut Command) -> Result<f64> {
    let start = Instant::now();
    run(command)?;
    Ok(start.elapsed().as_secs_f64() * 1e3)
}

/// Each command's median milliseconds. They take turns, so a busy spell slows them all alike.
pub fn medians(commands: &mut [Command], runs: usize) -> Result<Vec<f64>> {
    medians_after(commands, runs, || Ok(()))
}

/// As `medians`, with an untimed step before each round.
pub fn medians_after(
    commands: &mut [Command],
    runs: usize,
    prepare: impl Fn() -> io::Result<()>,
) -> Result<Vec<f64>> {
    let mut times = vec![Vec::new(); commands.len()];
    for round in 0..runs {
        prepare()?;
        for (command, times) in commands.iter_mut().zip(&mut times) {
            if round < FEWEST_RUNS || times.iter().sum::<f64>() < SLOW {
                times.push(milliseconds(command)?);
            }
        }
    }
    times.iter_mut().for_each(|times| times.sort_by(f64::total_cmp));
    Ok(times.iter().map(|times| times[times.len() / 2]).collect())
}
