//! The workloads in plain Rust. Usage: `hand-written WORKLOAD INPUT`

use std::cmp::Reverse;
use std::collections::HashMap;
use std::fmt::Write;
use std::{env, fs};

use anyhow::{Context, Result, bail};
use chrono::{NaiveDate, Weekday};
use regex::Regex;
use serde::{Deserialize, Serialize};
use serde_json::from_str;

fn main() -> Result<()> {
    let [_, workload, input] = &env::args().collect::<Vec<_>>()[..] else {
        bail!("usage: hand-written WORKLOAD INPUT");
    };
    let text = &fs::read_to_string(input)?;
    match workload.as_str() {
        "tickets" => print(tickets(from_str(text)?)),
        "report" => print(report(from_str(text)?)?),
        "pairs" => print(pairs(from_str(text)?)),
        "fib" => print(fib(from_str(text)?)),
        "words" => print(words(from_str(text)?)),
        "collect" => print(collect(from_str(text)?)),
        "rules" => print(rules(from_str(text)?).context("a rule is malformed")?),
        "floats" => print(floats(from_str(text)?)),
        "sorting" => print(sorting(from_str(text)?)),
        "logs" => print(logs(from_str(text)?)?),
        other => bail!("there is no workload `{other}`"),
    }
}

fn print(result: impl Serialize) -> Result<()> {
    println!("{}", serde_json::to_string(&[result])?);
    Ok(())
}

#[derive(Deserialize)]
struct Ticket<'a> {
    key: &'a str,
    status: &'a str,
    assignee: &'a str,
    priority: i64,
    points: i64,
}

fn tickets(tickets: Vec<Ticket<'_>>) -> HashMap<&str, i64> {
    let mut points = HashMap::new();
    for ticket in tickets.iter().filter(|ticket| ticket.status != "Done" && ticket.priority < 3) {
        *points.entry(ticket.assignee).or_default() += ticket.points;
    }
    points
}

fn report(tickets: Vec<Ticket<'_>>) -> Result<String> {
    let mut text = String::new();
    for ticket in tickets {
        let color = match ticket.status {
            "Open" => "green",
            "Blocked" => "red",
            "Review" => "yellow",
            _ => "gray",
        };
        write!(text, "{}|{}|{color};", ticket.key, ticket.assignee.to_uppercase())?;
    }
    text.pop();
    Ok(text)
}

fn pairs(numbers: Vec<i64>) -> i64 {
    let row = |x: &i64| -> i64 {
        numbers.iter().map(|y| (x * y).rem_euclid(7)).filter(|&rest| rest > 3).sum()
    };
    numbers.iter().map(row).sum()
}

fn fib(n: i64) -> i64 {
    if n < 2 { n } else { fib(n - 1) + fib(n - 2) }
}

fn words(lines: Vec<&str>) -> HashMap<String, u64> {
    let mut counts = HashMap::new();
    for line in lines {
        for word in line.to_lowercase().split(' ') {
            match counts.get_mut(word) {
                Some(count) => *count += 1,
                None => _ = counts.insert(word.to_owned(), 1),
            }
        }
    }
    counts
}

fn collect(numbers: Vec<i64>) -> usize {
    let kept: Vec<i64> = numbers.iter().map(|number| number * 3).collect();
    std::hint::black_box(kept).len()
}

#[derive(Deserialize)]
struct Job<'a> {
    value: i64,
    rule: &'a str,
}

/// The rules arrive as text, so Rust needs a small evaluator too.
fn rules(jobs: Vec<Job<'_>>) -> Option<i64> {
    let mut stack = Vec::new();
    let score = |job: &Job<'_>| {
        stack.push(job.value);
        for token in job.rule.split_ascii_whitespace() {
            let result = match token {
                "DUP" => *stack.last()?,
                "SWAP" => stack.remove(stack.len().checked_sub(2)?),
                "+" => stack.pop()? + stack.pop()?,
                "*" => stack.pop()? * stack.pop()?,
                "MOD" => {
                    let divisor = stack.pop()?;
                    stack.pop()?.checked_rem_euclid(divisor)?
                }
                number => number.parse().ok()?,
            };
            stack.push(result);
        }
        stack.pop()
    };
    jobs.iter().map(score).sum()
}

fn floats(samples: Vec<f64>) -> Option<f64> {
    const WIDTH: f64 = 0.75;
    let density = |centre: &f64| {
        let weight = |sample: &f64| 1.0 / (((sample - centre) / WIDTH).powi(2) + 1.0);
        samples.iter().map(weight).sum::<f64>() / samples.len() as f64
    };
    samples.iter().map(density).reduce(f64::max)
}

#[derive(Deserialize)]
struct Order<'a> {
    id: &'a str,
    cents: i64,
    quantity: i64,
}

fn sorting(mut orders: Vec<Order<'_>>) -> Vec<&str> {
    orders.sort_by_key(|order| Reverse(order.cents * order.quantity));
    orders.iter().map(|order| order.id).collect()
}

fn logs(lines: Vec<&str>) -> Result<HashMap<NaiveDate, u64>> {
    let pattern = Regex::new(r"^(\d{4}-\d\d-\d\d) [\d:]+ ([A-Z]+) ")?;
    let mut errors = HashMap::new();
    for groups in lines.iter().filter_map(|line| pattern.captures(line)) {
        if &groups[2] == "ERROR" {
            let day: NaiveDate = groups[1].parse()?;
            *errors.entry(day.week(Weekday::Mon).first_day()).or_default() += 1;
        }
    }
    Ok(errors)
}
