//! A serde `Serializer` that makes values.

use std::any::type_name;
use std::cell::RefCell;
use std::fmt::Display;

use chrono::{FixedOffset, NaiveDate, NaiveDateTime, NaiveTime};
use foldhash::HashMap;
use serde::ser::{self, Error as _};
use serde::{Serialize, Serializer};

use super::Mismatch;
use super::own_types::{HANDED, WHOLE};
use crate::value::{DateTime, KeyList, Time};
use crate::{Record, Value};

type Result<T = Value> = std::result::Result<T, Mismatch>;

#[inline]
pub(super) fn convert<T: Serialize + ?Sized>(value: &T) -> Result {
    let value = value.serialize(Writer)?;
    Ok(value.as_str().and_then(|text| temporal(type_name::<T>(), text)).unwrap_or(value))
}

/// chrono shows serde only text, so its types are known by their names.
#[inline]
fn temporal(rust_type: &str, text: &str) -> Option<Value> {
    let stem = |name: &'static str| name.split('<').next().unwrap_or(name);
    let is = |chrono_type| rust_type.contains(stem(chrono_type));
    if !rust_type.contains("chrono::") {
        None
    } else if is(type_name::<NaiveDateTime>()) {
        Some(DateTime::from(text.parse::<NaiveDateTime>().ok()?.and_utc().fixed_offset()).into())
    } else if is(type_name::<chrono::DateTime<FixedOffset>>()) {
        Some(DateTime::from(text.parse::<chrono::DateTime<FixedOffset>>().ok()?).into())
    } else if is(type_name::<NaiveTime>()) {
        Some(Time::from(text.parse::<NaiveTime>().ok()?).into())
    } else {
        text.parse().ok().filter(|_| is(type_name::<NaiveDate>())).map(Value::Date)
    }
}

#[inline]
pub(super) fn integer(int: impl TryInto<i64> + Display + Copy) -> Result {
    int.try_into()
        .map(Value::Int)
        .map_err(|_| Mismatch::custom(format_args!("the integer {int} does not fit in 64 bits")))
}

/// `value`, under the name of its enum variant if it has one.
fn tagged(variant: Option<&str>, value: Value) -> Value {
    match variant {
        Some(name) => Record::from_iter([(name.into(), value)]).into(),
        None => value,
    }
}

struct Writer;

macro_rules! scalars {
    ($($method:ident($type:ty) = $convert:expr;)*) => {$(
        #[inline]
        fn $method(self, scalar: $type) -> Result {
            $convert(scalar)
        }
    )*};
}

fn plain(scalar: impl Into<Value>) -> Result {
    Ok(scalar.into())
}

impl Serializer for Writer {
    type Ok = Value;
    type Error = Mismatch;
    type SerializeSeq = Parts;
    type SerializeTuple = Parts;
    type SerializeTupleStruct = Parts;
    type SerializeTupleVariant = Parts;
    type SerializeMap = Parts;
    type SerializeStruct = Parts;
    type SerializeStructVariant = Parts;

    scalars! {
        serialize_bool(bool) = plain;
        serialize_i8(i8) = integer;
        serialize_i16(i16) = integer;
        serialize_i32(i32) = integer;
        serialize_i64(i64) = integer;
        serialize_i128(i128) = integer;
        serialize_u8(u8) = integer;
        serialize_u16(u16) = integer;
        serialize_u32(u32) = integer;
        serialize_u64(u64) = integer;
        serialize_u128(u128) = integer;
        serialize_f32(f32) = |float| plain(f64::from(float));
        serialize_f64(f64) = plain;
        serialize_char(char) = |character| plain(String::from(character));
        serialize_str(&str) = plain;
        serialize_bytes(&[u8]) = |bytes| Self.collect_seq(bytes);
        serialize_unit_struct(&'static str) = |_| plain(Value::Null);
    }

    fn serialize_none(self) -> Result {
        Ok(Value::Null)
    }

    fn serialize_unit(self) -> Result {
        Ok(Value::Null)
    }

    fn serialize_some<T: Serialize + ?Sized>(self, value: &T) -> Result {
        convert(value)
    }

    fn serialize_unit_variant(self, _: &str, _: u32, variant: &str) -> Result {
        plain(variant)
    }

    fn serialize_newtype_struct<T: Serialize + ?Sized>(self, name: &str, value: &T) -> Result {
        if name != WHOLE {
            return convert(value);
        }
        HANDED.set(Some(Value::Null));
        value.serialize(self).map(|_| HANDED.take().unwrap_or_default())
    }

    fn serialize_newtype_variant<T: Serialize + ?Sized>(
        self,
        _: &str,
        _: u32,
        variant: &str,
        value: &T,
    ) -> Result {
        convert(value).map(|value| tagged(Some(variant), value))
    }

    fn serialize_seq(self, length: Option<usize>) -> Result<Parts> {
        Ok(Parts { values: Vec::with_capacity(length.unwrap_or(0)), ..Parts::default() })
    }

    fn serialize_tuple(self, length: usize) -> Result<Parts> {
        self.serialize_seq(Some(length))
    }

    fn serialize_tuple_struct(self, _: &str, length: usize) -> Result<Parts> {
        self.serialize_tuple(length)
    }

    fn serialize_tuple_variant(
        self,
        _: &str,
        _: u32,
        variant: &'static str,
        length: usize,
    ) -> Result<Parts> {
        Ok(Parts { variant: Some(variant), ..self.serialize_tuple(length)? })
    }

    fn serialize_map(self, length: Option<usize>) -> Result<Parts> {
        self.serialize_seq(length)
    }

    fn serialize_struct(self, _: &str, length: usize) -> Result<Parts> {
        Ok(Parts { fields: Vec::with_capacity(length), ..self.serialize_tuple(length)? })
    }

    fn serialize_struct_variant(
        self,
        name: &'static str,
        _: u32,
        variant: &'static str,
        length: usize,
    ) -> Result<Parts> {
        Ok(Parts { variant: Some(variant), ..self.serialize_struct(name, length)? })
    }
}

/// A container that is being filled.
#[derive(Default)]
struct Parts {
    variant: Option<&'static str>,
    /// A map's.
    keys: Vec<Value>,
    /// A struct's.
    fields: Vec<&'static str>,
    values: Vec<Value>,
}

impl Parts {
    fn add<T: Serialize + ?Sized>(&mut self, value: &T) -> Result<()> {
        let key = || self.keys.last().cloned().or_else(|| Some((*self.fields.last()?).into()));
        let value = convert(value)
            .map_err(|error| error.inside(&key().unwrap_or(self.values.len().into())))?;
        self.values.push(value);
        Ok(())
    }
}

macro_rules! sequences {
    ($($kind:ident::$method:ident)*) => {$(
        impl ser::$kind for Parts {
            type Ok = Value;
            type Error = Mismatch;

            fn $method<T: Serialize + ?Sized>(&mut self, value: &T) -> Result<()> {
                self.add(value)
            }

            fn end(self) -> Result {
                Ok(tagged(self.variant, self.values.into()))
            }
        }
    )*};
}

sequences! {
    SerializeSeq::serialize_element
    SerializeTuple::serialize_element
    SerializeTupleStruct::serialize_field
    SerializeTupleVariant::serialize_field
}

thread_local! {
    /// So that the records of one struct share their keys.
    static KEY_LISTS: RefCell<HashMap<Vec<&'static str>, KeyList>> = RefCell::default();
}

macro_rules! structs {
    ($($kind:ident)*) => {$(
        impl ser::$kind for Parts {
            type Ok = Value;
            type Error = Mismatch;

            fn serialize_field<T: Serialize + ?Sized>(&mut self, name: &'static str, value: &T) -> Result<()> {
                self.fields.push(name);
                self.add(value)
            }

            fn end(self) -> Result {
                let new = |fields: &Vec<&str>| KeyList::new(fields.iter().map(|&name| name.into()));
                let fields = self.fields;
let key_list = KEY_LISTS.with_borrow_mut(|all| all.entry(fields).or_insert_with_key(new).clone());
                if key_list.len() != self.values.len() {
                    return Err(Mismatch::custom("a struct has two fields of one name"));
                }
                Ok(tagged(self.variant, Record::with_key_list(key_list, self.values).into()))
            }
        }
    )*};
}

structs!(SerializeStruct SerializeStructVariant);

impl ser::SerializeMap for Parts {
    type Ok = Value;
    type Error = Mismatch;

    fn serialize_key<T: Serialize + ?Sized>(&mut self, key: &T) -> Result<()> {
        let key = convert(key)?;
        key.expect_key().map_err(|error| Mismatch::custom(error.message()))?;
        self.keys.push(key);
        Ok(())
    }

    fn serialize_value<T: Serialize + ?Sized>(&mut self, value: &T) -> Result<()> {
        self.add(value)
    }

    fn end(self) -> Result {
        Ok(self.keys.into_iter().zip(self.values).collect::<Record>().into())
    }
}
