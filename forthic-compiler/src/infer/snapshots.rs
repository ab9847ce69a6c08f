//! The stack before and after each token, for an editor.

#![cfg_attr(not(feature = "editor"), allow(dead_code))]

use forthic_runtime::value::Types;

use super::demands::Demands;
use super::stack::{Floor, Stack};
use super::{Inference, Start};
use crate::sketch::{Place, Sketch};
use crate::tree::trace::{Run, Spot, Trace};

const MOST_SHOWN: usize = 8;

/// The top of a stack.
#[derive(Clone)]
pub struct Snapshot {
    pub values: Vec<Sketch>,
    /// Whether nothing lies below those.
    is_whole: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Moment {
    Before,
    After,
}

pub type Snapshots = foldhash::HashMap<(Spot, Moment), Snapshot>;

impl Snapshot {
    fn of(stack: &Stack) -> Self {
        let hidden = stack.slots.len().saturating_sub(MOST_SHOWN);
        let is_whole = hidden == 0 && stack.floor == Floor::Nothing;
        Self {
            values: stack.slots[hidden..].iter().map(|slot| slot.sketch.clone()).collect(),
            is_whole,
        }
    }

    /// Takes in another visit to the same token. A value that it knows nothing of adds nothing.
    fn include(&mut self, other: Self) {
        for (own, theirs) in self.values.iter_mut().rev().zip(other.values.iter().rev()) {
            match (own.types == Types::ANY, theirs.types == Types::ANY) {
                (_, true) => {}
                (true, _) => *own = theirs.clone(),
                _ => *own = own.join(theirs),
            }
        }
        self.is_whole &= other.is_whole && self.values.len() == other.values.len();
    }

    /// Each value's shape, deepest first. `…` stands for what may lie below.
    pub fn shapes(&self) -> Vec<String> {
        let shape = |value: &Sketch| match &value.constant {
            _ if value.types == Types::MARK => "[".to_owned(),
            _ if value.is(Types::VARIABLE | Types::OPTIONS) => value.types.to_string(),
            Some(constant) => constant.preview(),
            None if value.is(Types::RECORD)
                && value.fields.is_empty()
                && let Some(each) = Demands::default().show(&value.values(), 0) =>
            {
                format!("{{*: {each}}}")
            }
            None => Demands::default().show(value, 0).unwrap_or_else(|| "any".to_owned()),
        };
        (!self.is_whole)
            .then(|| "…".to_owned())
            .into_iter()
            .chain(self.values.iter().map(shape))
            .collect()
    }
}

fn spot_of(place: &Place, trace: &Trace) -> Option<Spot> {
    let runner = match &place.runner {
        Some(runner) => Some(spot_of(runner, trace)?),
        None => None,
    };
    Some(Spot { run: *trace.ids.get(&Run { text: place.at.text, runner })?, span: place.at.span })
}

impl Inference<'_> {
    /// The program must have been traced.
    pub fn snapshots(mut self, start: &Start) -> Snapshots {
        self.snapshots = Some(Snapshots::default());
        self.doubts(start);
        self.snapshots.unwrap_or_default()
    }

    pub(super) fn take_snapshot(&mut self, moment: Moment) {
        if self.snapshots.is_some()
            && self.stack.floor != Floor::Unreachable
            && let Some(spot) = spot_of(&self.place(), &self.program.trace)
            && let Some(snapshots) = &mut self.snapshots
        {
            let now = Snapshot::of(&self.stack);
            snapshots.entry((spot, moment)).and_modify(|it| it.include(now.clone())).or_insert(now);
        }
    }
}
