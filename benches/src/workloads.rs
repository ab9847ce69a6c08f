//! The workloads and their inputs.

use fastrand::Rng;
use serde_json::{Value, json};

pub struct Workload {
    /// Names `FOLDER/NAME.forthic`, and the workload to each peer.
    pub name: &'static str,
    folder: &'static str,
    /// Makes JSON that takes work in proportion to `scale`.
    pub input: fn(&mut Rng, scale: f64) -> String,
    /// Whether the size of the input is in proportion to the scale too.
    pub is_linear: bool,
    /// The largest scale that the `forthic` crate ends in seconds, if it can run the program.
    pub crate_scale: Option<f64>,
}

impl Workload {
    const fn new(name: &'static str, input: fn(&mut Rng, f64) -> String) -> Self {
        Self { name, folder: "workloads", input, is_linear: true, crate_scale: None }
    }

    const fn nonlinear(self) -> Self {
        Self { is_linear: false, ..self }
    }

    const fn crate_up_to(self, scale: f64) -> Self {
        Self { crate_scale: Some(scale), ..self }
    }

    /// The program's path in this package.
    pub fn source(&self) -> String {
        format!("{}/{}.forthic", self.folder, self.name)
    }
}

pub const TICKETS: Workload = Workload::new("tickets", tickets).crate_up_to(1.0);

const FIB: Workload = Workload::new("fib", fib).nonlinear().crate_up_to(0.001);

/// Workloads in the default dialect, each with the same in the modern one.
pub const DIALECTS: [[Workload; 2]; 2] = [
    [TICKETS, Workload { name: "modern-tickets", ..TICKETS }],
    [FIB, Workload { name: "modern-fib", ..FIB }],
];

pub const WORKLOADS: &[Workload] = &[
    TICKETS,
    Workload::new("report", tickets).crate_up_to(1.0),
    Workload::new("pairs", |rng, scale| numbers(rng, 3e3 * scale.sqrt()))
        .nonlinear()
        .crate_up_to(0.0005),
    FIB,
    Workload::new("words", lines).crate_up_to(1.0),
    Workload::new("collect", |rng, scale| numbers(rng, 1e6 * scale)).crate_up_to(0.005),
    Workload::new("rules", jobs).crate_up_to(0.01),
    Workload::new("floats", samples).nonlinear().crate_up_to(0.01),
    Workload::new("sorting", orders),
    Workload::new("logs", log_lines),
];

/// Shows that `<REC!` in a loop does not copy. Only its growth is measured.
pub const INDEX: Workload = Workload {
    folder: "programs",
    ..Workload::new("index", |rng, scale| array(2e5 * scale, |_| rng.u32(..)))
};

/// Writes an item at a time, since a large input would take gigabytes as one `Value`.
fn array<T: Into<Value>>(length: f64, item: impl FnMut(usize) -> T) -> String {
    let items = (0..length as usize).map(item).map(|item| item.into().to_string());
    format!("[{}]", items.collect::<Vec<_>>().join(","))
}

fn pick<T: Copy>(rng: &mut Rng, choices: &[T]) -> T {
    choices[rng.usize(..choices.len())]
}

fn numbers(rng: &mut Rng, length: f64) -> String {
    array(length, |_| rng.u32(1..1000))
}

fn tickets(rng: &mut Rng, scale: f64) -> String {
    array(2e5 * scale, |number| {
        json!({
            "key": format!("PROJ-{number}"),
            "status": pick(rng, &["Open", "Blocked", "Review", "Done"]),
            "assignee": format!("user{}", rng.u32(..500)),
            "priority": rng.u32(..5),
            "points": rng.u32(1..=13),
            "labels": rng.choose_multiple(["ui", "api", "db", "ops", "docs"], 2),
        })
    })
}

/// One more multiplies the number of calls by the golden ratio.
fn fib(_: &mut Rng, scale: f64) -> String {
    ((32.0 + scale.log(1.618)).round() as u32).to_string()
}

fn lines(rng: &mut Rng, scale: f64) -> String {
    let word = |_| (0..rng.u32(2..=8)).map(|_| char::from(pick(rng, b"abcdeFGHij"))).collect();
    let vocabulary: Vec<String> = (0..5000).map(word).collect();
    let vocabulary: Vec<&str> = vocabulary.iter().map(String::as_str).collect();
    array(1e5 * scale, |_| [(); 12].map(|()| pick(rng, &vocabulary)).join(" "))
}

fn jobs(rng: &mut Rng, scale: f64) -> String {
    array(2e5 * scale, |_| {
        let rule = format!("DUP {} * SWAP {} + + 1000 MOD", rng.u32(2..12), rng.u32(..20));
        json!({ "value": rng.u32(..1000), "rule": rule })
    })
}

fn samples(rng: &mut Rng, scale: f64) -> String {
    array(5e3 * scale.sqrt(), |_| f64::from(rng.u32(..5000) + rng.u32(..5000)) / 100.0)
}

fn orders(rng: &mut Rng, scale: f64) -> String {
    array(2e5 * scale, |number| {
        json!({
            "id": format!("ORD-{number}"),
            "customer": format!("customer{}", rng.u32(..5000)),
            "cents": rng.u32(99..50_000),
            "quantity": rng.u32(1..=20),
        })
    })
}

fn log_lines(rng: &mut Rng, scale: f64) -> String {
    array(2e5 * scale, |_| {
        // Some lines continue the one before, and so match nothing.
        if rng.u8(..10) == 0 {
            return format!("    at handler.rs:{}", rng.u32(1..900));
        }
        let date = format!("2024-{:02}-{:02}", rng.u8(1..=12), rng.u8(1..=28));
        let time = format!("{:02}:{:02}:{:02}", rng.u8(..24), rng.u8(..60), rng.u8(..60));
        let level = pick(rng, &["INFO", "INFO", "WARN", "ERROR"]);
        format!("{date} {time} {level} request {} took {} ms", rng.u32(..), rng.u32(..3000))
    })
}
