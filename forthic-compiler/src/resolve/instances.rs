//! The instances that callers share.
//!
//! An instance fits a caller with the same context, the same types in the values that it took, and
//! the same constants in those that it ran as code or used as a name. A recursive instance is
//! walked again and again, with what the last walk found, until that no longer changes.

use std::collections::{BTreeSet, HashMap};

use forthic_runtime::dictionary::DefinitionId;

use super::state::{Context, State};
use crate::tree::{Abstract, Body, Effects, Entry, Gap, Instance, InstanceId, Known};

/// Walks of a recursive body before its heights, and then its whole stack, are taken as unknown.
const WALKS_FOR_HEIGHT: usize = 3;
const WALKS_FOR_STACK: usize = 6;

/// What a caller needs to know about an instance.
#[derive(Clone, PartialEq, Eq)]
pub(super) struct Summary {
    pub exit: State,
    pub effects: Effects,
    pub demands: BTreeSet<usize>,
}

pub(super) struct Record {
    pub definition: DefinitionId,
    pub entry: Context,
    pub summary: Summary,
    /// `None` while it is being walked.
    pub body: Option<Body>,
    /// The outermost unfinished instance whose summary it has used, as a depth in `active`.
    pub relies_on: Option<usize>,
    pub is_recursive: bool,
}

pub(super) struct Active {
    pub id: InstanceId,
    /// What the recursive calls pass.
    pub callers: Vec<Vec<Abstract>>,
    /// Whether recursive calls go to the interpreter, because they leave the context unsettled.
    pub is_given_up: bool,
}

#[derive(Default)]
pub(super) struct Instances {
    pub records: Vec<Record>,
    pub variants: HashMap<DefinitionId, Vec<InstanceId>>,
    pub active: Vec<Active>,
    /// Finished instances that rely on an unfinished one.
    pub provisional: Vec<InstanceId>,
}

impl Instances {
    pub fn forget_variants(&mut self) {
        self.variants.clear();
    }

    pub fn into_finished(self) -> Vec<Instance> {
        let finished = |record: Record| Instance {
            definition: record.definition,
            body: record.body.expect("every walk has ended"),
            stack: record.summary.exit.stack,
            is_recursive: record.is_recursive,
        };
        self.records.into_iter().map(finished).collect()
    }

    pub fn variants_of(&self, definition: DefinitionId) -> &[InstanceId] {
        self.variants.get(&definition).map_or(&[], Vec::as_slice)
    }

    pub fn find(
        &self,
        definition: DefinitionId,
        context: &Context,
        values: &[Abstract],
    ) -> Option<InstanceId> {
        self.variants_of(definition).iter().rev().copied().find(|id| {
            let Record { entry, summary, body, .. } = &self.records[id.0];
            let mut taken =
                summary.exit.stack.below.iter().zip(values).take(summary.exit.stack.pulled);
            let same_constant =
                |&index: &usize| summary.exit.stack.below[index].known == values[index].known;
            let fits = |(own, given): (&Abstract, &Abstract)| match self.records[id.0].is_recursive
            {
                true => own.types.contains(given.types) && own.items.contains(given.items),
                false => (own.types, own.items) == (given.types, given.items),
            };
            // An unfinished instance widens its types to suit its recursive calls.
            entry == context
                && summary.demands.iter().all(same_constant)
                && (body.is_none() || taken.all(fits))
        })
    }

    /// Notes that the body being walked has used the summary of `id`.
    pub fn rely_on(&mut self, id: InstanceId, values: Vec<Abstract>) -> Option<()> {
        let is_unfinished = self.records[id.0].body.is_none();
        let depth = if is_unfinished {
            self.active.iter().rposition(|active| active.id == id)
        } else {
            self.records[id.0].relies_on
        };
        let Some(depth) = depth else { return Some(()) };
        if is_unfinished {
            if self.active[depth].is_given_up {
                return None;
            }
            self.active[depth].callers.push(values);
        }
        let user = &mut self.records[self.active.last()?.id.0];
        user.relies_on = Some(user.relies_on.map_or(depth, |other| other.min(depth)));
        user.is_recursive = true;
        Some(())
    }

    /// Takes what a walk of the innermost active instance found, and tells whether that is final.
    pub fn settle(&mut self, found: Summary, walks: usize) -> bool {
        let active = self.active.last_mut().expect("an instance is being walked");
        let assumed = &mut self.records[active.id.0].summary;
        let callers = std::mem::take(&mut active.callers);
        if callers.is_empty() {
            *assumed = found;
            return true;
        }
        let Some(mut exit) = assumed.exit.clone().join(found.exit) else {
            active.is_given_up = true;
            return false;
        };
        exit.stack.below = widened(&assumed.exit.stack.below, &callers, exit.stack.pulled);
        for entry in exit.stack.entries.iter_mut().filter(|_| walks > WALKS_FOR_HEIGHT) {
            match entry {
                Entry::Gap(gap) => gap.most = Gap::UNBOUNDED,
                Entry::Value(value) if matches!(value.known, Known::Strings(_)) => {
                    value.known = Known::Nothing
                }
                Entry::Value(_) => {}
            }
        }
        if walks > WALKS_FOR_STACK && exit.stack != assumed.exit.stack {
            exit.stack.forget();
            exit.stack.below = exit
                .stack
                .below
                .iter()
                .map(|value| Abstract { parameter: value.parameter, ..Abstract::anything() })
                .collect();
            exit.stack.pulled = assumed.exit.stack.pulled;
        }
        let mut next =
            Summary { exit, effects: found.effects, demands: &assumed.demands | &found.demands };
        next.effects.include(&assumed.effects);
        std::mem::replace(assumed, next.clone()) == next
    }

    pub fn drop_provisional(&mut self, first: usize) {
        for id in self.provisional.split_off(first) {
            self.variants
                .entry(self.records[id.0].definition)
                .or_default()
                .retain(|&other| other != id);
        }
    }

    pub fn finish(&mut self, mut body: Body, depth: usize, first_provisional: usize) {
        let id = self.active.pop().expect("an instance is being walked").id;
        let record = &mut self.records[id.0];
        body.effects.include(&record.summary.effects);
        record.body = Some(body);
        let relies_on = record.relies_on.filter(|&other| other < depth);
        self.provisional.push(id);
        for inner in &self.provisional[first_provisional..] {
            self.records[inner.0].relies_on = relies_on;
        }
        if relies_on.is_none() {
            self.provisional.truncate(first_provisional);
        }
    }
}

/// `below`, with its first `pulled` values made wide enough for each of `callers` too.
fn widened(
    below: &[Abstract],
    callers: &[Vec<Abstract>],
    pulled: usize,
) -> std::rc::Rc<[Abstract]> {
    let widen = |(index, own): (usize, &Abstract)| {
        callers.iter().map(|caller| &caller[index]).filter(|_| index < pulled).fold(
            own.clone(),
            |own, given| Abstract {
                types: own.types | given.types,
                items: own.items | given.items,
                known: if own.known == given.known { own.known } else { Known::Nothing },
                ..own
            },
        )
    };
    below.iter().enumerate().map(widen).collect()
}
