//! The state of a running program, and its interpreter. It is handed its words, and names none.

mod dictionary;
mod stack;

use forthic_guest::{Console, Word};
use forthic_runtime::limits::{self, with_stack};
use forthic_runtime::{Error, ErrorKind, Result, SourceRef};

pub use self::dictionary::{Dictionary, Meaning, only_in_javascript};
pub use self::stack::Numeric;
use crate::parser::parse;
use crate::value::{Array, Value};

const MOST_FRAMES: usize = 10_000;

pub type Library = Vec<&'static Word<Machine>>;

/// The Rust function of a written array.
pub type Function = fn(&mut Machine) -> Result<()>;

/// A running array. Compiled code has these too, so that any word can act on any caller.
pub struct Frame {
    pub array: Array,
    /// The index of the item that comes next.
    pub next: usize,
    /// What runs once it has returned, last first.
    pub afterwards: Vec<Value>,
}

impl Frame {
    pub fn take_item(&mut self) -> Result<Value> {
        let item = self
            .array
            .get(self.next)
            .ok_or_else(|| Error::invalid("finds no further item in the array"))?;
        self.next += 1;
        Ok(item)
    }

    pub fn skip(&mut self, count: usize) {
        self.next = self.next.saturating_add(count);
    }

    pub fn finish(&mut self) {
        self.next = usize::MAX;
    }
}

/// A running `times` or the like.
#[derive(Clone, Copy)]
pub struct Loop {
    pub count: f64,
    /// How many iterations follow this one.
    pub left: f64,
}

#[derive(Default)]
pub struct Machine {
    pub(crate) stack: Vec<Value>,
    pub(crate) frames: Vec<Frame>,
    pub(crate) loops: Vec<Loop>,
    pub(crate) switches: Vec<Value>,
    /// `temp` and `to-do`.
    pub(crate) ancillaries: [Array; 2],
    pub(crate) dictionary: Dictionary,
    pub(crate) console: Console,
    /// Indexed by the number of a written array.
    pub(crate) functions: &'static [Option<Function>],
    /// The frame of an item that runs by itself.
    nothing: Array,
}

impl Machine {
    pub(crate) fn new(library: Library) -> Self {
        Self { dictionary: Dictionary::new(library), ..Self::default() }
    }

    /// Runs what stands before each `const` and `now!`.
    pub(crate) fn read(
        &mut self,
        source: &SourceRef,
        written: Option<&mut Vec<Array>>,
    ) -> Result<Array> {
        parse(source, written, &mut |item, has_result| {
            self.run(item).and_then(|()| has_result.then(|| self.pop()).transpose())
        })
    }

    #[inline]
    pub(crate) fn frame(&mut self) -> &mut Frame {
        self.frames.last_mut().expect("a word runs in an array")
    }

    pub(crate) fn caller(&mut self) -> Result<&mut Frame> {
        self.frames
            .iter_mut()
            .nth_back(1)
            .ok_or_else(|| Error::invalid("needs an array that has called this one"))
    }

    /// Runs an array, or any other item as if it were alone in one.
    pub(crate) fn run(&mut self, item: &Value) -> Result<()> {
        let mut waiting = self.in_frame(item)?;
        while let Some(next) = waiting.pop() {
            waiting.extend(self.in_frame(&next)?);
        }
        Ok(())
    }

    /// Gives what is to run afterwards.
    #[inline]
    fn in_frame(&mut self, item: &Value) -> Result<Vec<Value>> {
        if self.frames.len() == MOST_FRAMES || self.stack.len() > limits::ITEMS {
            return Err(self.runaway());
        }
        let array = if let Value::Array(array) = item { array } else { &self.nothing }.clone();
        let function = array
            .written()
            .filter(|_| !self.dictionary.has_diverged)
            .and_then(|number| *self.functions.get(number)?);
        self.frames.push(Frame { array, next: 0, afterwards: Vec::new() });
        let outcome = with_stack(|| match item {
            Value::Array(_) => function.unwrap_or(Self::finish)(self),
            other => self.execute(other),
        });
        let frame = self.frames.pop();
        outcome.map(|()| frame.map(|frame| frame.afterwards).unwrap_or_default())
    }

    #[cold]
    fn runaway(&self) -> Error {
        let message = match self.frames.len() {
            MOST_FRAMES => {
                format!("more than {MOST_FRAMES} arrays are running, so a recursion may never end")
            }
            _ => format!("the stack holds more than {} values", limits::ITEMS),
        };
        Error::new(ErrorKind::Limit, message)
    }

    /// Interprets the rest of the current array.
    pub fn finish(&mut self) -> Result<()> {
        loop {
            let frame = self.frame();
            let Some(item) = frame.array.get(frame.next) else { return Ok(()) };
            frame.next += 1;
            self.execute(&item)?;
        }
    }

    pub(crate) fn execute(&mut self, item: &Value) -> Result<()> {
        match item {
            Value::Array(_) => self.run(item),
            Value::Native(index) => (self.dictionary.library[*index].run)(self),
            Value::Symbol(symbol) => {
                let outcome =
                    self.dictionary.meaning_of(&symbol.name).and_then(|meaning| match meaning {
                        Meaning::Code(code) => self.execute(&code),
                        Meaning::Variable(value) => {
                            self.push(value);
                            Ok(())
                        }
                    });
                outcome.map_err(|error| symbol.blame(error))
            }
            other => {
                self.push(other.clone());
                Ok(())
            }
        }
    }

    /// Runs `body` with the index of each iteration, which the words for loops can change.
    pub(crate) fn repeat(
        &mut self,
        count: f64,
        mut body: impl FnMut(&mut Self, f64) -> Result<()>,
    ) -> Result<()> {
        let (level, mut outcome) = (self.loops.len(), Ok(()));
        self.loops.push(Loop { count, left: count });
        while outcome.is_ok() && self.loops[level].left > 0.0 {
            self.loops[level].left -= 1.0;
            outcome = body(self, count - self.loops[level].left - 1.0);
        }
        self.loops.pop();
        outcome
    }
}
