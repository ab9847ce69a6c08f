//! The held-out programs in plain Rust, on one thread. Usage: `held-out PROGRAM INPUT`

use std::borrow::Cow;
use std::cmp::Reverse;
use std::collections::{BTreeSet, HashMap};
use std::iter::Peekable;
use std::str::Chars;
use std::{env, fs};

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
        "sudoku" => print(sudoku(from_str(text)?)),
        "heating" => print(heating(from_str(text)?)),
        "formulas" => print(formulas(from_str(text)?)),
        "parcels" => print(parcels(from_str(text)?)),
        "wrap" => print(wrap(from_str(text)?)),
        "league" => print(league(from_str(text)?)),
        other => bail!("there is no program `{other}`"),
    }
}

fn print(result: impl Serialize) -> Result<()> {
    println!("{}", serde_json::to_string(&result)?);
    Ok(())
}

#[derive(Default)]
struct Board {
    grid: Vec<u8>,
    rows: [[bool; 10]; 9],
    columns: [[bool; 10]; 9],
    boxes: [[bool; 10]; 9],
}

impl Board {
    fn marks(&mut self, cell: usize, digit: u8) -> [&mut bool; 3] {
        let (row, column, digit) = (cell / 9, cell % 9, usize::from(digit));
        [
            &mut self.rows[row][digit],
            &mut self.columns[column][digit],
            &mut self.boxes[row / 3 * 3 + column / 3][digit],
        ]
    }

    fn mark(&mut self, cell: usize, digit: u8, is_taken: bool) {
        self.marks(cell, digit).into_iter().for_each(|mark| *mark = is_taken);
        self.grid[cell] = if is_taken { digit } else { 0 };
    }

    fn solve(&mut self, cell: usize) -> bool {
        if cell == 81 {
            return true;
        }
        if self.grid[cell] != 0 {
            return self.solve(cell + 1);
        }
        for digit in 1..=9 {
            if !self.marks(cell, digit).into_iter().any(|mark| *mark) {
                self.mark(cell, digit, true);
                if self.solve(cell + 1) {
                    return true;
                }
                self.mark(cell, digit, false);
            }
        }
        false
    }
}

fn sudoku(puzzles: Vec<&str>) -> Vec<Option<String>> {
    let solution = |puzzle: &str| {
        let mut board = Board { grid: vec![0; 81], ..Board::default() };
        for (cell, clue) in puzzle.bytes().enumerate().filter(|&(_, clue)| clue != b'0') {
            board.mark(cell, clue - b'0', true);
        }
        board.solve(0).then(|| board.grid.iter().map(|digit| char::from(b'0' + digit)).collect())
    };
    puzzles.into_iter().map(solution).collect()
}

#[derive(Deserialize)]
struct Town<'a> {
    weather: Vec<f64>,
    #[serde(borrow)]
    houses: Vec<House<'a>>,
}

#[derive(Deserialize)]
struct House<'a> {
    id: &'a str,
    loss: f64,
    kilowatts: f64,
    target: f64,
}

#[derive(Serialize)]
struct Bill<'a> {
    house: &'a str,
    kwh: i64,
    starts: i64,
    coldest: i64,
}

fn heating<'a>(Town { weather, houses }: Town<'a>) -> Vec<Bill<'a>> {
    let bill = |House { id, loss, kilowatts, target }: House<'a>| {
        let (mut inside, mut coldest) = (target, target);
        let (mut is_burning, mut energy, mut starts) = (false, 0.0_f64, 0);
        for outside in &weather {
            for _ in 0..6 {
                if is_burning {
                    is_burning = inside <= target + 0.5;
                } else if inside < target - 0.5 {
                    is_burning = true;
                    starts += 1;
                }
                inside -= (inside - outside) * loss;
                if is_burning {
                    inside += kilowatts * 0.05;
                    energy += kilowatts / 6.0;
                }
                coldest = coldest.min(inside);
            }
        }
        Bill { house: id, kwh: energy.floor() as i64, starts, coldest: coldest.floor() as i64 }
    };
    houses.into_iter().map(bill).collect()
}

#[derive(Deserialize)]
struct Sheet<'a> {
    cells: HashMap<char, i64>,
    #[serde(borrow)]
    formulas: Vec<&'a str>,
}

struct Parser<'a> {
    cells: &'a HashMap<char, i64>,
    chars: Peekable<Chars<'a>>,
}

impl Parser<'_> {
    fn skip_spaces(&mut self) {
        while self.chars.next_if_eq(&' ').is_some() {}
    }

    fn eat(&mut self, symbol: char) -> bool {
        self.skip_spaces();
        self.chars.next_if_eq(&symbol).is_some()
    }

    fn factor(&mut self) -> Option<i64> {
        self.skip_spaces();
        match self.chars.next()? {
            '(' => self.expression().filter(|_| self.eat(')')),
            '-' => Some(-self.factor()?),
            first @ '0'..='9' => {
                let mut number = i64::from(first.to_digit(10)?);
                while let Some(digit) = self.chars.next_if(char::is_ascii_digit) {
                    number = number * 10 + i64::from(digit.to_digit(10)?);
                }
                Some(number)
            }
            name => self.cells.get(&name).copied(),
        }
    }

    fn term(&mut self) -> Option<i64> {
        let mut product = self.factor()?;
        while self.eat('*') {
            product = (product * self.factor()?).rem_euclid(1_000_003);
        }
        Some(product)
    }

    fn expression(&mut self) -> Option<i64> {
        let mut sum = self.term()?;
        loop {
            if self.eat('+') {
                sum += self.term()?;
            } else if self.eat('-') {
                sum -= self.term()?;
            } else {
                return Some(sum);
            }
        }
    }
}

fn formulas(Sheet { cells, formulas }: Sheet<'_>) -> Vec<Option<i64>> {
    let value = |text: &str| Parser { cells: &cells, chars: text.chars().peekable() }.expression();
    formulas.into_iter().map(value).collect()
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
