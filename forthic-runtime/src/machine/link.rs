//! Keeps compiled code and the interpreter in one world.
//!
//! A program with dynamic code repeats its definitions in the Vm's dictionary, so that strings can
//! use them, and names the words that it bound at compile time. If a string rebinds one of those,
//! or leaves a module open or a flag waiting, the program has *diverged* from what the compiler
//! predicted. Compiled code asks after each dynamic step, and then lets the interpreter resume.

use std::sync::Arc;

use super::Vm;
use crate::machine::dictionary::{DefinitionId, Op, ScopeId};
use crate::syntax::Item;
use crate::{Result, Source, Text};

/// A compiled definition that takes its arguments from the stack and leaves its results there.
pub type Native = fn(&mut Vm) -> Result<()>;

#[derive(Clone, Default)]
pub(crate) struct Link {
    /// Sorted.
    pub watched: &'static [&'static str],
    pub counts_words: bool,
    pub diverged: bool,
    /// Whether the dictionary is changing as the compiler predicted.
    pub predicted: bool,
    pub definitions: Vec<DefinitionId>,
    pub natives: Vec<Option<Entry>>,
    pub texts: Vec<(&'static Source, Arc<[Item]>)>,
}

#[derive(Clone, Copy)]
pub(crate) struct Entry {
    pub native: Native,
    pub inputs: usize,
    pub scope: ScopeId,
}

impl Link {
    pub fn is_predicted(&self) -> bool {
        self.predicted
    }

    pub fn notice_definition(&mut self, id: DefinitionId) {
        self.definitions.extend(self.predicted.then_some(id));
    }

    pub fn notice(&mut self, changed: &[Text]) {
        let is_watched = |name: &Text| self.watched.binary_search(&name.as_str()).is_ok();
        self.diverged |= !self.predicted && changed.iter().any(is_watched);
    }
}

impl Vm {
    /// The compiled code for a definition, if what it was compiled for holds now.
    #[inline]
    pub(super) fn native(&self, id: DefinitionId) -> Option<Native> {
        let world = self.world.as_ref()?;
        let entry = (*world.link.natives.get(id.index())?)?;
        let applies = !world.link.diverged
            && entry.scope == world.dictionary.scope()
            && self.flags.is_empty();
        (applies && self.holds(entry.inputs)).then_some(entry.native)
    }

    /// For a change that compiled code cannot follow, whatever names it watches.
    pub(crate) fn diverge(&mut self) {
        if let Some(world) = &mut self.world {
            world.link.diverged |= !world.link.predicted;
        }
    }

    pub(crate) fn notice_profiling(&mut self) {
        if self.world.as_ref().is_some_and(|world| !world.link.counts_words) {
            self.diverge();
        }
    }

    /// Compiled code takes it that options go straight to the word that reads them.
    pub(super) fn notice_options(&mut self, next: Option<&Op>) {
        if !next.is_some_and(|op| op.action.may_take_options()) {
            self.diverge();
        }
    }

    pub(crate) fn as_predicted<T>(&mut self, change: impl FnOnce(&mut Self) -> T) -> T {
        self.world().link.predicted = true;
        let result = change(self);
        self.world().link.predicted = false;
        result
    }

    /// Ends a program on a machine that lives on. Its definitions stay, for the interpreter.
    pub(crate) fn unlink(&mut self) {
        let world = self.world();
        (world.link, world.loading.embedded) = Default::default();
    }

    /// Closes the current module, unless the word that ran in it has done so.
    pub(crate) fn close_module(&mut self) {
        self.world().dictionary.close().unwrap_or_default();
    }
}
