//! Keeps compiled code and the interpreter in one world.
//!
//! A program with dynamic code repeats its definitions in the Vm's dictionary, so that strings can
//! use them, and names the words that it bound at compile time. If a string rebinds one of those,
//! or leaves a module open or a flag waiting, the program has *diverged* from what the compiler
//! predicted. Compiled code asks after each dynamic step, and then lets the interpreter resume.

use std::sync::Arc;

use super::Vm;
use super::compiled::Slot;
use crate::dictionary::{DefinitionId, ModuleId, Op, ScopeId};
use crate::syntax::{Item, parse};
use crate::word::Word;
use crate::{Result, Source, SourceRef, Text};

/// A compiled definition that takes its arguments from the stack and leaves its results there.
pub type Native = fn(&mut Vm) -> Result<()>;

/// The code that a piece of compiled code came from.
#[derive(Clone, Copy)]
pub enum Body {
    /// The program's definition with this number, counting in the order they are made.
    Definition(usize),
    Text(&'static Source),
}

#[derive(Default)]
pub(super) struct Link {
    /// Sorted.
    watched: &'static [&'static str],
    counts_words: bool,
    diverged: bool,
    /// Whether the dictionary is changing as the compiler predicted.
    predicted: bool,
    definitions: Vec<DefinitionId>,
    natives: Vec<Option<Entry>>,
    texts: Vec<(&'static Source, Arc<[Item]>)>,
}

#[derive(Clone, Copy)]
struct Entry {
    native: Native,
    inputs: usize,
    scope: ScopeId,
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

    pub(super) fn as_predicted<T>(&mut self, change: impl FnOnce(&mut Self) -> T) -> T {
        self.world().link.predicted = true;
        let result = change(self);
        self.world().link.predicted = false;
        result
    }

    #[inline]
    fn as_dynamic(&mut self, step: impl FnOnce(&mut Self) -> Result<()>) -> Result<()> {
        let scope = self.world().dictionary.scope();
        step(self)?;
        if self.world().dictionary.scope() != scope || !self.flags.is_empty() {
            self.diverge();
        }
        Ok(())
    }

    /// Interprets `count` items of `body`, from the one that ends after `offset`.
    fn run_part(&mut self, body: Body, offset: usize, count: usize) -> Result<()> {
        let world = self.world();
        match body {
            Body::Definition(number) => {
                let definition =
                    Arc::clone(world.dictionary.definition(world.link.definitions[number]));
                let rest =
                    &definition.ops[definition.ops.partition_point(|op| op.span.end <= offset)..];
                self.run_ops(&definition.source, &rest[..count.min(rest.len())], false).map(drop)
            }
            Body::Text(source) => {
                let texts = &mut world.link.texts;
                let known = texts.iter().position(|(text, _)| std::ptr::eq(*text, source));
                let index = known.unwrap_or_else(|| {
                    texts.push((source, parse(source).into()));
                    texts.len() - 1
                });
                let items = Arc::clone(&texts[index].1);
                let rest = &items[items.partition_point(|item| item.span.end <= offset)..];
                self.run_items(&SourceRef::Static(source), &rest[..count.min(rest.len())])
            }
        }
    }
}

/// What emitted code calls.
#[doc(hidden)]
impl Vm {
    /// Starts a program that has bound the sorted names `watched` at compile time.
    pub fn link(&mut self, watched: &'static [&'static str], counts_words: bool) {
        self.world().dictionary.expect_binding();
        let is_repeat = self.rounds.is_repeat();
        let link = &mut self.world().link;
        // What made an earlier round diverge is still in the dictionary.
        let diverged = is_repeat && link.diverged;
        *link = Link {
            watched,
            counts_words,
            diverged,
            texts: std::mem::take(&mut link.texts),
            ..Link::default()
        };
    }

    /// Lets the interpreter find the files that the program imports.
    pub fn embed(&mut self, files: &'static [(&'static str, &'static Source)]) {
        self.world().loading.embedded = files;
    }

    /// For a machine that has run other programs: diverges at once if the one in `source` might
    /// find a name already bound by those.
    pub fn inherit(&mut self, source: &'static Source) {
        let has_flags = !self.flags.is_empty();
        let world = self.world();
        let dictionary = &world.dictionary;
        let is_loaded = |(name, _): &(&str, _)| dictionary.find_module(&(*name).into()).is_some();
        world.link.diverged = has_flags
            || dictionary.scope() != ScopeId::default()
            || world.loading.embedded.iter().any(is_loaded)
            || world.link.watched.iter().any(|name| !dictionary.leaves_free(name, source));
        if self.profile.is_some() {
            self.notice_profiling();
        }
    }

    /// Ends a program on a machine that lives on. Its definitions stay, for the interpreter.
    pub(crate) fn unlink(&mut self) {
        let world = self.world();
        (world.link, world.loading.embedded) = Default::default();
    }

    /// Makes `name` a word that pushes the variable in `slot`.
    pub fn declare_capture(&mut self, slot: Slot, name: &str) {
        let variable = self
            .as_predicted(|vm| vm.change_dictionary(|dictionary| dictionary.capture(&name.into())));
        self.slots[slot.0] = Some(variable);
    }

    /// Makes `slot` the cell of a new constant `name`.
    pub fn declare_constant(&mut self, slot: Slot, name: &str) {
        self.slots[slot.0] = Some(self.as_predicted(|vm| {
            vm.change_dictionary(|dictionary| dictionary.add_constant(&name.into()))
        }));
    }

    #[inline]
    pub fn diverged(&self) -> bool {
        self.world.as_ref().is_some_and(|world| world.link.diverged)
    }

    /// Repeats in the dictionary the definition at `offset`.
    pub fn define(&mut self, source: &'static Source, offset: usize) -> Result<()> {
        self.as_predicted(|vm| vm.run_part(Body::Text(source), offset, 1))
    }

    /// Repeats in the dictionary what a word such as `EXPORT` did at compile time.
    pub fn declare(&mut self, word: &Word) -> Result<()> {
        self.as_predicted(|vm| vm.perform(word))
    }

    /// Makes `slot` the cell of the memo that was just defined.
    pub fn declare_memo(&mut self, slot: Slot) {
        let world = self.world();
        let latest = world.link.definitions.last().map(|&id| world.dictionary.definition(id));
        self.slots[slot.0] = latest.and_then(|definition| definition.cell);
    }

    /// Makes `slot` the current module's variable `name`.
    #[inline]
    pub fn declare_variable(&mut self, slot: Slot, name: &str) {
        if self.slots[slot.0].is_none() {
            self.slots[slot.0] = Some(self.as_predicted(|vm| vm.variable_named(&name.into())));
        }
    }

    /// Opens the module that `path` leads to from the app module.
    pub fn open_module(&mut self, path: &[&str]) {
        self.as_predicted(|vm| {
            vm.change_dictionary(|dictionary| {
                let child = |parent, &name: &&str| dictionary.child_module(parent, &name.into());
                let module = path.iter().fold(ModuleId::default(), child);
                dictionary.open(module);
            });
        });
    }

    /// Closes the current module, unless the word that ran in it has done so.
    pub fn close_module(&mut self) {
        self.world().dictionary.close().unwrap_or_default();
    }

    /// Lets strings that run in the current modules call `native` for a definition.
    pub fn link_native(&mut self, definition: usize, inputs: usize, native: Native) {
        let world = self.world();
        let index = world.link.definitions[definition].index();
        let natives = &mut world.link.natives;
        natives.resize(natives.len().max(index + 1), None);
        natives[index] = Some(Entry { native, inputs, scope: world.dictionary.scope() });
    }

    /// For when the program itself rebinds a name that its compiled strings use.
    pub fn unlink_natives(&mut self) {
        self.world().link.natives.clear();
    }

    /// Runs a word that may interpret strings or add names.
    #[inline]
    pub fn perform_dynamic(&mut self, word: &Word) -> Result<()> {
        self.as_dynamic(|vm| vm.perform(word))
    }

    /// Interprets the one item of `body` at `offset`.
    pub fn interpret_item(&mut self, body: Body, offset: usize) -> Result<()> {
        self.as_dynamic(|vm| vm.run_part(body, offset, 1))
    }

    /// Interprets a program that has diverged before its start.
    pub fn resume_program(&mut self, source: &'static Source) -> Result<()> {
        self.resume(Body::Text(source), 0)?;
        self.finish(SourceRef::Static(source))
    }

    /// Interprets all of `body` from `offset` on.
    pub fn resume(&mut self, body: Body, offset: usize) -> Result<()> {
        self.run_part(body, offset, usize::MAX)
    }
}
