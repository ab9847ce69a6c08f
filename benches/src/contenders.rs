//! The ways to run a workload.

use std::collections::HashMap;
use std::collections::hash_map::Entry;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::Result;

use crate::measure;
use crate::tools::Tools;
use crate::workloads::Workload;

#[derive(Clone, Copy)]
pub enum Contender {
    HandWritten,
    Built,
    Interpreted,
    Rhai,
    Crate,
}

impl Contender {
    pub fn name(self) -> &'static str {
        match self {
            Self::HandWritten => "hand-written Rust",
            Self::Built => "built",
            Self::Interpreted => "`forthic run`",
            Self::Rhai => "Rhai",
            Self::Crate => "`forthic` crate 0.6.0",
        }
    }
}

/// What every table works from.
pub struct Bench {
    pub tools: Tools,
    pub scale: f64,
    pub runs: usize,
    /// The binary of each source that has been built.
    pub binaries: HashMap<String, PathBuf>,
}

impl Bench {
    pub fn binary(&mut self, source: &str) -> Result<PathBuf> {
        Ok(match self.binaries.entry(source.to_owned()) {
            Entry::Occupied(known) => known.get().clone(),
            Entry::Vacant(place) => place.insert(self.tools.binary(source)?).clone(),
        })
    }

    pub fn rhai_script(&self, workload: &Workload) -> PathBuf {
        self.tools.file(&format!("peers/rhai/{}.rhai", workload.name))
    }

    /// A command for each contender, all of which have given the same result.
    pub fn commands(
        &mut self,
        contenders: &[Contender],
        workload: &Workload,
        input: &Path,
    ) -> Result<Vec<Command>> {
        eprintln!("Running {} on {}", workload.name, input.display());
        let commands = contenders.iter().map(|&contender| self.command(contender, workload, input));
        let mut commands = commands.collect::<Result<Vec<_>>>()?;
        measure::check_agreement(&mut commands)?;
        Ok(commands)
    }

    /// Each contender's median milliseconds.
    pub fn times(
        &mut self,
        contenders: &[Contender],
        workload: &Workload,
        scale: f64,
    ) -> Result<Vec<f64>> {
        let input = self.tools.input(workload, scale)?;
        measure::medians(&mut self.commands(contenders, workload, &input)?, self.runs)
    }

    /// A command that prints `[result]` as JSON.
    fn command(
        &mut self,
        contender: Contender,
        workload: &Workload,
        input: &Path,
    ) -> Result<Command> {
        let source = self.tools.file(&workload.source());
        let mut command = Command::new(match contender {
            Contender::HandWritten => self.tools.file("target/release/hand-written"),
            Contender::Built => self.binary(&workload.source())?,
            Contender::Interpreted => self.tools.forthic.clone(),
            Contender::Rhai => self.tools.file("peers/target/release/rhai"),
            Contender::Crate => self.tools.file("peers/target/release/forthic-crate"),
        });
        match contender {
            Contender::HandWritten => command.arg(workload.name),
            Contender::Built => command.args(["--json", "--input"]),
            Contender::Interpreted => command.arg("run").arg(source).args(["--json", "--input"]),
            Contender::Rhai => command.arg(self.rhai_script(workload)),
            Contender::Crate => command.arg(source),
        };
        command.arg(input);
        Ok(command)
    }
}
