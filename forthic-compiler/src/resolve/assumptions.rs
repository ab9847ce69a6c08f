//! Facts about the whole program that its start depends on. Finding one means starting again.

use std::collections::BTreeSet;

use forthic_runtime::Text;

/// Times that more hiding names may turn up, before every name is taken to be one.
const MOST_DISCOVERIES: usize = 3;

#[derive(Clone, Default, PartialEq, Eq)]
pub(super) struct Assumptions {
    pub counts_words: bool,
    /// The value of some `~>` goes anywhere but to the next word.
    pub options_escape: bool,
    /// Some memo may hold a value of another type than its first use gives.
    pub memos_vary: bool,
    /// The variables that come to hide a name which the program looks up.
    hiding: BTreeSet<Text>,
    discoveries: usize,
}

impl Assumptions {
    pub fn is_looked_up(&self, name: &Text) -> bool {
        self.discoveries > MOST_DISCOVERIES || self.hiding.contains(name)
    }

    pub fn note_looked_up<'a>(&mut self, names: impl Iterator<Item = &'a Text>) {
        let known = self.hiding.len();
        self.hiding.extend(names.cloned());
        self.discoveries += usize::from(self.hiding.len() > known);
    }
}
