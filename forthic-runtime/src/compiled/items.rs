//! Words on arrays, for when the compiler knows more than they do. Each does the usual case, and
//! leaves the others to the `word` that it stands for.

use super::Tagged;
use super::tagged::{Packed, rejoin};
use crate::value::{Scalar, Types};
use crate::{Error, Result, Value, limits};

pub(super) type Lookup = fn(&Value, &Value) -> Result<Value>;
pub(super) type Set = fn(&mut Value, Value, &Value) -> Result<()>;
pub(super) type Append = fn(&mut Value, Value) -> Result<()>;

#[inline(always)]
pub(super) fn position(index: Tagged) -> Option<usize> {
    // A negative index becomes one that no array has.
    index.as_int().map(|index| usize::try_from(index.cast_unsigned()).unwrap_or(usize::MAX))
}

/// The item at `index` of a container of scalars, which are likely to be `T`.
#[inline(always)]
pub fn scalar_at<T: Scalar + Into<Tagged>>(
    items: &Value,
    index: Tagged,
    word: Lookup,
) -> Result<Tagged> {
    #[cold]
    #[inline(never)]
    fn by_word(items: &Value, index: Packed, word: Lookup) -> Result<Tagged> {
        word(items, &index.value()).map(Value::into_tagged)
    }
    match (items, position(index)) {
        (Value::Array(items), Some(index)) if let Some(item) = items.get_as::<T>(index) => {
            Ok(item.into())
        }
        _ => rejoin(by_word(items, index.pack(), word)),
    }
}

#[inline(always)]
pub fn last_scalar<T: Scalar + Into<Tagged>>(
    items: &Value,
    word: fn(&Value) -> Result<Value>,
) -> Result<Tagged> {
    #[cold]
    #[inline(never)]
    fn by_word(items: &Value, word: fn(&Value) -> Result<Value>) -> Result<Tagged> {
        word(items).map(Value::into_tagged)
    }
    match items {
        Value::Array(items) if let Some(item) = items.last_as::<T>() => Ok(item.into()),
        _ => rejoin(by_word(items, word)),
    }
}

/// The item at `index`, if it can be lent as it stands.
#[inline(always)]
pub fn item_at(items: &Value, index: Tagged) -> Option<&Value> {
    if let Value::Array(items) = items { items.boxed_item(position(index)?) } else { None }
}

#[inline(always)]
pub fn set_scalar<T: Scalar>(items: &mut Value, item: T, index: Tagged, word: Set) -> Result<()> {
    #[inline(never)]
    fn by_word<T: Scalar>(items: &mut Value, item: T, index: Packed, word: Set) -> Result<()> {
        word(items, item.into(), &index.value())
    }
    if let (Value::Array(items), Some(index)) = (&mut *items, position(index))
        && let Some(place) = items.place_of::<T>(index)
    {
        *place = item;
        return Ok(());
    }
    std::hint::cold_path();
    by_word(items, item, index.pack(), word)
}

#[inline(always)]
pub fn append_scalar<T: Scalar>(items: &mut Value, item: T, word: Append) -> Result<()> {
    #[inline(never)]
    fn slowly<T: Scalar>(items: &mut Value, item: T, word: Append) -> Result<()> {
        let Value::Array(array) = items else { return word(items, item.into()) };
        limits::items(array.len() + 1)?;
        array.push_as(item);
        Ok(())
    }
    if let Value::Array(array) = items
        && let Some(packed) = array.packed_mut::<T>()
        && packed.len() < packed.capacity()
    {
        limits::items(packed.len() + 1)?;
        packed.push(item);
        return Ok(());
    }
    std::hint::cold_path();
    slowly(items, item, word)
}

/// Sets a variable to a changed `value`, without copying if that came from the variable.
#[inline]
pub fn update(
    mut value: Value,
    variable: &mut Value,
    change: impl FnOnce(&mut Value) -> Result<()>,
) -> Result<()> {
    if variable.shares_with(&value) {
        drop(value);
        return change(variable);
    }
    change(&mut value)?;
    variable.assign(value);
    Ok(())
}

/// The tests that guard typed code.
#[doc(hidden)]
impl Value {
    #[inline(always)]
    pub fn is_among(&self, types: Types) -> bool {
        types.contains(self.type_of())
    }

    /// Gives up unless it has one of these `types`, which are among NULL and the plain numbers.
    #[inline(always)]
    pub fn tagged_among(&self, types: Types) -> Result<Tagged> {
        match *self {
            Self::Int(int) if types.contains(Types::INT) => Ok(int.into()),
            Self::Float(float) if types.contains(Types::FLOAT) => Ok(float.into()),
            Self::Null if types.contains(Types::NULL) => Ok(Tagged::NULL),
            _ => Err(Error::gave_up()),
        }
    }

    #[inline]
    pub fn is_array_with(&self, length: usize) -> bool {
        matches!(self, Self::Array(items) if items.len() == length)
    }

    #[inline]
    pub fn is_array_of(&self, types: Types) -> bool {
        matches!(self, Self::Array(items) if types.contains(items.item_types()))
    }
}
