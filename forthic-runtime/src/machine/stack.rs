//! The stack of values.

use super::Vm;
use crate::syntax::{Fault, TokenKind, unclosed_bracket};
use crate::{Array, Error, ErrorKind, Record, Result, SourceRef, Value};

/// A stack that can go back to a checkpoint, having copied only the values popped from below it.
#[derive(Default)]
pub(super) struct Stack {
    values: Vec<Value>,
    /// The values below this height have not changed since the latest checkpoint.
    floor: usize,
    /// What stood between the floor and the checkpoints, top first.
    journal: Vec<Value>,
}

pub(super) struct Checkpoint {
    height: usize,
    outer_floor: usize,
    journal_start: usize,
}

impl Stack {
    pub fn bytes(&self) -> usize {
        (self.values.len() + self.journal.len()) * size_of::<Value>()
    }

    /// Whether nothing has been taken from below the latest checkpoint.
    pub fn is_untouched(&self, checkpoint: &Checkpoint) -> bool {
        self.floor == checkpoint.height
    }

    pub fn checkpoint(&mut self) -> Checkpoint {
        let height = self.values.len();
        let outer_floor = std::mem::replace(&mut self.floor, height);
        Checkpoint { height, outer_floor, journal_start: self.journal.len() }
    }

    pub fn commit(&mut self, checkpoint: Checkpoint) {
        // An outer checkpoint still needs what was popped from below its own floor.
        let unneeded = checkpoint.height - checkpoint.outer_floor.max(self.floor);
        self.journal.drain(checkpoint.journal_start..checkpoint.journal_start + unneeded);
        self.floor = self.floor.min(checkpoint.outer_floor);
    }

    pub fn roll_back(&mut self, checkpoint: Checkpoint) {
        self.values.truncate(self.floor);
        self.values.extend(self.journal.drain(checkpoint.journal_start..).rev());
        self.floor = checkpoint.outer_floor;
    }

    /// The height and the length of the journal, just after a checkpoint.
    pub fn position(&self) -> (usize, usize) {
        (self.values.len(), self.journal.len())
    }

    /// Whether the values are those of the latest checkpoint, which was taken at this position.
    pub fn is_back_at(&self, (height, journal_start): (usize, usize)) -> bool {
        let before = self.journal[journal_start..].iter().rev();
        self.values.len() == height
            && self.values[self.floor..]
                .iter()
                .zip(before)
                .all(|(now, before)| now.is_identical(before))
    }

    /// The values, for a caller that will change only those from `height` up.
    #[inline]
    fn open_from(&mut self, height: usize) -> &mut Vec<Value> {
        if height < self.floor {
            self.lower_floor(height);
        }
        &mut self.values
    }

    /// The values, for a caller that will change at most the top two, if no checkpoint needs those.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn top_two_mut(&mut self) -> Option<&mut Vec<Value>> {
        (self.values.len().saturating_sub(2) >= self.floor).then_some(&mut self.values)
    }

    #[cold]
    fn lower_floor(&mut self, height: usize) {
        self.journal.extend(self.values[height..self.floor].iter().rev().cloned());
        self.floor = height;
    }
}

impl Vm {
    /// The values on the stack, bottom first.
    #[inline]
    pub fn stack(&self) -> &[Value] {
        &self.stack.values
    }

    /// Puts `value` on top of the stack, where the next program finds it. A number, a string or a
    /// `Vec<Value>` converts by itself, and any serde type through `to_value`.
    #[inline]
    pub fn push(&mut self, value: impl Into<Value>) {
        self.stack.values.push(value.into());
    }

    #[inline]
    pub(crate) fn push_items(&mut self, items: Array) {
        items.move_into(&mut self.stack.values);
    }

    /// Takes the top value, which is the last that a program has left, or gives `None` if the
    /// stack is empty. `from_value` makes a Rust type of it.
    #[inline]
    pub fn pop(&mut self) -> Option<Value> {
        let height = self.stack().len().checked_sub(1)?;
        self.stack.open_from(height).pop()
    }

    /// Empties the stack, and gives its values bottom first.
    pub fn take_stack(&mut self) -> Vec<Value> {
        std::mem::take(self.stack.open_from(0))
    }

    /// Whether a word could take `count` values: they are there, and above any open `[`.
    #[inline]
    pub(crate) fn holds(&self, count: usize) -> bool {
        let top = self.stack().len().checked_sub(count).map(|start| &self.stack()[start..]);
        top.is_some_and(|top| !top.iter().any(|value| matches!(value, Value::Mark)))
    }

    /// Pops a word's `N` arguments, deepest first.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn take<const N: usize>(&mut self) -> Result<[Value; N]> {
        self.take_below(0)
    }

    /// Pops the first `N` arguments of a word whose last `held` ones compiled code already has.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn take_below<const N: usize>(&mut self, held: usize) -> Result<[Value; N]> {
        if self.holds(N) { Ok(self.pop_many()) } else { Err(self.underflow(N + held, held)) }
    }

    /// Pops `count` values, deepest first.
    pub(crate) fn take_many(&mut self, count: usize) -> Result<Vec<Value>> {
        if !self.holds(count) {
            return Err(self.underflow(count, 0));
        }
        let height = self.stack().len() - count;
        Ok(self.stack.open_from(height).split_off(height))
    }

    /// How many values lie above the innermost open `[`, or else on the whole stack.
    pub(crate) fn depth(&self) -> usize {
        self.stack().iter().rev().take_while(|value| value.exists()).count()
    }

    /// Pops `N` values for a word that only moves them, and so may move the mark of a `[`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn take_to_shuffle<const N: usize>(&mut self) -> Result<[Value; N]> {
        match self.stack().len() {
            height if height >= N => Ok(self.pop_many()),
            height => Err(Error::underflow(N, height, false)),
        }
    }

    /// Pops `N` values that are known to be there, deepest first.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn pop_many<const N: usize>(&mut self) -> [Value; N] {
        let values = self.stack.open_from(self.stack.values.len().saturating_sub(N));
        let mut popped = std::array::from_fn(|_| values.pop().unwrap_or_default());
        popped.reverse();
        popped
    }

    #[cold]
    fn underflow(&self, needed: usize, held: usize) -> Error {
        Error::underflow(needed, held + self.depth(), self.depth() < self.stack().len())
    }

    fn take_since_mark(&mut self) -> Result<Vec<Value>> {
        let mark = self.stack().iter().rposition(|value| matches!(value, Value::Mark));
        let mark = mark.ok_or(Fault::UnopenedArray)?;
        let values = self.stack.open_from(mark);
        let items = values.split_off(mark + 1);
        values.pop();
        Ok(items)
    }

    /// What `]` does, but with the array as the result.
    pub(crate) fn close_array(&mut self) -> Result<Value> {
        self.take_since_mark().map(Value::from)
    }

    /// What the `}` of a record does, but with the record as the result.
    pub(crate) fn close_record(&mut self) -> Result<Value> {
        Record::from_alternating(&self.take_since_mark()?).map(Value::from)
    }

    #[inline]
    pub(super) fn expect_no_open_array(&self) -> Result<()> {
        if self.holds(self.stack().len()) {
            Ok(())
        } else {
            Err(Error::new(ErrorKind::Syntax, "the program ends with a `[` still open"))
        }
    }

    /// Fails if the program in `source` has ended with a `[` still open.
    pub(crate) fn finish(&self, source: SourceRef) -> Result<()> {
        let Err(error) = self.expect_no_open_array() else { return self.check_watch() };
        let bracket =
            unclosed_bracket(&source, |kind| kind == TokenKind::OpenArray, TokenKind::CloseArray);
        let place = bracket.or_else(|| Some(source.tokens(0).last()?.span)).unwrap_or_default();
        Err(error.through(source, place.start))
    }
}

impl Error {
    #[cold]
    fn underflow(needed: usize, available: usize, since_mark: bool) -> Self {
        let values = if needed == 1 { "value" } else { "values" };
        let holds = match (available, since_mark) {
            (0, false) => "is empty".to_owned(),
            (_, false) => format!("holds {available}"),
            (_, true) => format!("holds {available} since the open `[`"),
        };
        Self::of_word(
            ErrorKind::StackUnderflow,
            format!("needs {needed} {values}, but the stack {holds}"),
        )
    }
}
