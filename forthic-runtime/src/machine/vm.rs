//! The state of a machine.

use std::io::Write;

use super::bridge::Bridge;
use super::builtin::{Options, Word};
use super::dictionary::{Dictionary, GatedModules, VariableId};
use super::fork::EmptyMemo;
use super::unread::Unread;
use super::{
    Io, Library, Profile, cache, hosts, lanes, link, loading, locals, meter, presets, rounds, stack,
};
use crate::base::{Frame, memory};
use crate::dialect::released;
use crate::value::Zone;
use crate::{Dialect, Error, Result, SourceRef, Text, Threads, Value};

/// Roughly what a word, a variable or a module adds to the dictionary.
const BYTES_PER_NAME: usize = 256;

/// A Forthic machine: a stack, variables, and the words that its programs have defined.
///
/// Making one allocates nothing.
#[derive(Default)]
pub struct Vm {
    pub(super) stack: stack::Stack,
    pub(crate) variables: Vec<Value>,
    pub(super) locals: locals::Locals,
    /// The variable behind each slot of the running compiled program.
    pub(crate) slots: Vec<Option<VariableId>>,
    /// What the flag words have set for the next word that reads flags.
    pub(crate) flags: Options,
    pub(crate) call_depth: u32,
    pub(crate) dialect: Dialect,
    pub(super) zone: Zone,
    /// Standard output, if there is none.
    pub(super) output: Option<Box<dyn Write + Send>>,
    pub(crate) io: Option<Box<Io>>,
    /// Empty until the module `io` is enabled.
    pub(super) io_words: GatedModules,
    pub(super) library: Option<&'static dyn Library>,
    /// The file of the running program.
    pub(super) program: Option<SourceRef>,
    /// The `CATCH` that is about to run.
    pub(super) catcher: Option<Frame>,
    /// How many running words would catch an error.
    pub(super) catchers: u32,
    /// The variables that `LET` has set, with the values to put back.
    pub(super) shadowed: Vec<(VariableId, Value)>,
    pub(crate) presets: presets::Presets,
    /// Outermost first.
    pub(crate) loading_screens: Vec<Text>,
    pub(crate) profile: Option<Box<Profile>>,
    pub(super) hosts: hosts::Hosts,
    /// While it runs an async call.
    pub(super) bridge: Option<Bridge>,
    pub(super) lanes: lanes::Lanes,
    pub(super) meter: meter::Meter,
    pub(crate) rounds: rounds::Rounds,
    pub(crate) threads: Threads,
    pub(super) is_strict: bool,
    /// Whether the process ends with the running program.
    pub(crate) is_last_run: bool,
    pub(crate) empty_memo: EmptyMemo,
    pub(super) unread: Option<Box<Unread>>,
    pub(crate) world: Option<Box<World>>,
}

/// What only code that binds names at run time needs.
#[derive(Default)]
pub(crate) struct World {
    pub(crate) dictionary: Dictionary,
    pub(super) cache: cache::Cache,
    pub(crate) link: link::Link,
    pub(crate) loading: loading::Loading,
    pub(super) string_depth: u32,
}

impl Vm {
    pub fn new() -> Self {
        Self::default()
    }

    /// What programs have defined or imported, and their variables.
    pub(crate) fn own_names(&self) -> impl Iterator<Item = &Text> {
        self.dictionary().into_iter().flat_map(Dictionary::visible_names)
    }

    /// The nearest of the two variants to [`Vm::any_dialect`], which for TypeScript is `Modern`.
    pub fn dialect(&self) -> released::Dialect {
        self.dialect.nearest_released()
    }

    #[inline]
    pub fn any_dialect(&self) -> Dialect {
        self.dialect
    }

    /// Makes reading a field that a record lacks an error, unless `DEFAULT` or a test for NULL
    /// follows. Compiled code then runs on one thread.
    pub fn set_strict(&mut self, is_strict: bool) {
        self.is_strict = is_strict;
    }

    /// Chooses the language of the programs that name none in a `# forthic:` line.
    ///
    /// Do this before the first one runs: the strings inside earlier definitions change too.
    pub fn set_dialect(&mut self, dialect: impl Into<Dialect>) {
        let dialect = dialect.into();
        self.dialect = dialect;
        if let Some(world) = &mut self.world {
            world.dictionary.change_dialect(dialect);
            world.cache = cache::Cache::default();
        }
    }

    /// Starts a program. A machine with no chosen dialect and no definitions takes on its dialect.
    #[inline]
    pub(crate) fn start(&mut self, program: SourceRef) -> Result<()> {
        let dialect = program.dialect();
        if dialect != self.dialect {
            if self.dialect != Dialect::default()
                || self.dictionary().is_some_and(|dictionary| dictionary.definition_count() > 0)
            {
                return Err(Error::mixed_dialects("the program", dialect, self.dialect));
            }
            self.set_dialect(dialect);
        }
        self.world.iter_mut().for_each(|world| world.dictionary.forget_nameless_modules());
        self.program = Some(program);
        self.step()
    }

    /// The zone of `TODAY`, `NOW` and of times that name none. It starts as the system's.
    pub fn time_zone(&self) -> Zone {
        self.zone
    }

    pub fn set_time_zone(&mut self, zone: Zone) {
        self.zone = zone;
    }

    /// Lets the machine bind names.
    pub(crate) fn set_library(&mut self, library: &'static dyn Library) {
        self.library = Some(library);
        self.share_words();
    }

    /// Lets programs import `io`, which has these words.
    pub(crate) fn set_io_words(&mut self, words: GatedModules) {
        self.io.get_or_insert_default();
        self.io_words = words;
        self.share_words();
    }

    fn share_words(&mut self) {
        if let Some(world) = &mut self.world {
            world.dictionary.set_library(self.library);
            world.dictionary.set_io_words(self.io_words);
        }
    }

    #[inline(always)]
    pub(crate) fn world(&mut self) -> &mut World {
        if self.world.is_none() {
            self.make_world();
        }
        self.world.as_mut().expect("just made")
    }

    #[cold]
    fn make_world(&mut self) {
        self.world = Some(Box::default());
        self.set_dialect(self.dialect);
        self.share_words();
        self.list_host_words();
        if self.rounds.have_begun() {
            self.world().dictionary.start_round();
        }
    }

    pub(crate) fn dictionary(&self) -> Option<&Dictionary> {
        self.world.as_ref().map(|world| &world.dictionary)
    }

    /// Makes a change to the dictionary, and lets the variables and compiled code catch up.
    pub(crate) fn change_dictionary<T>(&mut self, change: impl FnOnce(&mut Dictionary) -> T) -> T {
        let world = self.world();
        let result = change(&mut world.dictionary);
        let changed = world.dictionary.take_changed_names();
        memory::charge(changed.len() * BYTES_PER_NAME);
        world.link.notice(&changed);
        let count = world.dictionary.variable_count();
        if count > self.variables.len() {
            self.variables.resize(count, Value::Null);
        }
        result
    }

    pub(crate) fn set_flag(&mut self, name: &str, value: Value) {
        self.flags.set(name, value);
    }

    /// The options for a call of `word`: a `~>` value on top of the stack, over any flags.
    pub(crate) fn take_options(&mut self, word: &Word) -> Options {
        let flags = if word.reads_flags { std::mem::take(&mut self.flags) } else { Options::NONE };
        match self.stack().last() {
            Some(Value::Options(_)) => {
                flags.merged(Options::of(&self.pop().unwrap_or_default()).in_dialect(self.dialect))
            }
            _ => flags,
        }
    }
}

impl std::fmt::Debug for Vm {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.debug_struct("Vm").field("stack", &self.stack()).finish_non_exhaustive()
    }
}
