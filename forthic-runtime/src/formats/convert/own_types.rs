//! serde for [`Value`] and its parts.
//!
//! Any other format sees plain data. This crate's own conversions recognise the name [`WHOLE`] and
//! hand the value over beside serde, so that it arrives uncopied and with its dates and objects.

use std::any::{Any, type_name};
use std::cell::Cell;
use std::fmt;

use serde::de::{self, MapAccess, SeqAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer, ser};

use crate::limits::with_stack;
use crate::value::{DateTime, Object, Time};
use crate::{Array, Record, Text, Value};

pub(super) const WHOLE: &str = "$forthic::Value";

thread_local! {
    /// The value that is being handed over. A serializer asks for one by leaving NULL here.
    pub(super) static HANDED: Cell<Option<Value>> = const { Cell::new(None) };
}

struct Plain<'a>(&'a Value);

impl Serialize for Plain<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        if HANDED.take().is_some() {
            HANDED.set(Some(self.0.clone()));
            return serializer.serialize_unit();
        }
        match self.0 {
            Value::Null => serializer.serialize_none(),
            Value::Bool(truth) => serializer.serialize_bool(*truth),
            Value::Int(int) => serializer.serialize_i64(*int),
            Value::Big(int) => match i128::try_from(&**int) {
                Ok(int) => serializer.serialize_i128(int),
                Err(_) => serializer.collect_str(int),
            },
            Value::Float(float) => serializer.serialize_f64(*float),
            Value::Array(items) => with_stack(|| serializer.collect_seq(items.iter())),
            Value::Record(record) => with_stack(|| serializer.collect_map(record.iter())),
            Value::Text(_) | Value::Date(_) | Value::Time(_) | Value::DateTime(_) => {
                serializer.collect_str(self.0)
            }
            other => Err(ser::Error::custom(format_args!("{} is not data", other.describe()))),
        }
    }
}

impl Serialize for Value {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_newtype_struct(WHOLE, &Plain(self))
    }
}

impl<'de> Deserialize<'de> for Value {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_newtype_struct(WHOLE, AnyValue)
    }
}

struct AnyValue;

impl<'de> Visitor<'de> for AnyValue {
    type Value = Value;

    fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("any value")
    }

    fn visit_unit<E>(self) -> Result<Value, E> {
        Ok(HANDED.take().unwrap_or_default())
    }

    fn visit_none<E>(self) -> Result<Value, E> {
        Ok(Value::Null)
    }

    fn visit_some<D: Deserializer<'de>>(self, inner: D) -> Result<Value, D::Error> {
        inner.deserialize_any(self)
    }

    fn visit_newtype_struct<D: Deserializer<'de>>(self, inner: D) -> Result<Value, D::Error> {
        inner.deserialize_any(self)
    }

    fn visit_bool<E>(self, truth: bool) -> Result<Value, E> {
        Ok(truth.into())
    }

    fn visit_i64<E>(self, int: i64) -> Result<Value, E> {
        Ok(int.into())
    }

    fn visit_u64<E: de::Error>(self, int: u64) -> Result<Value, E> {
        super::to_value::integer(int).map_err(E::custom)
    }

    fn visit_f64<E>(self, float: f64) -> Result<Value, E> {
        Ok(float.into())
    }

    fn visit_str<E>(self, text: &str) -> Result<Value, E> {
        Ok(text.into())
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<Value, A::Error> {
        std::iter::from_fn(|| items.next_element::<Value>().transpose()).collect()
    }

    fn visit_map<A: MapAccess<'de>>(self, mut entries: A) -> Result<Value, A::Error> {
        std::iter::from_fn(|| entries.next_entry().transpose())
            .collect::<Result<Record, _>>()
            .map(Value::from)
    }
}

fn mismatch<E: de::Error>(wanted: &str, got: &Value) -> E {
    E::custom(format_args!("expected {wanted}, got {}", got.describe()))
}

macro_rules! through_value {
    ($($part:ident: $wanted:literal,)*) => {$(
        impl Serialize for $part {
            fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                Value::from(Self::clone(self)).serialize(serializer)
            }
        }

        impl<'de> Deserialize<'de> for $part {
            fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                match Value::deserialize(deserializer)? {
                    Value::$part(part) => Ok(part),
                    other => Err(mismatch($wanted, &other)),
                }
            }
        }
    )*};
}

through_value! {
    Text: "a string",
    Array: "an array",
    Record: "a record",
    Time: "a time",
    DateTime: "a datetime",
}

impl<T: Any + Send + Sync> Serialize for Object<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        Value::from(self.clone()).serialize(serializer)
    }
}

impl<'de, T: Any + Send + Sync> Deserialize<'de> for Object<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let value = Value::deserialize(deserializer)?;
        value
            .as_object()
            .ok_or_else(|| mismatch(&format!("an object of type `{}`", type_name::<T>()), &value))
    }
}
