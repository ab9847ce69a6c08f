//! Seeded files of every kind, in which each cell's text is unique.

use fastrand::Rng;
use forthic_runtime::formats::tables::{Choices, Separated};
use regex::Regex;

use crate::Reading;

pub struct File {
    rng: Rng,
    delimiter: &'static str,
    pub lines: Vec<String>,
    /// Each text, with the number of its line.
    texts: Vec<(String, usize)>,
}

impl File {
    pub fn generate(seed: u64) -> Self {
        let mut rng = Rng::with_seed(seed);
        let delimiter = rng.choice([",", ",", ", ", ";", "\t", "|"]).unwrap();
        let mut file = Self { rng, delimiter, lines: Vec::new(), texts: Vec::new() };
        let width = file.rng.usize(1..5);
        for _ in 0..file.rng.usize(..4) {
            file.add_preamble(width);
        }
        // Some headers lack their last name, and some tables end each row in a delimiter.
        let (unnamed, surplus) = (usize::from(file.one_in(6)), usize::from(file.one_in(6)));
        file.add_row("", width - unnamed, width, false);
        let (has_numbers, mishaps) = (file.rng.bool(), file.rng.choice([2, 6, 1000]).unwrap());
        let longest = if file.one_in(4) { 30 } else { 5 };
        for _ in 0..file.rng.usize(1..longest) {
            if file.one_in(mishaps) {
                file.add_mishap(width, has_numbers);
            } else {
                file.add_row("", width - unnamed, width + surplus, has_numbers);
            }
        }
        file
    }

    fn one_in(&mut self, count: u32) -> bool {
        self.rng.u32(..count) == 0
    }

    fn add_preamble(&mut self, width: usize) {
        let any = self.rng.usize(1..=width + 1);
        match self.rng.u8(..6) {
            0 => self.add_row("", 1, 1, false),
            1 => self.add_row("", 1, width, false),
            2 => self.add_row("# ", any, any, false),
            3 => self.add_row("", any, any, true),
            _ => self.add_row("", 0, any, false),
        }
    }

    /// A ragged row, a note at the side, a comment, a gap or a stray quote.
    fn add_mishap(&mut self, width: usize, has_numbers: bool) {
        let any = self.rng.usize(1..=width + 2);
        match self.rng.u8(..7) {
            0 => self.add_row("", any, any, has_numbers),
            1 | 2 => self.add_row("", width + 1, width + 1, has_numbers),
            3 => self.add_row("# ", 1, 1, false),
            4 => self.add_row("", 0, any, false),
            5 => self.add_row("\"", width, width, has_numbers),
            _ => {
                self.add_row("", width, width, has_numbers);
                self.lines.last_mut().unwrap().push('"');
            }
        }
    }

    fn add_row(&mut self, start: &str, filled: usize, width: usize, has_numbers: bool) {
        self.lines.push(start.to_owned());
        for column in 0..width {
            self.push(if column > 0 { self.delimiter } else { "" });
            if column >= filled {
                continue;
            }
            let quote = if self.one_in(8) { "\"" } else { "" };
            self.push(quote);
            self.add_text(has_numbers && column > 0);
            if !quote.is_empty() && self.one_in(3) {
                self.push(self.delimiter);
                self.lines.push(String::new());
                self.add_text(false);
            }
            self.push(quote);
        }
    }

    fn add_text(&mut self, is_number: bool) {
        let text = format!("{}{}", if is_number { "" } else { "w" }, 70_000 + self.texts.len());
        self.push(&text);
        self.texts.push((text, self.lines.len()));
    }

    fn push(&mut self, text: &str) {
        self.lines.last_mut().unwrap().push_str(text);
    }

    fn texts_on(&self, line: usize) -> usize {
        self.texts.iter().filter(|(_, own)| *own == line).count()
    }

    /// Whether no row with text starts below `line`, since quotes join all the rest to it.
    fn is_last_row(&self, line: usize) -> bool {
        let is_joined =
            |below: usize| self.lines[..below - 1].iter().any(|line| line.contains('"'));
        (line + 1..=self.lines.len()).all(|below| self.texts_on(below) == 0 || is_joined(below))
    }

    /// Whether `line` is among lone cells at the top, which a gap or `#` sets off from the rest.
    fn is_certain_title(&self, line: usize) -> bool {
        let top = (1..=self.lines.len()).take_while(|&line| self.texts_on(line) <= 1).count();
        let is_comment = |line: usize| self.lines[line - 1].starts_with('#');
        (line..=top).any(|below| self.texts_on(below) == 0)
            || (line <= top && (1..=line).all(|line| is_comment(line) || self.texts_on(line) == 0))
    }
}

#[test]
fn each_cell_is_in_the_result_or_in_a_certain_title_or_named() {
    let named = Regex::new(r"(?:skipped|on) lines? (\d+)(?: to (\d+))?").unwrap();
    let [mut kept, mut titled, mut reported] = [0; 3];
    for seed in 0..10_000 {
        let file = File::generate(seed);
        let text = file.lines.join(if seed % 3 == 0 { "\r\n" } else { "\n" });
        let separated = if file.delimiter == "\t" { Separated::Tabs } else { Separated::Commas };
        let reading = Reading::of(&text, separated, Choices::default());
        // Without a record, the header's names have no place.
        if reading.records.is_empty() && !reading.errors.is_empty() {
            assert!(reading.errors.iter().all(|error| error.contains("line")), "{reading:?}");
            continue;
        }
        let messages = [&reading.warnings[..], &reading.errors].concat().join("\n");
        let spans: Vec<_> = (named.captures_iter(&messages))
            .map(|found| {
                let [first, last] =
                    [1, 2].map(|group| found.get(group)?.as_str().parse::<usize>().ok());
                first.unwrap()..=last.or(first).unwrap()
            })
            .collect();
        let result = reading.json();
        for (cell, line) in &file.texts {
            if result.contains(cell) {
                kept += 1;
            } else if spans.iter().any(|span| span.contains(line)) {
                reported += 1;
            } else if file.is_certain_title(*line) {
                titled += 1;
            } else {
                let is_header = reading.records.is_empty() && file.is_last_row(*line);
                assert!(is_header, "seed {seed} lost {cell} of\n{text}\n{reading:?}");
            }
        }
    }
    assert!(kept > 3 * reported && reported > titled && titled > 100, "{kept} {reported} {titled}");
}
