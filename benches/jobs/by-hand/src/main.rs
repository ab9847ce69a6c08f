//! The jobs as a Rust programmer would write them, on one thread.  Usage: by-hand JOB INPUT

use std::collections::{HashMap, HashSet};
use std::io::{BufRead, BufReader, BufWriter, Write, stdout};
use std::{env, fmt::Write as _, fs};

use chrono::DateTime;
use indexmap::IndexMap;
use serde::{Deserialize, Serialize};
use serde_json::{Value, from_str, json};

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

fn join(text: &str) -> Result<Value> {
    #[derive(Deserialize)]
    struct Data<'a> {
        #[serde(borrow)]
        customers: Vec<Customer<'a>>,
        orders: Vec<Order<'a>>,
    }
    #[derive(Deserialize)]
    struct Customer<'a> {
        id: &'a str,
        region: &'a str,
    }
    #[derive(Deserialize)]
    struct Order<'a> {
        customer: &'a str,
        lines: Vec<Line>,
    }
    #[derive(Deserialize)]
    struct Line {
        count: i64,
        cents: i64,
    }

    let data: Data = from_str(text)?;
    let regions: HashMap<_, _> = data.customers.iter().map(|c| (c.id, c.region)).collect();
    let mut totals: IndexMap<&str, i64> = IndexMap::new();
    for order in &data.orders {
        *totals.entry(regions[order.customer]).or_default() +=
            order.lines.iter().map(|l| l.count * l.cents).sum::<i64>();
    }
    Ok(json!(totals))
}

fn sales(path: &str) -> Result<Value> {
    #[derive(Deserialize)]
    struct Sale<'a> {
        region: &'a str,
        month: &'a str,
        channel: &'a str,
        units: i64,
    }

    let mut reader = csv::Reader::from_path(path)?;
    let (header, mut row) = (reader.headers()?.clone(), csv::StringRecord::new());
    let mut totals: IndexMap<String, i64> = IndexMap::new();
    while reader.read_record(&mut row)? {
        let sale: Sale = row.deserialize(Some(&header))?;
        if sale.channel != "test" {
            *totals.entry([sale.region, sale.month].concat()).or_default() += sale.units;
        }
    }
    Ok(json!(totals))
}

fn events(path: &str) -> Result<()> {
    #[derive(Deserialize)]
    struct Event<'a> {
        id: i64,
        ms: i64,
        #[serde(borrow)]
        actor: Actor<'a>,
    }
    #[derive(Deserialize)]
    struct Actor<'a> {
        login: &'a str,
    }
    #[derive(Serialize)]
    struct Summary<'a> {
        id: i64,
        user: &'a str,
        slow: bool,
    }

    let mut out = BufWriter::new(stdout().lock());
    for line in BufReader::new(fs::File::open(path)?).lines() {
        let line = line?;
        let event: Event = from_str(&line)?;
        serde_json::to_writer(
            &mut out,
            &Summary { id: event.id, user: event.actor.login, slow: event.ms > 500 },
        )?;
        writeln!(out)?;
    }
    Ok(out.flush()?)
}

fn tally(text: &str) -> Result<Value> {
    #[derive(Deserialize)]
    struct Ticket<'a> {
        status: &'a str,
        assignee: &'a str,
    }

    let mut counts: IndexMap<&str, IndexMap<&str, i64>> = IndexMap::new();
    for ticket in from_str::<Vec<Ticket>>(text)? {
        *counts.entry(ticket.assignee).or_default().entry(ticket.status).or_default() += 1;
    }
    Ok(json!(counts))
}

fn graph(text: &str) -> Result<Value> {
    let mut links: HashMap<i64, Vec<i64>> = HashMap::new();
    for (from, to) in from_str::<Vec<(i64, i64)>>(text)? {
        links.entry(from).or_default().push(to);
    }
    let (mut seen, mut queue, mut next) = (HashSet::from([0]), vec![0], 0);
    while let Some(node) = queue.get(next) {
        let found = links.get(node).into_iter().flatten();
        queue.extend(found.filter(|to| seen.insert(**to)));
        next += 1;
    }
    Ok(json!(queue.len()))
}

fn sieve(limit: usize) -> Value {
    let mut prime = vec![true; limit];
    for p in 2..=limit.isqrt() {
        if prime[p] {
            (p * p..limit).step_by(p).for_each(|multiple| prime[multiple] = false);
        }
    }
    json!(prime.iter().filter(|is| **is).count() - 2)
}

fn distance(text: &str) -> Result<Value> {
    let [a, b] = from_str::<[&str; 2]>(text)?.map(|word| word.chars().collect::<Vec<_>>());
    let mut above: Vec<usize> = (0..=b.len()).collect();
    for (i, left) in a.iter().enumerate() {
        let mut row = vec![i + 1];
        for (j, right) in b.iter().enumerate() {
            row.push((above[j] + usize::from(left != right)).min(above[j + 1] + 1).min(row[j] + 1));
        }
        above = row;
    }
    Ok(json!(above.last()))
}

fn tree(text: &str) -> Result<Value> {
    #[derive(Deserialize)]
    struct Node {
        bytes: Option<i64>,
        children: Option<Vec<Node>>,
    }
    fn size(node: &Node) -> i64 {
        node.children
            .as_ref()
            .map_or(node.bytes.unwrap_or(0), |children| children.iter().map(size).sum())
    }
    Ok(json!(size(&from_str(text)?)))
}

fn states(text: &str) -> Result<Value> {
    #[derive(Deserialize)]
    struct Issue<'a> {
        #[serde(borrow)]
        changes: Vec<Change<'a>>,
    }
    #[derive(Deserialize)]
    struct Change<'a> {
        at: &'a str,
        status: &'a str,
    }

    let moment = |change: &Change| {
        DateTime::parse_from_str(change.at, "%Y-%m-%dT%H:%M:%S%.f%z").map(|at| at.timestamp())
    };
    let mut totals: IndexMap<&str, i64> = IndexMap::new();
    for issue in from_str::<Vec<Issue>>(text)? {
        for pair in issue.changes.windows(2) {
            *totals.entry(pair[0].status).or_default() += moment(&pair[1])? - moment(&pair[0])?;
        }
    }
    Ok(json!(totals))
}

fn letters(text: &str) -> Result<Value> {
    #[derive(Deserialize)]
    struct Ticket<'a> {
        key: &'a str,
        assignee: &'a str,
        points: i64,
        labels: Vec<&'a str>,
    }

    let mut all = String::new();
    for t in from_str::<Vec<Ticket>>(text)? {
        writeln!(
            all,
            "Dear {}, {} is worth {} points ({}).",
            t.assignee,
            t.key,
            t.points,
            t.labels.join(", ")
        )?;
    }
    Ok(json!(all.trim_end().chars().count()))
}

fn main() -> Result<()> {
    let [_, job, path] = <[String; 3]>::try_from(env::args().collect::<Vec<_>>())
        .map_err(|_| "usage: by-hand JOB INPUT")?;
    let text = || fs::read_to_string(&path);
    let result = match job.as_str() {
        "events" => return events(&path),
        "join" => join(&text()?)?,
        "sales" => sales(&path)?,
        "tally" => tally(&text()?)?,
        "graph" => graph(&text()?)?,
        "sieve" => sieve(text()?.parse()?),
        "distance" => distance(&text()?)?,
        "tree" => tree(&text()?)?,
        "states" => states(&text()?)?,
        "letters" => letters(&text()?)?,
        other => return Err(format!("no job {other}").into()),
    };
    Ok(writeln!(stdout(), "{result}")?)
}
