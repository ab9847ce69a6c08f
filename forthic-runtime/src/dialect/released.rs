//! The type that `forthic-aot` exports as `Dialect`.

use std::fmt;

use super::Dialect as AnyDialect;

/// A variety of Forthic.
///
/// Programs may match on its two variants, so any further dialect is a constant beside them.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Dialect {
    /// The language of the Python runtime.
    #[default]
    Default,
    /// The language of the `forthic` crate 0.6.0.
    Modern,
}

impl Dialect {
    /// The language of forthic-ts 0.16.1.
    #[allow(non_upper_case_globals)]
    pub const TypeScript: AnyDialect = AnyDialect::TypeScript;
}

impl From<Dialect> for AnyDialect {
    fn from(dialect: Dialect) -> Self {
        match dialect {
            Dialect::Default => Self::Default,
            Dialect::Modern => Self::Modern,
        }
    }
}

impl AnyDialect {
    pub(crate) fn nearest_released(self) -> Dialect {
        if self == Self::Default { Dialect::Default } else { Dialect::Modern }
    }
}

impl fmt::Display for Dialect {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        AnyDialect::from(*self).fmt(formatter)
    }
}
