//! Checks Forthic programs and translates them to Rust. It does no I/O.
//!
//! | pass | gives |
//! | --- | --- |
//! | `resolve` | a tree in which names are bound and literal strings of code are opened up |
//! | `check` | messages about what resolving found |
//! | `lower` | a typed IR in which the stack has become locals |
//! | `optimize` | the same IR, with moves in place of copies |
//! | `emit` | Rust tokens |

mod check;
mod constant;
mod diagnostic;
mod effects;
mod emit;
mod hosts;
mod ir;
mod lower;
mod optimize;
mod resolve;
mod tree;

use std::rc::Rc;

use forthic_runtime::{Dialect, Source};
use proc_macro2::TokenStream;

pub use crate::check::{Capture, Export, Fallback, InferredEffect};
pub use crate::diagnostic::{Diagnostic, Severity};
pub use crate::emit::rust_name;
pub use crate::hosts::Hosts;
use crate::tree::{Program, TextId};

/// What the compiler is told about the place where a program will run.
#[derive(Clone, Default)]
#[non_exhaustive]
pub struct Settings {
    /// The dialect of a program that names none.
    pub dialect: Dialect,
    /// Whether the program may find one value on the stack when it starts.
    pub takes_input: bool,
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

/// A program that has been resolved and checked.
pub struct Analysis {
    program: Program,
    report: check::Report,
}

pub fn analyze(source: Source, settings: &Settings) -> Analysis {
    let program = resolve::resolve(source, settings);
    Analysis { report: check::check(&program, settings), program }
}

impl Analysis {
    pub fn source(&self) -> &Source {
        self.program.text(TextId::default())
    }

    /// In the order of the source.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.report.diagnostics
    }

    pub fn has_errors(&self) -> bool {
        self.diagnostics().iter().any(|diagnostic| diagnostic.severity == Severity::Error)
    }

    /// The places where the compiled program enters the interpreter.
    pub fn fallbacks(&self) -> &[Fallback] {
        &self.report.fallbacks
    }

    /// The stack effect of each definition.
    pub fn effects(&self) -> &[InferredEffect] {
        &self.report.effects
    }

    /// The files of the modules that it imports.
    pub fn imported_files(&self) -> impl Iterator<Item = &Source> {
        self.program.files.iter().map(|(_, file)| &**self.program.text(*file))
    }

    /// The Rust variables whose values `run` must find on the stack, deepest first.
    pub fn captures(&self) -> &[Capture] {
        &self.report.captures
    }

    /// The exported words. The one at `index` is the Rust function `entry_{index}`, which finds its
    /// arguments on the stack of a machine that has done `run`.
    pub fn exports(&self) -> &[Export] {
        &self.report.exports
    }

    /// The items of a Rust module with `pub fn run(vm: &mut Vm) -> Result<()>`.
    ///
    /// `compiled` is the path of the runtime's module of that name. A program with errors is
    /// translated too, and fails where the interpreter would.
    pub fn to_rust(&self, compiled: &TokenStream) -> TokenStream {
        let mut module = lower::lower(&self.program);
        optimize::optimize(&mut module);
        emit::emit(&self.program, &module, compiled)
    }
}

/// Formats Rust items for people, with an empty line after each function.
pub fn pretty(items: TokenStream) -> String {
    let file = syn::parse2(items).expect("emitted items are valid Rust");
    let text = prettyplease::unparse(&file);
    text.replace("\n}\n", "\n}\n\n").replacen("::*;\n", "::*;\n\n", 1).trim_end().to_owned() + "\n"
}
