//! Words on arrays, for when the compiler knows more than they do. Each does the usual case, and
//! leaves the others to the `word` that it stands for.

use super::{Tagged, lent};
use crate::value::{Scalar, Types};
use crate::{Result, Value, limits};

type Lookup = fn(&Value, &Value) -> Result<Value>;

#[inline(always)]
fn position(index: Tagged) -> Option<usize> {
    if let Tagged::Int(index) = index { usize::try_from(index).ok() } else { None }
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
    fn by_word(items: &Value, index: Tagged, word: Lookup) -> Result<Tagged> {
        word(items, &lent(index)).map(Value::into_tagged)
    }
    match (items, position(index)) {
        (Value::Array(items), Some(index)) if let Some(item) = items.get_as::<T>(index) => {
            Ok(item.into())
        }
        _ => by_word(items, index, word),
    }
}

#[inline(always)]
pub fn last_scalar<T: Scalar + Into<Tagged>>(
    items: &Value,
    word: fn(&Value) -> Result<Value>,
) -> Result<Tagged> {
    if let Value::Array(items) = items
        && let Some(item) = items.get_as::<T>(items.len().wrapping_sub(1))
    {
        return Ok(item.into());
    }
    std::hint::cold_path();
    word(items).map(Value::into_tagged)
}

/// The item at `index`, without a copy unless only the word can find it. That goes in `spare`.
#[inline(always)]
pub fn item_at<'a>(
    items: &'a Value,
    index: Tagged,
    spare: &'a mut Option<Value>,
    word: Lookup,
) -> Result<&'a Value> {
    #[inline(never)]
    fn by_word<'a>(
        items: &Value,
        index: Tagged,
        spare: &'a mut Option<Value>,
        word: Lookup,
    ) -> Result<&'a Value> {
        Ok(spare.insert(word(items, &lent(index))?))
    }
    match (items, position(index)) {
        (Value::Array(items), Some(index)) if let Some(item) = items.boxed_item(index) => Ok(item),
        _ => by_word(items, index, spare, word),
    }
}

#[inline(always)]
pub fn set_scalar<T: Scalar>(
    items: &mut Value,
    item: T,
    index: Tagged,
    word: fn(&mut Value, Value, &Value) -> Result<()>,
) -> Result<()> {
    if let (Value::Array(items), Some(index)) = (&mut *items, position(index))
        && items.set_as(index, item)
    {
        return Ok(());
    }
    std::hint::cold_path();
    word(items, item.into(), &lent(index))
}

#[inline(always)]
pub fn append_scalar<T: Scalar>(
    items: &mut Value,
    item: T,
    word: fn(&mut Value, Value) -> Result<()>,
) -> Result<()> {
    let Value::Array(array) = items else {
        std::hint::cold_path();
        return word(items, item.into());
    };
    limits::items(array.len() + 1)?;
    array.push_as(item);
    Ok(())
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

    #[inline]
    pub fn is_array_with(&self, length: usize) -> bool {
        matches!(self, Self::Array(items) if items.len() == length)
    }

    #[inline]
    pub fn is_array_of(&self, types: Types) -> bool {
        matches!(self, Self::Array(items) if types.contains(items.item_types()))
    }
}
