//! The tables of what `forthic-aot` costs a Rust crate.

use std::fs;
use std::process::Command;

use anyhow::Result;

use crate::measure::{self, Figure, Trial};
use crate::passage::{Passage, ratio, text};
use crate::plan::Plan;
use crate::tools::{self, Target};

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
    Ok(Passage::table(&["calls", "`forthic!`", "Rhai", "`forthic!` / Rhai"], vec![row]))
}

/// Each of the times of plain Rust, `forthic!` and Rhai, and its ratios to the first and the last.
fn beside_peers(heading: &str, times: [Figure; 3]) -> Passage {
    let row = |(name, time): (&str, Figure)| {
        vec![text(name), time.into(), ratio(time, times[0]), ratio(time, times[2])]
    };
    let rows = ["plain Rust", "`forthic!`", "Rhai"].into_iter().zip(times).map(row).collect();
    Passage::table(&["with", heading, "/ plain Rust", "/ Rhai"], rows)
}

pub fn captures(plan: &mut Plan) -> Result<Passage> {
    const GROUP: &str = "captures";
    if !plan.has_peers {
        return Ok(Passage::default());
    }
    let binary = plan.cargo.binary(Target::CAPTURES)?;
    let times = ["rust", "forthic", "rhai"].map(|engine| {
        let mut command = Command::new(&binary);
        command.arg(engine);
        let question = Some(GROUP.to_owned());
        Figure::Time(plan.trials.add(Trial {
            question,
            times_itself: true,
            ..Trial::new(GROUP, command)
        }))
    });
    Ok(beside_peers("100 counts", times))
}

pub fn crate_build(plan: &mut Plan) -> Result<Passage> {
    let project = format!("forthic-aot = {{ path = {:?} }}", tools::file(".."));
    let mut time = |name: &str, dependency: &str, sum: &str| -> Result<Figure> {
        let file = |path: &str| tools::scratch(&format!("dependents/{name}/{path}"));
        let manifest = format!(
            "[package]\nname = 'dependent'\nedition = '2024'\n[workspace]\n[dependencies]\n{dependency}\n"
        );
        fs::write(file("Cargo.toml")?, manifest)?;
        fs::copy(tools::file("peers/Cargo.lock"), file("Cargo.lock")?)?;
        fs::write(
            file("src/main.rs")?,
            format!("fn main() {{ let sum: i64 = {sum}; println!(\"{{sum}}\") }}"),
        )?;
        let cargo = |subcommand: &str| -> Result<Command> {
            let mut cargo = Command::new(env!("CARGO"));
            cargo.args([subcommand, "--quiet"]).current_dir(file("Cargo.toml")?.with_file_name(""));
            // As for a dependency from a registry, which is never incremental.
            cargo
                .env("CARGO_INCREMENTAL", "0")
                .env("CARGO_TARGET_DIR", "target")
                .env_remove("CARGO_PROFILE_DEV_DEBUG");
            Ok(cargo)
        };
        measure::run(&mut cargo("fetch")?)?;
        let trial = Trial {
            leftover: Some(file("target")?),
            ..Trial::new("a crate's build", cargo("build")?)
        };
        Ok(Figure::Time(plan.trials.add(trial)))
    };
    let times = [
        time("plain", "", "1 + 2")?,
        time("forthic", &project, "forthic_aot::forthic! { 1 2 + }.unwrap()")?,
        time("rhai", "rhai = '1'", r#"rhai::Engine::new().eval("1 + 2").unwrap()"#)?,
    ];
    Ok(beside_peers("clean debug build", times))
}
