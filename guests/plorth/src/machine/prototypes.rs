//! The chain of prototypes that a value has.

use super::{GLOBALS, Library, Machine};
use crate::value::{Body, Kind, Object, PROTOTYPE_KEY, Value};

pub(super) fn of(library: &Library) -> [Object; Kind::NAMES.len()] {
    std::array::from_fn(|kind| {
        let words = library[kind]
            .iter()
            .enumerate()
            .map(|(index, word)| (word.entry.name.into(), Body::Native(kind, index).into()));
        words
            .chain((kind != GLOBALS as usize).then(|| (PROTOTYPE_KEY.into(), Value::Null)))
            .collect()
    })
}

impl Machine {
    pub(crate) fn words_of(&self, kind: Kind) -> &Object {
        &self.prototypes[kind as usize]
    }

    fn prototype_of_object<'a>(&'a self, object: &'a Object) -> Option<&'a Object> {
        match object.get(PROTOTYPE_KEY) {
            Some(Value::Object(own)) => Some(own),
            Some(_) => None,
            None => Some(self.words_of(Kind::Object)),
        }
    }

    /// Nearest first.
    pub(crate) fn prototypes_of<'a>(
        &'a self,
        value: &'a Value,
    ) -> impl Iterator<Item = &'a Object> {
        let first = match value {
            Value::Null => None,
            Value::Object(object) => self.prototype_of_object(object),
            other => Some(self.words_of(other.kind())),
        };
        std::iter::successors(first, |object| self.prototype_of_object(object))
    }

    pub(crate) fn inherited<'a>(&'a self, value: &'a Value, key: &str) -> Option<&'a Value> {
        self.prototypes_of(value).find_map(|prototype| prototype.get(key))
    }

    /// Its own, or else an inherited one.
    pub(crate) fn property(&self, object: &Object, key: &str) -> Option<Value> {
        object.get(key).cloned().or_else(|| self.inherited(&object.clone().into(), key).cloned())
    }
}
