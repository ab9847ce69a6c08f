//! The varieties of Forthic.
//!
//! A dialect is a row of [`Rules`] and a list of words. Code asks for the rule that it needs, and
//! never for the dialect's name. In compiled code the dialect is a constant, so the rule is too.

pub mod released;
mod rules;
mod table;

use std::fmt;

pub use rules::{ErrorTypes, Literals, Rules};

/// A variety of Forthic.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Dialect {
    /// The language of the Python runtime.
    #[default]
    Default,
    /// The language of the `forthic` crate 0.6.0.
    Modern,
    /// The language of forthic-ts 0.16.1.
    TypeScript,
}

impl fmt::Display for Dialect {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(self.rules().name)
    }
}

#[doc(hidden)]
impl Dialect {
    pub const ALL: [Self; 3] = [Self::Default, Self::Modern, Self::TypeScript];

    #[inline(always)]
    pub const fn rules(self) -> &'static Rules {
        match self {
            Self::Default => &table::DEFAULT,
            Self::Modern => &table::MODERN,
            Self::TypeScript => &table::TYPESCRIPT,
        }
    }

    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|dialect| dialect.rules().name == name)
    }

    /// The dialect that a `# forthic: NAME` among the opening comments of a program names.
    pub fn declared_in(program: &str) -> Option<Self> {
        let lines = program.lines().map(str::trim).filter(|line| !line.is_empty());
        lines.map_while(|line| line.strip_prefix('#')).find_map(|comment| {
            Self::named(comment.trim_start().strip_prefix("forthic:")?.trim_start())
        })
    }
}
