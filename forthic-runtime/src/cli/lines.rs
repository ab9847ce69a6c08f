//! `--lines`: a program as a filter.

use std::io::{self, BufWriter, Read, Write};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use super::output::Printer;
use super::terminal::{Stdout, warn};
use super::{RunOptions, is_colored, report};
use crate::embed::Driver;
use crate::formats::Entry;
use crate::{Error, ErrorKind, Result, Vm};

/// Standard output, written in large pieces.
#[derive(Clone)]
struct Buffered(Arc<Mutex<BufWriter<Stdout>>>);

impl Buffered {
    fn lock(&self) -> MutexGuard<'_, BufWriter<Stdout>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Write for Buffered {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.lock().write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.lock().flush()
    }
}

/// Sends the answers so far before it waits for input, which may be waiting for those.
struct Polite<R>(R, Buffered);

impl<R: Read> Read for Polite<R> {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        // The bytes stay in the buffer, so the next flush reports the failure.
        let _ = self.1.flush();
        self.0.read(out)
    }
}

pub(super) fn run(
    vm: &mut Vm,
    options: &RunOptions,
    program: &dyn Fn(&mut Vm) -> Result<()>,
) -> Result<()> {
    let output = Buffered(Arc::new(Mutex::new(BufWriter::with_capacity(64 << 10, Stdout))));
    vm.set_output(output.clone());
    let (mut printer, mut outcome) = (Printer::new(options), Ok(()));
    for input in options.inputs() {
        let source = input.open().inspect_err(|_| drop(vm.flush_output()))?;
        for entry in input.entries(Polite(source, output.clone()), &warn) {
            let answer = entry.and_then(|Entry { line, value }| {
                let answer = vm.round([value], program).and_then(|stack| printer.text_of(&stack));
                answer.map_err(|error| error.within(&format!("line {line} of `{}`", input.name())))
            });
            let error = match answer {
                Ok(answer) => {
                    vm.print(&answer)?;
                    continue;
                }
                Err(error) => error,
            };
            vm.flush_output()?;
            match error.kind() {
                // Ending early does not make up for a bad line.
                ErrorKind::Exit(0) => return outcome,
                ErrorKind::Exit(_) => return Err(error),
                _ if !options.keeps_going => return Err(error),
                _ => report(&error.render(is_colored())),
            }
            outcome = Err(Error::new(ErrorKind::Exit(1), "some lines failed"));
        }
    }
    vm.flush_output().and(outcome)
}
