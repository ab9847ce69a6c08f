//! What one run of a program did.

use std::fmt;
use std::io::{self, Write};
use std::panic::{self, AssertUnwindSafe};
use std::sync::{Arc, Mutex, mpsc};
use std::thread;
use std::time::Duration;

use forthic_runtime::embed::Driver;
use forthic_runtime::value::Zone;
use forthic_runtime::{Error, ErrorKind, Io, Record, Result, Value, Vm};

/// Far longer than any program of the suite runs, even on a busy machine.
const PATIENCE: Duration = Duration::from_secs(30);

pub enum Ending {
    Stack(Vec<Value>),
    Error(Error),
    Panic(String),
    Never,
}

pub struct Outcome {
    pub ending: Ending,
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
        let stdout = String::from_utf8_lossy(&output.0.lock().unwrap()).into_owned();
        let ending = match result {
            Ok(result) => result.map_or_else(Ending::Error, Ending::Stack),
            Err(cause) => Ending::Panic(cause.downcast_ref().cloned().unwrap_or_default()),
        };
        Self { ending, stdout, has_dictionary: vm.has_dictionary() }
    }

    /// Runs on a thread that is abandoned if it does not end. A step budget or a canceller would
    /// stop it more neatly, but either one turns fused pipelines off.
    pub(crate) fn unless_endless(
        input: Option<&Value>,
        io: Io,
        run: impl FnOnce(&mut Vm) -> Result<()> + Send + 'static,
    ) -> Self {
        let (input, (sender, receiver)) = (input.cloned(), mpsc::channel());
        thread::spawn(move || sender.send(Self::of(input.as_ref(), io, run)).is_ok());
        let never = Self { ending: Ending::Never, stdout: String::new(), has_dictionary: false };
        receiver.recv_timeout(PATIENCE).unwrap_or(never)
    }

    /// Whether it ended as a program may: with a stack or with an error.
    pub fn is_orderly(&self) -> bool {
        matches!(self.ending, Ending::Stack(_) | Ending::Error(_))
    }

    /// Whether a budget or a limit stopped it.
    pub fn is_cut_short(&self) -> bool {
        matches!(&self.ending, Ending::Error(error) if error.kind() == ErrorKind::Limit)
    }

    /// The final stack, if the program ran to the end.
    pub fn stack(&self) -> Option<&[Value]> {
        if let Ending::Stack(stack) = &self.ending { Some(stack) } else { None }
    }
}

/// Shows everything that the two ways must agree on.
impl fmt::Display for Outcome {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        if !self.stdout.is_empty() {
            write!(out, "printed {:?}, then ", self.stdout)?;
        }
        match &self.ending {
            Ending::Stack(stack) => out.debug_list().entries(stack.iter().map(Exact)).finish(),
            Ending::Error(error) => write!(out, "{:?} {}", error.kind(), error.render(false)),
            Ending::Panic(message) => write!(out, "a panic: {message}"),
            Ending::Never => out.write_str("no end"),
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
