//! The workloads' inputs. Each takes work in proportion to its scale.

use fastrand::Rng;
use serde_json::{Value, json};

const STREAM_LINES: f64 = 5e5;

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

pub fn few_numbers(rng: &mut Rng, scale: f64) -> String {
    numbers(rng, 3e3 * scale.sqrt())
}

pub fn many_numbers(rng: &mut Rng, scale: f64) -> String {
    numbers(rng, 1e6 * scale)
}

pub fn keys(rng: &mut Rng, scale: f64) -> String {
    array(2e6 * scale, |_| rng.u32(..))
}

pub fn json_stream(_: &mut Rng, scale: f64) -> String {
    "{\"status\":\"Open\",\"points\":3}\n".repeat((STREAM_LINES * scale) as usize)
}

pub fn csv_stream(_: &mut Rng, scale: f64) -> String {
    "status,points\n".to_owned() + &"Open,3\n".repeat((STREAM_LINES * scale) as usize)
}

pub fn tickets(rng: &mut Rng, scale: f64) -> String {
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
pub fn fib(_: &mut Rng, scale: f64) -> String {
    ((32.0 + scale.log(1.618)).round() as u32).to_string()
}

pub fn lines(rng: &mut Rng, scale: f64) -> String {
    let word = |_| (0..rng.u32(2..=8)).map(|_| char::from(pick(rng, b"abcdeFGHij"))).collect();
    let vocabulary: Vec<String> = (0..5000).map(word).collect();
    let vocabulary: Vec<&str> = vocabulary.iter().map(String::as_str).collect();
    array(1e5 * scale, |_| [(); 12].map(|()| pick(rng, &vocabulary)).join(" "))
}

pub fn rules(rng: &mut Rng, scale: f64) -> String {
    array(2e5 * scale, |_| {
        let rule = format!("DUP {} * SWAP {} + + 1000 MOD", rng.u32(2..12), rng.u32(..20));
        json!({ "value": rng.u32(..1000), "rule": rule })
    })
}

pub fn samples(rng: &mut Rng, scale: f64) -> String {
    array(5e3 * scale.sqrt(), |_| f64::from(rng.u32(..5000) + rng.u32(..5000)) / 100.0)
}

pub fn orders(rng: &mut Rng, scale: f64) -> String {
    array(2e5 * scale, |number| {
        json!({
            "id": format!("ORD-{number}"),
            "customer": format!("customer{}", rng.u32(..5000)),
            "cents": rng.u32(99..50_000),
            "quantity": rng.u32(1..=20),
        })
    })
}

pub fn log_lines(rng: &mut Rng, scale: f64) -> String {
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
