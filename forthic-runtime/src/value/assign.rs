//! Stores a value in place of another, which is the moment to collapse its layers.

use super::Value;
use super::layers::Layered;

/// How many levels of small containers a store looks into.
const REACH: u32 = 4;

impl Value {
    /// The assignment for every store. It calls no destructor for a number. If the new value is
    /// the old one with some edits, it applies them in place, now that the old one is gone.
    #[doc(hidden)]
    #[inline(always)]
    pub fn assign(&mut self, value: Self) {
        let old = std::mem::replace(self, value);
        if old.owns_nothing() { std::mem::forget(old) } else { self.succeed(old, REACH) }
    }

    /// Drops `old`, and collapses the layers that were waiting for that. It visits only parts of
    /// `old` that dropping it would.
    #[inline(never)]
    fn succeed(&mut self, mut old: Self, reach: u32) {
        if reach > 0
            && let Some(old_parts) = old.own_parts()
            && let Some(parts) = self.own_parts()
        {
            for (part, old_part) in parts.iter_mut().zip(old_parts) {
                if !old_part.owns_nothing() && !part.shares_with(old_part) {
                    part.succeed(std::mem::take(old_part), reach - 1);
                }
            }
        }
        drop(old);
        match self {
            Self::Array(items) => items.settle(),
            Self::Record(record) => record.settle(),
            Self::Text(text) => text.settle(),
            _ => {}
        }
    }

    /// The values in a small container that nothing else holds. An edit to a large one is in a
    /// layer, and collapsing that assigns the edited value.
    #[inline]
    fn own_parts(&mut self) -> Option<&mut [Self]> {
        match self {
            Self::Array(items) if !items.is_large() => items.own_values(),
            Self::Record(record) if !record.is_large() => record.own_values(),
            _ => None,
        }
    }
}
