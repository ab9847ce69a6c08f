//! What a value is likely to look like, and why the checker thinks so.
//!
//! Unlike the [`Shape`](crate::tree::Shape) that typed code relies on, a sketch proves nothing. It
//! may rest on a sample or a comment, and only informs warnings.

mod origin;
mod samples;
mod schema;
mod stated;

use std::hash::{BuildHasher, Hash, Hasher};
use std::ops::Deref;
use std::rc::Rc;

use forthic_runtime::embed::hints::closest;
use forthic_runtime::value::Types;
use forthic_runtime::{Text, Value};

pub use self::origin::{Origin, OriginId, Place};
pub use self::samples::of_sample;
pub use self::stated::Disagreement;

/// The items of a longer array are not told apart.
pub const LONGEST_TUPLE: usize = 32;
/// A record with more fields is taken for a map.
const MOST_FIELDS: usize = 2_000;
/// Nothing is known of the contents of a larger or a deeper sketch, so a join has a bounded cost.
const LARGEST: usize = 20_000;
const DEEPEST: usize = 24;

pub const HOLDERS: Types = Types::ARRAY.union(Types::RECORD);

#[derive(Clone, Debug)]
pub struct Sketch(Rc<Measured>);

#[derive(Debug)]
struct Measured {
    parts: Parts,
    /// Of all but the origins. Sketches are compared by this alone.
    digest: u64,
    size: usize,
    depth: usize,
}

/// `None` stands for what is unknown.
#[derive(Clone, Debug)]
pub struct Parts {
    pub types: Types,
    /// The scalar that it is.
    pub constant: Option<Value>,
    /// Any item, if it is an array.
    pub item: Option<Sketch>,
    /// Each item, if their number is known too.
    pub tuple: Option<Rc<[Sketch]>>,
    /// The fields that it may have, if it is a record.
    pub fields: Rc<[(Text, Sketch)]>,
    /// The value of any other key. That is [`Sketch::nothing`] if there can be none.
    pub others: Option<Sketch>,
    /// Whether its fields may be only some of the keys of a map.
    pub may_be_map: bool,
    /// Whether it is a table's cell that holds a number as text.
    pub is_numeral: bool,
    /// Whether it is the answer to a question about a value's type.
    pub tells_type: bool,
    /// The part of a definition's arguments that it is.
    pub unknown: Option<UnknownId>,
    pub origin: Origin,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct UnknownId(pub usize);

impl Parts {
    pub fn of(types: Types) -> Self {
        let (constant, item, tuple, fields, others, unknown, origin) = Default::default();
        let (may_be_map, is_numeral, tells_type) = Default::default();
        Self {
            types,
            constant,
            item,
            tuple,
            fields,
            others,
            may_be_map,
            is_numeral,
            tells_type,
            unknown,
            origin,
        }
    }

    fn children(&self) -> impl Iterator<Item = &Sketch> {
        let tuple = self.tuple.iter().flat_map(|items| items.iter());
        let fields = self.fields.iter().map(|(_, value)| value);
        self.item.iter().chain(&self.others).chain(tuple).chain(fields)
    }

    fn digest(&self) -> u64 {
        let mut state = foldhash::quality::FixedState::default().build_hasher();
        (self.types, &self.constant, &self.item, &self.tuple, &self.others).hash(&mut state);
        (&self.fields, self.may_be_map, self.is_numeral, self.tells_type, self.unknown)
            .hash(&mut state);
        state.finish()
    }
}

impl From<Parts> for Sketch {
    fn from(mut parts: Parts) -> Self {
        if !parts.types.contains(Types::ARRAY) {
            (parts.item, parts.tuple) = (None, None);
        }
        if !parts.types.contains(Types::RECORD) || parts.fields.len() > MOST_FIELDS {
            (parts.fields, parts.others, parts.may_be_map) = Default::default();
        }
        let size = 1 + parts.children().map(|child| child.0.size).sum::<usize>();
        let depth = 1 + parts.children().map(|child| child.0.depth).max().unwrap_or(0);
        if size > LARGEST || depth > DEEPEST {
            return Parts { origin: parts.origin, ..Parts::of(parts.types) }.into();
        }
        Self(Rc::new(Measured { digest: parts.digest(), parts, size, depth }))
    }
}

impl Deref for Sketch {
    type Target = Parts;

    fn deref(&self) -> &Parts {
        &self.0.parts
    }
}

impl PartialEq for Sketch {
    fn eq(&self, other: &Self) -> bool {
        self.0.digest == other.0.digest
    }
}

impl Eq for Sketch {}

impl Hash for Sketch {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.0.digest.hash(state);
    }
}

impl Sketch {
    pub fn of(types: Types) -> Self {
        Parts::of(types).into()
    }

    pub fn any() -> Self {
        Self::of(Types::ANY)
    }

    /// No value has it.
    pub fn nothing() -> Self {
        Self::of(Types::empty())
    }

    pub fn array_of(item: Self) -> Self {
        Parts { item: Some(item), ..Parts::of(Types::ARRAY) }.into()
    }

    pub fn tuple_of(items: Vec<Self>) -> Self {
        let item = Some(items.iter().cloned().collect());
        let tuple = (items.len() <= LONGEST_TUPLE).then(|| items.into());
        Parts { item, tuple, ..Parts::of(Types::ARRAY) }.into()
    }

    /// A record with these keys and values. One whose key is no known string may have any key.
    pub fn record_of(entries: impl IntoIterator<Item = (Option<Text>, Self)>) -> Self {
        let (mut fields, mut others) = (Vec::<(Text, Self)>::new(), Self::nothing());
        for (key, value) in entries {
            match key.filter(|_| fields.len() < MOST_FIELDS) {
                Some(key) if let Some(own) = fields.iter_mut().find(|own| own.0 == key) => {
                    own.1 = value
                }
                Some(key) => fields.push((key, value)),
                None => others = others.join(&value),
            }
        }
        Parts { fields: fields.into(), others: Some(others), ..Parts::of(Types::RECORD) }.into()
    }

    /// A value that the program holds as a literal, and all that is in it.
    pub fn of_constant(value: &Value, origin: &Origin) -> Self {
        fn down_to(levels: usize, value: &Value, origin: &Origin) -> Sketch {
            let inner = |part| down_to(levels - 1, part, origin);
            let sketch = match value {
                Value::Array(items) if levels > 0 => {
                    Sketch::tuple_of(items.iter().map(inner).collect())
                }
                Value::Record(record) if levels > 0 => Sketch::record_of(
                    record.iter().map(|(key, value)| (key.as_str().map(Text::from), inner(value))),
                ),
                Value::Array(_) | Value::Record(_) => Sketch::of(value.type_of()),
                scalar => {
                    Parts { constant: Some(scalar.clone()), ..Parts::of(scalar.type_of()) }.into()
                }
            };
            sketch.with_origin(origin.clone())
        }
        down_to(DEEPEST / 2, value, origin)
    }

    /// The same with some changes.
    pub fn with(&self, change: impl FnOnce(&mut Parts)) -> Self {
        let mut parts = self.0.parts.clone();
        change(&mut parts);
        parts.into()
    }

    pub fn with_origin(&self, origin: Origin) -> Self {
        Self(Rc::new(Measured { parts: Parts { origin, ..self.0.parts.clone() }, ..*self.0 }))
    }

    pub fn is_nothing(&self) -> bool {
        self.types.is_empty()
    }

    pub fn may_be(&self, types: Types) -> bool {
        self.types.intersects(types)
    }

    /// Whether it has one of `types` unless it is NULL, which nearly any value may turn out to be.
    pub fn is(&self, types: Types) -> bool {
        let present = self.types - Types::NULL;
        !present.is_empty() && types.contains(present)
    }

    pub fn is_never(&self, types: Types) -> bool {
        self.is(!types)
    }

    pub fn text(&self) -> Option<&Text> {
        match &self.constant {
            Some(Value::Text(text)) if self.is(Types::STRING) => Some(text),
            _ => None,
        }
    }

    /// Any item, where it is an array.
    pub fn items(&self) -> Self {
        if self.may_be(Types::ARRAY) {
            self.item.clone().unwrap_or_else(Self::any)
        } else {
            Self::nothing()
        }
    }

    /// The value of a key that is none of its fields, where it is a record.
    pub fn other_values(&self) -> Self {
        if self.may_be(Types::RECORD) {
            self.others.clone().unwrap_or_else(Self::any)
        } else {
            Self::nothing()
        }
    }

    /// Any value, where it is a record.
    pub fn values(&self) -> Self {
        self.fields.iter().map(|(_, value)| value.clone()).chain([self.other_values()]).collect()
    }

    /// Any item or value.
    pub fn entries(&self) -> Self {
        self.items().join(&self.values())
    }

    pub fn field(&self, name: &str) -> Option<&Self> {
        self.fields.iter().find(|(own, _)| own.as_str() == name).map(|(_, value)| value)
    }

    pub fn field_names(&self) -> impl Iterator<Item = &str> {
        self.fields.iter().map(|(name, _)| name.as_str())
    }

    /// The field that `name` may be a misspelling of.
    pub fn field_like(&self, name: &str) -> Option<String> {
        closest(name, self.field_names())
    }

    /// Whether it is a record, and all of its fields are known.
    pub fn is_closed(&self) -> bool {
        self.others.as_ref().is_some_and(Self::is_nothing)
    }

    /// The same, where it is known to have one of `types`.
    pub fn among(&self, types: Types) -> Self {
        if types.contains(self.types) { self.clone() } else { self.with(|it| it.types &= types) }
    }

    /// A value that is either of the two.
    pub fn join(&self, other: &Self) -> Self {
        if self == other || other.is_nothing() {
            return self.clone();
        } else if self.is_nothing() {
            return other.clone();
        }
        let both = [self, other];
        let those = |types| both.into_iter().filter(move |it| it.may_be(types));
        let joined = |types, part: fn(&Self) -> Option<Self>| {
            those(types).map(part).collect::<Option<Self>>().filter(|it| *it != Self::any())
        };
        let tuple = match those(Types::ARRAY).map(|it| &it.tuple).collect::<Vec<_>>()[..] {
            [only] => only.clone(),
            [Some(a), Some(b)] if a.len() == b.len() => {
                Some(a.iter().zip(b.iter()).map(|(a, b)| a.join(b)).collect())
            }
            _ => None,
        };
        let main = if self.types == Types::NULL { other } else { self };
        Parts {
            types: self.types | other.types,
            constant: None,
            item: joined(Types::ARRAY, |it| it.item.clone()),
            tuple,
            fields: self.joined_fields(other),
            others: joined(Types::RECORD, |it| it.others.clone()),
            may_be_map: self.may_be_map || other.may_be_map,
            is_numeral: main.is_numeral && those(!Types::NULL).all(|it| it.is_numeral),
            tells_type: self.tells_type || other.tells_type,
            unknown: main
                .unknown
                .filter(|_| those(!Types::NULL).all(|it| it.unknown == main.unknown)),
            origin: main.origin.clone(),
        }
        .into()
    }

    fn joined_fields(&self, other: &Self) -> Rc<[(Text, Self)]> {
        if self.fields.is_empty() && other.fields.is_empty() {
            return Rc::default();
        }
        let mut theirs: foldhash::HashMap<&Text, &Self> =
            other.fields.iter().map(|(name, value)| (name, value)).collect();
        let (own_others, their_others) = (self.other_values(), other.other_values());
        let own = self.fields.iter().map(|(name, value)| {
            (name.clone(), value.join(theirs.remove(name).unwrap_or(&their_others)))
        });
        let mut fields: Vec<_> = own.collect();
        let new = other.fields.iter().filter(|(name, _)| theirs.contains_key(name));
        fields.extend(new.map(|(name, value)| (name.clone(), value.join(&own_others))));
        fields.into()
    }

    /// For a message: "an array of records".
    pub fn describe(&self) -> String {
        let present = if self.types == Types::NULL { self.types } else { self.types - Types::NULL };
        match &self.constant {
            Some(value) => value.describe(),
            _ if present == Types::ARRAY && self.items().is(Types::RECORD) => {
                "an array of records".to_owned()
            }
            _ if self.is(Types::NUMBER) && present != Types::FLOAT => "a number".to_owned(),
            _ => present.in_words(),
        }
    }
}

impl FromIterator<Self> for Sketch {
    fn from_iter<I: IntoIterator<Item = Self>>(sketches: I) -> Self {
        sketches.into_iter().reduce(|all, next| all.join(&next)).unwrap_or_else(Self::nothing)
    }
}
