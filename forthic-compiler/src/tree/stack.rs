//! The stack as the compiler sees it.
//!
//! Its height is not always one number: `+` on an unknown value takes one operand or two. A
//! [`Gap`] stands for the values that may or may not be there, so the compiler always has a lower
//! bound for making locals and an upper bound for reporting an underflow.

use std::rc::Rc;

use forthic_runtime::value::Types;

use super::Needs;
use super::value::Abstract;

/// How many of the caller's values an instance is told about.
const VISIBLE: usize = 8;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Entry {
    Value(Abstract),
    Gap(Gap),
}

/// Between none and `most` values.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Gap {
    pub most: usize,
    pub types: Types,
}

impl Gap {
    pub const UNBOUNDED: usize = usize::MAX;
}

/// What lies below the entries.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Floor {
    /// The caller's stack, less the values pulled from it.
    Caller,
    /// The start of the program, with at most this many values.
    Bottom(usize),
    Unknown,
    /// The code before never finishes.
    Unreachable,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Stack {
    pub entries: Vec<Entry>,
    pub floor: Floor,
    /// How many values have come from below the floor.
    pub pulled: usize,
    pub needs: Needs,
    /// The values below the floor, top first.
    pub below: Rc<[Abstract]>,
}

impl Entry {
    pub fn value(&self) -> Option<&Abstract> {
        if let Self::Value(value) = self { Some(value) } else { None }
    }

    pub fn types(&self) -> Types {
        match self {
            Self::Value(value) => value.types,
            Self::Gap(gap) => gap.types,
        }
    }

    /// See [`Abstract::detached`].
    pub fn detached(self) -> Self {
        if let Self::Value(value) = self { Self::Value(value.detached()) } else { self }
    }

    fn most(&self) -> usize {
        if let Self::Gap(gap) = self { gap.most } else { 1 }
    }
}

/// The least and the most values that `entries` stand for.
pub fn height(entries: &[Entry]) -> (usize, usize) {
    (
        entries.iter().filter_map(Entry::value).count(),
        entries.iter().map(Entry::most).fold(0, usize::saturating_add),
    )
}

impl Stack {
    pub fn on(floor: Floor, below: Rc<[Abstract]>) -> Self {
        Self { entries: Vec::new(), floor, pulled: 0, needs: Needs::default(), below }
    }

    pub fn unknown() -> Self {
        Self::on(Floor::Unknown, Rc::default())
    }

    pub fn at_start(inputs: usize) -> Self {
        Self::on(Floor::Bottom(inputs), vec![Abstract::of(Types::ANY); VISIBLE].into())
    }

    /// The stack of a body whose caller has `values`, top first.
    pub fn above(values: impl IntoIterator<Item = Abstract>) -> Self {
        let parameter =
            |(index, value)| Abstract { parameter: Some(index), is_outer: true, ..value };
        Self::on(Floor::Caller, values.into_iter().enumerate().map(parameter).collect())
    }

    /// How many values the body takes if all of its loops run.
    pub fn inputs(&self) -> usize {
        self.needs.likely.count
    }

    /// Whether the height is known relative to the start of the body.
    pub fn has_floor(&self) -> bool {
        matches!(self.floor, Floor::Caller | Floor::Bottom(_))
    }

    /// Whether it is exactly `pulled` values replaced by `entries`, with no `[` left open.
    pub fn is_exact(&self) -> bool {
        self.has_floor() && self.top_values().len() == self.entries.len()
    }

    /// The values on top that are surely there and surely no `[`, deepest first.
    pub fn top_values(&self) -> Vec<&Abstract> {
        let sure = self
            .entries
            .iter()
            .rev()
            .map_while(|entry| entry.value().filter(|value| !value.may_be_mark()));
        let mut values: Vec<_> = sure.collect();
        values.reverse();
        values
    }

    pub fn push(&mut self, value: Abstract) {
        self.entries.push(Entry::Value(value));
    }

    pub fn push_gap(&mut self, gap: Gap) {
        match self.entries.last_mut() {
            _ if gap.most == 0 => {}
            Some(Entry::Gap(top)) => {
                *top = Gap { most: top.most.saturating_add(gap.most), types: top.types | gap.types }
            }
            Some(Entry::Value(_)) | None => self.entries.push(Entry::Gap(gap)),
        }
    }

    pub fn push_entry(&mut self, entry: Entry) {
        match entry {
            Entry::Value(value) => self.push(value),
            Entry::Gap(gap) => self.push_gap(gap),
        }
    }

    pub fn forget(&mut self) {
        self.entries.clear();
        if self.floor != Floor::Unreachable {
            self.floor = Floor::Unknown;
        }
    }

    /// Notes that the code does not go on from here.
    pub fn end(&mut self) {
        self.entries.clear();
        self.floor = Floor::Unreachable;
    }

    /// The value `depth` below the floor.
    pub fn parameter(&self, depth: usize) -> Abstract {
        self.below.get(depth).cloned().unwrap_or_else(Abstract::anything)
    }

    /// Takes the top value, whether or not it is known to be there.
    pub fn pop(&mut self) -> Abstract {
        match self.entries.pop() {
            Some(Entry::Value(value)) => value,
            Some(Entry::Gap(gap)) => {
                // Either the gap or what lies under it gives the value, and the doubt moves down.
                let types = gap.types | self.pop().types;
                self.push_gap(Gap { types, ..gap });
                Abstract { is_outer: true, ..Abstract::of(types) }
            }
            None if self.has_floor() => {
                self.pulled += 1;
                self.parameter(self.pulled - 1)
            }
            None if self.floor == Floor::Unreachable => Abstract::of(Types::empty()),
            None => Abstract::anything(),
        }
    }

    /// Takes an argument for a word, which cannot reach past a `[`.
    pub fn pop_argument(&mut self) -> Abstract {
        if let [.., Entry::Value(mark), Entry::Gap(gap)] = &mut self.entries[..]
            && mark.is_mark()
        {
            let (most, types) =
                (if gap.most == Gap::UNBOUNDED { gap.most } else { gap.most - 1 }, gap.types);
            self.entries.pop();
            self.push_gap(Gap { most, types });
            return Abstract::of(types);
        }
        self.pop()
    }

    pub fn peek(&mut self) -> Abstract {
        if self.entries.is_empty() && self.has_floor() {
            let parameter = self.pop();
            self.push(parameter);
        }
        self.visible().next().unwrap_or_else(Abstract::anything)
    }

    /// What a callee would find, top first.
    pub fn visible(&self) -> impl Iterator<Item = Abstract> + use<> {
        let hidden = self.entries.len().saturating_sub(2 * VISIBLE);
        let floor = if hidden > 0 { Floor::Unknown } else { self.floor };
        let mut top = Self {
            entries: self.entries[hidden..].to_vec(),
            floor,
            below: Rc::clone(&self.below),
            ..*self
        };
        (0..VISIBLE).map(move |_| top.pop())
    }

    /// The entries above the innermost `[`, if those are all that the first `count` values can be.
    pub fn since_mark(&self, count: usize) -> Option<&[Entry]> {
        let near = &self.entries[self.entries.len().saturating_sub(2 * count + 1)..];
        let mark = near.iter().rposition(|entry| entry.value().is_some_and(Abstract::is_mark))?;
        Some(&near[mark + 1..])
    }

    /// How many values must lie below the floor for `count` to be on the stack.
    pub fn shortfall(&self, count: usize) -> usize {
        let near = &self.entries[self.entries.len().saturating_sub(2 * count)..];
        match height(near) {
            (least, most) if least < count && self.has_floor() => {
                (count + self.pulled).saturating_sub(most)
            }
            _ => 0,
        }
    }

    /// Pulls values until `pulled` have come from below, without taking them.
    pub fn reach(&mut self, pulled: usize) {
        let deeper = (self.pulled..pulled).rev().map(|depth| Entry::Value(self.parameter(depth)));
        self.entries.splice(..0, deeper.collect::<Vec<_>>());
        self.pulled = self.pulled.max(pulled);
    }

    /// The stack after either of two paths.
    pub fn join(mut self, mut other: Self) -> Self {
        let pulled = self.pulled.max(other.pulled);
        if self.floor == Floor::Unreachable {
            std::mem::swap(&mut self, &mut other);
        }
        if other.floor != Floor::Unreachable {
            self.needs = self.needs.least(other.needs);
        }
        for stack in [&mut self, &mut other].into_iter().filter(|stack| stack.has_floor()) {
            stack.reach(pulled);
        }
        self.pulled = pulled;
        if other.floor == Floor::Unreachable {
            return self;
        }
        let share_floor = self.has_floor() && other.has_floor();
        let mut shared = if share_floor {
            self.entries.iter().zip(&other.entries).take_while(|(a, b)| a == b).count()
        } else {
            0
        };
        if shared > 0 && self.entries[shared - 1].value().is_none() {
            shared -= 1;
        }
        let (mut own, mut others) =
            (self.entries.split_off(shared), other.entries.split_off(shared));
        let mut top = Vec::new();
        while let (Some(Entry::Value(a)), Some(Entry::Value(b))) = (own.last(), others.last()) {
            top.push(Entry::Value(a.join(b)));
            own.pop();
            others.pop();
        }
        if share_floor {
            let (a, b) = (height(&own), height(&others));
            let types = own.iter().chain(&others).map(Entry::types).collect();
            let (least, most) = (a.0.min(b.0), a.1.max(b.1));
            (0..least).for_each(|_| self.push(Abstract { is_outer: true, ..Abstract::of(types) }));
            self.push_gap(Gap {
                most: if most == Gap::UNBOUNDED { most } else { most - least },
                types,
            });
        } else {
            self.forget();
        }
        self.entries.extend(top.into_iter().rev());
        self
    }
}
