//! Conversions from Rust types to values.

use super::{Array, BigInt, Date, DateTime, Record, Text, Time, Value};

macro_rules! into_value {
    ($($rust:ty => $variant:ident,)*) => {$(
        impl From<$rust> for Value {
            #[inline]
            fn from(value: $rust) -> Self {
                Self::$variant(value.into())
            }
        }
    )*};
}

into_value! {
    bool => Bool,
    i32 => Int,
    i64 => Int,
    BigInt => Big,
    f64 => Float,
    &str => Text,
    String => Text,
    Text => Text,
    Array => Array,
    Vec<Value> => Array,
    Record => Record,
    Date => Date,
    Time => Time,
    DateTime => DateTime,
}

/// For lengths and indices. A number too large to be either becomes a float.
impl From<usize> for Value {
    #[inline]
    fn from(count: usize) -> Self {
        i64::try_from(count).map_or(Self::Float(count as f64), Self::Int)
    }
}

impl<T: Into<Value>> From<Option<T>> for Value {
    #[inline]
    fn from(value: Option<T>) -> Self {
        value.map_or(Self::Null, T::into)
    }
}

impl FromIterator<Value> for Value {
    fn from_iter<I: IntoIterator<Item = Self>>(items: I) -> Self {
        Self::Array(items.into_iter().collect())
    }
}
