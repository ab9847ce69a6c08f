//! Runs the commands that the tables ask for. Each is measured once, however many tables show it.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::mpsc;
use std::time::{Duration, Instant};
use std::{fs, io, thread};

use anyhow::{Context, Result, ensure};
use serde_json::{Deserializer, Value};

/// What the command prints, if it succeeds.
pub fn run(command: &mut Command) -> Result<Vec<u8>> {
    let output = command.stderr(Stdio::inherit()).output();
    let output = output.with_context(|| format!("cannot start {command:?}"))?;
    ensure!(output.status.success(), "{command:?} ended with {}", output.status);
    Ok(output.stdout)
}

/// The same, or nothing if it had to be stopped.
fn run_within(command: &mut Command, limit: Duration) -> Result<Option<Vec<u8>>> {
    let child = command.stdout(Stdio::piped()).spawn();
    let mut child = child.with_context(|| format!("cannot start {command:?}"))?;
    let stdout = child.stdout.take().context("the output is piped")?;
    let (sender, receiver) = mpsc::channel();
    thread::spawn(move || sender.send(io::read_to_string(stdout)));
    let Ok(output) = receiver.recv_timeout(limit) else {
        child.kill()?;
        child.wait()?;
        return Ok(None);
    };
    let status = child.wait()?;
    ensure!(status.success(), "{command:?} ended with {status}");
    Ok(Some(output?.into_bytes()))
}

/// A command to measure.
pub struct Trial {
    pub command: Command,
    /// The trials of a group take turns, so that a busy spell slows them all alike.
    pub group: String,
    /// Trials that name the same question must print the same JSON, whatever the order of keys.
    pub question: Option<String>,
    /// What it must print, if that is known beforehand.
    pub answer: Option<Value>,
    /// Whether it prints its own time in seconds, on a line before its answer.
    pub times_itself: bool,
    /// A run that lasts longer is stopped, and its time is infinite.
    pub limit: Option<Duration>,
    /// Multiplies the number of runs.
    pub repeats: usize,
    /// A folder that the command makes, which each run is to start without.
    pub leftover: Option<PathBuf>,
}

impl Trial {
    pub fn new(group: &str, command: Command) -> Self {
        Self {
            command,
            group: group.to_owned(),
            question: None,
            answer: None,
            times_itself: false,
            limit: None,
            repeats: 1,
            leftover: None,
        }
    }

    /// The seconds of one run, and its output if it ended.
    fn time(&mut self) -> Result<(f64, Option<Vec<u8>>)> {
        if let Some(folder) = self.leftover.as_ref().filter(|folder| folder.exists()) {
            fs::remove_dir_all(folder)?;
        }
        let start = Instant::now();
        let output = match self.limit {
            Some(limit) => run_within(&mut self.command, limit)?,
            None => Some(run(&mut self.command)?),
        };
        let elapsed = start.elapsed().as_secs_f64();
        let Some(output) = output else { return Ok((f64::INFINITY, None)) };
        if !self.times_itself {
            return Ok((elapsed, Some(output)));
        }
        // A peer's library may print lines of its own first.
        let mut lines = str::from_utf8(&output)?.split_inclusive('\n');
        let seconds = lines.find_map(|line| line.trim().parse().ok());
        let seconds = seconds.with_context(|| format!("{:?} printed no time", self.command))?;
        Ok((seconds, Some(lines.collect::<String>().into_bytes())))
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct TrialId(usize);

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Figure {
    /// The median, in seconds.
    Time(TrialId),
    /// The most bytes held at once.
    Peak(TrialId),
    /// A size that is known already.
    Bytes(u64),
}

impl Figure {
    pub fn size_of(file: &Path) -> Result<Self> {
        Ok(Self::Bytes(fs::metadata(file)?.len()))
    }
}

#[derive(Default)]
pub struct Trials(Vec<Trial>);

impl Trials {
    /// The same command always gets the same id.
    pub fn add(&mut self, trial: Trial) -> TrialId {
        let line = format!("{:?}", trial.command);
        let known = self.0.iter().position(|known| format!("{:?}", known.command) == line);
        TrialId(known.unwrap_or_else(|| {
            self.0.push(trial);
            self.0.len() - 1
        }))
    }
}

/// When a trial has run often enough.
#[derive(Clone, Copy)]
pub struct Patience {
    pub runs: usize,
    pub seconds: f64,
}

pub struct Meter {
    trials: Vec<Trial>,
    /// Every figure that will be asked for, so that a group can be timed together.
    wanted: Vec<Figure>,
    patience: Patience,
    peak_memory: PathBuf,
    known: HashMap<Figure, f64>,
}

impl Meter {
    pub fn new(
        trials: Trials,
        wanted: Vec<Figure>,
        patience: Patience,
        peak_memory: PathBuf,
    ) -> Self {
        Self { trials: trials.0, wanted, patience, peak_memory, known: HashMap::new() }
    }

    pub fn value(&mut self, figure: Figure) -> Result<f64> {
        if !self.known.contains_key(&figure) {
            match figure {
                Figure::Time(TrialId(index)) => self.time(&self.trials[index].group.clone())?,
                Figure::Peak(TrialId(index)) => {
                    self.known.insert(figure, self.peak(&self.trials[index].command)?);
                }
                Figure::Bytes(bytes) => return Ok(bytes as f64),
            }
        }
        Ok(self.known[&figure])
    }

    fn peak(&self, command: &Command) -> Result<f64> {
        let mut meter = Command::new(&self.peak_memory);
        meter.arg(command.get_program()).args(command.get_args());
        Ok(serde_json::from_slice(&run(&mut meter)?)?)
    }

    fn time(&mut self, group: &str) -> Result<()> {
        eprintln!("Timing {group}");
        let Patience { runs, seconds } = self.patience;
        let mut members: Vec<_> = (self.trials.iter_mut().enumerate())
            .map(|(index, trial)| (Figure::Time(TrialId(index)), trial, Vec::new()))
            .filter(|(figure, trial, _)| trial.group == group && self.wanted.contains(figure))
            .collect();
        let mut answers = Answers::default();
        let mut is_done = false;
        while !is_done {
            is_done = true;
            for (_, trial, times) in &mut members {
                if times.len() < runs * trial.repeats && times.iter().sum::<f64>() <= seconds {
                    let (time, output) = trial.time()?;
                    if let Some(output) = output.filter(|_| times.is_empty()) {
                        answers.check(trial, &output)?;
                    }
                    times.push(time);
                    is_done = false;
                }
            }
            // Otherwise one of a pair would always start with the input in the processor's cache.
            members.reverse();
        }
        self.known.extend(members.into_iter().map(|(figure, _, times)| (figure, median(times))));
        Ok(())
    }
}

fn median(mut times: Vec<f64>) -> f64 {
    times.sort_by(f64::total_cmp);
    times[(times.len() - 1) / 2].midpoint(times[times.len() / 2])
}

/// The first answer to each question.
#[derive(Default)]
struct Answers(HashMap<String, Value>);

impl Answers {
    fn check(&mut self, trial: &Trial, output: &[u8]) -> Result<()> {
        let Trial { question, answer: known, command, .. } = trial;
        let printed = || {
            let values = Deserializer::from_slice(output).into_iter().collect::<Result<_, _>>();
            values.map(Value::Array).with_context(|| format!("{command:?} printed no JSON"))
        };
        let (answer, wanted) = match (known, question) {
            (Some(known), _) => (printed()?, &Value::Array(vec![known.clone()])),
            (None, Some(question)) => {
                let answer = printed()?;
                let first = self.0.entry(question.clone()).or_insert_with(|| answer.clone());
                (answer, &*first)
            }
            (None, None) => return Ok(()),
        };
        ensure!(
            answer == *wanted,
            "{command:?} gave {:.200}, not {:.200}",
            answer.to_string(),
            wanted.to_string()
        );
        Ok(())
    }
}
