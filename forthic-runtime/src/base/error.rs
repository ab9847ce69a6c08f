//! Run-time errors.

use std::fmt;
use std::sync::Arc;

use super::Fault;
use crate::limits::CALL_DEPTH;
use crate::{Dialect, Source, SourceRef, Span};

pub type Result<T, E = Error> = std::result::Result<T, E>;

/// The kind of an [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The text is not well-formed Forthic.
    Syntax,
    /// A name is no word, variable or literal.
    UnknownWord,
    /// An import names a module that does not exist.
    UnknownModule,
    /// A name is no variable.
    UnknownVariable,
    /// No variable may have this name.
    InvalidName,
    /// A word needs more values than the stack holds.
    StackUnderflow,
    /// A value has a type that the word does not take.
    Type,
    /// A value has the right type and still cannot be used.
    Invalid,
    /// An integer does not fit in 64 bits.
    Overflow,
    /// A debugging word stopped the program. Only the modern dialect can catch this.
    Stopped,
    /// A word of the host failed. The error's `source` is its own.
    Host,
    /// Reading or writing failed.
    Io,
    /// The program's own `RAISE`.
    Raised,
    /// The program's `EXIT`, with its status. Programs cannot catch this.
    Exit(u8),
    /// The program went beyond a limit or a budget. Programs cannot catch this.
    Limit,
    /// The host has used a [`Canceller`](crate::Canceller). Programs cannot catch this.
    Cancelled,
    /// A record lacks a field that a word reads, in [strict mode](crate::Vm::set_strict).
    MissingField,
    /// The host has [denied](crate::Vm::deny_words) the word.
    Denied,
}

/// All that an error's `error_type` depends on when it is raised.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ErrorClass {
    Kind(ErrorKind),
    Fault(Fault),
}

impl From<ErrorKind> for ErrorClass {
    fn from(kind: ErrorKind) -> Self {
        Self::Kind(kind)
    }
}

impl From<Fault> for ErrorClass {
    fn from(fault: Fault) -> Self {
        Self::Fault(fault)
    }
}

/// A fault in a running program: what went wrong, where, and how the program got there.
///
/// `Display` gives the whole report, and [`Error::message`] its first line.
#[derive(Clone)]
pub struct Error(Box<Details>);

#[derive(Clone)]
struct Details {
    kind: ErrorKind,
    text: String,
    /// Whether `text` is a predicate whose subject is the word that failed.
    of_word: bool,
    /// Innermost first.
    trace: Vec<Frame>,
    /// The [`Frame::item`] of the next frame.
    item: Option<String>,
    /// Frames dropped from just before the last one.
    omitted: usize,
    /// Where in its cycle a runaway recursion stops is chance, so only its start is shown.
    shows_start: bool,
    /// Whether it has left a definition. Compiled code keeps track only if the dialect asks.
    left_definition: bool,
    fault: Option<Fault>,
    help: Option<String>,
    /// The `error_type` that the program chose.
    raised_as: Option<String>,
    cause: Option<Arc<dyn std::error::Error + Send + Sync>>,
}

/// A token that was running when an error passed.
#[derive(Clone)]
pub(crate) struct Frame {
    pub source: SourceRef,
    pub offset: usize,
    /// Where the token ends, if the text is not Forthic.
    pub end: Option<usize>,
    /// Which item of a container the word had got to, in words.
    pub item: Option<String>,
}

impl Frame {
    pub fn new(source: SourceRef, offset: usize) -> Self {
        Self { source, offset, end: None, item: None }
    }

    pub fn span(&self) -> Span {
        self.end
            .map_or_else(|| self.source.token_at(self.offset), |end| Span::new(self.offset, end))
    }

    pub fn token(&self) -> &str {
        self.source.slice(self.span())
    }
}

const KEPT_FRAMES: usize = 16;
const STARTING_FRAMES: usize = 5;
/// The length after which the way to a nested item is cut off.
const ITEM_LENGTH: usize = 100;

impl Error {
    /// An error whose `message` is a whole sentence.
    #[cold]
    pub fn new(kind: ErrorKind, message: impl Into<String>) -> Self {
        let text = message.into();
        Self(Box::new(Details {
            kind,
            text,
            of_word: false,
            trace: Vec::new(),
            item: None,
            omitted: 0,
            shows_start: false,
            left_definition: false,
            fault: None,
            help: None,
            raised_as: None,
            cause: None,
        }))
    }

    /// An error whose `predicate` follows the name of the word: "cannot read "x" as a date".
    #[cold]
    pub fn of_word(kind: ErrorKind, predicate: impl Into<String>) -> Self {
        let mut error = Self::new(kind, predicate);
        error.0.of_word = true;
        error
    }

    /// The word cannot use a value. `predicate` follows its name.
    #[cold]
    pub fn invalid(predicate: impl Into<String>) -> Self {
        Self::of_word(ErrorKind::Invalid, predicate)
    }

    #[cold]
    #[doc(hidden)]
    pub fn overflow() -> Self {
        Self::of_word(ErrorKind::Overflow, "gave an integer that does not fit in 64 bits")
    }

    #[cold]
    pub(crate) fn too_deep() -> Self {
        let mut error =
            Self::new(ErrorKind::Limit, format!("recursion is more than {CALL_DEPTH} calls deep"));
        error.0.shows_start = true;
        error
    }

    /// Ends a quick way of doing something, so that the plain way runs. Programs cannot catch it.
    #[cold]
    pub(crate) fn gave_up() -> Self {
        Self::new(ErrorKind::Cancelled, "the work is left to the plain way")
    }

    #[cold]
    pub(crate) fn cancelled() -> Self {
        Self::new(ErrorKind::Cancelled, "the program was cancelled")
    }

    #[cold]
    pub(crate) fn no_thread(cause: std::io::Error) -> Self {
        Self::new(ErrorKind::Limit, format!("cannot start a thread: {cause}"))
    }

    #[cold]
    pub(crate) fn of_host(cause: Box<dyn std::error::Error + Send + Sync>) -> Self {
        let mut error = Self::of_word(ErrorKind::Host, format!("failed: {cause}"));
        error.0.cause = Some(cause.into());
        error
    }

    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    #[cold]
    pub(crate) fn of_class(class: ErrorClass, message: &str) -> Self {
        let (kind, fault) = match class {
            ErrorClass::Kind(kind) => (kind, None),
            ErrorClass::Fault(Fault::TooDeep) => (ErrorKind::Limit, Some(Fault::TooDeep)),
            ErrorClass::Fault(fault) => (ErrorKind::Syntax, Some(fault)),
        };
        let mut error = Self::new(kind, message);
        error.0.fault = fault;
        error
    }

    #[doc(hidden)]
    pub fn class(&self) -> ErrorClass {
        self.0.fault.map_or(ErrorClass::Kind(self.0.kind), ErrorClass::Fault)
    }

    /// What went wrong, in one sentence and without the place.
    pub fn message(&self) -> String {
        match self.0.trace.first() {
            Some(frame) => self.message_for(frame.token()),
            None => self.0.text.clone(),
        }
    }

    /// The message as it reads when `word` is the one that failed.
    #[doc(hidden)]
    pub fn message_for(&self, word: &str) -> String {
        if self.0.of_word { format!("`{word}` {}", self.0.text) } else { self.0.text.clone() }
    }

    #[cold]
    #[doc(hidden)]
    pub fn unknown_variable(name: &str) -> Self {
        Self::of_word(ErrorKind::UnknownVariable, format!("found no variable `{name}`"))
    }

    #[cold]
    #[doc(hidden)]
    pub fn mixed_dialects(what: &str, own: Dialect, other: Dialect) -> Self {
        Self::new(
            ErrorKind::Invalid,
            format!("{what} is in the {own} dialect, and cannot join code in the {other} one"),
        )
    }

    #[cold]
    pub(crate) fn raised(error_type: &str, message: &str) -> Self {
        let mut error = Self::new(ErrorKind::Raised, message);
        error.0.raised_as = Some(error_type.to_owned());
        error
    }

    /// The `error_type` that the program gave to `RAISE`.
    pub fn raised_as(&self) -> Option<&str> {
        self.0.raised_as.as_deref()
    }

    /// Starts the message with what was being worked on.
    pub(crate) fn within(mut self, subject: &str) -> Self {
        (self.0.text, self.0.of_word) = (format!("{subject}: {}", self.message()), false);
        self
    }

    #[doc(hidden)]
    #[must_use]
    pub fn with_help(mut self, help: Option<String>) -> Self {
        self.0.help = help;
        self
    }

    #[doc(hidden)]
    pub fn help(&self) -> Option<&str> {
        self.0.help.as_deref()
    }

    #[cold]
    pub(crate) fn leaving_definition(mut self) -> Self {
        self.0.left_definition = true;
        self
    }

    /// Whether a word raised it because its code left nothing.
    pub(crate) fn lacks_result(&self) -> bool {
        self.0.kind == ErrorKind::StackUnderflow && self.0.trace.is_empty()
    }

    pub(crate) fn is_catchable(&self, dialect: Dialect) -> bool {
        match self.0.kind {
            ErrorKind::Limit | ErrorKind::Cancelled | ErrorKind::Exit(_) => false,
            ErrorKind::Stopped => dialect.rules().stops_are_catchable,
            _ => true,
        }
    }

    /// Its `error_type`.
    pub(crate) fn type_name(&self, dialect: Dialect) -> String {
        use ErrorKind::*;
        if let Some(name) = &self.0.raised_as {
            return name.clone();
        }
        let Some(types) = &dialect.rules().error_types else { return format!("{:?}", self.0.kind) };
        let name = match (self.0.kind, self.0.fault) {
            (Stopped, _) => types.stopped,
            _ if self.0.left_definition => types.in_definition,
            (kind @ (UnknownWord | UnknownModule | UnknownVariable | StackUnderflow), _) => {
                return format!("{kind:?}{}", types.suffix);
            }
            (InvalidName, _) => types.invalid_variable_name,
            (_, Some(fault)) => return fault.error_type(types),
            (_, None) => types.other,
        };
        name.to_owned()
    }

    /// Notes which `item` the word that it is leaving had got to. A word that goes through nested
    /// containers calls this for each, innermost first.
    #[cold]
    pub(crate) fn on(mut self, item: fmt::Arguments<'_>) -> Self {
        self.0.item = Some(match self.0.item.take() {
            None => item.to_string(),
            Some(inner) if inner.len() < ITEM_LENGTH => format!("{inner} of {item}"),
            Some(inner) if inner.ends_with('…') => inner,
            Some(inner) => inner + " of …",
        });
        self
    }

    /// Notes that the error passed through the token at `offset`.
    #[cold]
    pub(crate) fn through(mut self, source: SourceRef, offset: usize) -> Self {
        if self.0.shows_start && self.0.trace.len() == STARTING_FRAMES {
            self.0.trace.remove(0);
        } else if self.0.trace.len() == KEPT_FRAMES {
            self.0.trace.pop();
            self.0.omitted += 1;
        }
        let item = self.0.item.take();
        self.0.trace.push(Frame { source, offset, end: None, item });
        self
    }

    /// Notes that the error passed through `span` of a text in another language.
    #[cold]
    #[doc(hidden)]
    pub fn through_span(self, source: SourceRef, span: Span) -> Self {
        let mut error = self.through(source, span.start);
        error.0.trace.last_mut().into_iter().for_each(|frame| frame.end = Some(span.end));
        error
    }

    /// Shows `written` in place of the file of the same name, whose words have the same offsets.
    #[cold]
    pub(crate) fn quoting(mut self, written: &'static Source) -> Self {
        let outline =
            |source: &'static Source| (source.name(), source.first_line(), source.text().len());
        for frame in &mut self.0.trace {
            if matches!(frame.source, SourceRef::Static(own) if outline(own) == outline(written)) {
                frame.source = SourceRef::Static(written);
            }
        }
        self
    }

    pub(crate) fn trace(&self) -> (&[Frame], usize) {
        (&self.0.trace, self.0.omitted)
    }
}

/// The same as `Display`, so that `unwrap` and a `main` that returns the error show the report.
impl fmt::Debug for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, formatter)
    }
}

impl std::error::Error for Error {
    fn source(&self) -> Option<&(dyn std::error::Error + 'static)> {
        self.0.cause.as_deref().map(|cause| cause as _)
    }
}

impl From<Fault> for Error {
    fn from(fault: Fault) -> Self {
        let mut error = Self::of_class(fault.into(), &fault.to_string());
        error.0.of_word = fault == Fault::UnopenedArray;
        error
    }
}
