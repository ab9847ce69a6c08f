//! Calls of definitions, and of the host's words.

use foldhash::{HashMap, HashSet};
use forthic_runtime::limits::with_stack;
use forthic_runtime::machine::dictionary::{DefinitionId, HostId};
use forthic_runtime::value::Types;

use super::stack::{Floor, Stack};
use super::{Context, Inference, Statement};
use crate::sketch::{Origin, Sketch};
use crate::tree::{InstanceId, Program};

/// How many more values a definition is shown if the resolver has lost count of what it takes.
const SLACK: usize = 2;
/// A recursion is followed with new arguments this many levels down.
const MOST_LEVELS: usize = 24;

#[derive(Clone, PartialEq, Eq, Hash)]
struct Call {
    instance: InstanceId,
    arguments: Vec<Sketch>,
    floor: Floor,
}

enum Progress {
    /// With whether a recursive call has used the outcome of the walk before.
    Running(bool),
    Done(Stack),
}

pub struct Calls {
    current: HashMap<Call, Progress>,
    /// What the earlier walks have found for recursive calls.
    assumed: HashMap<Call, Stack>,
    /// For each instance, how many calls of it are running.
    levels: Vec<usize>,
    called: HashSet<DefinitionId>,
    /// The steps that a walk may take before it stops telling arguments apart.
    pub fuel: usize,
    fuel_per_walk: usize,
}

impl Calls {
    pub fn new(program: &Program) -> Self {
        const AT_START: usize = 50_000;
        const PER_BYTE: usize = 2;
        let bytes: usize = program.texts.iter().map(|text| text.text().len()).sum();
        let (current, assumed, called, fuel) = Default::default();
        let levels = vec![0; program.instances.len()];
        Self { current, assumed, levels, called, fuel, fuel_per_walk: AT_START + PER_BYTE * bytes }
    }

    pub fn start_walk(&mut self) {
        self.current.clear();
        self.called.clear();
        self.fuel = self.fuel_per_walk;
    }
}

impl Inference<'_> {
    pub(super) fn call(&mut self, id: InstanceId) {
        let instance = self.program.instance(id);
        let slack = if instance.stack.has_floor() { 0 } else { SLACK };
        self.check_arguments_against_comment(instance.definition);
        let mut top = self.stack.split_top(instance.stack.pulled + slack);
        let is_followed = self.calls.fuel > 0
            && self.calls.levels[id.0] < if self.demands.is_some() { 1 } else { MOST_LEVELS };
        // What a definition does with unknown arguments is noted as it goes, and so is not kept.
        let outcome = if is_followed && self.demands.is_some() {
            self.enter(id, top)
        } else {
            let values = top.slots.iter_mut().filter(|slot| slot.sketch.types != Types::MARK);
            values.filter(|_| !is_followed).for_each(|slot| slot.sketch = Sketch::any());
            let recent = std::mem::take(&mut self.variables.recent);
            let outcome = self.outcome(id, top);
            self.variables.recent = recent;
            self.variables.forget_written(&instance.body.side_effects);
            outcome
        };
        self.stack.rejoin(outcome);
    }

    fn outcome(&mut self, instance: InstanceId, top: Stack) -> Stack {
        let call =
            Call { instance, arguments: top.sketches().cloned().collect(), floor: top.floor };
        let assumed = self.calls.assumed.get(&call).cloned();
        let assumed = assumed.unwrap_or_else(|| Stack::new([], Floor::Unreachable));
        match self.calls.current.get_mut(&call) {
            Some(Progress::Done(outcome)) => return outcome.clone(),
            Some(Progress::Running(is_used)) => {
                *is_used = true;
                return if self.is_impatient() { Stack::new([], Floor::Unknown) } else { assumed };
            }
            None => self.calls.current.insert(call.clone(), Progress::Running(false)),
        };
        let mut outcome = self.enter(instance, Stack::new(call.arguments.clone(), call.floor));
        if matches!(self.calls.current[&call], Progress::Running(true)) && !self.is_impatient() {
            outcome = assumed.clone().join(outcome, Sketch::join);
            self.is_settled &= outcome.is_same(&assumed);
            self.calls.assumed.insert(call.clone(), outcome.clone());
        }
        self.calls.current.insert(call, Progress::Done(outcome.clone()));
        outcome
    }

    /// Walks an instance on a stack of its own, and gives that.
    pub(super) fn enter(&mut self, id: InstanceId, stack: Stack) -> Stack {
        let instance = self.program.instance(id);
        self.calls.called.insert(instance.definition);
        self.calls.levels[id.0] += 1;
        let (outer, place) = (std::mem::replace(&mut self.stack, stack), Some(self.place()));
        let is_tentative = self.context.is_tentative || instance.is_recursive;
        let context = Context { runner: place.clone(), call: place, is_tentative, ..self.context };
        self.within(context, |this| with_stack(|| this.steps(&instance.body)));
        self.check_results_against_comment(instance.definition);
        self.calls.levels[id.0] -= 1;
        std::mem::replace(&mut self.stack, outer)
    }

    /// Walks a definition with what its comment says it takes, or else if nothing has called it.
    pub(super) fn by_itself(&mut self, definition: DefinitionId) {
        let info = &self.program.definitions[definition.index()];
        let stated = self.stated_arguments(definition);
        if let Some(sample) = info.sample
            && (stated.is_some() || !self.calls.called.contains(&definition))
        {
            self.variables.is_frozen = self.calls.called.contains(&definition);
            (self.at, self.stack) = (info.at, Stack::new([], Floor::Unknown));
            self.variables.forget_recent();
            // An editor shows the arguments before they are taken.
            let shown =
                self.snapshots.as_ref().map_or(0, |_| self.program.instance(sample).stack.pulled);
            self.outcome(
                sample,
                Stack::new(stated.unwrap_or_else(|| vec![Sketch::any(); shown]), Floor::Outer),
            );
            self.variables.is_frozen = false;
        }
    }

    pub(super) fn host(&mut self, id: HostId) {
        let effect = &self.program.hosts.words[id.index()].effect;
        let mut inputs = &effect.inputs[..];
        let has_options = self.stack.slots.last().is_some_and(|it| it.sketch.is(Types::OPTIONS));
        if !has_options
            && let [given @ .., last] = inputs
            && last.types == Types::OPTIONS
        {
            inputs = given;
        }
        let Some(arguments) = self.take(inputs.len()) else { return };
        for (argument, input) in arguments.iter().zip(inputs) {
            let statement =
                Statement { notation: effect.to_string(), is_result: false, comment: None };
            if self.fits(argument, input.types)
                && let Some(shape) = &input.shape
            {
                self.check_against(argument, shape, statement);
            }
        }
        if effect.is_open {
            self.stack.forget();
        }
        let origin = Origin::Host(self.place());
        effect
            .outputs
            .iter()
            .for_each(|output| self.stack.push(super::words::declared(output, &origin)));
    }
}
