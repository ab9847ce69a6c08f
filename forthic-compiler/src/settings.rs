//! What the compiler is told besides the program.

use std::rc::Rc;

use forthic_runtime::embed::Outline;
use forthic_runtime::formats::{Sample, SampleOptions};
use forthic_runtime::{Dialect, Source};

use crate::hosts::Hosts;

/// What the compiler is told about the place where a program will run.
#[derive(Clone, Default)]
#[non_exhaustive]
pub struct Settings {
    /// The dialect of a program that names none.
    pub dialect: Dialect,
    /// How many values the program may find on the stack when it starts.
    pub inputs: usize,
    /// The variables that `--set` is expected to make.
    pub presets: Vec<String>,
    /// What its inputs look like, deepest first. They replace those that its comments name.
    pub samples: Vec<Sample>,
    /// Reads the samples that its comments name, with these options and their own.
    pub sample_reader: Option<SampleReader>,
    pub sample_options: SampleOptions,
    pub hosts: Hosts,
    /// The machine that will interpret it, whose words replace `hosts`.
    pub machine: Option<Outline>,
    /// Whether it can wait for async words, if that is known.
    pub is_async: Option<bool>,
    /// Whether it runs on a machine that has run other programs, and that runs more afterwards.
    pub shares_vm: bool,
    /// Whether it is a process of its own, which has the module `io` if its source imports that.
    pub is_standalone: bool,
    /// Whether `$name` stands for a Rust variable.
    pub captures: bool,
    /// Whether Rust code calls the words that it exports.
    pub has_entries: bool,
    /// Finds the files of the modules that it imports.
    pub modules: Option<ModuleFinder>,
    /// Makes each warning an error.
    pub deny_warnings: bool,
    /// Makes an error of each place that is left to the interpreter.
    pub deny_dynamic: bool,
    /// Whether an editor will ask what each token means. Such a program is not translated.
    pub(crate) is_traced: bool,
}

/// Given a module's name and that of the importing file, gives the module's file if there is one.
pub type ModuleFinder = Rc<dyn Fn(&str, Option<&str>) -> forthic_runtime::Result<Option<Source>>>;

/// Given a sample's path as it is written, and the name of the file that it is written in.
pub type SampleReader =
    Rc<dyn Fn(&str, Option<&str>, SampleOptions) -> forthic_runtime::Result<Sample>>;
