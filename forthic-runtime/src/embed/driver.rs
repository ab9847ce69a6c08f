//! Running programs as the `forthic` command does.

use super::{BUILT_IN, ModuleFiles, Parsed};
use crate::syntax::imports_io;
use crate::{Io, Result, Source, Text, Threads, Value, Vm};

/// The parts of running a program, for a caller that puts them together itself.
pub trait Driver {
    /// Lets `USE-MODULES` read files where `files` says.
    fn read_modules_from(&mut self, files: ModuleFiles);

    /// Says what `io` works on, should the program turn out to import it.
    fn prepare_io(&mut self, io: Io);

    /// Gives the variable `name` a text before the next program starts.
    fn preset(&mut self, name: &str, text: &str);

    /// Like [`Vm::set_threads`], and can make them eager.
    fn use_threads(&mut self, threads: Threads);

    /// Readies a program that is a process of its own, which has `io` if its source imports that.
    fn prepare_standalone(&mut self, source: Source) -> Parsed;

    /// Interprets a whole program.
    fn run_source(&mut self, source: Source) -> Result<()>;

    fn run_parsed(&mut self, program: &Parsed) -> Result<()>;

    /// Runs a call from the host. After an error the stack is as it was.
    fn call_in<T>(&mut self, call: impl FnOnce(&mut Self) -> Result<T>) -> Result<T>;

    /// Runs `program` once more, on a stack that holds only `input`, and gives what it leaves there.
    fn round(
        &mut self,
        input: impl IntoIterator<Item = Value>,
        program: impl FnOnce(&mut Self) -> Result<()>,
    ) -> Result<Vec<Value>>;

    /// What programs have defined or imported, and their variables.
    fn own_names(&self) -> impl Iterator<Item = &Text>;

    /// Whether anything has needed to look up a name at run time.
    fn has_dictionary(&self) -> bool;
}

impl Driver for Vm {
    fn read_modules_from(&mut self, files: ModuleFiles) {
        self.world().loading.files = Some(files);
    }

    fn prepare_io(&mut self, io: Io) {
        self.io = Some(Box::new(io));
    }

    fn preset(&mut self, name: &str, text: &str) {
        self.presets.add(name, text);
    }

    fn use_threads(&mut self, threads: Threads) {
        self.threads = threads;
    }

    fn prepare_standalone(&mut self, source: Source) -> Parsed {
        let source = source.or_in(self.dialect);
        let files = self.world().loading.files.clone();
        let embedded = self.world().loading.embedded;
        let find = |name: &str, importer: Option<&str>| match embedded
            .iter()
            .find(|(own, _)| *own == name)
        {
            Some(&(_, file)) => Some(file.clone()),
            None => files.as_ref()?.find(name, importer).ok()?,
        };
        if imports_io(&source, &find) {
            self.enable_io();
        }
        Parsed::new(source)
    }

    fn run_source(&mut self, source: Source) -> Result<()> {
        self.run_parsed(&Parsed::new(source.or_in(self.dialect)))
    }

    fn run_parsed(&mut self, program: &Parsed) -> Result<()> {
        self.set_library(BUILT_IN);
        self.interpret_program(program)
    }

    fn call_in<T>(&mut self, call: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        self.metered(|vm| vm.attempt(call))
    }

    fn round(
        &mut self,
        input: impl IntoIterator<Item = Value>,
        program: impl FnOnce(&mut Self) -> Result<()>,
    ) -> Result<Vec<Value>> {
        self.run_round(input, program)
    }

    #[inline]
    fn own_names(&self) -> impl Iterator<Item = &Text> {
        Vm::own_names(self)
    }

    fn has_dictionary(&self) -> bool {
        self.dictionary().is_some()
    }
}

#[cfg(test)]
mod tests {
    use super::Driver;
    use crate::{Source, Vm};

    #[test]
    fn rounds_do_not_grow_the_dictionary() {
        let programs = [
            ": LENGTH LENGTH 1 + ;  : F 1 ;  : G F ;  : F 2 ;  @: M G F + ;  'N' 'M' MEMO  N",
            "{m : A 1 ; ['A'] EXPORT }  ['m' 'control'] USE_MODULES  5 'C' CONSTANT  ': D C A + ; D' INTERPRET",
            "# forthic: modern\n 1 .x !  : F x ;  {m 2 .y ! : G y ; G }  F",
        ];
        for program in programs {
            let mut vm = Vm::new();
            let program = vm.prepare_standalone(Source::file("test", program));
            let mut sizes = (0..6).map(|_| {
                let stack = vm.round([], |vm| vm.run_parsed(&program)).unwrap();
                let names = vm.dictionary().unwrap();
                (
                    stack,
                    names.definition_count(),
                    names.variable_count(),
                    names.exported_names().count(),
                )
            });
            let first = sizes.next().unwrap();
            sizes.for_each(|later| assert_eq!(later, first));
        }
    }
}
