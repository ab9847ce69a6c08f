//! The built-in words, as a machine sees them.

use super::builtin::Word;
use super::dictionary::Action;
use crate::Dialect;
use crate::dialect::Literals;
use crate::syntax::{Literal, parse_literal, parse_zoned_literal};

/// What names mean before a program has defined any.
///
/// A library refers to every word, so a machine is handed one only by code that is about to bind
/// names. A binary with no such code holds just the words that it calls.
pub trait Library: Sync {
    /// The word `name`, if that needs no import.
    fn word(&self, name: &str, dialect: Dialect) -> Option<&'static Word>;

    /// The words of the module `name`, unless that is `io`.
    fn module(&self, name: &str, dialect: Dialect) -> Vec<&'static Word>;

    /// Whether every dialect has a module `name`.
    fn is_standard_module(&self, name: &str) -> bool;

    /// The word that runs a string.
    fn run_word(&self) -> &'static Word;

    /// The built-in modules, `io` among them.
    fn module_names(&self, dialect: Dialect) -> Vec<&'static str>;

    /// Advice for a name that means nothing where the program has bound `own_names`.
    fn advice(&self, name: &str, own_names: &[&str], dialect: Dialect) -> Option<String>;

    /// What `name` means as a word, or else as a literal, which may need the table of time zones.
    fn meaning(&self, name: &str, dialect: Dialect) -> Option<Action> {
        self.word(name, dialect).map(Action::Builtin).or_else(|| literal(name, dialect))
    }
}

fn literal(name: &str, dialect: Dialect) -> Option<Action> {
    Some(match dialect.rules().literals {
        Literals::Plain => parse_literal(name)?.map_or_else(Action::Fail, Action::Push),
        Literals::Zoned => match parse_zoned_literal(name, None, dialect)? {
            Literal::Fixed(value) => Action::Push(value),
            Literal::Local => Action::LocalLiteral(name.into()),
        },
    })
}
