//! The values on the stack.
//!
//! A [`Value`] takes 16 bytes. Strings, arrays and records share their contents and copy them on
//! the first write, so a clone is cheap and never aliases.

mod access;
mod array;
mod compare;
mod convert;
mod display;
mod from_value;
mod record;
mod temporal;
mod text;
mod types;
mod zone;

use std::sync::Arc;

pub use array::Array;
pub use chrono::NaiveDate as Date;
pub(crate) use compare::compare_int_to_float;
pub use from_value::FromValue;
pub use record::{Record, Shape};
pub use temporal::{DateTime, Time};
pub use text::Text;
pub use types::Types;
pub use zone::Zone;

use crate::dictionary::VariableId;

/// A Forthic value.
///
/// Two values are equal, and are the same record key, when they have the same type and contents.
/// Integers and floats compare by value, and the order of a record's keys does not count.
#[derive(Clone, Debug, Default)]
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

const _: () = assert!(size_of::<Value>() == 16 || size_of::<usize>() != 8);
