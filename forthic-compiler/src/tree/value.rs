//! What is known about a value before the program runs.

use std::rc::Rc;

use forthic_runtime::value::Types;
use forthic_runtime::{Text, Value};

use crate::constant::Constant;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Abstract {
    pub types: Types,
    /// The types of its items, if it is a container.
    pub items: Types,
    pub filled: Filled,
    pub known: Known,
    /// The caller's value that this is, counted from the top. Using `known` then ties the
    /// instance to that caller's constant, so only a word that needs one does so.
    pub parameter: Option<usize>,
    /// Whether its type was decided outside the innermost branch, whose condition may rule it out.
    pub is_outer: bool,
}

/// How far down a value is certain to have items, where it is a container.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Filled {
    Perhaps,
    Itself,
    ItemsToo,
}

impl Filled {
    fn of(value: &Value) -> Self {
        let is_empty = |value| items_of(value).is_some_and(<[Value]>::is_empty);
        match items_of(value) {
            Some([]) => Self::Perhaps,
            Some(items) if items.iter().any(is_empty) => Self::Itself,
            _ => Self::ItemsToo,
        }
    }

    /// For a container that has items, and at least these.
    pub fn holding(items: Self) -> Self {
        if items == Self::Perhaps { Self::Itself } else { Self::ItemsToo }
    }
}

/// The items of an array, or the values of a record.
pub fn items_of(value: &Value) -> Option<&[Value]> {
    value.as_array().or(value.as_record().map(|record| record.values()))
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Known {
    Nothing,
    Constant(Constant),
    /// If it is a string, it is one of these.
    Strings(Rc<[Text]>),
}

/// A case table with more strings than this is data.
const MOST_STRINGS: usize = 256;

impl Known {
    pub fn strings<'a>(texts: impl IntoIterator<Item = &'a Text>) -> Self {
        let mut distinct: Vec<Text> = Vec::new();
        for text in texts {
            if !distinct.contains(text) {
                distinct.push(text.clone());
            }
            if distinct.len() > MOST_STRINGS {
                return Self::Nothing;
            }
        }
        Self::Strings(distinct.into())
    }
}

impl Abstract {
    pub fn of(types: Types) -> Self {
        let is_container = types.intersects(Types::ARRAY | Types::RECORD);
        let (items, filled) = if is_container {
            (Types::ANY, Filled::Perhaps)
        } else {
            (Types::empty(), Filled::ItemsToo)
        };
        Self { types, items, filled, known: Known::Nothing, parameter: None, is_outer: false }
    }

    /// A part of the stack about which nothing is known, not even that it is no `[`.
    pub fn anything() -> Self {
        Self::of(Types::all())
    }

    pub fn constant(value: Value) -> Self {
        let items = items_of(&value).unwrap_or_default().iter().map(Value::type_of).collect();
        Self { items, filled: Filled::of(&value), ..Self::of(value.type_of()) }
            .knowing(Known::Constant(Constant(value)))
    }

    /// Any one of its items.
    pub fn item(&self) -> Self {
        let item = Self::of(self.items);
        let filled = if self.filled == Filled::ItemsToo { Filled::Itself } else { Filled::Perhaps };
        Self { filled: filled.max(item.filled), ..item }
    }

    pub fn may_be_empty(&self) -> bool {
        self.filled == Filled::Perhaps
    }

    /// Any value with the same types, and items of the same types.
    pub fn types_only(&self) -> Self {
        Self { items: self.items, filled: self.filled, ..Self::of(self.types) }
    }

    /// Whether its types allow all that those of `other` do.
    pub fn covers(&self, other: &Self) -> bool {
        self.types.contains(other.types)
            && self.items.contains(other.items)
            && self.filled <= other.filled
    }

    /// Whether anything is known about its types.
    pub fn is_typed(&self) -> bool {
        !self.covers(&Self::of(Types::ANY))
    }

    /// Makes a parameter wide enough to be given `other` too.
    pub fn widen(&mut self, other: &Self) {
        self.types |= other.types;
        self.items |= other.items;
        self.filled = self.filled.min(other.filled);
        if self.known != other.known {
            self.known = Known::Nothing;
        }
    }

    pub fn knowing(self, known: Known) -> Self {
        Self { known, ..self }
    }

    /// The value, if it is a constant of this body's own.
    pub fn own_constant(&self) -> Option<&Value> {
        self.any_constant().filter(|_| self.parameter.is_none())
    }

    pub fn any_constant(&self) -> Option<&Value> {
        if let Known::Constant(value) = &self.known { Some(value) } else { None }
    }

    /// The strings that it may be, if they are known.
    pub fn strings(&self) -> Option<&[Text]> {
        match &self.known {
            _ if !self.types.contains(Types::STRING) => Some(&[]),
            Known::Constant(Constant(Value::Text(text))) => Some(std::slice::from_ref(text)),
            Known::Strings(texts) => Some(texts),
            Known::Constant(_) | Known::Nothing => None,
        }
    }

    pub fn is_mark(&self) -> bool {
        self.types == Types::MARK
    }

    pub fn may_be_mark(&self) -> bool {
        self.types.contains(Types::MARK)
    }

    /// The same value for another body, which cannot rely on this one's caller.
    pub fn detached(self) -> Self {
        let known = if self.parameter.is_some() { Known::Nothing } else { self.known };
        Self { known, parameter: None, ..self }
    }

    /// A value that is either of the two.
    pub fn join(&self, other: &Self) -> Self {
        let is_outer = self.is_outer || other.is_outer;
        let filled = self.filled.min(other.filled);
        let (types, items) = (self.types | other.types, self.items | other.items);
        if self.parameter.is_some() && self.parameter == other.parameter {
            return Self { types, items, filled, is_outer, ..other.clone() };
        }
        let (a, b) = (self.clone().detached(), other.clone().detached());
        let known = match a.strings().zip(b.strings()) {
            _ if a.known == b.known => a.known.clone(),
            Some((a, b)) if types.contains(Types::STRING) => Known::strings(a.iter().chain(b)),
            _ => Known::Nothing,
        };
        Self { types, items, filled, known, parameter: None, is_outer }
    }

    /// For a message: "the string "a"", or "an array or NULL".
    pub fn describe(&self) -> String {
        let types = if self.is_mark() { self.types } else { self.types - Types::MARK };
        self.any_constant().map_or_else(|| types.in_words(), Value::describe)
    }
}
