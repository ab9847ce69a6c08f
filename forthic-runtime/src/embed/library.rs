//! The library of every machine.

use super::hints;
use crate::machine::Library;
use crate::machine::builtin::Word;
use crate::{Dialect, words};

/// Naming this links every word but those of `io` into a binary.
pub const BUILT_IN: &dyn Library = &BuiltIn;

struct BuiltIn;

impl Library for BuiltIn {
    fn word(&self, name: &str, dialect: Dialect) -> Option<&'static Word> {
        words::find(name, dialect)
    }

    fn module(&self, name: &str, dialect: Dialect) -> Vec<&'static Word> {
        words::of_module(name, dialect).collect()
    }

    fn is_standard_module(&self, name: &str) -> bool {
        words::standard::is_module(name)
    }

    fn run_word(&self) -> &'static Word {
        &words::interpret::WORD
    }

    fn module_names(&self, dialect: Dialect) -> Vec<&'static str> {
        words::module_names(dialect).collect()
    }

    fn advice(&self, name: &str, own_names: &[&str], dialect: Dialect) -> Option<String> {
        let names = own_names.iter().copied().chain(words::names(dialect).map(|name| name as &str));
        hints::for_unknown(name, hints::closest(name, names).as_deref(), dialect)
    }
}
