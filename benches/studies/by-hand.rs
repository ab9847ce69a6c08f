//! The studies in plain Rust, on one thread. Usage: `studies PROGRAM INPUT`

use std::collections::HashMap;
use std::iter::Peekable;
use std::str::Chars;
use std::{env, fs};

use anyhow::{Result, bail};
use serde::{Deserialize, Serialize};
use serde_json::from_str;

fn main() -> Result<()> {
    let [_, program, input] = &env::args().collect::<Vec<_>>()[..] else {
        bail!("usage: studies PROGRAM INPUT");
    };
    let text = &fs::read_to_string(input)?;
    match program.as_str() {
        "sudoku" => print(sudoku(from_str(text)?)),
        "heating" => print(heating(from_str(text)?)),
        "formulas" => print(formulas(from_str(text)?)),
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
