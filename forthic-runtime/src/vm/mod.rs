//! The machine that compiled and interpreted code share.

mod cache;
mod catching;
pub mod compiled;
mod hosts;
mod interpreter;
mod io;
mod link;
mod loading;
mod meter;
mod profile;
mod rounds;
mod shortcuts;
mod stack;
mod variables;

use std::io::Write;

pub(crate) use cache::LateCode;
pub use interpreter::Parsed;
pub use io::Io;
pub use meter::Canceller;
pub(crate) use profile::Profile;

use crate::dictionary::{Dictionary, VariableId};
use crate::error::Frame;
use crate::value::Zone;
use crate::word::{Options, Word};
use crate::{Dialect, Error, Result, Source, SourceRef, Text, Value};

/// A Forthic machine: a stack, variables, and the words that its programs have defined.
///
/// Making one allocates nothing.
#[derive(Default)]
pub struct Vm {
    stack: stack::Stack,
    variables: Vec<Value>,
    /// The variable behind each slot of the running compiled program.
    slots: Vec<Option<VariableId>>,
    /// What the flag words have set for the next word that reads flags.
    flags: Options,
    call_depth: u32,
    dialect: Dialect,
    zone: Zone,
    /// Standard output, if there is none.
    output: Option<Box<dyn Write + Send>>,
    io: Option<Box<Io>>,
    /// Empty until the module `io` is enabled.
    io_words: &'static [Word],
    /// The file of the running program.
    program: Option<SourceRef>,
    /// The `CATCH` that is about to run.
    catcher: Option<Frame>,
    /// The variables that `LET` has set, with the values to put back.
    shadowed: Vec<(VariableId, Value)>,
    pub(crate) profile: Option<Box<Profile>>,
    hosts: hosts::Hosts,
    meter: meter::Meter,
    rounds: rounds::Rounds,
    world: Option<Box<World>>,
}

/// What only code that binds names at run time needs.
#[derive(Default)]
struct World {
    dictionary: Dictionary,
    cache: cache::Cache,
    link: link::Link,
    loading: loading::Loading,
    string_depth: u32,
    loading_screens: Vec<Text>,
}

impl Vm {
    pub fn new() -> Self {
        Self::default()
    }

    /// Interprets `code`. Its definitions and variables stay for later calls.
    ///
    /// After an error the stack is as it was before the call.
    pub fn run(&mut self, code: &str) -> Result<()> {
        self.call_in(|vm| vm.run_source(Source::file("<string>", code)))
    }

    /// Runs a call from the host. After an error the stack is as it was.
    #[doc(hidden)]
    pub fn call_in<T>(&mut self, call: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        self.metered(|vm| vm.attempt(call))
    }

    /// What programs have defined or imported, and their variables.
    #[doc(hidden)]
    pub fn own_names(&self) -> impl Iterator<Item = &Text> {
        self.dictionary().into_iter().flat_map(Dictionary::visible_names)
    }

    #[inline]
    pub fn dialect(&self) -> Dialect {
        self.dialect
    }

    /// Chooses the language of the programs that name none in a `# forthic:` line.
    ///
    /// Do this before the first one runs: the strings inside earlier definitions change too.
    pub fn set_dialect(&mut self, dialect: Dialect) {
        self.dialect = dialect;
        if let Some(world) = &mut self.world {
            world.dictionary.set_dialect(dialect);
            world.cache = cache::Cache::default();
        }
    }

    /// Starts a program. A machine with no chosen dialect and no definitions takes on its dialect.
    #[doc(hidden)]
    #[inline]
    pub fn start(&mut self, program: SourceRef) -> Result<()> {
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

    /// Whether anything has needed to look up a name at run time.
    #[doc(hidden)]
    pub fn has_dictionary(&self) -> bool {
        self.world.is_some()
    }

    #[inline(always)]
    fn world(&mut self) -> &mut World {
        if self.world.is_none() {
            self.make_world();
        }
        self.world.as_mut().expect("just made")
    }

    #[cold]
    fn make_world(&mut self) {
        self.world = Some(Box::default());
        self.set_dialect(self.dialect);
        self.world.iter_mut().for_each(|world| world.dictionary.set_io_words(self.io_words));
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
        world.link.notice(&world.dictionary.take_changed_names());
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
