//! How many values a body needs from its caller.

use super::SourceSpan;

/// A number of values, and the word that needs the last of them.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Need {
    pub count: usize,
    pub by: SourceSpan,
}

/// What every path through a body needs.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Needs {
    pub certain: Need,
    /// The same if each loop runs at least once.
    pub likely: Need,
}

impl Need {
    /// What is left when `count` values have been provided.
    pub fn beyond(self, count: usize) -> Self {
        Self { count: self.count.saturating_sub(count), ..self }
    }

    pub fn raise_to(&mut self, other: Self) {
        if other.count > self.count {
            *self = other;
        }
    }

    fn least(self, other: Self) -> Self {
        if other.count < self.count { other } else { self }
    }
}

impl Needs {
    pub fn certain(need: Need) -> Self {
        Self { certain: need, likely: need }
    }

    /// The needs of a body that may run zero times.
    pub fn if_run(self) -> Self {
        Self { certain: Need::default(), ..self }
    }

    pub fn beyond(self, count: usize) -> Self {
        Self { certain: self.certain.beyond(count), likely: self.likely.beyond(count) }
    }

    /// The needs of either of two paths.
    pub fn least(self, other: Self) -> Self {
        Self { certain: self.certain.least(other.certain), likely: self.likely.least(other.likely) }
    }
}
