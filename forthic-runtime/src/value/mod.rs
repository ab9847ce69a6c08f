//! The values on the stack.
//!
//! A [`Value`] takes 16 bytes. Strings, arrays and records share their contents and copy them on
//! the first write, so a clone is cheap and never aliases.

mod access;
mod array;
mod assign;
pub(crate) mod big;
mod by_dialect;
mod compare;
mod convert;
mod display;
mod items;
pub(crate) mod json;
mod layers;
pub mod number;
mod object;
mod record;
#[doc(hidden)]
pub mod strict;
mod temporal;
mod text;
mod types;
mod zone;

use std::sync::Arc;

pub(crate) use array::Rows;
pub use array::{Array, Scalar, Slice};
pub use chrono::NaiveDate as Date;
pub(crate) use compare::compare_int_to_float;
pub use num_bigint::BigInt;
pub use object::Object;
pub use record::{KeyList, Record};
pub use temporal::{DateTime, Time};
pub use text::Text;
pub use types::Types;
pub use zone::Zone;

crate::base::ids! {
    /// A variable, or the cell that holds a memo's value.
    VariableId,
}

/// A Forthic value.
///
/// Two values are equal, and are the same record key, when they have the same type and contents.
/// Integers and floats compare by value, and the order of a record's keys does not count.
#[derive(Debug, Default)]
#[non_exhaustive]
pub enum Value {
    #[default]
    Null,
    Bool(bool),
    Int(i64),
    Float(f64),
    Text(Text),
    Array(Array),
    Record(Record),
    Date(Date),
    Time(Time),
    DateTime(DateTime),
    /// An integer of any size: one in JSON that does not fit in an `i64`, or what `>BIG` makes.
    ///
    /// It equals the `Int` of the same value. [`Value::to_big_int`] reads either kind, and serde
    /// converts it to any integer type up to `i128` that holds it, or else to its digits.
    Big(Arc<BigInt>),
    /// See [`Value::as_object`].
    #[doc(hidden)]
    Object(Arc<object::Opaque>),
    /// What a variable's name pushes.
    #[doc(hidden)]
    Variable(VariableId),
    /// What `~>` pushes.
    #[doc(hidden)]
    Options(Record),
    /// What `FIELD-KEY-FUNC` pushes, holding the field.
    #[doc(hidden)]
    KeyFunction(Arc<Value>),
    /// What `[` pushes. Only the words that shuffle the stack can move it.
    #[doc(hidden)]
    Mark,
}

impl Clone for Value {
    #[inline(always)]
    fn clone(&self) -> Self {
        if !self.owns_nothing() {
            return self.share();
        }
        // SAFETY: a value that owns nothing is plain data. A derived clone writes it in pieces,
        // which stalls the next read of the whole, and made four of five workloads 20% to 50% slower.
        #[allow(unsafe_code)]
        unsafe {
            std::ptr::read(self)
        }
    }
}

impl Value {
    fn share(&self) -> Self {
        match self {
            Self::Null => Self::Null,
            Self::Bool(truth) => Self::Bool(*truth),
            Self::Int(int) => Self::Int(*int),
            Self::Float(float) => Self::Float(*float),
            Self::Text(text) => Self::Text(text.clone()),
            Self::Array(items) => Self::Array(items.clone()),
            Self::Record(record) => Self::Record(record.clone()),
            Self::Date(date) => Self::Date(*date),
            Self::Time(time) => Self::Time(*time),
            Self::DateTime(moment) => Self::DateTime(moment.clone()),
            Self::Variable(variable) => Self::Variable(*variable),
            Self::Options(record) => Self::Options(record.clone()),
            Self::KeyFunction(field) => Self::KeyFunction(Arc::clone(field)),
            Self::Object(opaque) => Self::Object(Arc::clone(opaque)),
            Self::Big(int) => Self::Big(Arc::clone(int)),
            Self::Mark => Self::Mark,
        }
    }
}

const _: () = assert!(size_of::<Value>() == 16 || size_of::<usize>() != 8);
