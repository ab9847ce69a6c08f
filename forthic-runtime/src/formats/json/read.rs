//! Parses JSON straight into values.
//!
//! Objects at one depth usually have the same keys, so each is read against the key list of the one
//! before it. While the guess holds, a key costs one comparison and no allocation.

use foldhash::HashMap;

use super::fault::Fault;
use super::scan::Scanner;
use crate::limits::{NESTING, with_stack};
use crate::value::KeyList;
use crate::{Record, Result, Text, Value};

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
    Parser::default().read(text, None)
}

/// Reads one text after another, whose objects share their key lists.
#[derive(Default)]
pub struct Parser {
    levels: Vec<Level>,
    key_lists: HashMap<Vec<Value>, KeyList>,
}

impl Parser {
    /// Reads the line of JSON Lines that has this number.
    pub fn parse_line(&mut self, text: &str, line: usize) -> Result<Value> {
        self.read(text, Some(line))
    }

    fn read(&mut self, text: &str, line: Option<usize>) -> Result<Value> {
        let text = text.trim_start_matches('\u{feff}');
        let Self { levels, key_lists } = std::mem::take(self);
        let mut reader = Reader { scanner: Scanner { text, position: 0 }, levels, key_lists };
        let mut values = Vec::new();
        let outcome = match reader.value(0, &mut values) {
            Ok(()) if reader.scanner.peek().is_some() => Err(Fault::Trailing),
            other => other,
        };
        if reader.key_lists.len() < KEPT_KEY_LISTS {
            *self = Self { levels: reader.levels, key_lists: reader.key_lists };
        }
        outcome
            .map(|()| values.remove(0))
            .map_err(|fault| fault.explain(text, reader.scanner.position, line))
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
        keys.into_iter().zip(values).collect()
    }
}
