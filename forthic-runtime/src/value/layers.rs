//! Changes a large container that is shared, without copying it.
//!
//! The change goes into a *layer*, which holds edits and the container that they apply to, its
//! *base*. Lengths and keyed reads look through a layer. What needs a slice makes a *flat* copy,
//! which the layer keeps.
//!
//! A layer *collapses* when its edits are applied to its base. That happens in place once nothing
//! else holds either, which is usually at the store that replaces the old value. While the base
//! stays shared, layers stack up, and one that grows to a quarter of its base's weight collapses
//! into a copy of it. So a stack is logarithmic in height, and an edit in amortised cost.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

/// A shared flat container that is lighter than this is copied.
const LARGE: usize = 32;

/// A shared layer that is lighter than this is copied.
const FEW_EDITS: usize = 8;

/// How many times as heavy as a layer its base is, at least.
const GROWTH: usize = 4;

/// The weight of flat contents. Copying a cache line of them costs about as much as one edit.
pub(super) const fn weight_of(bytes: usize) -> usize {
    bytes / 64
}

pub(super) const fn is_large(weight: usize) -> bool {
    weight >= LARGE
}

/// Whether a layer is light enough to stay on top of its base.
pub(super) const fn fits_on(layer_weight: usize, base_weight: usize) -> bool {
    layer_weight * GROWTH < base_weight
}

/// A handle to a container that is either flat or a layer.
pub(super) trait Layered: Clone {
    fn is_unique(&self) -> bool;

    /// What it costs to copy the container without its base, counted in edits.
    fn weight(&self) -> usize;

    /// The base, if this is a layer.
    fn base(&self) -> Option<&Self>;

    /// An equal container that a read has made, and that an edit would leave out of date.
    fn cached_copy(&self) -> Option<&Self>;

    /// An equal container that nothing else holds. A layer's base is not copied.
    fn duplicate(&self) -> Self;

    /// A layer without edits.
    fn covered(self) -> Self;

    /// Whether collapsing this layer in place costs no more than its edits did.
    fn collapses_cheaply(&self) -> bool;

    /// Applies the edits of a unique layer to its base, and becomes that. Does nothing if flat.
    fn collapse(&mut self);

    #[inline]
    fn adopt_cached_copy(&mut self) {
        if let Some(copy) = self.cached_copy() {
            *self = copy.clone();
            // The flat copy of a layer may be packed, and have a boxed copy.
            if let Some(copy) = self.cached_copy() {
                *self = copy.clone();
            }
        }
    }

    /// Makes this unique, whatever that costs.
    #[inline]
    fn own(&mut self) {
        self.adopt_cached_copy();
        if !self.is_unique() {
            *self = self.duplicate();
        }
    }

    /// Makes this unique and flat.
    fn flatten(&mut self) {
        self.own();
        while self.base().is_some() {
            self.collapse();
        }
    }

    /// Makes this unique, in the form that is cheapest for one edit.
    #[inline]
    fn open(&mut self) {
        self.adopt_cached_copy();
        while let Some(base) = self.base()
            && (self.collapses_in_place() || !fits_on(self.weight(), base.weight()))
        {
            self.own();
            self.collapse();
        }
        if !self.is_unique() {
            let is_light = self.weight() < if self.base().is_some() { FEW_EDITS } else { LARGE };
            *self = if is_light { self.duplicate() } else { self.clone().covered() };
        }
    }

    /// Collapses the layers that can do so without a copy.
    #[inline]
    fn settle(&mut self) {
        if self.base().is_some() {
            self.adopt_cached_copy();
            while self.collapses_in_place() {
                self.collapse();
            }
        }
    }

    #[inline]
    fn collapses_in_place(&self) -> bool {
        self.base().is_some_and(Self::is_unique) && self.is_unique() && self.collapses_cheaply()
    }
}

/// The flat copy of a layer, which is made when it is first needed.
pub struct FlatCopy<T> {
    copy: OnceLock<T>,
    reads: AtomicUsize,
}

impl<T> FlatCopy<T> {
    pub(super) fn get(&self) -> Option<&T> {
        self.copy.get()
    }

    pub(super) fn of(&self, layer: &T) -> &T
    where
        T: Layered,
    {
        self.copy.get_or_init(|| {
            let mut copy = layer.clone();
            copy.flatten();
            copy
        })
    }

    /// The copy for one keyed read, once looking through the layer has cost as much as making it.
    pub(super) fn if_worthwhile(&self, layer: &T, length: usize) -> Option<&T>
    where
        T: Layered,
    {
        self.get().or_else(|| {
            // Threads may lose each other's counts, which only delays the copy.
            let reads = self.reads.load(Relaxed);
            self.reads.store(reads + 1, Relaxed);
            (reads > length / 2).then(|| self.of(layer))
        })
    }
}

impl<T> Default for FlatCopy<T> {
    fn default() -> Self {
        Self { copy: OnceLock::new(), reads: AtomicUsize::new(0) }
    }
}

/// A layer is cloned in order to be changed, so the clone starts without a copy.
impl<T> Clone for FlatCopy<T> {
    fn clone(&self) -> Self {
        Self::default()
    }
}
