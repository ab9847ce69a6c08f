//! The uses of a name in all the programs that share its file, and whether it can be changed.

use std::collections::BTreeMap;

use forthic_runtime::machine::dictionary::{Action, Dictionary};
use forthic_runtime::syntax::TokenKind;
use forthic_runtime::{Source, Span, embed};

use super::occurrences::{Obscurity, Occurrence};
use super::{Index, Location, name_of};
use crate::tree::Reason;
use crate::tree::trace::Symbol;

pub struct Refusal {
    pub reason: String,
    pub location: Option<Location>,
}

/// One name, as several programs know it.
pub struct Usage<'a> {
    /// Each program with the symbols that it has for the name.
    programs: Vec<(&'a Index, Vec<&'a Symbol>)>,
    /// Each place, and whether the name is declared there.
    pub places: BTreeMap<Location, bool>,
}

impl Index {
    fn locate(&self, occurrence: &Occurrence) -> Location {
        self.location(occurrence.at.text, occurrence.at.span)
    }
}

impl<'a> Usage<'a> {
    /// Programs share a symbol if they name it at the same place.
    pub fn of(index: &'a Index, offset: usize, others: &[&'a Index]) -> Self {
        let mut this = Self { programs: Vec::new(), places: BTreeMap::new() };
        this.add(index, index.symbols_at(offset));
        let mut others = others.to_vec();
        while let Some(found) = others.iter().position(|other| !this.shared_with(other).is_empty())
        {
            let other = others.remove(found);
            this.add(other, this.shared_with(other));
        }
        this
    }

    fn shared_with(&self, other: &'a Index) -> Vec<&'a Symbol> {
        let shared =
            other.occurrences.all.iter().filter(|it| self.places.contains_key(&other.locate(it)));
        let mut symbols: Vec<_> = shared.map(|it| &it.symbol).collect();
        symbols.dedup();
        symbols
    }

    fn add(&mut self, index: &'a Index, symbols: Vec<&'a Symbol>) {
        for occurrence in index.occurrences.all.iter().filter(|it| symbols.contains(&&it.symbol)) {
            *self.places.entry(index.locate(occurrence)).or_default() |= occurrence.is_declaration;
        }
        self.programs.push((index, symbols));
    }

    /// Whether writing another name at each place is sure to keep the programs' meaning.
    pub fn allows_renaming(&self) -> Result<(), Refusal> {
        let refuse = |reason: &str| Err(Refusal { reason: reason.to_owned(), location: None });
        match self.programs[0].1.first() {
            None => refuse("there is no word or variable here"),
            Some(Symbol::Builtin(_)) => refuse("it is a built-in word"),
            Some(Symbol::Host(_)) => refuse("it is a word of the host"),
            Some(Symbol::Module(_)) => refuse("only words and variables can be renamed"),
            Some(Symbol::Definition(_) | Symbol::Variable(_) | Symbol::Constant(_)) => {
                self.programs.iter().try_for_each(|(index, symbols)| self.is_sure(index, symbols))
            }
        }
    }

    fn is_sure(&self, index: &Index, symbols: &[&Symbol]) -> Result<(), Refusal> {
        let refuse = |reason: &str, location| {
            Err(Refusal { reason: reason.to_owned(), location: Some(location) })
        };
        let is_variable = matches!(symbols[0], Symbol::Variable(_));
        for (at, obscurity) in &index.occurrences.obscurities {
            let location = index.location(at.text, at.span);
            match obscurity {
                Obscurity::Untraced(symbol) if symbols.contains(&symbol) => {
                    return refuse(
                        "its name comes from a string that is put together or passed around",
                        location,
                    );
                }
                Obscurity::Dynamic(reason) if may_name(*reason, is_variable) => {
                    return refuse("dynamic code could name it", location);
                }
                Obscurity::Untraced(_) | Obscurity::Dynamic(_) => {}
            }
        }
        let is_other = |it: &&Occurrence| {
            !symbols.contains(&&it.symbol) && self.places.contains_key(&index.locate(it))
        };
        match index.occurrences.all.iter().find(is_other) {
            Some(shared) => {
                refuse("a string binds the same name to something else too", index.locate(shared))
            }
            None => Ok(()),
        }
    }

    /// Whether `name` can stand at each place, and hides nothing.
    pub fn allows_name(&self, name: &str) -> Result<(), Refusal> {
        let refuse = |problem: &str, location| {
            Err(Refusal { reason: format!("`{name}` {problem}"), location })
        };
        for (index, symbols) in &self.programs {
            let dialect = index.program().dialect();
            let first = Source::string(name).or_in(dialect).tokens(0).next();
            let is_token = first.is_some_and(|it| {
                it.kind == TokenKind::Name && it.span == Span::new(0, name.len())
            });
            // A variable's name may stand in a template, and any name between quotes.
            let is_plain = if let Some(Symbol::Variable(_)) = symbols.first() {
                name.chars().all(|it| it.is_ascii_alphanumeric() || "_-".contains(it))
                    && !name.starts_with(|it: char| it.is_ascii_digit() || it == '-')
                    && dialect.check_variable_name(name).is_ok()
            } else {
                !name.contains(|it: char| {
                    it.is_whitespace() || it.is_control() || "'\"^{\\".contains(it)
                })
            };
            if !is_token || !is_plain {
                return refuse("is no valid name here", None);
            } else if !matches!(
                Dictionary::new(dialect, embed::BUILT_IN).bind_name(name),
                Action::Fail(_)
            ) {
                return refuse("is a built-in word or a literal", None);
            }
            let is_taken = |it: &&Occurrence| {
                !symbols.contains(&&it.symbol)
                    && !matches!(it.symbol, Symbol::Module(_))
                    && name_of(&it.symbol, index.program()).as_str() == name
            };
            if let Some(taken) = index.occurrences.all.iter().find(is_taken) {
                return refuse("is in use", Some(index.locate(taken)));
            }
        }
        Ok(())
    }
}

/// Whether a step that is left to the interpreter may use a name that the resolver has not seen.
fn may_name(reason: Reason, is_variable: bool) -> bool {
    if matches!(reason, Reason::UnknownVariable | Reason::UnknownLookup | Reason::HidesName) {
        return is_variable;
    }
    reason.may_define() || matches!(reason, Reason::ReadsDictionary | Reason::UnknownScreen)
}
