//! Values that white space separates: JSON Lines, and what jq prints.
//!
//! A line is parsed as it comes. Only if it ends inside a value are further lines gathered, by a
//! light scan that finds the value's end, so that no text is parsed more than twice.

use std::collections::VecDeque;

use super::extent::{Extent, Progress};
use super::read::Parser;
use crate::formats::{Entry, Projection};
use crate::{Error, Result};

struct Line<S> {
    text: Result<S>,
    number: usize,
    /// How much of it has been used.
    start: usize,
}

/// The values in some lines. After a fault they go on with the next line that is no part of it.
pub struct Stream<S, L, W> {
    lines: L,
    count: usize,
    /// Lines that were gathered, and are to be read again.
    unread: VecDeque<Line<S>>,
    ready: VecDeque<Entry>,
    parser: Parser,
    /// The indentation of a faulty value that has a line for each entry, while those go by.
    broken: Option<usize>,
    warn: W,
}

impl<S: AsRef<str>, L: Iterator<Item = Result<S>>, W: Fn(&str)> Stream<S, L, W> {
    pub fn new(lines: L, projection: &'static Projection, warn: W) -> Self {
        Self {
            lines,
            count: 0,
            unread: VecDeque::new(),
            ready: VecDeque::new(),
            parser: Parser::for_input(projection),
            broken: None,
            warn,
        }
    }

    fn line(&mut self) -> Option<Line<S>> {
        self.unread.pop_front().or_else(|| {
            let text = self.lines.next()?;
            self.count += 1;
            Some(Line { text, number: self.count, start: 0 })
        })
    }

    /// Makes the values on a line ready. A faulty line gives none, for `2024-01-31` is no number.
    fn read(&mut self, Line { text: own, number, mut start }: Line<S>) -> Result<()> {
        let own = own?;
        let text = own.as_ref().trim_ascii_end();
        if start >= text.len() || self.is_rest_of_broken(text) {
            return Ok(());
        }
        while start < text.len() {
            let before = start;
            match self.parser.next_value(text, &mut start) {
                Ok(value) => {
                    self.report_repeat(text, number);
                    self.ready.push_back(Entry { line: number, value });
                }
                Err(fault) => {
                    let mut extent = Extent::default();
                    if extent.scan(&text[before..]) != Progress::Open {
                        self.ready.clear();
                        return Err(self.parser.explain(fault, text, before..start, number));
                    } else if self.ready.is_empty() {
                        return self.gather(text, number, before, extent);
                    }
                    // The values before it must not wait for its end.
                    self.unread.push_front(Line { text: Ok(own), number, start: before });
                    break;
                }
            }
        }
        Ok(())
    }

    /// Reads the value that starts in `first` and goes on in later lines.
    fn gather(
        &mut self,
        first: &str,
        number: usize,
        start: usize,
        mut extent: Extent,
    ) -> Result<()> {
        let (mut text, mut gathered) = (first.to_owned(), Vec::new());
        let mut progress = Progress::Open;
        while progress == Progress::Open
            && let Some(line) = self.line()
        {
            if let Ok(more) = &line.text {
                progress = extent.scan(more.as_ref());
                text.extend(["\n", more.as_ref().trim_ascii_end()]);
            } else {
                progress = Progress::Interrupted;
            }
            gathered.push(line);
        }
        let mut end = start;
        let error = match (progress, self.parser.next_value(&text, &mut end)) {
            (Progress::Closed(used), Ok(value)) => {
                self.report_repeat(&text, number);
                self.ready.push_back(Entry { line: number, value });
                if let Some(last) = gathered.pop() {
                    self.unread.push_front(Line { start: used, ..last });
                }
                return Ok(());
            }
            (Progress::Closed(_) | Progress::Faulty, Err(fault)) => self
                .parser
                .explain(fault, &text, start..end, number)
                .within(&format!("the value that starts on line {number}")),
            _ => Error::invalid(format!(
                "cannot read the JSON: the value that starts on line {number} has no end"
            )),
        };
        if matches!(first[start..].trim_ascii_start(), "{" | "[") {
            self.broken = Some(indentation(first));
        }
        gathered.into_iter().rev().for_each(|line| self.unread.push_front(line));
        Err(error)
    }

    /// The entries of a faulty value must not pass for values of the stream.
    fn is_rest_of_broken(&mut self, line: &str) -> bool {
        self.broken = self.broken.filter(|&outer| {
            indentation(line) > outer || matches!(line.trim_ascii_start(), "}" | "]")
        });
        self.broken.is_some()
    }

    fn report_repeat(&mut self, text: &str, line: usize) {
        if let Some(doubt) = self.parser.take_doubt(text, line) {
            (self.warn)(&doubt);
        }
    }
}

fn indentation(line: &str) -> usize {
    line.len() - line.trim_ascii_start().len()
}

impl<S: AsRef<str>, L: Iterator<Item = Result<S>>, W: Fn(&str)> Iterator for Stream<S, L, W> {
    type Item = Result<Entry>;

    fn next(&mut self) -> Option<Self::Item> {
        while self.ready.is_empty() {
            let line = self.line()?;
            if let Err(error) = self.read(line) {
                return Some(Err(error));
            }
        }
        self.ready.pop_front().map(Ok)
    }
}
