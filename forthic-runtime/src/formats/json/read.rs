//! Parses JSON straight into values.
//!
//! Objects at one depth usually have the same keys, so each is read against the key list of the one
//! before it. While the guess holds, a key costs one comparison and no allocation.

use std::mem;
use std::ops::Range;

use foldhash::HashMap;

use super::fault::Fault;
use super::scan::Scanner;
use crate::base::line_and_column;
use crate::formats::Warn;
use crate::limits::{NESTING, with_stack};
use crate::value::KeyList;
use crate::{Error, Record, Result, Text, Value};

/// Objects with more keys than this are maps, not rows, and are unlikely to share them.
const ROW_KEYS: usize = 64;

/// Levels of nesting between checks of the native stack.
const LEVELS_PER_CHECK: usize = 16;

/// After this many items, the outermost array's length is estimated from that of the text.
const SAMPLED_ITEMS: usize = 4096;

/// A parser forgets the key lists that it has seen once there are this many.
const KEPT_KEY_LISTS: usize = 1024;

/// Reads one JSON value. The error names the line and column.
pub fn parse(text: &str) -> Result<Value> {
    Parser::default().only_value(text)
}

/// Like [`parse`], for a user's file: it takes Python's `NaN` and `Infinity`, and tells of lost values.
pub fn parse_input(text: &str, warn: Warn) -> Result<Value> {
    let mut parser = Parser::for_input();
    let value = parser.only_value(text)?;
    parser.take_doubt(text, 1).inspect(|doubt| warn(doubt));
    Ok(value)
}

/// Reads one value after another, whose objects share their key lists.
#[derive(Default)]
pub(super) struct Parser {
    levels: Vec<Level>,
    key_lists: HashMap<Vec<Value>, KeyList>,
    is_for_input: bool,
    repeat: Option<Repeat>,
    has_told_of_repeat: bool,
}

/// A key that is twice in one object.
struct Repeat {
    key: Value,
    object_end: usize,
}

impl Parser {
    pub fn for_input() -> Self {
        Self { is_for_input: true, ..Self::default() }
    }

    fn only_value(&mut self, text: &str) -> Result<Value> {
        let text = text.trim_start_matches('\u{feff}');
        let mut end = 0;
        let value = self.next_value(text, &mut end).map_err(|fault| (fault, end));
        let value =
            value.and_then(
                |value| {
                    if end == text.len() { Ok(value) } else { Err((Fault::Trailing, end)) }
                },
            );
        value.map_err(|(fault, end)| self.explain(fault, text, 0..end, 1))
    }

    /// Reads the value at `position`, which it moves to the next one or to the fault.
    pub fn next_value(&mut self, text: &str, position: &mut usize) -> Result<Value, Fault> {
        let mut reader = Reader {
            scanner: Scanner { text, position: *position, allows_non_finite: self.is_for_input },
            levels: mem::take(&mut self.levels),
            key_lists: mem::take(&mut self.key_lists),
            repeat: None,
        };
        let mut values = Vec::with_capacity(1);
        let outcome = reader.value(0, &mut values).and_then(|()| reader.scanner.end_value());
        if reader.key_lists.len() < KEPT_KEY_LISTS {
            (self.levels, self.key_lists) = (reader.levels, reader.key_lists);
        }
        (*position, self.repeat) = (reader.scanner.position, reader.repeat);
        outcome.map(|()| values.remove(0))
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
            super::abridged(&key, 40)
        ))
    }
}

/// What the latest containers at one depth were like.
#[derive(Default)]
struct Level {
    key_list: Option<KeyList>,
    length: usize,
}

struct Reader<'a> {
    scanner: Scanner<'a>,
    levels: Vec<Level>,
    key_lists: HashMap<Vec<Value>, KeyList>,
    repeat: Option<Repeat>,
}

impl Reader<'_> {
    #[inline(always)]
    fn value(&mut self, depth: usize, into: &mut Vec<Value>) -> Result<(), Fault> {
        match self.scanner.peek() {
            Some(b'"') => {
                let text = self.scanner.string()?;
                into.push(Value::Text(Text::from(&*text)));
            }
            Some(b'0'..=b'9') if let Some(int) = self.scanner.small_integer() => {
                into.push(Value::Int(int))
            }
            Some(open @ (b'[' | b'{')) => self.container(open, depth, into)?,
            _ => into.push(self.scanner.atom()?),
        }
        Ok(())
    }

    #[inline(never)]
    fn container(&mut self, open: u8, depth: usize, into: &mut Vec<Value>) -> Result<(), Fault> {
        if depth >= NESTING {
            return Err(Fault::TooDeep);
        }
        if depth == self.levels.len() {
            self.levels.push(Level::default());
        }
        self.scanner.position += 1;
        let mut read =
            || if open == b'[' { self.array(depth, into) } else { self.object(depth, into) };
        if depth % LEVELS_PER_CHECK == LEVELS_PER_CHECK - 1 { with_stack(read) } else { read() }
    }

    fn array(&mut self, depth: usize, into: &mut Vec<Value>) -> Result<(), Fault> {
        let mut has_more = !self.scanner.eat(b']');
        let mut items = Vec::with_capacity(if has_more { self.levels[depth].length } else { 0 });
        while has_more {
            self.value(depth + 1, &mut items)?;
            has_more = self.scanner.continues(b']')?;
            if depth == 0 && items.len() == SAMPLED_ITEMS {
                // Room that is never written costs nothing, and growing would copy.
                let estimate = self.scanner.text.len() / self.scanner.position * SAMPLED_ITEMS;
                items.try_reserve(estimate + estimate / 8).unwrap_or_default();
            }
        }
        self.levels[depth].length = items.len().min(ROW_KEYS);
        into.push(items.into());
        Ok(())
    }

    fn object(&mut self, depth: usize, into: &mut Vec<Value>) -> Result<(), Fault> {
        let guess = self.levels[depth].key_list.clone().unwrap_or_default();
        let mut has_more = !self.scanner.eat(b'}');
        let mut values = Vec::with_capacity(if has_more { guess.len() } else { 0 });
        // All the keys so far, once one has differed from the guess.
        let mut keys: Vec<Value> = Vec::new();
        let guessed = |count| (0..count).filter_map(|index| guess.key(index).cloned());
        while has_more {
            let key = self.scanner.string()?;
            let is_guessed = match guess.key(values.len()) {
                Some(Value::Text(own)) => own.as_bytes() == key.as_bytes(),
                _ => false,
            };
            if !is_guessed || !keys.is_empty() {
                keys.extend(
                    guessed(if keys.is_empty() { values.len() } else { 0 })
                        .chain([Value::from(&*key)]),
                );
            }
            self.scanner.expect(b':')?;
            self.value(depth + 1, &mut values)?;
            has_more = self.scanner.continues(b'}')?;
        }
        if keys.is_empty() && values.len() == guess.len() {
            into.push(Record::with_key_list(guess, values).into());
            return Ok(());
        }
        if keys.is_empty() {
            keys.extend(guessed(values.len()));
        }
        into.push(self.record_of_other_key_list(depth, keys, values).into());
        Ok(())
    }

    fn record_of_other_key_list(
        &mut self,
        depth: usize,
        keys: Vec<Value>,
        values: Vec<Value>,
    ) -> Record {
        if keys.len() <= ROW_KEYS {
            let key_list = self.key_lists.get(&keys).cloned().unwrap_or_else(|| {
                let key_list = KeyList::new(keys.iter().cloned());
                self.key_lists.insert(keys.clone(), key_list.clone());
                key_list
            });
            let has_no_repeats = key_list.len() == keys.len();
            if has_no_repeats {
                self.levels[depth].key_list = Some(key_list.clone());
                return Record::with_key_list(key_list, values);
            }
        }
        let record: Record = keys.iter().cloned().zip(values).collect();
        if record.len() < keys.len() && self.repeat.is_none() {
            // The record has the keys in their order, up to the first repeat.
            let fresh = record.iter().zip(&keys).take_while(|((own, _), key)| own == key).count();
            self.repeat =
                Some(Repeat { key: keys[fresh].clone(), object_end: self.scanner.position });
        }
        record
    }
}
