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
    pub known: Known,
    /// The caller's value that this is, counted from the top. Using `known` then ties the
    /// instance to that caller's constant, so only a word that needs one does so.
    pub parameter: Option<usize>,
    /// Whether its type was settled outside the innermost branch, whose condition may rule it out.
    pub is_outer: bool,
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
        let items = if is_container { Types::ANY } else { Types::empty() };
        Self { types, items, known: Known::Nothing, parameter: None, is_outer: false }
    }

    /// A part of the stack about which nothing is known, not even that it is no `[`.
    pub fn anything() -> Self {
        Self::of(Types::all())
    }

    pub fn constant(value: Value) -> Self {
        let items = value.as_array().or(value.as_record().map(|record| record.values()));
        let items = items.unwrap_or_default().iter().map(Value::type_of).collect();
        Self { items, ..Self::of(value.type_of()) }.knowing(Known::Constant(Constant(value)))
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
            _ => None,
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
        let (types, items) = (self.types | other.types, self.items | other.items);
        if self.parameter.is_some() && self.parameter == other.parameter {
            return Self { types, items, is_outer, ..other.clone() };
        }
        let (a, b) = (self.clone().detached(), other.clone().detached());
        let known = match a.strings().zip(b.strings()) {
            _ if a.known == b.known => a.known.clone(),
            Some((a, b)) if types.contains(Types::STRING) => Known::strings(a.iter().chain(b)),
            _ => Known::Nothing,
        };
        Self { types, items, known, parameter: None, is_outer }
    }

    /// For a message: "the string "a"", or "an array or NULL".
    pub fn describe(&self) -> String {
        let types = if self.is_mark() { self.types } else { self.types - Types::MARK };
        self.any_constant().map_or_else(|| types.in_words(), Value::describe)
    }
}
