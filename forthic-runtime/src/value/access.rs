//! Reading a value as the type that a word needs.

use super::{Record, Slice, Text, Value};
use crate::{Error, ErrorKind, Result};

impl Value {
    /// Whether the value counts as true: all do but NULL, FALSE, zero and what is empty.
    #[inline]
    pub fn is_truthy(&self) -> bool {
        match self {
            Self::Bool(truth) => *truth,
            Self::Null => false,
            Self::Int(number) => *number != 0,
            Self::Float(number) => *number != 0.0,
            Self::Text(text) => !text.is_empty(),
            Self::Array(items) => !items.is_empty(),
            Self::Record(record) => !record.is_empty(),
            Self::Big(int) => int.bits() > 0,
            _ => true,
        }
    }

    #[inline]
    pub fn is_null(&self) -> bool {
        matches!(self, Self::Null)
    }

    #[inline]
    pub fn as_str(&self) -> Option<&str> {
        if let Self::Text(text) = self { Some(text) } else { None }
    }

    #[inline]
    pub fn as_array(&self) -> Option<&[Self]> {
        if let Self::Array(items) = self { Some(items) } else { None }
    }

    #[inline]
    pub fn as_record(&self) -> Option<&Record> {
        if let Self::Record(record) = self { Some(record) } else { None }
    }

    /// Whether the variable that holds this has been made.
    #[doc(hidden)]
    #[inline]
    pub fn exists(&self) -> bool {
        !matches!(self, Self::Mark)
    }

    #[doc(hidden)]
    #[inline]
    pub fn as_bool(&self) -> Option<bool> {
        if let Self::Bool(truth) = *self { Some(truth) } else { None }
    }

    #[inline]
    pub(crate) fn expect_str(&self) -> Result<&str> {
        self.as_str().ok_or_else(|| Error::expected("a string", self))
    }

    #[inline]
    pub(crate) fn expect_int(&self) -> Result<i64> {
        if let Self::Int(number) = self {
            Ok(*number)
        } else {
            Err(Error::expected("an integer", self))
        }
    }

    /// The items of an array. NULL has none.
    #[inline]
    pub(crate) fn expect_items(&self) -> Result<&[Self]> {
        match self {
            Self::Array(items) => Ok(items),
            Self::Null => Ok(&[]),
            other => Err(Error::expected("an array", other)),
        }
    }

    /// The strings in an array of names.
    #[doc(hidden)]
    pub fn expect_names(&self) -> Result<Vec<Text>> {
        let name = |item: &Self| match item {
            Self::Text(name) => Ok(name.clone()),
            other => Err(Error::expected("a name", other)),
        };
        self.expect_items()?.iter().map(name).collect()
    }

    /// A record, or `None` for NULL.
    #[inline]
    pub(crate) fn expect_record(&self) -> Result<Option<&Record>> {
        match self {
            Self::Record(record) => Ok(Some(record)),
            Self::Null => Ok(None),
            other => Err(Error::expected("a record", other)),
        }
    }

    /// The items of an array or the values of a record. NULL has none.
    #[inline]
    pub(crate) fn expect_values(&self) -> Result<&[Self]> {
        match self {
            Self::Array(items) => Ok(items),
            Self::Record(record) => Ok(record.values()),
            Self::Null => Ok(&[]),
            other => Err(other.not_a_container()),
        }
    }

    /// The items of an array or the values of a record. NULL has none.
    #[doc(hidden)]
    #[inline]
    pub fn as_values(&self) -> Option<&[Self]> {
        self.expect_values().ok()
    }

    /// Like [`Value::as_values`], without a boxed copy of a packed array.
    #[doc(hidden)]
    #[inline]
    pub fn as_slice(&self) -> Option<Slice<'_>> {
        match self {
            Self::Array(items) => Some(items.slice()),
            other => other.as_values().map(Slice::Values),
        }
    }

    /// The length of [`Value::as_values`], which this does not have to make.
    #[inline]
    pub(crate) fn entry_count(&self) -> Option<usize> {
        match self {
            Self::Array(items) => Some(items.len()),
            Self::Record(record) => Some(record.len()),
            Self::Null => Some(0),
            _ => None,
        }
    }

    /// Like [`Value::expect_values`], and copies them only if they are shared.
    pub(crate) fn into_values(self) -> Result<Vec<Self>> {
        match self {
            Self::Array(items) => Ok(items.into_vec()),
            Self::Record(record) => Ok(record.into_parts().1),
            Self::Null => Ok(Vec::new()),
            other => Err(other.not_a_container()),
        }
    }

    #[cold]
    pub(crate) fn not_a_container(&self) -> Error {
        Error::expected("an array or a record", self)
    }

    /// The key of the entry at `index`, which for an array is the index itself.
    pub(crate) fn key_at(&self, index: usize) -> Self {
        let key = self.as_record().and_then(|record| record.key_list().key(index));
        key.map_or_else(|| index.into(), Self::clone)
    }

    /// Fails unless the value can be a record's key.
    #[inline]
    pub(crate) fn expect_key(&self) -> Result<&Self> {
        if self.nests() {
            Err(Error::expected("a key that is no container", self))
        } else {
            Ok(self)
        }
    }

    /// Whether the value holds other values.
    #[inline]
    pub(crate) fn nests(&self) -> bool {
        matches!(self, Self::Array(_) | Self::Record(_) | Self::Options(_) | Self::KeyFunction(_))
    }

    /// Whether it is a value that certainly has no destructor.
    #[inline(always)]
    pub(super) fn owns_nothing(&self) -> bool {
        match self {
            Self::Text(text) => text.is_inline(),
            other => matches!(
                other,
                Self::Null | Self::Bool(_) | Self::Int(_) | Self::Float(_) | Self::Variable(_)
            ),
        }
    }

    /// `drop`, without a call for a value that owns nothing.
    #[doc(hidden)]
    #[inline(always)]
    pub fn discard(self) {
        if self.owns_nothing() {
            std::mem::forget(self);
        }
    }

    /// Whether both hold the same allocation, so that writing to one would copy it.
    #[inline]
    pub(crate) fn shares_with(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Array(a), Self::Array(b)) => a.shares_with(b),
            (Self::Record(a), Self::Record(b)) => a.shares_with(b),
            (Self::Text(a), Self::Text(b)) => a.shares_with(b),
            _ => false,
        }
    }
}

impl Error {
    /// The word wanted something like "an array" and was given `got`.
    #[cold]
    pub fn expected(wanted: &str, got: &Value) -> Self {
        Self::of_word(ErrorKind::Type, format!("expected {wanted}, got {}", got.describe()))
    }
}
