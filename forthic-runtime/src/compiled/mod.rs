//! What emitted code is made of. It changes with the compiler, and is no interface for people.
//!
//! Its methods on [`Vm`] are those of traits, which only emitted code imports.

mod arithmetic;
pub mod block;
mod control;
pub mod data;
mod fused;
mod items;
mod link;
mod plan;
mod slots;
mod spread;
mod stack;
mod tagged;
mod window;

pub use std::cmp::Ordering;
pub use std::mem::take;
pub use std::sync::LazyLock;

pub use arithmetic::{doubles, exact, extreme, int};
pub use control::Control;
pub use fused::{Totals, attempt, ensure, rows};
pub use items::{append_scalar, item_at, last_scalar, scalar_at, set_scalar, update};
pub use link::{Body, Linking};
pub use plan::Plan;
pub use slots::{Slot, Slots};
pub use spread::Spreading;
pub use stack::Stack;
pub use tagged::{Tagged, lent};
pub use window::{Window, WindowMut};

use crate::ErrorClass;
pub use crate::base::Fault;
pub use crate::formats::Projection;
pub use crate::limits::{has_stack, with_more_stack};
pub use crate::machine::builtin::Options;
pub use crate::machine::dictionary::MemoUse;
pub use crate::value::strict::is_strict;
pub use crate::value::{Date, KeyList, Time, Types};
pub use crate::{
    Dialect, Error, ErrorKind, Record, Result, Source, SourceRef, Text, Value, Vm, words,
};

/// Where a word stands: its own offset, then those of the words whose strings it was inlined from.
pub type Site = &'static [(&'static Source, usize)];

/// Gives an error the frames that the interpreter would.
pub trait At {
    #[must_use]
    fn at(self, site: Site) -> Self;

    /// For the result of a definition, in the dialect whose `error_type` tells those apart.
    #[must_use]
    fn of_definition(self) -> Self;
}

impl<T> At for Result<T> {
    #[inline(always)]
    fn at(self, site: Site) -> Self {
        #[cold]
        fn through(error: Error, site: Site) -> Error {
            site.iter().fold(error, |error, &(source, offset)| {
                error.through(SourceRef::Static(source), offset)
            })
        }
        self.map_err(|error| through(error, site))
    }

    #[inline(always)]
    fn of_definition(self) -> Self {
        self.map_err(Error::leaving_definition)
    }
}

/// A fault that was found at compile time, and is raised if the program gets that far.
#[cold]
pub fn fail(class: impl Into<ErrorClass>, message: &str) -> Result<()> {
    Err(Error::of_class(class.into(), message))
}

/// A string of at most [`Text::INLINE`] bytes.
#[inline(always)]
pub const fn text(text: &str) -> Value {
    Value::Text(Text::short(text))
}

#[inline]
pub fn array<const N: usize>(items: [Value; N]) -> Value {
    Vec::from(items).into()
}

pub fn record<const N: usize>(entries: [(Value, Value); N]) -> Record {
    entries.into_iter().collect()
}

#[doc(hidden)]
impl KeyList {
    #[inline]
    pub fn record<const N: usize>(&'static self, values: [Value; N]) -> Value {
        Record::with_key_list(self.uncounted(), values.into()).into()
    }
}

#[doc(hidden)]
impl Value {
    #[inline]
    pub fn is_array(&self) -> bool {
        matches!(self, Self::Array(_))
    }

    /// A string of code, or `None` for NULL.
    #[inline]
    pub fn as_code(&self) -> Result<Option<&[u8]>> {
        match self {
            Self::Text(code) => Ok(Some(code.as_bytes())),
            Self::Null => Ok(None),
            other => Err(Error::expected("a string of code", other)),
        }
    }
}
