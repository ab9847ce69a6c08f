//! The ways in which an array holds its items, and how each is edited in place.

use std::ops::Range;
use std::sync::atomic::{AtomicU16, Ordering::Relaxed};

use super::Array;
use super::layer::Layer;
use super::packed::Packed;
use crate::value::items::Items;
use crate::value::layers::weight_of;
use crate::value::{Types, Value};

/// With a tag of its own and each `Vec` at the same offset, most accessors need a single test.
#[derive(Clone)]
#[repr(u8)]
pub enum Form {
    Boxed(Boxed),
    Bools(Packed<bool>),
    Ints(Packed<i64>),
    Floats(Packed<f64>),
    Layer(Box<Layer>),
}

const _: () = assert!(size_of::<Form>() <= 40);

/// A `match` with one arm for all the packed forms.
macro_rules! by_form {
    ($form:expr, $boxed:pat => $if_boxed:expr, $packed:pat => $if_packed:expr, $layer:pat => $if_layer:expr $(,)?) => {
        match $form {
            Form::Boxed($boxed) => $if_boxed,
            Form::Bools($packed) => $if_packed,
            Form::Ints($packed) => $if_packed,
            Form::Floats($packed) => $if_packed,
            Form::Layer($layer) => $if_layer,
        }
    };
}

impl Form {
    #[inline]
    pub fn len(&self) -> usize {
        // Two tests, because one `match` of all the forms becomes a jump through a table.
        if let Self::Layer(layer) = self {
            std::hint::cold_path();
            return layer.len();
        }
        by_form!(self, boxed => boxed.values().len(), packed => packed.items.len(), _ => 0)
    }

    pub fn weight(&self) -> usize {
        by_form!(self,
            boxed => weight_of(size_of_val(boxed.values())),
            packed => weight_of(size_of_val(&packed.items[..])),
            layer => layer.weight(),
        )
    }

    #[inline]
    pub fn cached_copy(&self) -> Option<&Array> {
        by_form!(self, _ => None, packed => packed.aside.copy.get(), layer => layer.copy.get())
    }

    pub fn item_types(&self) -> Types {
        by_form!(self,
            boxed => boxed.item_types(),
            packed => packed.item_types(),
            layer => layer.item_types(),
        )
    }

    /// Unpacks a flat form for good.
    #[inline]
    pub fn boxed(&mut self) -> &mut Boxed {
        if !matches!(self, Self::Boxed(_)) {
            self.unpack();
        }
        let Self::Boxed(boxed) = self else { unreachable!("a layer is flattened first") };
        boxed
    }

    #[cold]
    fn unpack(&mut self) {
        by_form!(self, _ => {}, packed => *self = Self::Boxed(packed.unpacked()), _ => {});
    }

    pub fn push(&mut self, item: Value) {
        by_form!(self,
            boxed => boxed.push(item),
            packed => match packed.scalar(&item) {
                Some(scalar) => packed.push(scalar),
                None => self.boxed().push(item),
            },
            layer => layer.push(item),
        );
    }

    pub fn set(&mut self, index: usize, item: Value) {
        by_form!(self,
            boxed => boxed.set(index, item),
            packed => match packed.scalar(&item) {
                Some(scalar) => packed.items[index] = scalar,
                None => self.boxed().set(index, item),
            },
            layer => layer.item_mut(index, item.type_of()).assign(item),
        );
    }

    pub fn item_mut(&mut self, index: usize, may_become: Types) -> &mut Value {
        match self {
            Self::Layer(layer) => layer.item_mut(index, may_become),
            flat => flat.boxed().item_mut(index, may_become),
        }
    }

    pub fn narrow(&mut self, range: Range<usize>) {
        by_form!(self,
            boxed => narrow(boxed.items.as_mut_vec(), range),
            packed => narrow(&mut packed.items, range),
            layer => layer.narrow(range),
        );
    }
}

pub fn narrow<T>(items: &mut Vec<T>, range: Range<usize>) {
    items.truncate(range.end);
    if range.start > 0 {
        items.drain(..range.start);
    }
}

/// Items that are whole values.
#[repr(C)]
pub struct Boxed {
    items: Items,
    /// The bits of [`Array::item_types`], or none until that is asked for.
    types: AtomicU16,
    /// Whether that has been tried. Again, it could make a loop convert them back and forth.
    pub was_packed: bool,
}

impl Boxed {
    /// The types of so few items are looked up afresh, and so exactly.
    const FEW_ITEMS: usize = 16;

    #[inline]
    pub fn new(items: Vec<Value>) -> Self {
        Self { items: Items::new(items), types: AtomicU16::new(0), was_packed: false }
    }

    #[inline]
    pub fn values(&self) -> &[Value] {
        &self.items
    }

    #[inline]
    pub fn values_mut(&mut self) -> &mut Vec<Value> {
        *self.types.get_mut() = 0;
        self.items.as_mut_vec()
    }

    #[inline]
    pub fn take(&mut self) -> Vec<Value> {
        self.items.take()
    }

    /// For a caller that leaves each item's type as it is.
    #[inline]
    pub fn payloads_mut(&mut self) -> &mut [Value] {
        &mut self.items
    }

    #[inline]
    pub fn push(&mut self, item: Value) {
        self.admit(&item);
        self.items.push(item);
    }

    pub fn followed_by(&self, item: Value) -> Form {
        let mut items = Vec::with_capacity((self.values().len() + 1).next_multiple_of(4));
        items.extend_from_slice(self.values());
        items.push(item);
        Form::Boxed(Self { was_packed: self.was_packed, ..Self::new(items) })
    }

    #[inline]
    pub fn set(&mut self, index: usize, item: Value) {
        self.admit(&item);
        self.items[index].assign(item);
    }

    fn item_mut(&mut self, index: usize, may_become: Types) -> &mut Value {
        let types = self.types.get_mut();
        *types =
            if *types == 0 || may_become == Types::ANY { 0 } else { *types | may_become.bits() };
        &mut self.items[index]
    }

    #[inline]
    fn admit(&mut self, item: &Value) {
        let types = self.types.get_mut();
        if *types != 0 {
            *types |= item.type_of().bits();
        }
    }

    fn item_types(&self) -> Types {
        let scan = || self.values().iter().map(Value::type_of).collect::<Types>();
        if self.values().len() <= Self::FEW_ITEMS {
            return scan();
        }
        if self.types.load(Relaxed) == 0 {
            self.types.store(scan().bits(), Relaxed);
        }
        Types::from_bits_retain(self.types.load(Relaxed))
    }
}

impl Clone for Boxed {
    fn clone(&self) -> Self {
        Self { items: self.items.clone(), types: self.types.load(Relaxed).into(), ..*self }
    }
}
