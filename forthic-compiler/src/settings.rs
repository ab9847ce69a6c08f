//! What the compiler is told besides the program.

use std::rc::Rc;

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
    pub hosts: Hosts,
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
}

/// Given a module's name and that of the importing file, gives the module's file if there is one.
pub type ModuleFinder = Rc<dyn Fn(&str, Option<&str>) -> forthic_runtime::Result<Option<Source>>>;
