//! The programs that are run.

use fastrand::Rng;

use crate::inputs;

#[derive(Clone, Copy)]
pub struct Program {
    /// Names the program to its baseline and its peers, and names its input.
    pub name: &'static str,
    /// The source's folder in this package, and its file's stem.
    pub source: (&'static str, &'static str),
    pub input: Input,
    /// The input's extension.
    pub format: &'static str,
    /// Whether it is run with `--lines`.
    pub is_filter: bool,
    /// Whether the size of the input is in proportion to the scale, as the work is.
    pub is_linear: bool,
    /// The scale at which interpreters are compared, which is below 1 where they would be slow.
    pub interpreted_scale: f64,
    /// The scale that the `forthic` crate ends in seconds, if it can run the program.
    pub crate_scale: Option<f64>,
}

#[derive(Clone, Copy)]
pub enum Input {
    Generated(Generator),
    /// Written by `jobs/make-inputs`.
    Job,
}

pub type Generator = fn(&mut Rng, scale: f64) -> String;

const fn job(name: &'static str) -> Program {
    Program {
        name,
        source: ("jobs", name),
        input: Input::Job,
        format: "json",
        is_filter: false,
        is_linear: true,
        interpreted_scale: 1.0,
        crate_scale: None,
    }
}

const fn workload(name: &'static str, input: Generator) -> Program {
    Program { source: ("workloads", name), input: Input::Generated(input), ..job(name) }
}

const fn stream(format: &'static str, input: Generator) -> Program {
    Program { source: ("programs", "stream"), format, is_filter: true, ..workload(format, input) }
}

impl Program {
    const fn nonlinear(self) -> Self {
        Self { is_linear: false, ..self }
    }

    const fn interpreted_at(self, interpreted_scale: f64) -> Self {
        Self { interpreted_scale, ..self }
    }

    const fn crate_at(self, scale: f64) -> Self {
        Self { crate_scale: Some(scale), ..self }
    }

    pub fn is_job(&self) -> bool {
        matches!(self.input, Input::Job)
    }

    /// The source's path in this package.
    pub fn path(&self) -> String {
        format!("{}/{}.forthic", self.source.0, self.source.1)
    }
}

pub const SALES: Program = Program { format: "csv", ..job("sales") };

/// Programs as users write them, for which the compiler was not tuned.
pub const JOBS: &[Program] = &[
    job("tree"),
    job("join"),
    job("letters"),
    job("states"),
    job("tally"),
    Program { format: "jsonl", is_filter: true, ..job("events") },
    job("graph"),
    SALES,
    job("sieve").nonlinear().interpreted_at(0.1),
    job("distance").nonlinear().interpreted_at(0.1),
];

pub const TICKETS: Program = workload("tickets", inputs::tickets).crate_at(1.0);
pub const RULES: Program = workload("rules", inputs::rules).crate_at(0.01);
pub const LOGS: Program = workload("logs", inputs::log_lines);

/// Programs that each exercise one part of the compiler.
pub const WORKLOADS: &[Program] = &[
    TICKETS,
    workload("report", inputs::tickets).crate_at(1.0),
    workload("pairs", inputs::few_numbers).nonlinear().interpreted_at(0.1).crate_at(0.0005),
    workload("words", inputs::lines).crate_at(1.0),
    workload("collect", inputs::many_numbers).crate_at(0.005),
    RULES,
    workload("floats", inputs::samples).nonlinear().interpreted_at(0.01).crate_at(0.01),
    workload("sorting", inputs::orders),
    LOGS,
];

/// In no mean, since LLVM merges its calls with equal arguments, which most recursions lack.
pub const FIB: Program =
    workload("fib", inputs::fib).nonlinear().interpreted_at(0.1).crate_at(0.001);

/// Shows that `<REC!` in a loop does not copy. Only its growth is measured.
pub const INDEX: Program =
    Program { source: ("programs", "index"), ..workload("index", inputs::keys) };

pub const STREAMS: &[Program] =
    &[stream("jsonl", inputs::json_stream), stream("csv", inputs::csv_stream)];

pub const MODERN_TICKETS: Program = Program { source: ("workloads", "modern-tickets"), ..TICKETS };
pub const MODERN_FIB: Program = Program { source: ("workloads", "modern-fib"), ..FIB };

/// Those that have a hand-written baseline.
pub fn compared() -> impl Iterator<Item = &'static Program> {
    JOBS.iter().chain(WORKLOADS).chain([&FIB])
}
