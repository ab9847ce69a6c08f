//! Calls of definitions, and the instances that they share.
//!
//! An instance fits a caller with the same context, the same types in the values that it took, and
//! the same constants in those that it ran as code or used as a name. A recursive instance is
//! walked again and again, with what the last walk found, until that no longer changes.

use std::collections::{BTreeSet, HashMap};

use forthic_runtime::dictionary::DefinitionId;
use forthic_runtime::value::Types;

use super::Resolver;
use super::stack::{Entry, Floor, Gap, Stack};
use super::state::{Context, State};
use super::value::{Abstract, Known};
use super::walk::{Walk, Walked};
use crate::tree::{Body, Effects, Instance, InstanceId, Origin, Reason, StepKind};

/// A definition with this many instances gets further ones only for any types.
const MOST_FOR_TYPES: usize = 6;
/// With this many, callers' constants are no longer followed either.
const MOST_FOR_CONSTANTS: usize = 256;
/// Walks of a recursive body before its heights, and then its whole stack, are taken as unknown.
const WALKS_FOR_HEIGHT: usize = 3;
const WALKS_FOR_STACK: usize = 6;

/// What a caller needs to know about an instance.
#[derive(Clone, PartialEq, Eq)]
struct Summary {
    exit: State,
    effects: Effects,
    demands: BTreeSet<usize>,
}

struct Record {
    definition: DefinitionId,
    entry: Context,
    summary: Summary,
    /// `None` while it is being walked.
    body: Option<Body>,
    /// The outermost unfinished instance whose summary it has used, as a depth in `active`.
    relies_on: Option<usize>,
    is_recursive: bool,
}

struct Active {
    id: InstanceId,
    /// What the recursive calls pass.
    callers: Vec<Vec<Abstract>>,
    /// Whether recursive calls go to the interpreter, because they leave the context unsettled.
    is_given_up: bool,
}

#[derive(Default)]
pub(super) struct Instances {
    records: Vec<Record>,
    variants: HashMap<DefinitionId, Vec<InstanceId>>,
    active: Vec<Active>,
    /// Finished instances that rely on an unfinished one.
    provisional: Vec<InstanceId>,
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

    fn variants_of(&self, definition: DefinitionId) -> &[InstanceId] {
        self.variants.get(&definition).map_or(&[], Vec::as_slice)
    }

    fn find(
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
    fn rely_on(&mut self, id: InstanceId, values: Vec<Abstract>) -> Option<()> {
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
}

impl Resolver {
    /// The instance of `definition` for a caller with `values` on its stack, top first.
    fn instance(
        &mut self,
        definition: DefinitionId,
        context: &Context,
        mut values: Vec<Abstract>,
    ) -> Option<InstanceId> {
        let mut found = self.instances.find(definition, context, &values);
        let count = self.instances.variants_of(definition).len();
        if found.is_none() && count >= MOST_FOR_TYPES {
            for value in &mut values {
                let known =
                    if count < MOST_FOR_CONSTANTS { value.known.clone() } else { Known::Nothing };
                *value = Abstract::of(Types::ANY | value.types).knowing(known);
            }
            found = self.instances.find(definition, context, &values);
        }
        let id = match found {
            Some(id) => id,
            // Contexts can multiply without end, if a recursion opens a module each time round.
            None if count >= 2 * MOST_FOR_CONSTANTS => return None,
            None => self.instantiate(definition, context, &values),
        };
        self.instances.rely_on(id, values).map(|()| id)
    }

    fn instantiate(
        &mut self,
        definition: DefinitionId,
        context: &Context,
        values: &[Abstract],
    ) -> InstanceId {
        let instances = &mut self.instances;
        let (id, depth, first_provisional) = (
            InstanceId(instances.records.len()),
            instances.active.len(),
            instances.provisional.len(),
        );
        let exit = State::new(
            Stack { floor: Floor::Unreachable, ..Stack::above(values.to_vec()) },
            context.clone(),
        );
        let summary = Summary {
            exit,
            effects: Effects { recurses: true, ..Effects::default() },
            demands: BTreeSet::new(),
        };
        instances.records.push(Record {
            definition,
            entry: context.clone(),
            summary,
            body: None,
            relies_on: None,
            is_recursive: false,
        });
        instances.variants.entry(definition).or_default().push(id);
        instances.active.push(Active { id, callers: Vec::new(), is_given_up: false });

        let mut walks = 0;
        let body = loop {
            walks += 1;
            let Walked { body, mut state, demands } = self.walk_instance(id);
            state.stored.clear();
            state.declared = state.declared.into_iter().take(State::MOST_VARIABLES).collect();
            if self
                .instances
                .settle(Summary { exit: state, effects: body.effects.clone(), demands }, walks)
            {
                break body;
            }
            self.instances.drop_provisional(first_provisional);
        };
        self.instances.finish(body, depth, first_provisional);
        id
    }

    fn walk_instance(&mut self, id: InstanceId) -> Walked {
        let record = &self.instances.records[id.0];
        let start = State::new(
            Stack::on(Floor::Caller, record.summary.exit.stack.below.clone()),
            record.entry.clone(),
        );
        let (origin, text) = (
            Origin::Definition(record.definition),
            self.definitions[record.definition.index()].text,
        );
        let definition = self.dictionary.definition(record.definition).clone();
        let outer_depth = std::mem::take(&mut self.string_depth);
        let mut walk = Walk::new(self, start, false);
        definition.ops.iter().for_each(|op| walk.op(text, op));
        let walked = walk.finish(origin);
        self.string_depth = outer_depth;
        walked
    }

    /// An instance that dynamic code can call with any values, if it leaves the context as it was.
    pub(super) fn native(
        &mut self,
        definition: DefinitionId,
        context: &Context,
    ) -> Option<InstanceId> {
        let id = self.instance(definition, context, Stack::at_start(0).visible().collect())?;
        (self.instances.records[id.0].summary.exit.context == *context).then_some(id)
    }

    /// Makes sure that a definition is checked, even if nothing calls it.
    pub(super) fn sample(&mut self, definition: DefinitionId) {
        let info = &self.definitions[definition.index()];
        if info.sample.is_none() {
            let context = Context { scope: info.scope, ..Context::default() };
            let sample =
                self.instance(definition, &context, Stack::at_start(0).visible().collect());
            self.definitions[definition.index()].sample = sample;
        }
    }
}

impl Instances {
    /// Takes what a walk of the innermost active instance found, and tells whether that is final.
    fn settle(&mut self, found: Summary, walks: usize) -> bool {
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

    fn drop_provisional(&mut self, first: usize) {
        for id in self.provisional.split_off(first) {
            self.variants
                .entry(self.records[id.0].definition)
                .or_default()
                .retain(|&other| other != id);
        }
    }

    fn finish(&mut self, mut body: Body, depth: usize, first_provisional: usize) {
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

impl Walk<'_> {
    pub(super) fn call(&mut self, definition: DefinitionId) {
        let values = self.state.stack.visible().collect();
        let Some(id) = self.resolver.instance(definition, &self.state.context, values) else {
            return self.leave_to_interpreter(None, Reason::UnbalancedState);
        };
        let Summary { exit, effects, demands } =
            self.resolver.instances.records[id.0].summary.clone();
        self.step(StepKind::Call(id));
        self.need(exit.stack.required.0, exit.stack.required.1);
        let taken: Vec<Abstract> = (0..exit.stack.pulled).map(|_| self.state.stack.pop()).collect();
        self.demands.extend(demands.iter().filter_map(|&index| taken.get(index)?.parameter));

        let stack = &mut self.state.stack;
        if !exit.stack.has_floor() {
            stack.forget();
        }
        if exit.stack.floor == Floor::Unreachable {
            stack.floor = Floor::Unreachable;
        }
        for entry in exit.stack.entries {
            match entry {
                Entry::Gap(gap) => stack.push_gap(gap),
                Entry::Value(value) => stack.push(
                    value
                        .parameter
                        .and_then(|index| taken.get(index).cloned())
                        .unwrap_or_else(|| value.detached()),
                ),
            }
        }
        self.state.context = exit.context;
        self.state.declared.extend(exit.declared);
        self.include(&effects);
    }
}
