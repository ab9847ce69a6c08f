//! Calls of definitions: finds or makes the instance for a caller, and applies its summary.

use std::rc::Rc;

use forthic_runtime::machine::dictionary::DefinitionId;
use forthic_runtime::value::Types;

use super::Resolver;
use super::state::{Context, State};
use super::summary::Summary;
use super::walk::Walk;
use crate::tree::{Abstract, Entry, Floor, InstanceId, Known, Origin, Reason, Stack, StepKind};

/// A definition with this many instances gets further ones only for any types.
const MOST_FOR_TYPES: usize = 6;
/// With this many, callers' constants are no longer followed either.
const MOST_FOR_CONSTANTS: usize = 256;
/// A recursion that opens a module at each level is followed this far.
const MOST_SCOPES: usize = 4;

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
            None if count >= 2 * MOST_FOR_CONSTANTS => return None,
            None if self.instances.callers_elsewhere(definition, context) >= MOST_SCOPES => {
                return None;
            }
            None => self.instantiate(definition, context, &values),
        };
        self.instances.note_call(id, &values).then_some(id)
    }

    /// Walks a new instance, and solves its group if it turns out to be the root of one.
    fn instantiate(
        &mut self,
        definition: DefinitionId,
        context: &Context,
        values: &[Abstract],
    ) -> InstanceId {
        let root = self.instances.add(definition, context, values);
        let mut next = Some(root);
        while let Some(id) = next {
            self.walk_instance(root, id);
            next = self.instances.next_stale(root, id);
        }
        root
    }

    fn walk_instance(&mut self, root: InstanceId, id: InstanceId) {
        let (definition, context) = self.instances.begin_walk(id);
        let below = self.instances.summary(id).exit.stack.below.clone();
        let text = self.definitions[definition.index()].text;
        let bound = self.dictionary.definition(definition).clone();
        let outer_depth = std::mem::take(&mut self.string_depth);
        let header = self.trace.definitions[definition.index()];
        let caller = std::mem::replace(&mut self.trace.at, header);
        let mut walk = Walk::new(self, State::new(Stack::on(Floor::Caller, below), context), false);
        bound.ops.iter().for_each(|op| walk.op(text, op));
        let mut walked = walk.finish(Origin::Definition(definition));
        if let Some(locals) = self.locals.get(&id) {
            Rc::make_mut(&mut walked.state.declared)
                .retain(|cell| !locals.values().any(|own| own == cell));
            walked.body.side_effects.is_dynamic |= walked.body.side_effects.reads_names;
        }
        let (body, found) = Summary::of(walked);
        (self.string_depth, self.trace.at) = (outer_depth, caller);
        self.instances.end_walk(root, body, found);
    }

    /// An instance that dynamic code can call with any values, if it leaves the context as it was.
    pub(super) fn native(
        &mut self,
        definition: DefinitionId,
        context: &Context,
    ) -> Option<InstanceId> {
        let id = self.instance(definition, context, Stack::at_start(0).visible().collect())?;
        let summary = self.instances.summary(id);
        (summary.exit.context == *context && !self.needs_frame(summary)).then_some(id)
    }

    fn needs_frame(&self, summary: &Summary) -> bool {
        self.dialect().rules().has_locals && summary.side_effects.is_dynamic
    }

    /// Makes sure that a definition is checked, even if nothing calls it.
    pub(super) fn sample(&mut self, definition: DefinitionId) {
        let info = &self.definitions[definition.index()];
        if info.sample.is_none() {
            let context = Context { scope: info.scope, ..Context::default() };
            self.trace.is_hypothetical = self.trace.called.contains(&definition);
            let sample =
                self.instance(definition, &context, Stack::at_start(0).visible().collect());
            self.definitions[definition.index()].sample = sample;
        }
    }
}

impl Walk<'_> {
    pub(super) fn call(&mut self, definition: DefinitionId) {
        let trace = &mut self.resolver.trace;
        trace.called.extend(trace.is_on.then_some(definition));
        let values = self.state.stack.visible().collect();
        let Some(id) = self.resolver.instance(definition, &self.state.context, values) else {
            return self.leave_to_interpreter(None, Reason::UnbalancedState);
        };
        let summary = self.resolver.instances.summary(id).clone();
        let needs_frame = self.resolver.needs_frame(&summary);
        let Summary { mut exit, side_effects, demands } = summary;
        if needs_frame {
            self.step(StepKind::Interpreted(id));
            self.dynamic(None, Reason::Frame);
            exit.declared = Rc::default();
        } else {
            self.step(StepKind::Call(id));
        }
        self.require(exit.stack.needs);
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
        exit.declared.iter().for_each(|&variable| self.state.declare(variable));
        self.include(&side_effects);
    }
}
