//! Compiled patterns, and the cache that keeps them.

use std::cell::RefCell;
use std::fmt::Display;
use std::ops::Range;

use fancy_regex::CompileError;
use foldhash::fast::RandomState;
use indexmap::{Equivalent, IndexMap};
use regex_syntax::ast::ErrorKind as Fault;

use super::escapes::respell;
use super::python::translate;
use crate::base::watch;
use crate::value::KeyList;
use crate::{Dialect, Error, ErrorKind, Record, Result, Text, Value};

/// The cache starts again when it holds this many patterns.
const CAPACITY: usize = 128;

/// Bytes in the automaton of a pattern that is not large. Most take far fewer.
const USUAL_SIZE: usize = 10 << 20;

/// The same for any pattern. A count copies what it repeats, and each copy of `\w` takes 50 KB.
const LARGEST_SIZE: usize = 128 << 20;

/// The cache also starts again when it holds this many large patterns.
const LARGE_CAPACITY: usize = 8;

/// Steps that one search may take back.
const BACKTRACKS: usize = 10_000_000;

/// Under a memory budget, each pattern counts as the first of these that it fits in.
const SIZES: [usize; 5] = [32 << 10, 256 << 10, 2 << 20, USUAL_SIZE, LARGEST_SIZE];

/// A search of at most so many steps takes a few milliseconds, whatever the text.
const FEW_STEPS: usize = 200_000;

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

/// A key of the cache that does not clone the text, whose count all threads would write to.
#[derive(Hash)]
struct Key<'a>(&'a Text, Flavor);

impl Equivalent<(Text, Flavor)> for Key<'_> {
    fn equivalent(&self, (text, flavor): &(Text, Flavor)) -> bool {
        self.0 == text && self.1 == *flavor
    }
}

/// Calls `action` with the compiled form of `source`. It must not ask for another pattern.
pub(crate) fn with_pattern<T>(
    source: &Value,
    flavor: Flavor,
    action: impl FnOnce(&mut Pattern) -> Result<T>,
) -> Result<T> {
    thread_local! {
        static CACHE: RefCell<IndexMap<(Text, Flavor), Pattern, RandomState>> = RefCell::default();
    }
    let Value::Text(text) = source else { return Err(Error::expected("a pattern", source)) };
    CACHE.with_borrow_mut(|cache| {
        if let Some(pattern) = cache.get_mut(&Key(text, flavor)) {
            return action(pattern);
        }
        let (own, room) = (text.to_string(), watch::memory_budget());
        let compile = move || Pattern::compile(&own, flavor, room);
        let compiled = if watch::has_deadline() { watch::in_time(compile)? } else { compile() };
        let pattern = compiled.map_err(|cause| {
            Error::invalid(format!("cannot read {} as a pattern: {cause}", source.preview()))
        })?;
        let sizes = || cache.values().chain([&pattern]).map(|kept| kept.size);
        if cache.len() == CAPACITY
            || sizes().filter(|&size| size > USUAL_SIZE).count() > LARGE_CAPACITY
            || room.is_some_and(|room| sizes().sum::<usize>() > room)
        {
            cache.clear();
        }
        action(cache.entry((text.clone(), flavor)).or_insert(pattern))
    })
}

/// A regular expression, with the groups of its latest match.
#[derive(Clone)]
pub(crate) struct Pattern {
    flavor: Flavor,
    engine: Engine,
    names: Vec<(Value, usize)>,
    /// The keys of a match as a record, and the group of each.
    keys: (KeyList, Vec<usize>),
    /// At most so many bytes.
    size: usize,
    /// At most so many steps of a linear search for each byte of the text.
    width: usize,
}

#[derive(Clone)]
enum Engine {
    Linear(regex::Regex, regex::CaptureLocations),
    /// For what needs backtracking, such as look-around and back-references.
    Backtracking(Box<fancy_regex::Regex>, Vec<Option<Range<usize>>>),
}

impl Engine {
    fn group_count(&self) -> usize {
        match self {
            Self::Linear(_, groups) => groups.len(),
            Self::Backtracking(_, groups) => groups.len(),
        }
    }

    /// `None` if the automaton would take more than `size` bytes.
    fn build(source: &str, backtracks: bool, size: usize) -> Result<Option<Self>, String> {
        // With less room for its states, a lazy DFA of that size gives way to a slower search.
        let room = size / 4;
        if !backtracks {
            let built =
                regex::RegexBuilder::new(source).size_limit(size).dfa_size_limit(room).build();
            return match built {
                Ok(regex) => {
                    let groups = regex.capture_locations();
                    Ok(Some(Self::Linear(regex, groups)))
                }
                Err(regex::Error::CompiledTooBig(_)) => Ok(None),
                Err(cause) => Err(last_line(cause)),
            };
        }
        let built = fancy_regex::RegexBuilder::new(source)
            .backtrack_limit(BACKTRACKS)
            .delegate_size_limit(size)
            .delegate_dfa_size_limit(room)
            .build();
        match built {
            Ok(regex) => {
                let groups = vec![None; regex.captures_len()];
                Ok(Some(Self::Backtracking(regex.into(), groups)))
            }
            Err(fancy_regex::Error::CompileError(cause)) if is_too_large(&cause) => Ok(None),
            Err(cause) => Err(last_line(cause)),
        }
    }
}

fn is_too_large(cause: &CompileError) -> bool {
    match cause {
        CompileError::InnerError(cause) => cause.size_limit().is_some(),
        // That of a look-behind.
        CompileError::DfaBuildError(..) => true,
        _ => false,
    }
}

/// Whether only the backtracking engine can read `source`.
fn needs_backtracking(source: &str) -> Result<bool, String> {
    let Err(refusal) = regex_syntax::ast::parse::Parser::new().parse(source) else {
        return Ok(false);
    };
    fancy_regex::Expr::parse_tree(source).map(|_| true).map_err(|cause| match refusal.kind() {
        Fault::UnsupportedBackreference | Fault::UnsupportedLookAround => last_line(cause),
        fault => fault.to_string(),
    })
}

impl Pattern {
    fn compile(source: &str, flavor: Flavor, room: Option<usize>) -> Result<Self, String> {
        let width = width_of(source);
        let source = respell(source)?;
        let bare = if flavor == Flavor::Rust { source } else { translate(&source) };
        let backtracks = needs_backtracking(&bare)?;
        let full = match flavor {
            Flavor::Rust => bare,
            Flavor::Python => format!("(?ms){bare}"),
            // The line feed ends a trailing comment, and `(?x)` keeps it from having to match.
            Flavor::PythonAtStart => format!("(?ms)\\A(?:{bare}(?x)\n)"),
        };
        let sizes = match room {
            Some(room) => &SIZES[..SIZES.partition_point(|&size| size <= room).max(1)],
            None => &[USUAL_SIZE, LARGEST_SIZE],
        };
        for &size in sizes {
            if let Some(engine) = Engine::build(&full, backtracks, size)? {
                let names = match &engine {
                    Engine::Linear(regex, _) => named(regex.capture_names()),
                    Engine::Backtracking(regex, _) => named(regex.capture_names()),
                };
                // Of the groups that share a name, the last counts.
                let numbered = (0..engine.group_count()).map(|index| (index.into(), index));
                let keyed: IndexMap<Value, usize> = numbered.chain(names.clone()).collect();
                let keys = (KeyList::new(keyed.keys().cloned()), keyed.into_values().collect());
                return Ok(Self { flavor, engine, names, keys, size, width });
            }
        }
        let most = match sizes[sizes.len() - 1] {
            size if size < 1 << 20 => format!("{} KB", size >> 10),
            size => format!("{} MB", size >> 20),
        };
        Err(format!(
            "it would take more than {most}, so lower its counts, or write `+` or `*` in their place"
        ))
    }

    /// Nothing can interrupt a search. So under a deadline, one that may be long is first tried on
    /// a thread that can be left behind.
    #[inline]
    fn rehearse(&self, text: &str, search: fn(&mut Self, &str)) -> Result<()> {
        let is_short = || {
            matches!(self.engine, Engine::Linear(..))
                && self.width.saturating_mul(text.len()) <= FEW_STEPS
        };
        if !watch::has_deadline() || is_short() {
            return watch::check(0);
        }
        let (mut pattern, text) = (self.clone(), text.to_owned());
        watch::rehearse(move || search(&mut pattern, &text))
    }

    /// The number of groups, counting the whole match.
    pub fn group_count(&self) -> usize {
        self.engine.group_count()
    }

    /// Each named group, with its number.
    pub fn names(&self) -> &[(Value, usize)] {
        &self.names
    }

    /// A group of the latest match, which was in `text`.
    pub fn group<'t>(&self, text: &'t str, index: usize) -> Option<&'t str> {
        text.get(self.span(index)?)
    }

    #[inline]
    fn span(&self, index: usize) -> Option<Range<usize>> {
        match &self.engine {
            Engine::Linear(_, groups) => groups.get(index).map(|(start, end)| start..end),
            Engine::Backtracking(_, groups) => groups.get(index)?.clone(),
        }
    }

    #[inline(always)]
    fn values(&self, text: &str, indices: impl ExactSizeIterator<Item = usize>) -> Vec<Value> {
        let value = |index| match self.span(index) {
            Some(span) if text.get(span.clone()).is_some() => Value::Text(Text::within(text, span)),
            _ => Value::Null,
        };
        indices.map(value).collect()
    }

    /// The groups of the latest match, which was in `text`, with NULL for those that took no part.
    pub fn array_of_groups(&self, text: &str) -> Value {
        self.values(text, 0..self.group_count()).into()
    }

    /// The same by number and by name.
    pub fn record_of_groups(&self, text: &str) -> Record {
        let (key_list, indices) = &self.keys;
        Record::with_key_list(key_list.clone(), self.values(text, indices.iter().copied()))
    }

    /// Whether there is a match, which is quicker to tell than where its groups are.
    pub fn is_found_in(&mut self, text: &str) -> Result<bool> {
        self.rehearse(text, |pattern, text| drop(pattern.is_found_in(text)))?;
        match &self.engine {
            Engine::Linear(regex, _) => Ok(regex.is_match(text)),
            Engine::Backtracking(..) => Ok(self.search_from(text, 0)?.is_some()),
        }
    }

    /// Finds the first match.
    pub fn search(&mut self, text: &str) -> Result<Option<Range<usize>>> {
        self.rehearse(text, |pattern, text| drop(pattern.search(text)))?;
        self.search_from(text, 0)
    }

    fn search_from(&mut self, text: &str, start: usize) -> Result<Option<Range<usize>>> {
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
        visit: impl FnMut(&Self, Range<usize>),
    ) -> Result<()> {
        self.rehearse(text, |pattern, text| drop(pattern.visit_matches(text, |_, _| ())))?;
        self.visit_matches(text, visit)
    }

    fn visit_matches(
        &mut self,
        text: &str,
        mut visit: impl FnMut(&Self, Range<usize>),
    ) -> Result<()> {
        let (mut start, mut last_end) = (0, None);
        while let Some(span) = self.search_from(text, start)? {
            watch::check(0)?;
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

/// A count copies what it repeats, so this takes each to repeat the whole pattern.
fn width_of(source: &str) -> usize {
    let counts = source.split('{').skip(1).filter_map(|rest| {
        rest.split('}').next()?.split(',').filter_map(|it| it.trim().parse::<usize>().ok()).max()
    });
    counts.fold(source.len(), |width, count| width.saturating_mul(count.max(1)))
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

#[cfg(test)]
mod tests {
    use super::{Flavor, Pattern};

    /// Not a case of the suite, which would go up to the limit for each of its runs.
    #[test]
    fn a_huge_pattern_is_refused() {
        let cause =
            Pattern::compile("((a{1000}){1000}){1000}", Flavor::Python, None).err().unwrap();
        assert!(cause.starts_with("it would take more than 128 MB"), "{cause}");
    }
}
