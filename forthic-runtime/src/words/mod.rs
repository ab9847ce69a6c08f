//! The built-in words: a folder for each dialect, with a file for each family.
//!
//! The default and the modern folder use `common` and never each other, and `typescript` has only
//! what differs from those. Common and default words are
//! found right here, so that emitted code says `words::map`, and `words::modern::map` for its twin.

use std::sync::OnceLock;

use foldhash::{HashMap, HashSet};

use crate::Dialect;
use crate::machine::builtin::Word;
use crate::machine::dictionary::GatedModules;

/// Words that belong together, as the reference lists them.
#[derive(Clone, Copy, Debug)]
pub struct Family {
    pub title: &'static str,
    /// The module that a program can import them from, if there is one.
    pub module: &'static str,
    declared: &'static [Word],
}

impl Family {
    /// Internal words included.
    pub const fn declared(&self) -> &'static [Word] {
        self.declared
    }

    /// Array forms included.
    pub fn words(&self) -> impl Iterator<Item = &'static Word> + use<> {
        self.declared.iter().filter(|word| !word.is_internal)
    }
}

macro_rules! families {
    ($($(#[$gate:meta])? $file:ident: $title:literal $(in $module:literal)?,)*) => {
        $(
            $(#[$gate])?
            #[allow(unused_imports, reason = "a family may hold only shared words")]
            pub use $file::*;
        )*

        pub const FAMILIES: &[$crate::words::Family] = &[$(
            #[cfg(feature = "complete")]
            $crate::words::Family {
                title: $title,
                module: concat!($($module)?),
                declared: $file::WORDS,
            }
        ),*];
    };
}

mod common;
mod default;
pub mod modern;
pub mod standard;
pub mod typescript;

pub use common::*;
pub use default::*;

/// Naming this links the words for files into a binary.
pub const GATED: GatedModules =
    &[("io", standard::IO.declared()), ("fs", typescript::FS.declared())];

/// The families that were written for `dialect`.
pub fn families(dialect: Dialect) -> &'static [Family] {
    match dialect {
        Dialect::Default => default::FAMILIES,
        Dialect::Modern => modern::FAMILIES,
        Dialect::TypeScript => typescript::FAMILIES,
    }
}

/// Every declaration, array forms included, with the dialect of its example.
pub fn all() -> impl Iterator<Item = (Dialect, &'static Word)> {
    let of =
        |dialect| families(dialect).iter().flat_map(Family::words).map(move |word| (dialect, word));
    let standard = standard::modules().flat_map(Family::words).map(|word| (Dialect::Default, word));
    Dialect::ALL.into_iter().flat_map(of).chain(standard)
}

/// The names and aliases that were declared for `dialect`.
pub fn own_names(dialect: Dialect) -> impl Iterator<Item = (&'static str, &'static Word)> {
    let names = |word: &'static Word| word.names().map(move |name| (name, word));
    families(dialect)
        .iter()
        .flat_map(Family::words)
        .filter(|word| !word.is_array_form)
        .flat_map(names)
}

/// Each family that `dialect` borrows from, with the words whose names it does not use itself.
pub fn borrowed(dialect: Dialect) -> impl Iterator<Item = (&'static Family, Vec<&'static Word>)> {
    let own: HashSet<_> = own_names(dialect).map(|(name, _)| name).collect();
    let is_free = move |word: &&Word| word.names().any(|name| !own.contains(name));
    let lent = dialect.rules().borrows_words_from.into_iter().flat_map(families);
    lent.map(move |family| (family, family.words().filter(&is_free).collect::<Vec<_>>()))
        .filter(|(_, words)| !words.is_empty())
}

type Table = HashMap<&'static str, &'static Word>;

/// A dialect's own words, over those that it borrows.
fn table(dialect: Dialect) -> &'static Table {
    static TABLES: [OnceLock<Table>; Dialect::ALL.len()] = [const { OnceLock::new() }; _];
    TABLES[dialect as usize].get_or_init(|| {
        let borrowed = dialect.rules().borrows_words_from.into_iter().flat_map(own_names);
        borrowed.chain(own_names(dialect)).collect()
    })
}

/// Every name that needs no import, in no order.
pub fn names(dialect: Dialect) -> impl Iterator<Item = &'static str> {
    table(dialect).keys().copied()
}

pub fn find(name: &str, dialect: Dialect) -> Option<&'static Word> {
    table(dialect).get(name).copied()
}

/// Each family whose words `dialect` can import from a module, with those words.
fn importable(dialect: Dialect) -> impl Iterator<Item = (&'static Family, Vec<&'static Word>)> {
    let lent = dialect.rules().borrows_modules.then(|| borrowed(dialect)).into_iter().flatten();
    let own = families(dialect)
        .iter()
        .chain(standard::FAMILIES)
        .map(|family| (family, family.words().collect()));
    own.chain(lent).filter(|(family, _)| !family.module.is_empty())
}

/// The words of the built-in module `name`, unless that is gated.
pub fn of_module(name: &str, dialect: Dialect) -> impl Iterator<Item = &'static Word> {
    importable(dialect)
        .filter(move |(family, _)| family.module == name)
        .flat_map(|(_, words)| words)
}

/// The built-in modules, the gated ones among them. A name may come more than once.
pub fn module_names(dialect: Dialect) -> impl Iterator<Item = &'static str> {
    let gated = dialect.rules().gated_modules.iter().copied();
    importable(dialect).map(|(family, _)| family.module).chain(gated)
}

impl Word {
    /// Whether the runtime has it only with the feature `complete`.
    pub fn needs_complete_runtime(&self) -> bool {
        matches!(self.function.module.rsplit("::").next(), Some("regexes" | "markdown"))
    }
}
