//! The stack, as sketches.

use std::rc::Rc;

use forthic_runtime::value::Types;

use crate::sketch::{Place, Sketch};

#[derive(Clone)]
pub struct Slot {
    pub sketch: Sketch,
    /// The word that has computed it, until something copies it.
    pub maker: Option<Rc<Place>>,
    /// Whether a whole statement has run on top of it.
    pub is_passed_over: bool,
}

impl From<Sketch> for Slot {
    fn from(sketch: Sketch) -> Self {
        Self { sketch, maker: None, is_passed_over: false }
    }
}

/// What lies below the slots.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Floor {
    Nothing,
    /// The rest of an outer stack.
    Outer,
    Unknown,
    /// The code before never finishes.
    Unreachable,
}

#[derive(Clone)]
pub struct Stack {
    pub slots: Vec<Slot>,
    pub floor: Floor,
    /// How many values have come from the outer stack.
    pub borrowed: usize,
}

impl Stack {
    pub fn new(sketches: impl IntoIterator<Item = Sketch>, floor: Floor) -> Self {
        Self { slots: sketches.into_iter().map(Slot::from).collect(), floor, borrowed: 0 }
    }

    pub fn has_height(&self) -> bool {
        matches!(self.floor, Floor::Nothing | Floor::Outer)
    }

    pub fn height(&self) -> isize {
        self.slots.len().cast_signed() - self.borrowed.cast_signed()
    }

    pub fn sketches(&self) -> impl Iterator<Item = &Sketch> {
        self.slots.iter().map(|slot| &slot.sketch)
    }

    pub fn push(&mut self, sketch: Sketch) {
        self.slots.push(sketch.into());
    }

    /// Below the slots are values of which nothing is known.
    pub fn pop(&mut self) -> Slot {
        self.slots.pop().unwrap_or_else(|| {
            self.borrowed += usize::from(self.floor == Floor::Outer);
            if self.floor == Floor::Unreachable { Sketch::nothing() } else { Sketch::any() }.into()
        })
    }

    /// Deepest first.
    pub fn pop_many(&mut self, count: usize) -> Vec<Slot> {
        let mut popped: Vec<Slot> = (0..count).map(|_| self.pop()).collect();
        popped.reverse();
        popped
    }

    pub fn forget(&mut self) {
        let floor = if self.floor == Floor::Unreachable { self.floor } else { Floor::Unknown };
        *self = Self::new([], floor);
    }

    /// How many of the top `count` values are there for a word to take, if that is fewer.
    pub fn shortfall(&self, count: usize) -> Option<usize> {
        let top = self.slots.iter().rev().take(count);
        let held = top.take_while(|slot| slot.sketch.types != Types::MARK).count();
        (held < count && (held < self.slots.len() || self.floor == Floor::Nothing)).then_some(held)
    }

    /// Moves up to `count` values to a stack of their own.
    pub fn split_top(&mut self, count: usize) -> Self {
        let slots = self.slots.split_off(self.slots.len().saturating_sub(count));
        let is_all = self.slots.is_empty() && self.floor == Floor::Nothing;
        Self { slots, floor: if is_all { Floor::Nothing } else { Floor::Outer }, borrowed: 0 }
    }

    /// Puts back what has become of a stack from [`Self::split_top`].
    pub fn rejoin(&mut self, top: Self) {
        match top.floor {
            Floor::Nothing | Floor::Outer => drop(self.pop_many(top.borrowed)),
            Floor::Unknown => self.forget(),
            Floor::Unreachable => *self = Self::new([], Floor::Unreachable),
        }
        self.slots.extend(top.slots);
    }

    /// A stack that is either of the two, lined up at the top.
    pub fn join(self, other: Self, mut join: impl FnMut(&Sketch, &Sketch) -> Sketch) -> Self {
        if self.floor == Floor::Unreachable {
            return other;
        } else if other.floor == Floor::Unreachable {
            return self;
        }
        let is_higher = self.slots.len() >= other.slots.len();
        let (mut stack, mut other) = if is_higher { (self, other) } else { (other, self) };
        if !(stack.has_height() && other.has_height() && stack.height() == other.height()) {
            stack.slots.drain(..stack.slots.len() - other.slots.len());
            (stack.floor, stack.borrowed) = (Floor::Unknown, 0);
        }
        for slot in stack.slots.iter_mut().rev() {
            let theirs = other.pop();
            slot.sketch = join(&slot.sketch, &theirs.sketch);
            slot.maker = slot.maker.take().filter(|_| theirs.maker.is_some());
        }
        stack
    }

    pub fn is_same(&self, other: &Self) -> bool {
        (self.floor, self.borrowed) == (other.floor, other.borrowed)
            && self.sketches().eq(other.sketches())
    }
}
