//! What each name means. A definition hides the earlier ones until it is forgotten or its scope ends.

use forthic_guest::{Name, NameMap};
use forthic_runtime::embed::hints::{closest, did_you_mean};
use forthic_runtime::{Error, ErrorKind, Result};

use super::Library;
use crate::value::Value;

/// A longer chain of aliases is taken for a cycle.
const MOST_ALIASES: usize = 10_000;

#[derive(Clone)]
pub enum Meaning {
    Code(Value),
    Variable(Value),
}

#[derive(Default)]
struct Entry {
    /// The program's own, the latest last, each with the number of scopes that were open.
    meanings: Vec<(Meaning, usize)>,
    built_in: Option<usize>,
    /// Whether compiled code takes it for the built-in word.
    is_bound: bool,
}

#[derive(Default)]
pub struct Dictionary {
    pub library: Library,
    /// Whether an unknown word gives `undefined`.
    pub is_lenient: bool,
    /// Whether a name that compiled code has bound has been defined anew.
    pub has_diverged: bool,
    /// How many `try`s are running, which have no use for advice.
    pub catchers: usize,
    entries: NameMap<Entry>,
    /// The names that each open scope has defined.
    scopes: Vec<Vec<Name>>,
}

pub fn only_in_javascript() -> Error {
    Error::invalid("has a meaning only in JavaScript")
}

impl Dictionary {
    pub(super) fn new(library: Library) -> Self {
        let mut entries = NameMap::<Entry>::default();
        for (index, word) in library.iter().enumerate() {
            entries.entry(&word.entry.name.into()).built_in = Some(index);
        }
        Self { library, entries, ..Self::default() }
    }

    pub fn mark_bound(&mut self, name: &str) {
        self.entries.entry(&name.into()).is_bound = true;
    }

    pub fn built_in(&self, name: &str) -> Value {
        self.entries[&name.into()].built_in.map(Value::Native).unwrap_or_default()
    }

    #[inline]
    pub fn find(&self, name: &Name) -> Option<Meaning> {
        let entry = &self.entries[name];
        entry
            .meanings
            .last()
            .map(|(meaning, _)| meaning.clone())
            .or_else(|| Some(Meaning::Code(Value::Native(entry.built_in?))))
    }

    /// It is never a symbol, since aliases are followed.
    #[inline]
    pub fn meaning_of(&self, name: &Name) -> Result<Meaning> {
        let mut found = self.find(name).map_or_else(|| self.unknown(name), Ok)?;
        for _ in 0..MOST_ALIASES {
            let Meaning::Code(Value::Symbol(other)) = &found else { return Ok(found) };
            found = self.find(&other.name).map_or_else(|| self.unknown(&other.name), Ok)?;
        }
        Err(Error::new(ErrorKind::Limit, format!("`{name}` is an alias that leads in a circle")))
    }

    #[cold]
    pub fn unknown(&self, name: &Name) -> Result<Meaning> {
        if name.len() > 1 && name.starts_with('.') {
            return Err(only_in_javascript());
        } else if self.is_lenient {
            return Ok(Meaning::Variable(Value::Undefined));
        }
        let similar = (self.catchers == 0).then(|| closest(name, self.names())).flatten();
        Err(Error::new(ErrorKind::UnknownWord, format!("unknown word `{name}`"))
            .with_help(similar.as_deref().map(did_you_mean)))
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.entries
            .iter()
            .filter(|(_, entry)| entry.built_in.is_some() || !entry.meanings.is_empty())
            .map(|(name, _)| &**name)
    }

    pub fn define(&mut self, name: &Name, meaning: Meaning) {
        let entry = self.entries.entry(name);
        entry.meanings.push((meaning, self.scopes.len()));
        self.has_diverged |= entry.is_bound;
        self.scopes.last_mut().into_iter().for_each(|scope| scope.push(name.clone()));
    }

    /// `None` if the program has not defined it.
    pub fn forget(&mut self, name: &Name) -> Option<()> {
        self.entries.entry(name).meanings.pop().map(drop)
    }

    pub fn variable(&mut self, getter: &Name) -> Option<&mut Value> {
        if let (Meaning::Variable(value), _) = self.entries.entry(getter).meanings.last_mut()? {
            Some(value)
        } else {
            None
        }
    }

    pub fn open_scope(&mut self) {
        self.scopes.push(Vec::new());
    }

    pub fn close_scope(&mut self) {
        for name in self.scopes.pop().unwrap_or_default() {
            self.entries.entry(&name).meanings.pop_if(|(_, scopes)| *scopes > self.scopes.len());
        }
    }
}
