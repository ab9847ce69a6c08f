//! The ways to run a program, from which the tables choose their trials.

use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, bail};

use crate::measure::{Figure, Trial, TrialId, Trials};
use crate::peers::Peer;
use crate::programs::{self, Kind, Program};
use crate::tools::{self, Cargo, Forthic, Target};

#[derive(Clone, Copy)]
pub enum Contender {
    HandWritten,
    /// On two threads.
    Built,
    BuiltOnOneThread,
    Interpreted,
    BaselineInterpreted,
    Rhai,
    Crate,
    Peer(Peer),
}

impl Contender {
    pub fn name(self) -> &'static str {
        match self {
            Self::HandWritten => "hand-written Rust",
            Self::Built => "built",
            Self::BuiltOnOneThread => "built, one thread",
            Self::Interpreted | Self::BaselineInterpreted => "`forthic run`",
            Self::Rhai => "Rhai",
            Self::Crate => "`forthic` crate",
            Self::Peer(peer) => peer.name(),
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
    pub has_held_out: bool,
    /// Multiplies every other scale.
    pub scale: f64,
    /// The programs that were asked for, or none for all.
    pub names: Vec<String>,
    pub cargo: Cargo,
    pub trials: Trials,
}

impl Plan {
    pub fn includes(&self, program: &Program) -> bool {
        (self.has_held_out || program.kind != Kind::HeldOut)
            && (self.names.is_empty() || self.names.iter().any(|name| name == program.name))
    }

    /// Those of the jobs and workloads that were asked for.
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
        self.trial(contender, program, &self.input(program, scale)?).map(Figure::Time)
    }

    pub fn peak(&mut self, contender: Contender, program: &Program, scale: f64) -> Result<Figure> {
        self.trial(contender, program, &self.input(program, scale)?).map(Figure::Peak)
    }

    pub fn trial(
        &mut self,
        contender: Contender,
        program: &Program,
        input: &Path,
    ) -> Result<TrialId> {
        let command = self.command(contender, program, input)?;
        Ok(self.trials.add(Trial {
            question: Some(input.display().to_string()),
            times_itself: matches!(contender, Contender::Peer(peer) if peer.times_itself()),
            ..Trial::new(program.name, command)
        }))
    }

    pub fn command(
        &mut self,
        contender: Contender,
        program: &Program,
        input: &Path,
    ) -> Result<Command> {
        let mut command = match contender {
            Contender::Built => built(&self.forthic, program, 2)?,
            Contender::BuiltOnOneThread => built(&self.forthic, program, 1)?,
            Contender::Interpreted => interpreted(&self.forthic, program),
            Contender::BaselineInterpreted => interpreted(
                &self.baseline.as_ref().context("there is no baseline")?.forthic,
                program,
            ),
            Contender::HandWritten => self.rust(by_hand(program)?, program.name.as_ref())?,
            Contender::Rhai => self.rust(Target::RHAI, &rhai_script(program))?,
            Contender::Crate => self.rust(Target::CRATE, &tools::file(&program.path()))?,
            Contender::Peer(peer) => peer.command(program.name),
        };
        command.arg(input);
        Ok(command)
    }

    fn rust(&mut self, target: Target, argument: &Path) -> Result<Command> {
        let mut command = Command::new(self.cargo.binary(target)?);
        command.arg(argument);
        Ok(command)
    }
}

fn by_hand(program: &Program) -> Result<Target> {
    Ok(match program.kind {
        Kind::Job => Target::JOBS_BY_HAND,
        Kind::Workload => Target::WORKLOADS_BY_HAND,
        Kind::Study => Target::STUDIES_BY_HAND,
        Kind::HeldOut => Target::HELD_OUT_BY_HAND,
        Kind::Update => bail!("`{}` is not written by hand", program.name),
    })
}

fn rhai_script(program: &Program) -> PathBuf {
    tools::file(&format!("peers/rhai/{}.rhai", program.name))
}

fn built(forthic: &Forthic, program: &Program, threads: usize) -> Result<Command> {
    let mut command = Command::new(forthic.binary(&program.path())?);
    command.args(["--threads", &threads.to_string()]).args(options(program));
    Ok(command)
}

fn interpreted(forthic: &Forthic, program: &Program) -> Command {
    let mut command = Command::new(&forthic.path);
    command.arg("run").arg(tools::file(&program.path())).args(options(program));
    command
}

/// A hand-written workload prints the whole stack, and the others print their result.
fn options(program: &Program) -> &'static [&'static str] {
    if program.is_filter {
        &["--lines", "--input"]
    } else if program.kind == Kind::Workload {
        &["--json", "--input"]
    } else {
        &["--input"]
    }
}
