//! The held-out programs in plain Rust, on one thread. Usage: `held-out PROGRAM INPUT`

use std::borrow::Cow;
use std::cmp::Reverse;
use std::collections::BTreeSet;
use std::{env, fs, mem};

use anyhow::{Result, bail};
use indexmap::IndexMap;
use serde::{Deserialize, Serialize};
use serde_json::from_str;

fn main() -> Result<()> {
    let [_, program, input] = &env::args().collect::<Vec<_>>()[..] else {
        bail!("usage: held-out PROGRAM INPUT");
    };
    let text = &fs::read_to_string(input)?;
    match program.as_str() {
        "parcels" => print(parcels(from_str(text)?)),
        "wrap" => print(wrap(from_str(text)?)),
        "league" => print(league(from_str(text)?)),
        "timetable" => print(timetable(from_str(text)?)),
        "warehouse" => print(warehouse(from_str(text)?)),
        "molecules" => print(molecules(from_str(text)?)),
        other => bail!("there is no program `{other}`"),
    }
}

fn print(result: impl Serialize) -> Result<()> {
    println!("{}", serde_json::to_string(&result)?);
    Ok(())
}

#[derive(Deserialize)]
struct Parcel<'a> {
    depot: &'a str,
    carrier: &'a str,
    state: &'a str,
    grams: i64,
    to: Address<'a>,
    transit: Transit,
}

#[derive(Deserialize)]
struct Address<'a> {
    country: &'a str,
}

#[derive(Deserialize)]
struct Transit {
    days: i64,
    promised: i64,
}

#[derive(Default, Serialize)]
struct Summary<'a> {
    parcels: i64,
    grams: i64,
    late: i64,
    slowest: i64,
    countries: BTreeSet<&'a str>,
}

fn parcels(parcels: Vec<Parcel<'_>>) -> IndexMap<&str, IndexMap<&str, Summary<'_>>> {
    let mut depots: IndexMap<_, IndexMap<_, Summary<'_>>> = IndexMap::new();
    for parcel in parcels.iter().filter(|parcel| parcel.state == "delivered") {
        let summary = depots.entry(parcel.depot).or_default().entry(parcel.carrier).or_default();
        summary.parcels += 1;
        summary.grams += parcel.grams;
        summary.late += i64::from(parcel.transit.days > parcel.transit.promised);
        summary.slowest = summary.slowest.max(parcel.transit.days);
        summary.countries.insert(parcel.to.country);
    }
    depots
}

#[derive(Deserialize)]
struct Article<'a> {
    title: &'a str,
    #[serde(borrow)]
    body: Cow<'a, str>,
}

fn capitalized(word: &str) -> String {
    let (first, rest) = word.split_at(word.ceil_char_boundary(1));
    first.to_uppercase() + &rest.to_lowercase()
}

fn wrap(articles: Vec<Article<'_>>) -> Vec<String> {
    let page = |article: &Article<'_>| {
        let heading = article.title.split(' ').map(capitalized).collect::<Vec<_>>().join(" ");
        let mut page = format!("{heading}\n{}\n", "=".repeat(heading.chars().count()));
        let mut column = 0;
        for word in article.body.replace("&amp;", "&").split_whitespace() {
            let width = word.chars().count();
            if column > 0 {
                let fits = column + width < 60;
                page.push(if fits { ' ' } else { '\n' });
                column = if fits { column + 1 } else { 0 };
            }
            page.push_str(word);
            column += width;
        }
        page
    };
    articles.iter().map(page).collect()
}

#[derive(Deserialize)]
struct Match<'a> {
    #[serde(borrow)]
    home: Side<'a>,
    away: Side<'a>,
    friendly: bool,
}

#[derive(Deserialize)]
struct Side<'a> {
    team: &'a str,
    goals: i64,
}

#[derive(Default)]
struct Standing {
    played: i64,
    points: i64,
    difference: i64,
}

fn league(matches: Vec<Match<'_>>) -> Vec<String> {
    let mut table: IndexMap<&str, Standing> = IndexMap::new();
    for Match { home, away, .. } in matches.iter().filter(|each| !each.friendly) {
        for (side, other) in [(home, away), (away, home)] {
            let (standing, lead) = (table.entry(side.team).or_default(), side.goals - other.goals);
            standing.played += 1;
            standing.points += if lead > 0 { 3 } else { i64::from(lead == 0) };
            standing.difference += lead;
        }
    }
    table.sort_by_key(|_, standing| Reverse(standing.points * 10_000 + standing.difference));
    let line = |(team, Standing { points, played, .. }): (&&str, &Standing)| {
        format!("{team}: {points} points from {played} matches")
    };
    table.iter().take(20).map(line).collect()
}

#[derive(Deserialize)]
struct School<'a> {
    school: &'a str,
    days: Vec<&'a str>,
    seats: i64,
    exams: Vec<Exam<'a>>,
}

#[derive(Deserialize)]
struct Exam<'a> {
    subject: &'a str,
    pupils: i64,
    clashes: Vec<&'a str>,
}

#[derive(Serialize)]
struct Timetable<'a> {
    school: &'a str,
    plan: Option<IndexMap<&'a str, &'a str>>,
}

struct Planner<'a> {
    school: &'a School<'a>,
    /// The positions of the exams that each exam clashes with.
    clashes: Vec<Vec<usize>>,
    /// The day of each exam so far.
    plan: Vec<usize>,
    seated: Vec<i64>,
}

impl Planner<'_> {
    fn schedule(&mut self) -> bool {
        let next = self.plan.len();
        let Some(exam) = self.school.exams.get(next) else { return true };
        for day in 0..self.seated.len() {
            if self.seated[day] + exam.pupils > self.school.seats
                || self.clashes[next].iter().any(|&other| self.plan.get(other) == Some(&day))
            {
                continue;
            }
            self.plan.push(day);
            self.seated[day] += exam.pupils;
            if self.schedule() {
                return true;
            }
            self.plan.pop();
            self.seated[day] -= exam.pupils;
        }
        false
    }
}

fn timetable<'a>(schools: Vec<School<'a>>) -> Vec<Timetable<'a>> {
    let timetable = |school: &School<'a>| {
        let School { exams, days, .. } = school;
        let position = |&subject: &&str| exams.iter().position(|exam| exam.subject == subject);
        let clashes = exams.iter().map(|exam| exam.clashes.iter().filter_map(position).collect());
        let mut planner = Planner {
            school,
            clashes: clashes.collect(),
            plan: Vec::new(),
            seated: vec![0; days.len()],
        };
        let plan = planner.schedule().then(|| {
            exams.iter().zip(planner.plan).map(|(exam, day)| (exam.subject, days[day])).collect()
        });
        Timetable { school: school.school, plan }
    };
    schools.iter().map(timetable).collect()
}

#[derive(Deserialize)]
struct Shop<'a> {
    footfall: Vec<i64>,
    #[serde(borrow)]
    products: Vec<Product<'a>>,
}

#[derive(Deserialize)]
struct Product<'a> {
    sku: &'a str,
    popularity: i64,
    lead_days: i64,
    case: i64,
    cover_days: i64,
    seed: i64,
}

#[derive(Serialize)]
struct Report<'a> {
    sku: &'a str,
    sold: i64,
    missed: i64,
    orders: i64,
    mean_stock: i64,
}

fn warehouse<'a>(Shop { footfall, products }: Shop<'a>) -> Vec<Report<'a>> {
    let report = |Product { sku, popularity, lead_days, case, cover_days, mut seed }| {
        let (mut stock, mut forecast) = (popularity * cover_days, popularity as f64);
        let (mut ordered, mut wait) = (0, 0);
        let (mut sold, mut missed, mut orders, mut held) = (0, 0, 0, 0);
        for visitors in &footfall {
            if ordered > 0 {
                wait -= 1;
                if wait == 0 {
                    stock += mem::take(&mut ordered);
                }
            }
            seed = seed * 48_271 % 2_147_483_647;
            let demand = visitors * popularity * (seed % 200) / 10_000;
            let served = demand.min(stock);
            sold += served;
            missed += demand - served;
            stock -= served;
            forecast = forecast * 0.9 + demand as f64 * 0.1;
            if ordered == 0 && (stock as f64) < forecast * lead_days as f64 * 1.25 {
                ordered = (forecast * cover_days as f64 / case as f64).ceil() as i64 * case;
                wait = lead_days;
                orders += 1;
            }
            held += stock;
        }
        Report { sku, sold, missed, orders, mean_stock: held / footfall.len() as i64 }
    };
    products.into_iter().map(report).collect()
}

/// Takes the number at the start of the text, which is 1 if none is written.
fn amount(rest: &mut &str) -> i64 {
    let end = rest.find(|each: char| !each.is_ascii_digit()).unwrap_or(rest.len());
    let (digits, after) = rest.split_at(end);
    *rest = after;
    digits.parse().unwrap_or(1)
}

fn atoms(mut rest: &str) -> IndexMap<&str, i64> {
    let (mut atoms, mut outer) = (IndexMap::new(), Vec::new());
    while let Some(first) = rest.chars().next() {
        let after = &rest[first.len_utf8()..];
        match first {
            '(' => {
                rest = after;
                outer.push(mem::take(&mut atoms));
            }
            ')' => {
                rest = after;
                let times = amount(&mut rest);
                for (element, count) in mem::replace(&mut atoms, outer.pop().unwrap_or_default()) {
                    *atoms.entry(element).or_default() += count * times;
                }
            }
            _ => {
                let after = after.trim_start_matches(char::is_lowercase);
                let element = &rest[..rest.len() - after.len()];
                rest = after;
                *atoms.entry(element).or_default() += amount(&mut rest);
            }
        }
    }
    atoms
}

fn molecules(formulas: Vec<&str>) -> Vec<IndexMap<&str, i64>> {
    formulas.into_iter().map(atoms).collect()
}
