//! Parses JSON straight into values.
//!
//! Objects at one depth usually have the same keys, so each is read against the shape of the one
//! before it. While the guess holds, a key costs one comparison and no allocation.

use std::fmt;

use foldhash::HashMap;
use serde::de::{self, DeserializeSeed, Deserializer, MapAccess, SeqAccess, Visitor};

use crate::limits::{NESTING, with_stack};
use crate::value::Shape;
use crate::{Error, Record, Result, Value};

/// Objects with more keys than this are maps, not rows, and are unlikely to share them.
const ROW_KEYS: usize = 64;

/// Levels of nesting between checks of the native stack.
const LEVELS_PER_CHECK: usize = 16;

/// Reads one JSON value. The error names the line and column.
pub fn parse(text: &str) -> Result<Value> {
    let mut deserializer = serde_json::Deserializer::from_str(text);
    deserializer.disable_recursion_limit();
    let mut shapes = Shapes::default();
    let value = Reader { shapes: &mut shapes, depth: 0 }.deserialize(&mut deserializer);
    let value = value.and_then(|value| deserializer.end().map(|()| value));
    value.map_err(|cause| Error::invalid(format!("cannot read the JSON: {cause}")))
}

#[derive(Default)]
struct Shapes {
    latest_by_depth: Vec<Option<Shape>>,
    by_keys: HashMap<Vec<Value>, Shape>,
}

struct Reader<'a> {
    shapes: &'a mut Shapes,
    depth: usize,
}

impl Reader<'_> {
    fn inner(&mut self) -> Reader<'_> {
        Reader { shapes: self.shapes, depth: self.depth + 1 }
    }

    fn enter<E: de::Error>(self, read: impl FnOnce(Self) -> Result<Value, E>) -> Result<Value, E> {
        match self.depth {
            NESTING.. => Err(E::custom(format_args!("more than {NESTING} levels of nesting"))),
            depth if depth % LEVELS_PER_CHECK == LEVELS_PER_CHECK - 1 => with_stack(|| read(self)),
            _ => read(self),
        }
    }

    fn read_array<'de, A: SeqAccess<'de>>(mut self, mut array: A) -> Result<Value, A::Error> {
        let mut items = Vec::new();
        while let Some(item) = array.next_element_seed(self.inner())? {
            items.push(item);
        }
        Ok(items.into())
    }

    fn read_object<'de, A: MapAccess<'de>>(mut self, mut object: A) -> Result<Value, A::Error> {
        if self.shapes.latest_by_depth.len() <= self.depth {
            self.shapes.latest_by_depth.resize(self.depth + 1, None);
        }
        let guess = self.shapes.latest_by_depth[self.depth].clone().unwrap_or_default();
        let mut values = Vec::with_capacity(guess.len());
        let mut unexpected = None;
        while let Some(key) = object.next_key_seed(Key { guess: guess.key(values.len()) })? {
            if key.is_some() {
                unexpected = key;
                break;
            }
            values.push(object.next_value_seed(self.inner())?);
        }
        if unexpected.is_none() && values.len() == guess.len() {
            return Ok(Record::with_shape(guess, values).into());
        }

        let mut keys: Vec<Value> =
            (0..values.len()).filter_map(|index| guess.key(index).cloned()).collect();
        while let Some(key) = unexpected {
            keys.push(key);
            values.push(object.next_value_seed(self.inner())?);
            unexpected = object.next_key_seed(Key { guess: None })?.flatten();
        }
        Ok(self.record_of_other_shape(keys, values).into())
    }

    fn record_of_other_shape(self, keys: Vec<Value>, values: Vec<Value>) -> Record {
        if keys.len() <= ROW_KEYS {
            let known = self.shapes.by_keys.get(&keys).cloned();
            let shape = known.unwrap_or_else(|| {
                let shape = Shape::new(keys.iter().cloned());
                self.shapes.by_keys.insert(keys.clone(), shape.clone());
                shape
            });
            let has_no_repeats = shape.len() == keys.len();
            if has_no_repeats {
                self.shapes.latest_by_depth[self.depth] = Some(shape.clone());
                return Record::with_shape(shape, values);
            }
        }
        keys.into_iter().zip(values).collect()
    }
}

impl<'de> DeserializeSeed<'de> for Reader<'_> {
    type Value = Value;

    #[inline]
    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<Value, D::Error> {
        deserializer.deserialize_any(self)
    }
}

impl<'de> Visitor<'de> for Reader<'_> {
    type Value = Value;

    fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("a JSON value")
    }

    fn visit_unit<E>(self) -> Result<Value, E> {
        Ok(Value::Null)
    }

    fn visit_bool<E>(self, truth: bool) -> Result<Value, E> {
        Ok(truth.into())
    }

    fn visit_i64<E>(self, number: i64) -> Result<Value, E> {
        Ok(number.into())
    }

    fn visit_u64<E: de::Error>(self, number: u64) -> Result<Value, E> {
        let too_large = |_| E::custom(format_args!("the integer {number} does not fit in 64 bits"));
        i64::try_from(number).map(Value::Int).map_err(too_large)
    }

    fn visit_f64<E>(self, number: f64) -> Result<Value, E> {
        Ok(number.into())
    }

    fn visit_str<E>(self, text: &str) -> Result<Value, E> {
        Ok(text.into())
    }

    fn visit_seq<A: SeqAccess<'de>>(self, array: A) -> Result<Value, A::Error> {
        self.enter(|reader| reader.read_array(array))
    }

    fn visit_map<A: MapAccess<'de>>(self, object: A) -> Result<Value, A::Error> {
        self.enter(|reader| reader.read_object(object))
    }
}

/// Reads a key, and gives it only if it differs from the guess.
struct Key<'a> {
    guess: Option<&'a Value>,
}

impl<'de> DeserializeSeed<'de> for Key<'_> {
    type Value = Option<Value>;

    #[inline]
    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<Option<Value>, D::Error> {
        deserializer.deserialize_str(self)
    }
}

impl Visitor<'_> for Key<'_> {
    type Value = Option<Value>;

    fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("a key")
    }

    #[inline]
    fn visit_str<E>(self, key: &str) -> Result<Option<Value>, E> {
        let as_guessed =
            matches!(self.guess, Some(Value::Text(guess)) if guess.as_bytes() == key.as_bytes());
        Ok((!as_guessed).then(|| key.into()))
    }
}
