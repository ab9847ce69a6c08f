//! A serde `Deserializer` that reads values.

use std::any::type_name;

use serde::de::value::MapAccessDeserializer;
use serde::de::{DeserializeSeed, Error as _, IntoDeserializer, MapAccess, SeqAccess, Visitor};
use serde::{Deserializer, forward_to_deserialize_any};

use super::Mismatch;
use super::own_types::{HANDED, WHOLE};
use crate::Value;
use crate::limits::{NESTING, with_stack};

type Result<T> = std::result::Result<T, Mismatch>;

pub(super) struct Reader {
    value: Value,
    depth: usize,
    /// A key of any type may be read as text, as it is written in JSON.
    is_key: bool,
}

impl Reader {
    #[inline]
    pub fn new(value: Value) -> Self {
        Self { value, depth: 0, is_key: false }
    }

    fn parts(&self) -> Result<Parts<'_>> {
        if self.depth >= NESTING {
            return Err(Mismatch::custom(format_args!("more than {NESTING} levels of nesting")));
        }
        Ok(Parts { container: &self.value, next: 0, depth: self.depth + 1 })
    }

    fn container<'de, V: Visitor<'de>>(&self, visitor: V) -> Result<V::Value> {
        let mut parts = self.parts()?;
        let Value::Array(items) = &self.value else {
            return with_stack(|| visitor.visit_map(parts));
        };
        let result = with_stack(|| visitor.visit_seq(&mut parts))?;
        if parts.next < items.len() {
            Err(Mismatch::expected(format_args!("{} items", parts.next)))
        } else {
            Ok(result)
        }
    }
}

impl<'de> Deserializer<'de> for Reader {
    type Error = Mismatch;

    #[inline]
    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        let result = match &self.value {
            Value::Null => visitor.visit_unit(),
            Value::Bool(truth) => visitor.visit_bool(*truth),
            Value::Int(int) => visitor.visit_i64(*int),
            Value::Big(int) => {
                match (i64::try_from(&**int), u64::try_from(&**int), i128::try_from(&**int)) {
                    (Ok(int), ..) => visitor.visit_i64(int),
                    (_, Ok(int), _) => visitor.visit_u64(int),
                    (.., Ok(int)) => visitor.visit_i128(int),
                    _ => visitor.visit_string(int.to_string()),
                }
            }
            Value::Float(float) => visitor.visit_f64(*float),
            Value::Text(text) => visitor.visit_str(text),
            Value::Array(_) | Value::Record(_) => self.container(visitor),
            // chrono's `NaiveDateTime` reads no offset.
            Value::DateTime(moment) if type_name::<V>().contains("NaiveDateTime") => {
                visitor.visit_string(format!("{:?}", moment.moment().naive_local()))
            }
            Value::DateTime(moment) => visitor.visit_string(moment.to_rfc3339()),
            Value::Date(_) | Value::Time(_) => visitor.visit_string(self.value.to_string()),
            _ => Err(Mismatch::expected(&visitor as &dyn serde::de::Expected)),
        };
        result.map_err(|error| error.got(&self.value))
    }

    fn deserialize_str<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        if (self.is_key && self.value.as_str().is_none()) || self.value.is_big() {
            visitor.visit_string(self.value.to_string())
        } else {
            self.deserialize_any(visitor)
        }
    }

    fn deserialize_string<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        self.deserialize_str(visitor)
    }

    fn deserialize_identifier<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        self.deserialize_str(visitor)
    }

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        if self.value.is_null() { visitor.visit_none() } else { visitor.visit_some(self) }
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(
        self,
        name: &str,
        visitor: V,
    ) -> Result<V::Value> {
        if name != WHOLE {
            return visitor.visit_newtype_struct(self);
        }
        HANDED.set(Some(self.value));
        visitor.visit_unit()
    }

    fn deserialize_enum<V: Visitor<'de>>(
        self,
        name: &str,
        _: &[&str],
        visitor: V,
    ) -> Result<V::Value> {
        let result = match &self.value {
            Value::Text(variant) => visitor.visit_enum(variant.as_str().into_deserializer()),
            Value::Record(record) if record.len() == 1 => {
                visitor.visit_enum(MapAccessDeserializer::new(self.parts()?))
            }
            _ => Err(Mismatch::expected(format_args!("a variant of {name}"))),
        };
        result.map_err(|error| error.got(&self.value))
    }

    fn deserialize_ignored_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        visitor.visit_unit()
    }

    forward_to_deserialize_any! {
        bool i8 i16 i32 i64 i128 u8 u16 u32 u64 u128 f32 f64 char bytes byte_buf unit
        unit_struct seq tuple tuple_struct map struct
    }
}

/// The entries of an array or a record.
struct Parts<'a> {
    container: &'a Value,
    next: usize,
    depth: usize,
}

impl<'de> Parts<'_> {
    fn values(&self) -> &[Value] {
        self.container.expect_values().unwrap_or_default()
    }

    fn read<S: DeserializeSeed<'de>>(
        &self,
        seed: S,
        value: Value,
        is_key: bool,
    ) -> Result<S::Value> {
        seed.deserialize(Reader { value, depth: self.depth, is_key })
            .map_err(|error| error.inside(&self.container.key_at(self.next)))
    }
}

impl<'de> SeqAccess<'de> for Parts<'_> {
    type Error = Mismatch;

    fn next_element_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<Option<S::Value>> {
        (self.next < self.values().len()).then(|| self.next_value_seed(seed)).transpose()
    }

    fn size_hint(&self) -> Option<usize> {
        Some(self.values().len() - self.next)
    }
}

impl<'de> MapAccess<'de> for Parts<'_> {
    type Error = Mismatch;

    fn next_key_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<Option<S::Value>> {
        (self.next < self.values().len())
            .then(|| self.read(seed, self.container.key_at(self.next), true))
            .transpose()
    }

    fn next_value_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<S::Value> {
        let result = self.read(seed, self.values().get(self.next).cloned().into(), false);
        self.next += 1;
        result
    }
}

/// A stack that does not hold exactly one value.
pub(super) struct Several(pub Vec<Value>);

impl Several {
    fn mismatch(&self, wanted: usize) -> Mismatch {
        let noun = if wanted == 1 { "value" } else { "values" };
        Mismatch::custom(format_args!(
            "expected {wanted} {noun} on the stack, got {}",
            self.0.len()
        ))
    }
}

impl<'de> Deserializer<'de> for Several {
    type Error = Mismatch;

    fn deserialize_any<V: Visitor<'de>>(self, _: V) -> Result<V::Value> {
        Err(self.mismatch(1))
    }

    fn deserialize_unit<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        if self.0.is_empty() { visitor.visit_unit() } else { Err(self.mismatch(0)) }
    }

    fn deserialize_tuple<V: Visitor<'de>>(self, length: usize, visitor: V) -> Result<V::Value> {
        if self.0.len() == length {
            Reader::new(self.0.into()).deserialize_any(visitor)
        } else {
            Err(self.mismatch(length))
        }
    }

    forward_to_deserialize_any! {
        bool i8 i16 i32 i64 i128 u8 u16 u32 u64 u128 f32 f64 char str string
        bytes byte_buf option unit_struct newtype_struct seq
        tuple_struct map struct enum identifier ignored_any
    }
}
