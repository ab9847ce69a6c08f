//! What one run of a program did.

use std::fmt;
use std::io::{self, Write};
use std::panic::{self, AssertUnwindSafe};
use std::sync::{Arc, Mutex};

use forthic_runtime::value::Zone;
use forthic_runtime::{Io, Record, Result, Value, Vm};

pub struct Outcome {
    /// The final stack or the error. `None` after a panic, whose message is in `stdout`.
    pub result: Option<Result<Vec<Value>>>,
    pub stdout: String,
    pub has_dictionary: bool,
}

impl Outcome {
    pub(crate) fn of(
        input: Option<&Value>,
        io: Io,
        run: impl FnOnce(&mut Vm) -> Result<()>,
    ) -> Self {
        let output = Output::default();
        let mut vm = Vm::new();
        vm.set_output(output.clone());
        vm.prepare_io(io.with_errors(output.clone()));
        vm.set_time_zone(Zone::UTC);
        input.into_iter().for_each(|input| vm.push(input.clone()));
        let result =
            panic::catch_unwind(AssertUnwindSafe(|| run(&mut vm).map(|()| vm.take_stack())));
        let mut stdout = String::from_utf8_lossy(&output.0.lock().unwrap()).into_owned();
        if let Err(cause) = &result {
            stdout.extend(cause.downcast_ref::<String>().cloned());
        }
        Self { result: result.ok(), stdout, has_dictionary: vm.has_dictionary() }
    }

    /// The final stack, if the program ran to the end.
    pub fn stack(&self) -> Option<&[Value]> {
        self.result.as_ref()?.as_deref().ok()
    }
}

/// Shows everything that the two ways must agree on.
impl fmt::Display for Outcome {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        if !self.stdout.is_empty() {
            write!(out, "printed {:?}, then ", self.stdout)?;
        }
        match &self.result {
            Some(Ok(stack)) => out.debug_list().entries(stack.iter().map(Exact)).finish(),
            Some(Err(error)) => write!(out, "{:?} {}", error.kind(), error.render(false)),
            None => out.write_str("a panic"),
        }
    }
}

/// Keeps apart what `==` or JSON would not: 2 and 2.0, a date and its text, orders of keys.
struct Exact<'a>(&'a Value);

impl fmt::Debug for Exact<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let entries = |record: &Record, out: &mut fmt::Formatter<'_>| {
            out.debug_map().entries(record.iter().map(|(k, v)| (Exact(k), Exact(v)))).finish()
        };
        match self.0 {
            Value::Text(text) => text.as_str().fmt(out),
            Value::Array(items) => out.debug_list().entries(items.iter().map(Exact)).finish(),
            Value::Record(record) => entries(record, out),
            Value::Options(record) => out.write_str("~>").and_then(|()| entries(record, out)),
            other => write!(out, "{other}"),
        }
    }
}

#[derive(Clone, Default)]
struct Output(Arc<Mutex<Vec<u8>>>);

impl Write for Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.lock().unwrap().write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
