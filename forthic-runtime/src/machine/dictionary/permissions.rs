//! The words that a host keeps from its programs.

use std::sync::Arc;

use foldhash::HashSet;

use super::{Action, Dictionary, HostId};
use crate::machine::builtin::Word;

/// A word under all of its names.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Guarded {
    Builtin { module: &'static str, function: &'static str },
    Host(HostId),
}

impl From<&Word> for Guarded {
    fn from(word: &Word) -> Self {
        Self::Builtin { module: word.function.module, function: word.function.name }
    }
}

#[derive(Clone, Default)]
pub(super) struct Permissions {
    /// `None` allows all.
    allowed: Option<HashSet<Guarded>>,
    denied: HashSet<Guarded>,
}

impl Dictionary {
    fn permissions(&mut self) -> &mut Permissions {
        self.generation += 1;
        Arc::make_mut(self.permissions.get_or_insert_default())
    }

    pub(crate) fn allow_only(&mut self, words: Vec<Guarded>) {
        self.permissions().allowed = Some(words.into_iter().collect());
    }

    pub(crate) fn deny(&mut self, words: Vec<Guarded>) {
        self.permissions().denied.extend(words);
    }

    pub(super) fn permits(&self, action: &Action) -> bool {
        let Some(permissions) = &self.permissions else { return true };
        let word = match action {
            Action::Builtin(word) => Guarded::from(*word),
            Action::Host(word) => Guarded::Host(*word),
            Action::Imported(_, action) => return self.permits(action),
            _ => return true,
        };
        !permissions.denied.contains(&word)
            && permissions.allowed.as_ref().is_none_or(|allowed| allowed.contains(&word))
    }
}
