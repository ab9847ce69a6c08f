//! The workloads and their inputs.

use fastrand::Rng;
use serde_json::{Value, json};

pub struct Workload {
    /// Names `workloads/NAME.forthic`, and the workload to each peer.
    pub name: &'static str,
    /// Makes an input that takes work in proportion to `scale`.
    pub input: fn(&mut Rng, scale: f64) -> Value,
}

pub const WORKLOADS: &[Workload] = &[
    Workload { name: "tickets", input: tickets },
    Workload { name: "report", input: tickets },
    Workload { name: "pairs", input: |rng, scale| numbers(rng, 3e3 * scale.sqrt()) },
    Workload { name: "fib", input: fib },
    Workload { name: "words", input: lines },
    Workload { name: "collect", input: |rng, scale| numbers(rng, 1e6 * scale) },
    Workload { name: "rules", input: jobs },
    Workload { name: "floats", input: samples },
    Workload { name: "sorting", input: orders },
    Workload { name: "logs", input: log_lines },
];

fn array<T: Into<Value>>(length: f64, item: impl FnMut(usize) -> T) -> Value {
    (0..length as usize).map(item).collect()
}

fn pick<T: Copy>(rng: &mut Rng, choices: &[T]) -> T {
    choices[rng.usize(..choices.len())]
}

fn numbers(rng: &mut Rng, length: f64) -> Value {
    array(length, |_| rng.u32(1..1000))
}

fn tickets(rng: &mut Rng, scale: f64) -> Value {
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
fn fib(_: &mut Rng, scale: f64) -> Value {
    ((32.0 + scale.log(1.618)).round() as u32).into()
}

fn lines(rng: &mut Rng, scale: f64) -> Value {
    let word = |_| (0..rng.u32(2..=8)).map(|_| char::from(pick(rng, b"abcdeFGHij"))).collect();
    let vocabulary: Vec<String> = (0..5000).map(word).collect();
    let vocabulary: Vec<&str> = vocabulary.iter().map(String::as_str).collect();
    array(1e5 * scale, |_| [(); 12].map(|()| pick(rng, &vocabulary)).join(" "))
}

fn jobs(rng: &mut Rng, scale: f64) -> Value {
    array(2e5 * scale, |_| {
        let rule = format!("DUP {} * SWAP {} + + 1000 MOD", rng.u32(2..12), rng.u32(..20));
        json!({ "value": rng.u32(..1000), "rule": rule })
    })
}

fn samples(rng: &mut Rng, scale: f64) -> Value {
    array(5e3 * scale.sqrt(), |_| f64::from(rng.u32(..5000) + rng.u32(..5000)) / 100.0)
}

fn orders(rng: &mut Rng, scale: f64) -> Value {
    array(2e5 * scale, |number| {
        json!({
            "id": format!("ORD-{number}"),
            "customer": format!("customer{}", rng.u32(..5000)),
            "cents": rng.u32(99..50_000),
            "quantity": rng.u32(1..=20),
        })
    })
}

fn log_lines(rng: &mut Rng, scale: f64) -> Value {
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
