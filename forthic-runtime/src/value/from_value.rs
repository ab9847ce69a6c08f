//! Conversions from values to Rust types.

use std::collections::{BTreeMap, HashMap};
use std::fmt::Display;
use std::hash::{BuildHasher, Hash};

use super::{Array, Date, DateTime, Record, Text, Time, Value};
use crate::{Error, ErrorKind, Result};

/// A Rust type that a Forthic value converts to.
///
/// An integer converts to a float, and NULL to `None`. No other value changes its type.
pub trait FromValue: Sized {
    fn from_value(value: Value) -> Result<Self>;

    /// Converts all that a program leaves, bottom first.
    #[doc(hidden)]
    fn from_stack(stack: Vec<Value>) -> Result<Self> {
        let [value] = exactly(stack, "on the stack")?;
        Self::from_value(value)
    }
}

fn mismatch(wanted: &str, got: &Value) -> Error {
    Error::new(ErrorKind::Type, format!("expected {wanted}, got {}", got.describe()))
}

fn exactly<const N: usize>(values: Vec<Value>, place: &str) -> Result<[Value; N]> {
    values.try_into().map_err(|values: Vec<Value>| {
        let noun = if N == 1 { "value" } else { "values" };
        Error::new(ErrorKind::Type, format!("expected {N} {noun} {place}, got {}", values.len()))
    })
}

/// Converts a part of a container. An error says which.
fn part<T: FromValue>(value: Value, kind: &str, name: impl Display) -> Result<T> {
    T::from_value(value)
        .map_err(|error| Error::new(error.kind(), format!("{kind} {name}: {}", error.message())))
}

fn entries<K: FromValue, V: FromValue, M: FromIterator<(K, V)>>(value: Value) -> Result<M> {
    let record = Record::from_value(value)?;
    let entry = |(key, value): (&Value, &Value)| {
        let name = format_args!("`{key}`");
        Ok((part(key.clone(), "key", name)?, part(value.clone(), "field", name)?))
    };
    record.iter().map(entry).collect()
}

impl FromValue for Value {
    fn from_value(value: Value) -> Result<Self> {
        Ok(value)
    }
}

macro_rules! from_variants {
    ($($rust:ty, $wanted:literal: $($pattern:pat => $result:expr),+;)*) => {$(
        impl FromValue for $rust {
            #[inline]
            fn from_value(value: Value) -> Result<Self> {
                match value {
                    $($pattern => Ok($result),)+
                    other => Err(mismatch($wanted, &other)),
                }
            }
        }
    )*};
}

from_variants! {
    bool, "a boolean": Value::Bool(truth) => truth;
    i64, "an integer": Value::Int(number) => number;
    f64, "a number": Value::Float(number) => number, Value::Int(number) => number as f64;
    f32, "a number": Value::Float(number) => number as f32, Value::Int(number) => number as f32;
    String, "a string": Value::Text(text) => text.into();
    Text, "a string": Value::Text(text) => text;
    Array, "an array": Value::Array(items) => items;
    Record, "a record": Value::Record(record) => record;
    Date, "a date": Value::Date(date) => date;
    Time, "a time": Value::Time(time) => time;
    DateTime, "a datetime": Value::DateTime(moment) => moment;
}

macro_rules! from_integer {
    ($($rust:ident)*) => {$(
        impl FromValue for $rust {
            #[inline]
            fn from_value(value: Value) -> Result<Self> {
                let number = i64::from_value(value)?;
                Self::try_from(number).map_err(|_| {
                    let message = format!("{number} does not fit in `{}`", stringify!($rust));
                    Error::new(ErrorKind::Overflow, message)
                })
            }
        }
    )*};
}

from_integer!(i8 i16 i32 i128 isize u8 u16 u32 u64 u128 usize);

impl<T: FromValue> FromValue for Option<T> {
    fn from_value(value: Value) -> Result<Self> {
        if value.is_null() { Ok(None) } else { T::from_value(value).map(Some) }
    }
}

impl<T: FromValue> FromValue for Vec<T> {
    fn from_value(value: Value) -> Result<Self> {
        let items = Array::from_value(value)?.into_iter().enumerate();
        items.map(|(index, item)| part(item, "item", index)).collect()
    }
}

impl<K: FromValue + Ord, V: FromValue> FromValue for BTreeMap<K, V> {
    fn from_value(value: Value) -> Result<Self> {
        entries(value)
    }
}

impl<K: FromValue + Eq + Hash, V: FromValue, S: BuildHasher + Default> FromValue
    for HashMap<K, V, S>
{
    fn from_value(value: Value) -> Result<Self> {
        entries(value)
    }
}

/// NULL, or a program that leaves nothing.
impl FromValue for () {
    fn from_value(value: Value) -> Result<Self> {
        if value.is_null() { Ok(()) } else { Err(mismatch("NULL", &value)) }
    }

    fn from_stack(stack: Vec<Value>) -> Result<Self> {
        exactly(stack, "on the stack").map(|[]| ())
    }
}

macro_rules! from_items {
    ($($length:literal: $($index:literal $item:ident $type:ident),+;)*) => {$(
        /// An array of this length, or a program that leaves this many values.
        impl<$($type: FromValue),+> FromValue for ($($type,)+) {
            fn from_value(value: Value) -> Result<Self> {
                let [$($item),+] = exactly(Array::from_value(value)?.into_vec(), "in the array")?;
                Ok(($(part($item, "item", $index)?,)+))
            }

            fn from_stack(stack: Vec<Value>) -> Result<Self> {
                match stack.as_slice() {
                    [array @ Value::Array(_)] => Self::from_value(array.clone()),
                    _ => Self::from_value(Value::from_iter(exactly::<$length>(stack, "on the stack")?)),
                }
            }
        }
    )*};
}

from_items! {
    2: 0 a A, 1 b B;
    3: 0 a A, 1 b B, 2 c C;
    4: 0 a A, 1 b B, 2 c C, 3 d D;
    5: 0 a A, 1 b B, 2 c C, 3 d D, 4 e E;
    6: 0 a A, 1 b B, 2 c C, 3 d D, 4 e E, 5 f F;
}
