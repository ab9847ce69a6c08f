//! Names, and where they are written.

use std::cell::RefCell;
use std::fmt;
use std::ops::{Deref, Index};
use std::rc::Rc;

use foldhash::HashMap;
use forthic_runtime::{Error, SourceRef, Span};

/// An interned text. It is numbered, so that a dictionary can be an array.
#[derive(Clone)]
pub struct Name {
    number: usize,
    text: Rc<str>,
}

thread_local! {
    static NUMBERS: RefCell<HashMap<Rc<str>, usize>> = RefCell::default();
}

impl From<&str> for Name {
    fn from(text: &str) -> Self {
        NUMBERS.with_borrow_mut(|numbers| {
            if let Some((text, &number)) = numbers.get_key_value(text) {
                return Self { number, text: Rc::clone(text) };
            }
            let name = Self { number: numbers.len(), text: text.into() };
            numbers.insert(Rc::clone(&name.text), name.number);
            name
        })
    }
}

impl PartialEq for Name {
    fn eq(&self, other: &Self) -> bool {
        self.number == other.number
    }
}

impl Deref for Name {
    type Target = str;

    fn deref(&self) -> &str {
        &self.text
    }
}

impl fmt::Display for Name {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.text.fmt(formatter)
    }
}

/// Every name has an entry, which starts as the default.
#[derive(Default)]
pub struct NameMap<T> {
    entries: Vec<T>,
    absent: T,
    /// Those whose entries have been touched, in that order.
    names: Vec<Name>,
    is_listed: Vec<bool>,
}

impl<T: Default> NameMap<T> {
    pub fn entry(&mut self, name: &Name) -> &mut T {
        let length = self.entries.len().max(name.number + 1);
        self.entries.resize_with(length, T::default);
        self.is_listed.resize(length, false);
        if !std::mem::replace(&mut self.is_listed[name.number], true) {
            self.names.push(name.clone());
        }
        &mut self.entries[name.number]
    }

    pub fn iter(&self) -> impl Iterator<Item = (&Name, &T)> {
        self.names.iter().map(|name| (name, &self[name]))
    }
}

impl<T> Index<&Name> for NameMap<T> {
    type Output = T;

    #[inline]
    fn index(&self, name: &Name) -> &T {
        self.entries.get(name.number).unwrap_or(&self.absent)
    }
}

#[derive(Clone)]
pub struct Place {
    pub source: SourceRef,
    pub span: Span,
}

impl Place {
    pub fn blame(&self, error: Error) -> Error {
        error.through_span(self.source.clone(), self.span)
    }
}

pub struct Symbol {
    pub name: Name,
    /// One that a program has made has none.
    pub place: Option<Place>,
}

impl Symbol {
    pub fn made(name: &str) -> Rc<Self> {
        Rc::new(Self { name: name.into(), place: None })
    }

    pub fn written(source: &SourceRef, span: Span) -> Rc<Self> {
        Rc::new(Self {
            name: source.slice(span).into(),
            place: Some(Place { source: source.clone(), span }),
        })
    }

    /// Notes that `error` has passed through this symbol.
    #[cold]
    pub fn blame(&self, error: Error) -> Error {
        self.place.iter().fold(error, |error, place| place.blame(error))
    }
}
