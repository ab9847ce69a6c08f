//! Arrays.

mod form;
mod layer;
mod packed;
mod rows;

use std::fmt;
use std::ops::{Deref, Range};

use triomphe::Arc;

use self::form::{Boxed, Form};
use self::layer::Layer;
pub use self::packed::{Scalar, Slice};
pub(crate) use self::rows::Rows;
use super::layers::{self, Layered};
use super::{Types, Value};
use crate::limits::with_stack;

/// An array of values. Clones share the items until one of them changes.
#[derive(Clone)]
pub struct Array(Arc<Form>);

impl Array {
    pub fn new() -> Self {
        Self::default()
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.0.len()
    }

    #[inline]
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The items for writing, copied first if they are shared.
    #[inline]
    pub fn make_mut(&mut self) -> &mut Vec<Value> {
        if !(self.is_unique() && matches!(*self.0, Form::Boxed(_))) {
            self.flatten();
        }
        self.form_mut().boxed().values_mut()
    }

    /// The items, copied only if they are shared.
    #[inline]
    pub fn into_vec(mut self) -> Vec<Value> {
        match &*self.0 {
            Form::Boxed(boxed) if !self.is_unique() => boxed.values().to_vec(),
            _ => {
                self.make_mut();
                self.form_mut().boxed().take()
            }
        }
    }

    /// Moves the items to the end of `out`, or clones them if they are shared.
    #[inline]
    pub(crate) fn move_into(mut self, out: &mut Vec<Value>) {
        match Arc::get_mut(&mut self.0) {
            Some(Form::Boxed(boxed)) => out.append(boxed.values_mut()),
            _ => self.slice().copy_into(out),
        }
    }

    /// The items, if they are boxed and not shared, for a caller that will keep their types.
    #[inline]
    pub(crate) fn own_values(&mut self) -> Option<&mut [Value]> {
        let Form::Boxed(boxed) = Arc::get_mut(&mut self.0)? else { return None };
        Some(boxed.payloads_mut())
    }

    pub(super) fn shares_with(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }

    #[inline]
    fn of(form: Form) -> Self {
        Self(Arc::new(form))
    }

    #[inline]
    fn form_mut(&mut self) -> &mut Form {
        Arc::get_mut(&mut self.0).expect("the array was made unique")
    }

    /// The form, ready for one edit.
    fn edit(&mut self) -> &mut Form {
        self.open();
        self.form_mut()
    }

    #[cold]
    fn values_of_other_form(&self) -> &[Value] {
        match &*self.0 {
            Form::Boxed(boxed) => boxed.values(),
            Form::Bools(packed) => packed.boxed_copy(),
            Form::Ints(packed) => packed.boxed_copy(),
            Form::Floats(packed) => packed.boxed_copy(),
            Form::Layer(layer) => layer.as_view().unwrap_or_else(|| layer.copy.of(self)),
        }
    }
}

/// Reads and edits that copy nothing large, whatever the form.
#[doc(hidden)]
impl Array {
    #[inline]
    pub fn item(&self, index: usize) -> Option<Value> {
        match &*self.0 {
            Form::Boxed(boxed) => boxed.values().get(index).cloned(),
            _ => self.item_of_other_form(index),
        }
    }

    fn item_of_other_form(&self, index: usize) -> Option<Value> {
        match &*self.0 {
            Form::Boxed(boxed) => boxed.values().get(index).cloned(),
            Form::Bools(packed) => packed.item(index),
            Form::Ints(packed) => packed.item(index),
            Form::Floats(packed) => packed.item(index),
            Form::Layer(layer) => layer.read(self, index, Self::item, Value::clone),
        }
    }

    /// The item at `index`, if this is a flat array of values.
    #[inline(always)]
    pub fn boxed_item(&self, index: usize) -> Option<&Value> {
        if let Form::Boxed(boxed) = &*self.0 { boxed.values().get(index) } else { None }
    }

    /// Like [`Array::item`], but packed numbers need their boxed copy for it.
    #[inline]
    pub fn item_ref(&self, index: usize) -> Option<&Value> {
        match &*self.0 {
            Form::Boxed(boxed) => boxed.values().get(index),
            _ => self.item_ref_of_other_form(index),
        }
    }

    fn item_ref_of_other_form(&self, index: usize) -> Option<&Value> {
        static TRUTHS: [Value; 2] = [Value::Bool(false), Value::Bool(true)];
        match &*self.0 {
            Form::Bools(_) => self.get_as::<bool>(index).map(|truth| &TRUTHS[usize::from(truth)]),
            Form::Layer(layer) => layer.read(self, index, Self::item_ref, |item| item),
            _ => self.get(index),
        }
    }

    #[inline]
    pub fn last_item(&self) -> Option<Value> {
        self.item(self.len().checked_sub(1)?)
    }

    /// The type of every item, in amortised constant time. For a long array it may include the
    /// types of items that have since been replaced or removed.
    pub fn item_types(&self) -> Types {
        self.0.item_types()
    }

    #[inline]
    pub fn push(&mut self, item: Value) {
        match Arc::get_mut(&mut self.0) {
            Some(Form::Boxed(boxed)) => boxed.push(item),
            _ => self.push_slowly(item),
        }
    }

    fn push_slowly(&mut self, item: Value) {
        match &*self.0 {
            // A copy with room for the item, so that it is not moved at once.
            Form::Boxed(boxed) if !self.is_large() => *self = Self::of(boxed.followed_by(item)),
            _ => self.edit().push(item),
        }
    }

    /// Replaces the item at `index`, which must be there.
    pub fn set(&mut self, index: usize, item: Value) {
        match Arc::get_mut(&mut self.0) {
            Some(Form::Boxed(boxed)) => boxed.set(index, item),
            _ => self.edit().set(index, item),
        }
    }

    /// The item at `index`, which must be there. It must keep its type or get one of `may_become`.
    pub(crate) fn item_mut(&mut self, index: usize, may_become: Types) -> &mut Value {
        self.edit().item_mut(index, may_become)
    }

    /// Takes out the item at `index`, which must be there. That is cheap at either end.
    pub fn remove(&mut self, index: usize) -> Value {
        let last = self.len() - 1;
        if index != 0 && index != last {
            return self.make_mut().remove(index);
        }
        let item = self.item(index).expect("the index is in range");
        self.narrow(if index == last { 0..last } else { 1..last + 1 });
        item
    }

    /// Keeps only the items in `range`, which must be there.
    pub fn narrow(&mut self, range: Range<usize>) {
        let (length, dropped) = (self.len(), self.len() - range.len());
        if dropped == 0 {
            return;
        }
        let keeps_most = layers::fits_on(dropped, layers::weight_of(length * size_of::<Value>()));
        if !keeps_most && (!self.is_unique() || self.base().is_some()) {
            *self = self.copy_of(range);
            return;
        }
        self.open();
        // Moving the rest up at each turn would make a queue quadratic.
        if range.start > 0 && keeps_most && self.base().is_none() && layers::is_large(self.weight())
        {
            *self = self.clone().covered();
        }
        self.form_mut().narrow(range);
    }

    /// The items in `range`, which must be there.
    pub fn part(&self, range: Range<usize>) -> Self {
        let mut part = self.clone();
        part.narrow(range);
        part
    }

    fn copy_of(&self, range: Range<usize>) -> Self {
        match &*self.0 {
            Form::Boxed(boxed) => boxed.values()[range].to_vec().into(),
            _ => range.filter_map(|index| self.item(index)).collect(),
        }
    }

    /// Whether adding to this array costs less than copying it.
    #[inline]
    pub(crate) fn is_large(&self) -> bool {
        layers::is_large(layers::weight_of(self.len() * size_of::<Value>()))
    }
}

impl Layered for Array {
    #[inline]
    fn is_unique(&self) -> bool {
        self.0.is_unique()
    }

    fn weight(&self) -> usize {
        self.0.weight()
    }

    #[inline]
    fn base(&self) -> Option<&Self> {
        if let Form::Layer(layer) = &*self.0 { Some(&layer.base) } else { None }
    }

    #[inline]
    fn cached_copy(&self) -> Option<&Self> {
        self.0.cached_copy()
    }

    fn duplicate(&self) -> Self {
        Self::of(Form::clone(&self.0))
    }

    fn covered(self) -> Self {
        Self::of(Form::Layer(Box::new(Layer::over(self))))
    }

    fn collapses_cheaply(&self) -> bool {
        matches!(&*self.0, Form::Layer(layer) if layer.collapses_cheaply())
    }

    fn collapse(&mut self) {
        if let Form::Layer(layer) = self.form_mut() {
            layer.apply();
            *self = layer.base.clone();
        }
    }
}

impl Default for Array {
    #[inline]
    fn default() -> Self {
        Vec::new().into()
    }
}

impl Deref for Array {
    type Target = [Value];

    #[inline]
    fn deref(&self) -> &[Value] {
        match &*self.0 {
            Form::Boxed(boxed) => boxed.values(),
            _ => self.values_of_other_form(),
        }
    }
}

impl From<Vec<Value>> for Array {
    #[inline]
    fn from(items: Vec<Value>) -> Self {
        Self::of(Form::Boxed(Boxed::new(items)))
    }
}

impl FromIterator<Value> for Array {
    fn from_iter<I: IntoIterator<Item = Value>>(items: I) -> Self {
        Vec::from_iter(items).into()
    }
}

impl IntoIterator for Array {
    type Item = Value;
    type IntoIter = std::vec::IntoIter<Value>;

    fn into_iter(self) -> Self::IntoIter {
        self.into_vec().into_iter()
    }
}

impl fmt::Debug for Array {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        with_stack(|| formatter.debug_list().entries(self.iter()).finish())
    }
}
