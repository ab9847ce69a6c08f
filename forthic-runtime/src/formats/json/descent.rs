//! The grammar of JSON, by recursive descent.
//!
//! What a projection leaves out goes through the same code as the rest, and is only not built. So
//! the same texts are refused either way.

use std::mem;

use super::fault::Fault;
use super::layouts::{Action, Layouts, Place, PlaceId, StepId};
use super::members::{Member, first_repeat};
use super::scan::Scanner;
use crate::limits::{NESTING, with_stack};
use crate::value::number::Number;
use crate::{Array, Record, Text, Value};

/// Levels of nesting between checks of the native stack.
const LEVELS_PER_CHECK: usize = 16;

/// An array of more items than this is not copied off the stack, if it is alone there.
const COPIED_ITEMS: usize = 4096;

/// A key that is twice in one object.
pub(super) struct Repeat {
    pub key: Text,
    pub object_end: usize,
}

pub(super) struct Descent<'a> {
    pub scanner: Scanner<'a>,
    pub layouts: &'a mut Layouts,
    /// A stack of what has been read, so that a container is allocated once, when its size is known.
    pub values: Vec<Value>,
    /// The first one.
    pub repeat: Option<Repeat>,
}

impl Descent<'_> {
    /// Reads a value, and pushes it if `KEEP`. Only a container needs its `place`.
    #[inline(always)]
    pub fn value<const KEEP: bool>(
        &mut self,
        place: impl FnOnce(&mut Layouts) -> PlaceId,
    ) -> Result<(), Fault> {
        match self.scanner.peek() {
            Some(b'"') if KEEP => {
                // The test of room is for the reason that `with_room` gives.
                if self.values.len() != self.values.capacity()
                    && let Some(text) = self.scanner.short_string()
                {
                    self.values.push(Value::Text(text));
                } else {
                    self.any_string()?;
                }
            }
            Some(b'"') => self.scanner.skip_string()?,
            Some(open @ (b'[' | b'{')) => {
                let place = place(self.layouts);
                self.container(open, place)?;
            }
            Some(b'-' | b'0'..=b'9') if let Some(decimal) = self.scanner.decimal() => {
                if KEEP {
                    match decimal.number() {
                        Number::Int(int) => self.push::<KEEP>(|| Value::Int(int)),
                        Number::Float(float) => self.push::<KEEP>(|| Value::Float(float)),
                    }
                }
            }
            _ if self.scanner.eat_word("null") => self.push::<KEEP>(|| Value::Null),
            _ if self.scanner.eat_word("true") => self.push::<KEEP>(|| Value::Bool(true)),
            _ if self.scanner.eat_word("false") => self.push::<KEEP>(|| Value::Bool(false)),
            _ => self.any_number(KEEP)?,
        }
        Ok(())
    }

    #[inline(always)]
    fn push<const KEEP: bool>(&mut self, value: impl FnOnce() -> Value) {
        if KEEP {
            with_room(&mut self.values).push(value());
        }
    }

    #[inline(never)]
    fn any_string(&mut self) -> Result<(), Fault> {
        self.scanner.string().map(|text| self.values.push(Value::Text(text)))
    }

    #[inline(never)]
    fn any_number(&mut self, is_kept: bool) -> Result<(), Fault> {
        self.scanner.number().map(|number| self.values.extend(is_kept.then_some(number)))
    }

    #[inline(always)]
    fn container(&mut self, open: u8, place: PlaceId) -> Result<(), Fault> {
        let depth = self.layouts[place].depth;
        if depth >= LEVELS_PER_CHECK {
            return self.deep_container(open, place, depth);
        }
        if open == b'[' { self.array(place) } else { self.object(place) }
    }

    #[inline(never)]
    fn deep_container(&mut self, open: u8, place: PlaceId, depth: usize) -> Result<(), Fault> {
        if depth >= NESTING {
            return Err(Fault::TooDeep);
        }
        let mut read = || if open == b'[' { self.array(place) } else { self.object(place) };
        if depth.is_multiple_of(LEVELS_PER_CHECK) { with_stack(read) } else { read() }
    }

    #[inline(never)]
    fn array(&mut self, place: PlaceId) -> Result<(), Fault> {
        let base = self.values.len();
        self.scanner.position += 1;
        if !self.scanner.eat(b']') {
            let items = self.layouts.place_of_items(place);
            self.items(items)?;
            self.scanner.expect(b']')?;
        }
        if self.layouts[place].projection.is_some() {
            let items = if base == 0 && self.values.len() > COPIED_ITEMS {
                mem::take(&mut self.values)
            } else {
                self.values.split_off(base)
            };
            let array = Array::from(items);
            self.push::<true>(|| Value::Array(array));
        }
        Ok(())
    }

    /// One or more values in `place`, with commas between them.
    #[inline(always)]
    pub fn items(&mut self, place: PlaceId) -> Result<(), Fault> {
        if self.layouts[place].projection.is_some() {
            self.each_item::<true>(place)
        } else {
            self.each_item::<false>(place)
        }
    }

    #[inline(always)]
    fn each_item<const KEEP: bool>(&mut self, place: PlaceId) -> Result<(), Fault> {
        loop {
            self.value::<KEEP>(|_| place)?;
            if !self.scanner.eat(b',') {
                return Ok(());
            }
        }
    }

    #[inline(never)]
    fn object(&mut self, place: PlaceId) -> Result<(), Fault> {
        let base = self.values.len();
        self.scanner.position += 1;
        let (mut previous, mut expected) = (StepId::NONE, self.layouts[place].first);
        loop {
            let Some((id, step)) = self.layouts.matching(expected, self.scanner.rest()) else {
                match self.learn_step(place, previous)? {
                    Some(learnt) => expected = learnt,
                    None => return self.irregular_object(place, previous, base),
                }
                continue;
            };
            self.scanner.position += step.len();
            (previous, expected) = (id, step.next);
            match &step.action {
                Action::Keep => self.value::<true>(|layouts| layouts.place_after(place, id))?,
                Action::Skip => self.value::<false>(|layouts| layouts.place_after(place, id))?,
                Action::End(None) => return Ok(()),
                Action::End(Some(key_list)) => {
                    let (key_list, values) = (key_list.clone(), self.values.split_off(base));
                    let record = Record::with_key_list(key_list, values);
                    self.push::<true>(|| Value::Record(record));
                    return Ok(());
                }
            }
        }
    }

    /// Offers the text up to the next value, or the object's end, as a step. It stays where it is.
    #[cold]
    fn learn_step(&mut self, place: PlaceId, previous: StepId) -> Result<Option<StepId>, Fault> {
        let (start, text) = (self.scanner.position, self.scanner.rest());
        let key = if self.has_member(previous)? { Some(self.key()?) } else { None };
        let length = mem::replace(&mut self.scanner.position, start) - start;
        Ok(self.layouts.learn(place, previous, &text[..length], key))
    }

    /// Reads what comes before another member, or else the closing brace.
    fn has_member(&mut self, previous: StepId) -> Result<bool, Fault> {
        if self.scanner.eat(b'}') {
            return Ok(false);
        }
        if previous == StepId::NONE { Ok(true) } else { self.scanner.expect(b',').map(|()| true) }
    }

    /// Reads a key and all that follows it before its value.
    fn key(&mut self) -> Result<Text, Fault> {
        let key = self.scanner.string()?;
        self.scanner.expect(b':')?;
        self.scanner.peek();
        Ok(key)
    }

    /// The rest of an object whose steps end with `previous`, and whose values start at `base`.
    #[inline(never)]
    fn irregular_object(
        &mut self,
        place: PlaceId,
        previous: StepId,
        base: usize,
    ) -> Result<(), Fault> {
        let mut members = self.layouts.members(previous);
        if self.has_member(previous)? {
            self.members(place, &mut members)?;
            self.scanner.expect(b'}')?;
        }
        let repeat = if self.layouts[place].projection.is_some() {
            let values = self.values.split_off(base);
            let (record, repeat) = self.layouts.key_lists.record(&members, values);
            self.values.push(record.into());
            repeat
        } else {
            first_repeat(&members)
        };
        if self.repeat.is_none() {
            self.repeat = repeat.map(|key| Repeat { key, object_end: self.scanner.position });
        }
        Ok(())
    }

    /// One or more members of an object in `place`, with commas between them.
    pub fn members(&mut self, place: PlaceId, members: &mut Vec<Member>) -> Result<(), Fault> {
        let Place { projection, .. } = self.layouts[place];
        loop {
            let key = self.key()?;
            let is_kept = projection.and_then(|outer| outer.of_field(&key)).is_some();
            let inner = |layouts: &mut Layouts| layouts.place_in_map(place, &key);
            if is_kept { self.value::<true>(inner) } else { self.value::<false>(inner) }?;
            members.push(Member { key, is_kept });
            if !self.scanner.eat(b',') {
                return Ok(());
            }
        }
    }
}

/// A push that may have to grow gets its value through memory, and stalls on reading back whole what
/// was written in pieces. That took a third of the time in an object.
#[inline(always)]
fn with_room(values: &mut Vec<Value>) -> &mut Vec<Value> {
    while values.len() == values.capacity() {
        values.reserve(1);
    }
    values
}
