//! Starting, ending, calling and counting.

use crate::embed::BUILT_IN;
use crate::machine::builtin::{Options, Word};
use crate::{Result, SourceRef, Value, Vm};

/// What emitted code tells the machine as it runs.
pub trait Control {
    /// Starts a program. A machine with no chosen dialect and no definitions takes on its dialect.
    fn start(&mut self, program: SourceRef) -> Result<()>;

    /// Fails if the program in `source` has ended with a `[` still open.
    fn finish(&self, source: SourceRef) -> Result<()>;

    /// Leaves the program's variables to the end of the process, if that is near: it frees them
    /// faster than dropping them would.
    fn abandon(&self, variables: &mut impl Default);

    /// Lets the program import `io`.
    fn enable_io(&mut self);

    /// Counts a call or an iteration against the budget.
    fn step(&self) -> Result<()>;

    /// Counts the body of a definition towards the limit of a recursion.
    fn nested<T>(&mut self, body: impl FnOnce(&mut Self) -> Result<T>) -> Result<T>;

    /// Runs a word on the stack.
    fn perform(&mut self, word: &Word) -> Result<()>;

    /// Runs a host word without a dictionary.
    fn call_host(&mut self, module: &str, name: &str) -> Result<()>;

    /// Tells the `CATCH` that runs next where it stands.
    fn catch_at(&mut self, source: SourceRef, offset: usize);

    /// Hands flags that were followed at compile time to a word that is not.
    fn set_flags(&mut self, flags: &Value);

    /// Notes that `word` is about to run.
    fn count(&mut self, word: &str);
}

impl Control for Vm {
    #[inline]
    fn start(&mut self, program: SourceRef) -> Result<()> {
        Vm::start(self, program)
    }

    #[inline]
    fn finish(&self, source: SourceRef) -> Result<()> {
        Vm::finish(self, source)
    }

    #[inline]
    fn abandon(&self, variables: &mut impl Default) {
        if self.is_last_run {
            std::mem::forget(std::mem::take(variables));
        }
    }

    fn enable_io(&mut self) {
        Vm::enable_io(self);
    }

    #[inline(always)]
    fn step(&self) -> Result<()> {
        Vm::step(self)
    }

    #[inline(always)]
    fn nested<T>(&mut self, body: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        Vm::nested(self, body)
    }

    #[inline(always)]
    fn perform(&mut self, word: &Word) -> Result<()> {
        // A word that is bound to fail may run its code first. The test folds, and so links nothing
        // for any other word.
        if word.runs_code {
            self.set_library(BUILT_IN);
        }
        Vm::perform(self, word)
    }

    #[inline]
    fn call_host(&mut self, module: &str, name: &str) -> Result<()> {
        Vm::call_host(self, module, name)
    }

    #[inline]
    fn catch_at(&mut self, source: SourceRef, offset: usize) {
        Vm::catch_at(self, source, offset)
    }

    fn set_flags(&mut self, flags: &Value) {
        self.flags = std::mem::take(&mut self.flags).merged(Options::of(flags));
    }

    #[inline]
    fn count(&mut self, word: &str) {
        Vm::count(self, word)
    }
}
