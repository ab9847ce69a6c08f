//! Sketches, and the shapes that effects state.

use forthic_runtime::Text;
use forthic_runtime::machine::builtin::{StatedField, StatedShape};
use forthic_runtime::value::Types;

use super::{Origin, Parts, Sketch};

/// How a part of a value differs from the shape that is stated for it.
#[derive(Clone, Debug)]
pub enum Disagreement {
    Type { wanted: Types, part: Sketch, path: String },
    Lacks { field: Text, record: Sketch },
}

impl Sketch {
    pub fn of_stated(shape: &StatedShape, origin: &Origin) -> Self {
        let inner = |shape| Self::of_stated(shape, origin);
        let items: Vec<Self> = shape.items.iter().map(inner).collect();
        Parts {
            item: (!items.is_empty()).then(|| items.iter().cloned().collect()),
            tuple: (items.len() > 1).then(|| items.into()),
            fields: shape.fields.iter().map(|it| (it.name.clone(), inner(&it.shape))).collect(),
            others: (!shape.is_open).then(Self::nothing),
            origin: origin.clone(),
            ..Parts::of(shape.types)
        }
        .into()
    }

    /// The first reason why it cannot have `shape`.
    pub fn disagreement(&self, shape: &StatedShape, path: &str) -> Option<Disagreement> {
        // People write `float` and `int` loosely.
        let mut allowed = shape.types;
        allowed.set(Types::NUMBER, shape.types.intersects(Types::NUMBER));
        if self.is_never(allowed) {
            return Some(Disagreement::Type {
                wanted: shape.types,
                part: self.clone(),
                path: path.to_owned(),
            });
        }
        let in_items = |(index, stated): (usize, &StatedShape)| match &self.tuple {
            _ if shape.items.len() == 1 => self.items().disagreement(stated, &format!("{path}[]")),
            Some(items) => items.get(index)?.disagreement(stated, &format!("{path}[{index}]")),
            None => None,
        };
        let in_field =
            |StatedField { name, shape, is_optional }: &StatedField| match self.field(name) {
                Some(value) => value.disagreement(shape, &format!("{path}.{name}")),
                None => {
                    (!is_optional && self.is(Types::RECORD) && self.is_closed() && !self.may_be_map)
                        .then(|| Disagreement::Lacks { field: name.clone(), record: self.clone() })
                }
            };
        shape
            .items
            .iter()
            .enumerate()
            .find_map(in_items)
            .or_else(|| shape.fields.iter().find_map(in_field))
    }
}
