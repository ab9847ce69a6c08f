//! Text that is checked once, and then called any number of times.

use std::fmt;
use std::sync::Arc;

use serde::Serialize;
use serde::de::DeserializeOwned;

use super::{BUILT_IN, Driver, Parsed};
use crate::formats::convert::{from_stack, to_value};
use crate::machine::Outline;
use crate::{Error, Location, Result, Source, SourceRef, Value, Vm};

/// A program that `Vm::prepare` has accepted. Clones share it.
#[derive(Clone)]
pub struct Script {
    program: Parsed,
    warnings: Arc<[Diagnostic]>,
}

impl Script {
    /// The checker's doubts.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }
}

impl fmt::Debug for Script {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Script").field("warnings", &self.warnings).finish_non_exhaustive()
    }
}

/// A fault or a doubt in a text. `Display` gives the whole report, with its excerpt.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Diagnostic {
    /// False for a warning.
    pub is_error: bool,
    /// A stable name for its kind, such as `unknown-word`.
    pub code: &'static str,
    pub message: String,
    pub location: Location,
    report: String,
}

impl Diagnostic {
    #[doc(hidden)]
    pub fn new(
        is_error: bool,
        code: &'static str,
        message: String,
        (source, offset): (&Source, usize),
        report: String,
    ) -> Self {
        let (file, (line, column)) =
            (source.name().unwrap_or_default(), source.line_and_column(offset));
        Self {
            is_error,
            code,
            message,
            location: Location { file: file.into(), line, column },
            report,
        }
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.report)
    }
}

/// Why a text was refused: all of its errors and warnings, in the order of the text.
#[derive(Clone)]
pub struct Diagnostics(Vec<Diagnostic>);

impl std::ops::Deref for Diagnostics {
    type Target = [Diagnostic];

    fn deref(&self) -> &[Diagnostic] {
        &self.0
    }
}

impl<'a> IntoIterator for &'a Diagnostics {
    type Item = &'a Diagnostic;
    type IntoIter = std::slice::Iter<'a, Diagnostic>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

impl fmt::Display for Diagnostics {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let reports: Vec<&str> = self.iter().map(|it| it.report.as_str()).collect();
        formatter.write_str(&reports.join("\n\n"))
    }
}

/// The same as `Display`, as for an [`Error`].
impl fmt::Debug for Diagnostics {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, formatter)
    }
}

impl std::error::Error for Diagnostics {}

/// The checker depends on this crate, and yet `prepare` must need no import. So the facade
/// implements this once, for `()`, and inference finds its `Marker`.
#[doc(hidden)]
#[diagnostic::on_unimplemented(
    message = "`Vm::prepare` needs the feature `check` of `forthic-aot`"
)]
pub trait Checks<Marker> {
    fn check(source: Source, machine: Outline) -> Vec<Diagnostic>;
}

impl Vm {
    /// Checks `text` against the words, variables and permissions that this machine has now. It
    /// needs the feature `check`.
    pub fn prepare<Marker>(&self, text: &str) -> Result<Script, Diagnostics>
    where
        (): Checks<Marker>,
    {
        let source = Source::file("<script>", text).or_in(self.dialect);
        let diagnostics = match self.outline(SourceRef::from(source.clone()), BUILT_IN) {
            Ok(machine) => <()>::check(source.clone(), machine),
            Err(error) => {
                vec![Diagnostic::new(
                    true,
                    "dialect",
                    error.message(),
                    (&source, 0),
                    error.to_string(),
                )]
            }
        };
        if diagnostics.iter().any(|it| it.is_error) {
            return Err(Diagnostics(diagnostics));
        }
        Ok(Script { program: Parsed::new(source), warnings: diagnostics.into() })
    }

    /// Runs `script` on a stack that holds only `input`, and converts what it leaves. What it
    /// defines and stores is forgotten, so no call can affect another.
    pub fn call<T: DeserializeOwned>(
        &mut self,
        script: &Script,
        input: impl Serialize,
    ) -> Result<T> {
        result_of(self.run_script(script, input_of(input)?)?)
    }

    /// Like [`Vm::call`], for a script that may use async words.
    pub fn call_async<T: DeserializeOwned>(
        &mut self,
        script: &Script,
        input: impl Serialize,
    ) -> impl Future<Output = Result<T>> + Send {
        let (script, input) = (script.clone(), input_of(input));
        async move { result_of(self.with_waiting(move |vm| vm.run_script(&script, input?)).await?) }
    }

    fn run_script(&mut self, script: &Script, input: Value) -> Result<Vec<Value>> {
        self.set_library(BUILT_IN);
        self.in_isolation(|vm| {
            vm.metered(|vm| vm.on_input(input, |vm| vm.run_parsed(&script.program)))
        })
    }
}

fn input_of(input: impl Serialize) -> Result<Value> {
    to_value(&input).map_err(|error: Error| error.within("cannot convert the input"))
}

fn result_of<T: DeserializeOwned>(left: Vec<Value>) -> Result<T> {
    from_stack(left).map_err(|error| error.within("cannot convert the result"))
}
