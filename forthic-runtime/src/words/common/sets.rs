//! Tests for being in a set of values.

use std::hash::{Hash, Hasher};

use foldhash::{HashSet, HashSetExt};

use crate::{Dialect, Value};

/// A value in a set. It matches what `==` calls equal, and in some dialects NaN matches itself.
#[derive(Clone, Copy)]
struct Member<'a>(&'a Value, Dialect);

impl PartialEq for Member<'_> {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        self.1.equal(self.0, other.0) || (self.1.rules().sets_match_nan && self.0 == other.0)
    }
}

impl Eq for Member<'_> {}

impl Hash for Member<'_> {
    #[inline]
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.0.hash(state);
    }
}

/// A test for being among `items`.
pub(crate) fn among<'a>(items: &'a [Value], dialect: Dialect) -> impl Fn(&Value) -> bool + 'a {
    /// Up to this many items, a scan is faster than building a set.
    const FEW: usize = 8;
    let set = (items.len() > FEW)
        .then(|| items.iter().map(|item| Member(item, dialect)).collect::<HashSet<_>>());
    move |value| match &set {
        Some(set) => set.contains(&Member(value, dialect)),
        None => items.iter().any(|item| Member(item, dialect) == Member(value, dialect)),
    }
}

/// A test that each distinct value passes once.
pub(crate) fn first_seen<'a>(dialect: Dialect) -> impl FnMut(&'a Value) -> bool {
    let mut seen = HashSet::new();
    move |value| seen.insert(Member(value, dialect))
}
