//! The instances that callers share.
//!
//! An instance fits a caller with the same context, the same types in the values that it took, and
//! the same constants in those that it ran as code or used as a name.
//!
//! Instances that call each other form a strongly connected *group*, which is found as in Tarjan's
//! algorithm and solved once, from its root. Until then its members are *unsolved*: each keeps its
//! summary, which only grows, and is walked again when a summary that it has used changes.

use std::collections::{BTreeSet, HashMap};

use forthic_runtime::machine::dictionary::DefinitionId;

use super::locals::Locals;
use super::state::Context;
use super::summary::Summary;
use crate::tree::{Abstract, Body, Instance, InstanceId};

struct Record {
    definition: DefinitionId,
    entry: Context,
    summary: Summary,
    /// `None` during the first walk.
    body: Option<Body>,
    is_recursive: bool,
    unsolved: Option<Unsolved>,
}

struct Unsolved {
    /// The oldest unsolved instance that it is known to reach. That of a root is itself.
    low_link: InstanceId,
    /// The instances whose walks have used its summary.
    users: BTreeSet<InstanceId>,
    /// What those pass, top first.
    arguments: Vec<Abstract>,
    /// How often the stack in its summary has changed.
    changes: usize,
    /// Whether calls from its group go to the interpreter, because its context has no fixed point.
    is_given_up: bool,
}

#[derive(Default)]
pub(super) struct Instances {
    records: Vec<Record>,
    variants: HashMap<DefinitionId, Vec<InstanceId>>,
    /// Oldest first, which is the order of ids.
    unsolved: Vec<InstanceId>,
    /// The instances that are being walked, outermost first.
    active: Vec<InstanceId>,
    /// The unsolved instances that must be walked again.
    stale: BTreeSet<InstanceId>,
}

impl Instances {
    pub fn forget_variants(&mut self) {
        self.variants.clear();
    }

    pub fn innermost(&self) -> Option<InstanceId> {
        self.active.last().copied()
    }

    pub fn into_finished(self, locals: &Locals) -> Vec<Instance> {
        let finished = |(index, record): (usize, Record)| Instance {
            locals: locals
                .get(&InstanceId(index))
                .into_iter()
                .flat_map(|own| own.values().copied())
                .collect(),
            definition: record.definition,
            body: record.body.expect("every walk has ended"),
            stack: record.summary.exit.stack,
            is_recursive: record.is_recursive,
        };
        self.records.into_iter().enumerate().map(finished).collect()
    }

    pub fn summary(&self, id: InstanceId) -> &Summary {
        &self.records[id.0].summary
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
            let Record { entry, summary, is_recursive, unsolved, .. } = &self.records[id.0];
            let stack = &summary.exit.stack;
            let same_constant = |&index: &usize| stack.below[index].known == values[index].known;
            let fits = |(own, given): (&Abstract, &Abstract)| {
                own.covers(given) && (*is_recursive || given.covers(own))
            };
            // An unsolved instance widens its types to suit its callers.
            entry == context
                && summary.demands.iter().all(same_constant)
                && (unsolved.is_some()
                    || stack.below.iter().zip(values).take(stack.pulled).all(fits))
        })
    }

    /// How many instances of `definition` lead to this call, with other modules open.
    pub fn callers_elsewhere(&self, definition: DefinitionId, context: &Context) -> usize {
        let records = self.variants_of(definition).iter().map(|id| &self.records[id.0]);
        records
            .filter(|record| record.body.is_none() && record.entry.scope != context.scope)
            .count()
    }

    /// Adds an instance that has yet to be walked.
    pub fn add(
        &mut self,
        definition: DefinitionId,
        context: &Context,
        values: &[Abstract],
    ) -> InstanceId {
        let id = InstanceId(self.records.len());
        self.records.push(Record {
            definition,
            entry: context.clone(),
            summary: Summary::least(context, values),
            body: None,
            is_recursive: false,
            unsolved: Some(Unsolved {
                low_link: id,
                users: BTreeSet::new(),
                arguments: values.to_vec(),
                changes: 0,
                is_given_up: false,
            }),
        });
        self.variants.entry(definition).or_default().push(id);
        self.unsolved.push(id);
        id
    }

    /// Notes that the body being walked calls `id` with `values`, and tells whether it may use the
    /// summary.
    pub fn note_call(&mut self, id: InstanceId, values: &[Abstract]) -> bool {
        let Record { unsolved: Some(callee), summary, .. } = &mut self.records[id.0] else {
            return true;
        };
        let caller = *self.active.last().expect("only a walk meets an unsolved instance");
        let (low_link, is_usable) = (callee.low_link, !callee.is_given_up);
        if is_usable {
            callee.users.insert(caller);
            callee.arguments.iter_mut().zip(values).for_each(|(own, given)| own.widen(given));
            if summary.accept(&callee.arguments) {
                self.stale.extend(callee.users.iter().chain([&id]));
            }
        }
        self.records[caller.0].is_recursive = true;
        self.link(caller, low_link);
        is_usable
    }

    fn unsolved(&mut self, id: InstanceId) -> &mut Unsolved {
        self.records[id.0].unsolved.as_mut().expect("its group has not been solved")
    }

    fn link(&mut self, id: InstanceId, reached: InstanceId) {
        let low_link = &mut self.unsolved(id).low_link;
        *low_link = reached.min(*low_link);
    }

    /// Gives the definition to walk, and the context in which it starts.
    pub fn begin_walk(&mut self, id: InstanceId) -> (DefinitionId, Context) {
        self.stale.remove(&id);
        self.active.push(id);
        (self.records[id.0].definition, self.records[id.0].entry.clone())
    }

    /// Takes what a walk has found, in the group whose root is thought to be `root`.
    pub fn end_walk(&mut self, root: InstanceId, body: Body, found: Summary) {
        let id = self.active.pop().expect("a walk has begun");
        let record = &mut self.records[id.0];
        record.body = Some(body);
        let own = record.unsolved.as_mut().expect("only an unsolved instance is walked");
        let summary = &mut record.summary;
        if own.users.is_empty() {
            *summary = found;
        } else if let Some(mut next) = summary.joined(&found, own.changes) {
            next.accept(&own.arguments);
            own.changes += usize::from(next.exit.stack != summary.exit.stack);
            if next.exit.stack.below != summary.exit.stack.below {
                self.stale.insert(id);
            }
            if next != *summary {
                *summary = next;
                self.stale.extend(&own.users);
            }
        } else {
            own.is_given_up = true;
            self.stale.extend(std::mem::take(&mut own.users).into_iter().chain([id]));
        }
        let low_link = own.low_link;
        self.link(root, low_link);
    }

    /// The member of the group at `root` to walk after `last`. Callees mostly have higher ids than
    /// their callers, so each sweep goes downwards. There is none if the group is solved, or has
    /// turned out to be part of an older one.
    pub fn next_stale(&mut self, root: InstanceId, last: InstanceId) -> Option<InstanceId> {
        if self.unsolved(root).low_link < root {
            return None;
        }
        let next = self.stale.range(root..last).next_back();
        let next = next.or_else(|| self.stale.range(root..).next_back()).copied();
        if next.is_none() {
            self.close_group(root);
        }
        next
    }

    fn close_group(&mut self, root: InstanceId) {
        for id in self.unsolved.drain(self.unsolved.partition_point(|&id| id < root)..) {
            let Record { unsolved, body, summary, .. } = &mut self.records[id.0];
            *unsolved = None;
            body.iter_mut().for_each(|body| body.side_effects.include(&summary.side_effects));
        }
    }
}
