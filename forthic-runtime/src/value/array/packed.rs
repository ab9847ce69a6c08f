//! Arrays of bare scalars, and the typed accessors of compiled loops, which work on every form.

use std::mem::ManuallyDrop;
use std::sync::OnceLock;

use triomphe::Arc;

use super::Array;
use super::form::{Boxed, Form};
use crate::base::memory::{Charge, HEADER};
use crate::value::{Types, Value};

/// A type that an array can hold bare: `bool`, `i64` or `f64`.
pub trait Scalar: Copy + Into<Value> + 'static {
    const TYPE: Types;

    /// The scalar in a value of exactly this type.
    fn unboxed(value: &Value) -> Option<Self>;

    #[doc(hidden)]
    fn unboxed_mut(value: &mut Value) -> Option<&mut Self>;

    #[doc(hidden)]
    fn form(packed: Packed<Self>) -> Form;

    #[doc(hidden)]
    fn packed(form: &Form) -> Option<&Packed<Self>>;

    #[doc(hidden)]
    fn packed_mut(form: &mut Form) -> Option<&mut Packed<Self>>;
}

macro_rules! scalars {
    ($($rust:ty: $type:ident, $value:ident, $form:ident;)*) => {$(
        impl Scalar for $rust {
            const TYPE: Types = Types::$type;

            #[inline(always)]
            fn unboxed(value: &Value) -> Option<Self> {
                if let Value::$value(scalar) = value { Some(*scalar) } else { None }
            }

            #[inline(always)]
            fn unboxed_mut(value: &mut Value) -> Option<&mut Self> {
                if let Value::$value(scalar) = value { Some(scalar) } else { None }
            }

            #[inline(always)]
            fn form(packed: Packed<Self>) -> Form {
                Form::$form(packed)
            }

            #[inline(always)]
            fn packed(form: &Form) -> Option<&Packed<Self>> {
                if let Form::$form(packed) = form { Some(packed) } else { None }
            }

            #[inline(always)]
            fn packed_mut(form: &mut Form) -> Option<&mut Packed<Self>> {
                if let Form::$form(packed) = form { Some(packed) } else { None }
            }
        }
    )*};
}

scalars! {
    bool: BOOL, Bool, Bools;
    i64: INT, Int, Ints;
    f64: FLOAT, Float, Floats;
}

#[repr(C)]
pub struct Packed<T> {
    pub(super) items: Vec<T>,
    /// Out of line, so that packing makes no other array larger.
    pub(super) aside: Box<Aside>,
}

pub(super) struct Aside {
    /// The items as values, once something has needed them so. The next edit goes to this copy.
    pub copy: OnceLock<Array>,
    charge: Charge,
}

impl<T: Scalar> Packed<T> {
    fn new(items: Vec<T>) -> Self {
        let aside = Aside { copy: OnceLock::new(), charge: Self::charge_for(&items) };
        Self { items, aside: aside.into() }
    }

    fn charge_for(items: &Vec<T>) -> Charge {
        Charge::new(2 * HEADER + items.capacity() * size_of::<T>())
    }

    pub(super) fn push(&mut self, item: T) {
        self.items.push(item);
        self.aside.charge = Self::charge_for(&self.items);
    }

    pub(super) fn item(&self, index: usize) -> Option<Value> {
        self.items.get(index).map(|&item| item.into())
    }

    pub(super) fn item_types(&self) -> Types {
        if self.items.is_empty() { Types::empty() } else { T::TYPE }
    }

    /// `item` as it would be held here.
    pub(super) fn scalar(&self, item: &Value) -> Option<T> {
        T::unboxed(item)
    }

    pub(super) fn unpacked(&self) -> Boxed {
        let mut boxed = Boxed::new(self.items.iter().map(|&item| item.into()).collect());
        boxed.was_packed = true;
        boxed
    }

    pub(super) fn boxed_copy(&self) -> &[Value] {
        self.aside.copy.get_or_init(|| Array::of(Form::Boxed(self.unpacked())))
    }

    /// The items, unless an edit would leave the copy out of date.
    #[inline(always)]
    fn items_mut(&mut self) -> Option<&mut Vec<T>> {
        self.aside.copy.get().is_none().then_some(&mut self.items)
    }
}

impl<T: Scalar> Clone for Packed<T> {
    fn clone(&self) -> Self {
        Self::new(self.items.clone())
    }
}

/// A flat array's items, as they are held.
#[derive(Clone, Copy)]
pub enum Slice<'a> {
    Values(&'a [Value]),
    Bools(&'a [bool]),
    Ints(&'a [i64]),
    Floats(&'a [f64]),
}

impl Slice<'_> {
    pub(super) fn copy_into(self, out: &mut Vec<Value>) {
        match self {
            Self::Values(items) => out.extend_from_slice(items),
            Self::Bools(items) => out.extend(items.iter().copied().map(Value::Bool)),
            Self::Ints(items) => out.extend(items.iter().copied().map(Value::Int)),
            Self::Floats(items) => out.extend(items.iter().copied().map(Value::Float)),
        }
    }

    /// Visits each item and its index. Each form has its own loop, so that a small `visit` is
    /// specialised to the type.
    #[inline(always)]
    pub fn try_each<E>(
        self,
        mut visit: impl FnMut(usize, &Value) -> Result<(), E>,
    ) -> Result<(), E> {
        match self {
            Self::Values(items) => {
                items.iter().enumerate().try_for_each(|(index, item)| visit(index, item))
            }
            Self::Bools(items) => try_each_scalar(items, visit),
            Self::Ints(items) => try_each_scalar(items, visit),
            Self::Floats(items) => try_each_scalar(items, visit),
        }
    }
}

#[inline(always)]
fn try_each_scalar<T: Scalar, E>(
    items: &[T],
    mut visit: impl FnMut(usize, &Value) -> Result<(), E>,
) -> Result<(), E> {
    for (index, &item) in items.iter().enumerate() {
        visit(index, &ManuallyDrop::new(item.into()))?;
    }
    Ok(())
}

#[doc(hidden)]
impl Array {
    /// An array of at most this many scalars is packed by [`Array::push_as`].
    const PACKED_ON_PUSH: usize = 4;

    pub fn packed<T: Scalar>(items: Vec<T>) -> Self {
        Self::of(T::form(Packed::new(items)))
    }

    /// `count` times the same item, packed if that is a scalar.
    pub fn filled(item: &Value, count: usize) -> Self {
        match *item {
            Value::Bool(truth) => Self::packed(vec![truth; count]),
            Value::Int(int) => Self::packed(vec![int; count]),
            Value::Float(float) => Self::packed(vec![float; count]),
            _ => vec![item.clone(); count].into(),
        }
    }

    /// The items for a loop over all of them, without a boxed copy.
    pub fn slice(&self) -> Slice<'_> {
        match &*self.0 {
            Form::Boxed(boxed) => Slice::Values(boxed.values()),
            Form::Bools(packed) => Slice::Bools(&packed.items),
            Form::Ints(packed) => Slice::Ints(&packed.items),
            Form::Floats(packed) => Slice::Floats(&packed.items),
            Form::Layer(layer) => layer.copy.of(self).slice(),
        }
    }

    /// The item at `index`, if there is one and it has exactly this type.
    #[inline(always)]
    pub fn get_as<T: Scalar>(&self, index: usize) -> Option<T> {
        if let Some(packed) = T::packed(&self.0) {
            packed.items.get(index).copied()
        } else if let Form::Boxed(boxed) = &*self.0 {
            T::unboxed(boxed.values().get(index)?)
        } else {
            self.get_slowly(index)
        }
    }

    #[cold]
    #[inline(never)]
    fn get_slowly<T: Scalar>(&self, index: usize) -> Option<T> {
        T::unboxed(&self.item_of_other_form(index)?)
    }

    /// The items of a flat array, if they are packed as `T` and if they are boxed.
    #[inline]
    pub(crate) fn as_held<T: Scalar>(&self) -> (&[T], &[Value]) {
        let boxed = if let Form::Boxed(boxed) = &*self.0 { boxed.values() } else { &[] };
        (T::packed(&self.0).map_or(&[], |packed| &packed.items), boxed)
    }

    /// Packs the items, if they are all `T`, not shared, and have not been packed before.
    #[inline]
    pub(crate) fn pack<T: Scalar>(&mut self) {
        if let Some(Form::Boxed(boxed)) = Arc::get_mut(&mut self.0)
            && !std::mem::replace(&mut boxed.was_packed, true)
            && let Some(items) = boxed.values().iter().map(T::unboxed).collect()
        {
            *self = Self::packed(items);
        }
    }

    /// The last item, if it has this type and the array is flat.
    #[inline(always)]
    pub fn last_as<T: Scalar>(&self) -> Option<T> {
        match &*self.0 {
            form if let Some(packed) = T::packed(form) => packed.items.last().copied(),
            Form::Boxed(boxed) => T::unboxed(boxed.values().last()?),
            _ => None,
        }
    }

    /// The place of the item at `index`, if it has this type and can be changed as it stands.
    #[inline(always)]
    pub fn place_of<T: Scalar>(&mut self, index: usize) -> Option<&mut T> {
        let form = Arc::get_mut(&mut self.0)?;
        if T::packed(form).is_some() {
            return T::packed_mut(form)?.items_mut()?.get_mut(index);
        }
        let Form::Boxed(boxed) = form else { return None };
        T::unboxed_mut(boxed.payloads_mut().get_mut(index)?)
    }

    /// The items, if they are packed as this type and can be changed as they stand.
    #[inline(always)]
    pub fn packed_mut<T: Scalar>(&mut self) -> Option<&mut Vec<T>> {
        T::packed_mut(Arc::get_mut(&mut self.0)?)?.items_mut()
    }

    /// Adds an item. An array that is empty, or holds just a few more of this type, is packed.
    #[inline(always)]
    pub fn push_as<T: Scalar>(&mut self, item: T) {
        match self.packed_mut() {
            Some(items) if items.len() < items.capacity() => items.push(item),
            _ => self.pack_or_push(item),
        }
    }

    #[inline(never)]
    fn pack_or_push<T: Scalar>(&mut self, item: T) {
        if let Form::Boxed(boxed) = &*self.0
            && !boxed.was_packed
            && boxed.values().len() <= Self::PACKED_ON_PUSH
            && boxed.values().iter().all(|own| T::unboxed(own).is_some())
        {
            let mut items = Vec::with_capacity(2 * Self::PACKED_ON_PUSH);
            items.extend(boxed.values().iter().filter_map(T::unboxed).chain([item]));
            *self = Self::packed(items);
        } else {
            self.push(item.into());
        }
    }

    /// Each item, as [`Array::get_as`] gives it.
    #[inline]
    pub fn iter_as<T: Scalar>(&self) -> impl Iterator<Item = Option<T>> {
        let flat = if let Form::Layer(layer) = &*self.0 { layer.copy.of(self) } else { self };
        let bare = T::packed(&flat.0).map(|packed| &packed.items[..]);
        let boxed = if bare.is_some() { &[] } else { &flat[..] };
        // Unlike a chain of two iterators, this loop is split by form and then vectorised.
        (0..bare.map_or(boxed.len(), <[T]>::len)).map(move |index| match bare {
            Some(bare) => Some(bare[index]),
            None => T::unboxed(&boxed[index]),
        })
    }
}
