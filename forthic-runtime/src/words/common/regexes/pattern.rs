//! Compiled patterns, and the cache that keeps them.

use std::cell::RefCell;
use std::fmt::Display;
use std::ops::Range;

use foldhash::HashMap;
use regex_syntax::ast::ErrorKind as Fault;

use super::python::translate;
use crate::{Dialect, Error, ErrorKind, Result, Text, Value};

/// The cache starts again when it holds this many patterns.
const CAPACITY: usize = 128;

/// Steps that one search may take back.
const BACKTRACKS: usize = 10_000_000;

/// How a pattern is read.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Flavor {
    /// With `.` for line feeds too, and `^` and `$` at each line.
    Python,
    /// The same, for a match only at the start of the text.
    PythonAtStart,
    /// Without any flag.
    Rust,
}

impl From<Dialect> for Flavor {
    fn from(dialect: Dialect) -> Self {
        if dialect.rules().regexes_are_rust { Self::Rust } else { Self::Python }
    }
}

/// Calls `action` with the compiled form of `source`. It must not ask for another pattern.
pub(crate) fn with_pattern<T>(
    source: &Value,
    flavor: Flavor,
    action: impl FnOnce(&mut Pattern) -> Result<T>,
) -> Result<T> {
    thread_local! {
        static CACHE: RefCell<HashMap<(Text, Flavor), Pattern>> = RefCell::default();
    }
    let Value::Text(text) = source else { return Err(Error::expected("a pattern", source)) };
    let key = (text.clone(), flavor);
    CACHE.with_borrow_mut(|cache| {
        if let Some(pattern) = cache.get_mut(&key) {
            return action(pattern);
        }
        let pattern = Pattern::compile(text, flavor).map_err(|cause| {
            Error::invalid(format!("cannot read {} as a pattern: {cause}", source.preview()))
        })?;
        if cache.len() == CAPACITY {
            cache.clear();
        }
        action(cache.entry(key).or_insert(pattern))
    })
}

/// A regular expression, with the groups of its latest match.
pub(crate) struct Pattern {
    flavor: Flavor,
    engine: Engine,
    names: Vec<(Value, usize)>,
}

enum Engine {
    Linear(regex::Regex, regex::CaptureLocations),
    /// For what needs backtracking, such as look-around and back-references.
    Backtracking(Box<fancy_regex::Regex>, Vec<Option<Range<usize>>>),
}

impl Pattern {
    fn compile(source: &str, flavor: Flavor) -> Result<Self, String> {
        let bare = if flavor == Flavor::Rust { source.to_owned() } else { translate(source) };
        let full = match flavor {
            Flavor::Rust => bare.clone(),
            Flavor::Python => format!("(?ms){bare}"),
            // The line feed ends a trailing comment, and `(?x)` keeps it from having to match.
            Flavor::PythonAtStart => format!("(?ms)\\A(?:{bare}(?x)\n)"),
        };
        let Err(refusal) = regex_syntax::ast::parse::Parser::new().parse(&bare) else {
            let regex = regex::Regex::new(&full).map_err(last_line)?;
            let (names, groups) = (named(regex.capture_names()), regex.capture_locations());
            return Ok(Self { flavor, engine: Engine::Linear(regex, groups), names });
        };
        fancy_regex::Expr::parse_tree(&bare).map_err(|cause| match refusal.kind() {
            Fault::UnsupportedBackreference | Fault::UnsupportedLookAround => last_line(cause),
            fault => fault.to_string(),
        })?;
        let regex = fancy_regex::RegexBuilder::new(&full).backtrack_limit(BACKTRACKS).build();
        let regex = regex.map_err(last_line)?;
        let (names, groups) = (named(regex.capture_names()), vec![None; regex.captures_len()]);
        Ok(Self { flavor, engine: Engine::Backtracking(regex.into(), groups), names })
    }

    /// The number of groups, counting the whole match.
    pub fn group_count(&self) -> usize {
        match &self.engine {
            Engine::Linear(_, groups) => groups.len(),
            Engine::Backtracking(_, groups) => groups.len(),
        }
    }

    /// Each named group, with its number.
    pub fn names(&self) -> &[(Value, usize)] {
        &self.names
    }

    /// A group of the latest match, which was in `text`.
    pub fn group<'t>(&self, text: &'t str, index: usize) -> Option<&'t str> {
        text.get(match &self.engine {
            Engine::Linear(_, groups) => groups.get(index).map(|(start, end)| start..end)?,
            Engine::Backtracking(_, groups) => groups.get(index)?.clone()?,
        })
    }

    /// Finds the first match at or after `start`.
    pub fn search(&mut self, text: &str, start: usize) -> Result<Option<Range<usize>>> {
        match &mut self.engine {
            Engine::Linear(regex, groups) => {
                Ok(regex.captures_read_at(groups, text, start).map(|found| found.range()))
            }
            Engine::Backtracking(regex, groups) => {
                let found = regex.captures_from_pos(text, start).map_err(|_| {
                    Error::of_word(
                        ErrorKind::Invalid,
                        "gave up on a pattern that backtracks too much",
                    )
                })?;
                let Some(found) = found else { return Ok(None) };
                for (index, group) in groups.iter_mut().enumerate() {
                    *group = found.get(index).map(|group| group.range());
                }
                // `\K` in a look-behind can move a match's start to before the search's.
                Ok(groups[0].clone().map(|span| span.start.max(start)..span.end.max(start)))
            }
        }
    }

    /// Only Python's flavor finds an empty match right after another match.
    pub fn for_each_match(
        &mut self,
        text: &str,
        mut visit: impl FnMut(&Self, Range<usize>),
    ) -> Result<()> {
        let (mut start, mut last_end) = (0, None);
        while let Some(span) = self.search(text, start)? {
            start = span.end;
            if last_end.replace(span.end) != Some(span.end) || self.flavor != Flavor::Rust {
                visit(self, span.clone());
            }
            if span.is_empty() {
                let Some(skipped) = text[start..].chars().next() else { break };
                start += skipped.len_utf8();
            }
        }
        Ok(())
    }
}

fn named<'a>(names: impl Iterator<Item = Option<&'a str>>) -> Vec<(Value, usize)> {
    names.enumerate().filter_map(|(index, name)| Some((name?.into(), index))).collect()
}

/// The cause without the engine's excerpt, which would show the translated pattern.
fn last_line(error: impl Display) -> String {
    let report = error.to_string();
    let line = report.lines().last().unwrap_or_default();
    line.split_once(": ").map_or(line, |(_, cause)| cause).to_owned()
}
