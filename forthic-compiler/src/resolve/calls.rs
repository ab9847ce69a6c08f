//! Calls of definitions: finds or makes the instance for a caller, and applies its summary.

use std::collections::BTreeSet;

use forthic_runtime::dictionary::DefinitionId;
use forthic_runtime::value::Types;

use super::Resolver;
use super::instances::{Active, Record, Summary};
use super::state::{Context, State};
use super::walk::{Walk, Walked};
use crate::tree::{
    Abstract, Effects, Entry, Floor, InstanceId, Known, Origin, Reason, Stack, StepKind,
};

/// A definition with this many instances gets further ones only for any types.
const MOST_FOR_TYPES: usize = 6;
/// With this many, callers' constants are no longer followed either.
const MOST_FOR_CONSTANTS: usize = 256;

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
