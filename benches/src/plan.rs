//! The ways to run a program, from which the tables choose their trials.

use std::path::PathBuf;
use std::process::Command;

use anyhow::{Context, Result};

use crate::measure::{Figure, Trial, TrialId, Trials};
use crate::programs::{self, Program};
use crate::tools::{self, Cargo, Forthic, Target};

#[derive(Clone, Copy)]
pub enum Contender {
    HandWritten,
    Built,
    Interpreted,
    BaselineBuilt,
    BaselineInterpreted,
    Rhai,
    Crate,
}

impl Contender {
    pub fn name(self) -> &'static str {
        match self {
            Self::HandWritten => "hand-written Rust",
            Self::Built | Self::BaselineBuilt => "built",
            Self::Interpreted | Self::BaselineInterpreted => "`forthic run`",
            Self::Rhai => "Rhai",
            Self::Crate => "`forthic` crate",
        }
    }
}

/// Another `forthic` command, to measure side by side.
pub struct Baseline {
    pub forthic: Forthic,
    pub name: String,
}

/// Gathers trials, and makes what they need. It runs none.
pub struct Plan {
    pub forthic: Forthic,
    pub baseline: Option<Baseline>,
    pub has_peers: bool,
    /// Multiplies every other scale.
    pub scale: f64,
    /// The programs that were asked for, or none for all.
    pub names: Vec<String>,
    pub cargo: Cargo,
    pub trials: Trials,
}

impl Plan {
    pub fn includes(&self, program: &Program) -> bool {
        self.names.is_empty() || self.names.iter().any(|name| name == program.name)
    }

    /// Those of the programs with a hand-written baseline that were asked for.
    pub fn programs(&self) -> Vec<&'static Program> {
        programs::compared().filter(|program| self.includes(program)).collect()
    }

    pub fn input(&self, program: &Program, scale: f64) -> Result<PathBuf> {
        tools::input(program, scale * self.scale)
    }

    pub fn has_rhai(&self, program: &Program) -> bool {
        self.has_peers && rhai_script(program).exists()
    }

    pub fn time(&mut self, contender: Contender, program: &Program, scale: f64) -> Result<Figure> {
        self.trial(contender, program, scale).map(Figure::Time)
    }

    pub fn peak(&mut self, contender: Contender, program: &Program, scale: f64) -> Result<Figure> {
        self.trial(contender, program, scale).map(Figure::Peak)
    }

    fn trial(&mut self, contender: Contender, program: &Program, scale: f64) -> Result<TrialId> {
        let input = self.input(program, scale)?;
        let mut command = self.command(contender, program)?;
        command.arg(&input);
        let question = Some(input.display().to_string());
        Ok(self.trials.add(Trial { question, ..Trial::new(program.name, command) }))
    }

    /// A command that lacks only the path of the input.
    fn command(&mut self, contender: Contender, program: &Program) -> Result<Command> {
        let baseline = self.baseline.as_ref().map(|baseline| &baseline.forthic);
        let baseline = baseline.context("there is no baseline");
        let (target, argument) = match contender {
            Contender::Built => return built(&self.forthic, program),
            Contender::Interpreted => return Ok(interpreted(&self.forthic, program)),
            Contender::BaselineBuilt => return built(baseline?, program),
            Contender::BaselineInterpreted => return Ok(interpreted(baseline?, program)),
            Contender::HandWritten if program.is_job() => {
                (Target::JOBS_BY_HAND, program.name.into())
            }
            Contender::HandWritten => (Target::WORKLOADS_BY_HAND, program.name.into()),
            Contender::Rhai => (Target::RHAI, rhai_script(program)),
            Contender::Crate => (Target::CRATE, tools::file(&program.path())),
        };
        let mut command = Command::new(self.cargo.binary(target)?);
        command.arg(argument);
        Ok(command)
    }
}

fn rhai_script(program: &Program) -> PathBuf {
    tools::file(&format!("peers/rhai/{}.rhai", program.name))
}

fn built(forthic: &Forthic, program: &Program) -> Result<Command> {
    let mut command = Command::new(forthic.binary(&program.path())?);
    command.args(options(program));
    Ok(command)
}

fn interpreted(forthic: &Forthic, program: &Program) -> Command {
    let mut command = Command::new(&forthic.path);
    command.arg("run").arg(tools::file(&program.path())).args(options(program));
    command
}

/// The baseline of a job prints its result, and that of a workload prints the stack.
fn options(program: &Program) -> &'static [&'static str] {
    if program.is_filter {
        &["--lines", "--input"]
    } else if program.is_job() {
        &["--input"]
    } else {
        &["--json", "--input"]
    }
}
