//! A machine put together with the built-in words, for Rust programs to use.

mod driver;
pub mod hints;
pub mod host;
mod library;
mod meaning;
mod permissions;
mod script;

pub use driver::Driver;
pub use library::BUILT_IN;
pub use meaning::Meaning;
pub use script::{Checks, Diagnostic, Diagnostics, Script};

pub use crate::machine::{ModuleFiles, Outline, Parsed};
use crate::{Io, Result, Source, Vm, words};

impl Vm {
    /// Interprets `code`. Its definitions and variables stay for later calls.
    ///
    /// After an error the stack is as it was before the call.
    pub fn run(&mut self, code: &str) -> Result<()> {
        self.call_in(|vm| vm.run_source(Source::file("<string>", code)))
    }

    /// Like [`Vm::run`], for code that may use async words. Dropping the future cancels it.
    pub async fn run_async(&mut self, code: &str) -> Result<()> {
        let code = code.to_owned();
        self.with_waiting(move |vm| vm.run(&code)).await
    }

    /// Lets programs import `io`, and so read and write any file that the process can.
    pub fn add_io(&mut self, io: Io) {
        self.prepare_io(io);
        self.enable_io();
    }

    /// Only this links the words of `io` into a binary.
    pub(crate) fn enable_io(&mut self) {
        self.set_io_words(words::GATED);
    }
}

impl ModuleFiles {
    /// The file of the module `name`, for an import in the file called `importer`.
    pub fn find(&self, name: &str, importer: Option<&str>) -> Result<Option<Source>> {
        self.search(BUILT_IN, name, importer)
    }

    /// The paths at which that is looked for.
    pub fn paths(&self, name: &str, importer: Option<&str>) -> Vec<std::path::PathBuf> {
        self.candidates(BUILT_IN, name, importer)
    }
}
