//! The programs that are run.

use fastrand::Rng;

use crate::inputs;
use crate::peers::Peer;

#[derive(Clone, Copy)]
pub struct Program {
    /// Names the program to its baseline and its peers, and names its input.
    pub name: &'static str,
    pub kind: Kind,
    /// The source's folder in this package, and its file's stem.
    pub source: (&'static str, &'static str),
    /// Without one, the script `make-inputs` beside the source writes the input.
    pub generator: Option<Generator>,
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
    /// What the built program is to beat.
    pub peer: Option<Peer>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Job,
    Workload,
    Study,
    HeldOut,
    Update,
}

impl Kind {
    pub fn name(self) -> &'static str {
        match self {
            Self::Job => "job",
            Self::Workload => "workload",
            Self::Study => "study",
            Self::HeldOut => "held out",
            Self::Update => "update",
        }
    }
}

pub type Generator = fn(&mut Rng, scale: f64) -> String;

const fn job(name: &'static str) -> Program {
    Program {
        name,
        kind: Kind::Job,
        source: ("jobs", name),
        generator: None,
        format: "json",
        is_filter: false,
        is_linear: true,
        interpreted_scale: 1.0,
        crate_scale: None,
        peer: None,
    }
}

const fn workload(name: &'static str, input: Generator) -> Program {
    Program {
        kind: Kind::Workload,
        source: ("workloads", name),
        generator: Some(input),
        ..job(name)
    }
}

const fn study(name: &'static str) -> Program {
    Program { kind: Kind::Study, source: ("studies", name), ..job(name) }
}

const fn held_out(name: &'static str) -> Program {
    Program { kind: Kind::HeldOut, source: ("held-out", name), ..job(name) }
}

const fn update(name: &'static str) -> Program {
    Program { kind: Kind::Update, source: ("updates", name), ..job(name) }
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

    const fn against(self, peer: Peer) -> Self {
        Self { peer: Some(peer), ..self }
    }

    /// The source's path in this package.
    pub fn path(&self) -> String {
        format!("{}/{}.forthic", self.source.0, self.source.1)
    }
}

pub const SALES: Program = Program { format: "csv", ..job("sales") }.against(Peer::DuckDb);
pub const GRAPH: Program = job("graph");
pub const DISTANCE: Program = job("distance").nonlinear().interpreted_at(0.1).against(Peer::LuaJit);

/// Programs as users write them.
pub const JOBS: &[Program] = &[
    job("tree"),
    job("join"),
    job("letters"),
    job("states"),
    job("tally").against(Peer::DuckDb),
    Program { format: "jsonl", is_filter: true, ..job("events") },
    GRAPH,
    SALES,
    job("sieve").nonlinear().interpreted_at(0.1).against(Peer::LuaJit),
    DISTANCE,
];

/// Programs that were held out and have since guided tuning, and so count in no target.
pub const STUDIES: &[Program] = &[study("sudoku"), study("heating"), study("formulas")];

/// More programs as users write them, for which the compiler is never tuned.
pub const HELD_OUT: &[Program] = &[
    held_out("timetable"),
    held_out("warehouse"),
    held_out("molecules"),
    held_out("parcels"),
    held_out("wrap"),
    held_out("league"),
];

/// Each takes a number, updates one value that many times, and works the number out from it.
pub const UPDATES: &[Program] = &[
    update("definition"),
    update("twice"),
    update("nested"),
    update("reduce"),
    update("branch"),
    update("queue"),
    update("text"),
];

pub const TICKETS: Program =
    workload("tickets", inputs::tickets).crate_at(1.0).against(Peer::DuckDb);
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
pub const TYPESCRIPT_TICKETS: Program =
    Program { source: ("workloads", "typescript-tickets"), ..TICKETS };
pub const MODERN_FIB: Program = Program { source: ("workloads", "modern-fib"), ..FIB };

/// The jobs and the workloads, which every comparison covers.
pub fn compared() -> impl Iterator<Item = &'static Program> {
    JOBS.iter().chain(WORKLOADS).chain([&FIB])
}
