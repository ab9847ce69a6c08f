//! What is known of a value and of what it holds.

use forthic_runtime::Value;
use forthic_runtime::value::Types;

use super::items_of;

const HOLDERS: Types = Types::ARRAY.union(Types::RECORD);

/// The types that a value may have, then those of its items, and then those of theirs. The items
/// of a record are its values. Anything may lie deeper.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Shape([Types; 3]);

impl Shape {
    /// No value has it: it is the result of what never finishes, or a variable that is not yet set.
    pub const NOTHING: Self = Self([Types::empty(); 3]);
    pub const ANY: Self = Self([Types::ANY; 3]);

    pub fn of(types: Types) -> Self {
        Self::holding(types, Self::ANY)
    }

    /// A value that has such items, if it is a container.
    pub fn holding(types: Types, Self([items, theirs, _]): Self) -> Self {
        let none = Types::empty();
        Self(if types.intersects(HOLDERS) { [types, items, theirs] } else { [types, none, none] })
    }

    pub fn of_constant(value: &Value) -> Self {
        fn down_to(levels: usize, value: &Value) -> Shape {
            /// A large table may be used many times.
            const MOST_ITEMS: usize = 32;
            let item = match (value, items_of(value).unwrap_or_default()) {
                (_, items) if levels > 0 && items.len() <= MOST_ITEMS => {
                    items.iter().map(|item| down_to(levels - 1, item)).collect()
                }
                (Value::Array(items), _) => Shape::of(items.item_types()),
                _ => Shape::ANY,
            };
            Shape::holding(value.type_of(), item)
        }
        down_to(2, value)
    }

    pub fn types(self) -> Types {
        self.0[0]
    }

    /// Any one of its items.
    pub fn item(self) -> Self {
        Self::holding(self.0[1], Self::of(self.0[2]))
    }

    pub fn may_be(self, types: Types) -> bool {
        self.types().intersects(types)
    }

    pub fn is_among(self, types: Types) -> bool {
        types.contains(self.types())
    }

    /// The same, where it is known to have one of `types`.
    pub fn among(self, types: Types) -> Self {
        Self::holding(self.types() & types, self.item())
    }

    /// This, or an empty value of one of `types`.
    pub fn or(self, types: Types) -> Self {
        self.join(Self::holding(types, Self::NOTHING))
    }

    /// A value that has either shape.
    pub fn join(self, other: Self) -> Self {
        Self(std::array::from_fn(|level| self.0[level] | other.0[level]))
    }
}

impl FromIterator<Self> for Shape {
    fn from_iter<I: IntoIterator<Item = Self>>(shapes: I) -> Self {
        shapes.into_iter().fold(Self::NOTHING, Self::join)
    }
}
