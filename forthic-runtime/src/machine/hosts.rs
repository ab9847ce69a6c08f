//! The host's modules, and the state of their words.

use std::any::Any;
use std::sync::Arc;

use super::Vm;
use crate::machine::dictionary::HostId;
use crate::{Error, ErrorKind, Result, Value};

/// A module of Rust functions, which `USE-MODULES` imports once a [`Vm`] has it.
#[derive(Clone, Copy, Debug)]
pub struct HostModule {
    name: &'static str,
    words: &'static [HostWord],
}

/// One word of a [`HostModule`].
#[derive(Clone, Copy, Debug)]
pub struct HostWord {
    name: &'static str,
    run: fn(Call<'_>) -> Result<()>,
    effect: &'static str,
    is_async: bool,
}

impl HostModule {
    /// A module whose name is empty needs no import.
    pub const fn new(name: &'static str, words: &'static [HostWord]) -> Self {
        Self { name, words }
    }
}

impl HostWord {
    /// `run` must take and give as many values as the checker is told.
    pub const fn new(name: &'static str, run: fn(Call<'_>) -> Result<()>) -> Self {
        Self { name, run, effect: "( -- ? )", is_async: false }
    }

    /// What `Vm::prepare` checks calls against: the rest of the word's line in a `--host` file.
    #[must_use]
    pub const fn with_effect(self, effect: &'static str) -> Self {
        Self { effect, ..self }
    }

    /// For a word that uses `Call::wait`.
    #[must_use]
    pub const fn waiting(self) -> Self {
        Self { is_async: true, ..self }
    }
}

/// One call of a host word: the way to its arguments, its state and its results.
#[derive(Debug)]
pub struct Call<'vm>(pub(crate) &'vm mut Vm);

/// What a word that was made at run time does.
pub(crate) type Behaviour = Arc<dyn Fn(&mut Vm) -> Result<()> + Send + Sync>;

#[derive(Clone)]
enum Added {
    Written(&'static str, &'static HostWord),
    /// After its module, name and effect.
    #[cfg_attr(not(feature = "remote"), expect(dead_code))]
    Made(Arc<[String; 3]>, Behaviour),
}

impl Added {
    fn heading(&self) -> [&str; 3] {
        match self {
            Self::Written(module, word) => [module, word.name, word.effect],
            Self::Made(heading, _) => heading.each_ref().map(String::as_str),
        }
    }
}

#[derive(Clone, Default)]
pub(super) struct Hosts {
    /// Indexed by [`HostId`].
    words: Vec<Added>,
    /// How many of them the dictionary has.
    listed: usize,
    states: Vec<Arc<dyn Any + Send + Sync>>,
}

impl Hosts {
    pub fn has_async_words(&self) -> bool {
        self.words.iter().any(|added| matches!(added, Added::Written(_, word) if word.is_async))
    }

    fn position(&self, module: &str, name: &str) -> Option<usize> {
        self.words.iter().map(Added::heading).position(|own| own[1] == name && own[0] == module)
    }

    fn replace_or_add(&mut self, added: Added) {
        let [module, name, _] = added.heading();
        match self.position(module, name) {
            Some(index) => self.words[index] = added,
            None => self.words.push(added),
        }
    }
}

impl Vm {
    /// Lets programs import `module`. Its words replace any of the same names in that module.
    pub fn add_module(&mut self, module: HostModule) {
        let is_new = self.hosts.words.iter().all(|added| added.heading()[0] != module.name);
        let words = module.words.iter().map(|word| Added::Written(module.name, word));
        match is_new {
            true => self.hosts.words.extend(words),
            false => words.for_each(|added| self.hosts.replace_or_add(added)),
        }
        self.list_host_words();
    }

    /// Adds a word, given its module, name and effect.
    #[cfg(feature = "remote")]
    pub(crate) fn add_made_word(&mut self, heading: [String; 3], behaviour: Behaviour) {
        self.hosts.replace_or_add(Added::Made(heading.into(), behaviour));
        self.list_host_words();
    }

    /// Each word's module, name and effect, in the order of [`HostId`].
    pub(crate) fn host_words(&self) -> impl Iterator<Item = [&str; 3]> {
        self.hosts.words.iter().map(Added::heading)
    }

    /// Brings the dictionary up to date, if there is one.
    pub(super) fn list_host_words(&mut self) {
        let Some(world) = &mut self.world else { return };
        for (index, added) in self.hosts.words.iter().enumerate().skip(self.hosts.listed) {
            let [module, name, _] = added.heading();
            world.dictionary.add_host_word(&module.into(), name.into(), HostId::from_index(index));
        }
        world.dictionary.take_changed_names();
        self.hosts.listed = self.hosts.words.len();
    }

    pub(super) fn run_host(&mut self, word: HostId) -> Result<()> {
        self.check_watch()?;
        match &self.hosts.words[word.index()] {
            Added::Written(_, word) => (word.run)(Call(self)),
            Added::Made(_, behaviour) => Arc::clone(behaviour)(self),
        }
    }

    /// Runs a host word without a dictionary.
    pub(crate) fn call_host(&mut self, module: &str, name: &str) -> Result<()> {
        let missing =
            || Error::of_word(ErrorKind::UnknownWord, "is declared, but the host has not added it");
        let index = self.hosts.position(module, name).ok_or_else(missing)?;
        self.run_host(HostId::from_index(index))
    }

    /// Keeps `state` for the host words that ask for its type, in place of any other of that type.
    pub fn set_state<S: Any + Send + Sync>(&mut self, state: S) {
        self.hosts.states.retain(|other| !other.is::<S>());
        self.hosts.states.push(Arc::new(state));
    }

    /// What [`Vm::set_state`] was given, as host words have left it.
    pub fn state<S: Any + Send + Sync>(&self) -> Option<&S> {
        self.hosts.states.iter().find_map(|state| state.downcast_ref())
    }

    /// Removes the state of this type, unless a running word has it.
    pub fn take_state<S: Any + Send + Sync>(&mut self) -> Option<S> {
        let index = self
            .hosts
            .states
            .iter()
            .position(|state| state.is::<S>() && Arc::strong_count(state) == 1)?;
        Arc::into_inner(self.hosts.states.swap_remove(index).downcast().ok()?)
    }

    pub(crate) fn shared_state<S: Any + Send + Sync>(&self) -> Option<Arc<S>> {
        self.hosts
            .states
            .iter()
            .find(|state| state.is::<S>())
            .and_then(|state| Arc::clone(state).downcast().ok())
    }

    /// Like [`Vm::on_own_stack`], and leaves `input` out of the result if `body` has no use for it.
    pub(crate) fn on_input(
        &mut self,
        input: Value,
        body: impl FnOnce(&mut Self) -> Result<()>,
    ) -> Result<Vec<Value>> {
        let mut is_unused = false;
        let mut left = self.on_own_stack([input], |vm| {
            let checkpoint = vm.stack.checkpoint();
            let result = body(vm);
            is_unused = vm.stack.is_untouched(&checkpoint);
            vm.stack.commit(checkpoint);
            result
        })?;
        left.drain(..usize::from(is_unused));
        Ok(left)
    }

    /// Runs `body` on a stack that holds only `arguments`, and gives what it leaves there.
    pub(crate) fn on_own_stack(
        &mut self,
        arguments: impl IntoIterator<Item = Value>,
        body: impl FnOnce(&mut Self) -> Result<()>,
    ) -> Result<Vec<Value>> {
        let outer = std::mem::take(&mut self.stack);
        let result = self.attempt(|vm| {
            arguments.into_iter().for_each(|argument| vm.push(argument));
            body(vm)?;
            vm.check_watch()?;
            vm.expect_no_open_array()
        });
        let left = self.take_stack();
        self.stack = outer;
        result.map(|()| left)
    }
}
