//! Parses JSON straight into values: a whole text, a value of a stream, or a chunk.

use std::cell::Cell;
use std::mem;
use std::ops::Range;

use super::cut::Container;
use super::descent::{Descent, Repeat};
use super::fault::Fault;
use super::layouts::{Layouts, PlaceId};
use super::members::Member;
use super::scan::Scanner;
use crate::base::line_and_column;
use crate::formats::{GaveUp, Projection, Warn};
use crate::{Error, Result, Text, Value};

/// After a longer text, [`parse`] does not keep its parser, whose stack may have grown as long.
const SHORT_TEXT: usize = 64 << 10;

thread_local! {
    /// A program that parses one short text usually parses many that are alike.
    static LATEST: Cell<Option<Box<Parser>>> = const { Cell::new(None) };
}

/// Reads one JSON value. The error names the line and column.
pub fn parse(text: &str) -> Result<Value> {
    let latest = LATEST.try_with(Cell::take).ok().flatten();
    let mut parser = latest.unwrap_or_else(|| Box::new(Parser::new(&Projection::Whole, false)));
    let value = parser.only_value(text);
    if text.len() <= SHORT_TEXT && !parser.layouts.is_full() {
        // This fails only while the thread is ending.
        let _ = LATEST.try_with(|latest| latest.set(Some(parser)));
    }
    value
}

/// Like [`parse`], for a user's file: it takes Python's `NaN` and `Infinity`, and tells of lost values.
pub fn parse_input(text: &str, projection: &'static Projection, warn: Warn) -> Result<Value> {
    let mut parser = Parser::for_input(projection);
    let value = parser.only_value(text)?;
    parser.take_doubt(text, 1).inspect(|doubt| warn(doubt));
    Ok(value)
}

/// Reads one text after another, whose objects share their key lists.
pub(super) struct Parser {
    layouts: Layouts,
    /// The place of a value that is inside no other.
    outermost: PlaceId,
    /// Empty between texts, and kept for its room.
    stack: Vec<Value>,
    is_for_input: bool,
    repeat: Option<Repeat>,
    has_told_of_repeat: bool,
}

impl Parser {
    fn new(projection: &'static Projection, is_for_input: bool) -> Self {
        let mut layouts = Layouts::default();
        Self {
            outermost: layouts.place(Text::default(), 0, Some(projection)),
            layouts,
            stack: Vec::new(),
            is_for_input,
            repeat: None,
            has_told_of_repeat: false,
        }
    }

    pub fn for_input(projection: &'static Projection) -> Self {
        Self::new(projection, true)
    }

    fn only_value(&mut self, text: &str) -> Result<Value> {
        let text = text.trim_start_matches('\u{feff}');
        let mut end = 0;
        let value = self.next_value(text, &mut end);
        let value = if value.is_ok() && end < text.len() { Err(Fault::Trailing) } else { value };
        value.map_err(|fault| self.explain(fault, text, 0..end, 1))
    }

    /// Reads the value at `position`, which it moves to the next one or to the fault.
    pub fn next_value(&mut self, text: &str, position: &mut usize) -> Result<Value, Fault> {
        let mut descent = Descent {
            scanner: Scanner::new(text, *position, self.is_for_input),
            layouts: &mut self.layouts,
            values: mem::take(&mut self.stack),
            repeat: None,
        };
        let outcome = outermost_value(&mut descent, self.outermost);
        (*position, self.repeat) = (descent.scanner.position, descent.repeat);
        let value = outcome.map(|()| descent.values.pop().expect("a value was read"))?;
        self.stack = descent.values;
        Ok(value)
    }

    /// The error for a fault in the value that was `read` so far. `text` starts on this `line`.
    pub fn explain(&self, fault: Fault, text: &str, read: Range<usize>, line: usize) -> Error {
        fault.explain(text, read, line, self.is_for_input)
    }

    /// Tells of the first repeated key, if the latest value had it. `text` starts on this `line`.
    pub fn take_doubt(&mut self, text: &str, line: usize) -> Option<String> {
        let Repeat { key, object_end } = self.repeat.take().filter(|_| !self.has_told_of_repeat)?;
        self.has_told_of_repeat = true;
        Some(format!(
            "the object that ends on line {} repeats the key {}: \
             here and in any later object, only the last value of a key is kept",
            line + line_and_column(text, object_end).0 - 1,
            super::abridged(&Value::Text(key), 40)
        ))
    }

    /// Adds the values in a chunk of a stream.
    pub fn run_of_values(&mut self, chunk: &[u8], values: &mut Vec<Value>) -> Result<(), GaveUp> {
        let place = self.outermost;
        self.run(chunk, values, |descent| {
            while descent.scanner.peek().is_some() {
                outermost_value(descent, place)?;
            }
            Ok(())
        })
    }

    /// Adds the items in a chunk of an outermost array. The parser's projection is that of an item.
    pub fn run_of_items(&mut self, chunk: &[u8], items: &mut Vec<Value>) -> Result<(), GaveUp> {
        let projection = self.layouts[self.outermost].projection;
        let place = self.layouts.place(Text::default(), 1, projection);
        self.run(chunk, items, |descent| descent.items(place))
    }

    /// Adds the entries in a chunk of any `container`.
    pub fn run_of_entries(
        &mut self,
        chunk: &[u8],
        container: Container,
        members: &mut Vec<Member>,
        values: &mut Vec<Value>,
    ) -> Result<(), GaveUp> {
        let place = self.layouts.place(Text::default(), container.depth, container.projection);
        let mut stack = mem::take(&mut self.stack);
        self.run(chunk, &mut stack, |descent| {
            if container.is_object {
                return descent.members(place, members);
            }
            let items = descent.layouts.place_of_items(place);
            descent.items(items)
        })?;
        values.append(&mut stack);
        self.stack = stack;
        Ok(())
    }

    /// Has `read` add to `values`. It gives up unless that takes all of `chunk` and leaves no doubt.
    fn run(
        &mut self,
        chunk: &[u8],
        values: &mut Vec<Value>,
        read: impl FnOnce(&mut Descent) -> Result<(), Fault>,
    ) -> Result<(), GaveUp> {
        let text = simdutf8::basic::from_utf8(chunk).map_err(|_| GaveUp)?;
        let before = values.len();
        let mut descent = Descent {
            scanner: Scanner::new(text, 0, self.is_for_input),
            layouts: &mut self.layouts,
            values: mem::take(values),
            repeat: None,
        };
        let is_read = read(&mut descent).is_ok() && descent.scanner.peek().is_none();
        *values = descent.values;
        if is_read && descent.repeat.is_none() {
            return Ok(());
        }
        values.truncate(before);
        Err(GaveUp)
    }
}

fn outermost_value(descent: &mut Descent, place: PlaceId) -> Result<(), Fault> {
    descent.value::<true>(|_| place)?;
    descent.scanner.end_value()
}
