//! Definitions as kernels.

use std::collections::{HashMap, HashSet};

use forthic_runtime::value::Types;

use super::{Kernel, LARGEST, Lowered, Refusal, Work, names_a_variable, require};
use crate::ir::{
    Access, Argument, Block, Function, FunctionId, FunctionKind, Operand, Operation, Repr,
};
use crate::lower::Lowerer;
use crate::tree::{Body, Entry, Instance, InstanceId, SideEffects};

/// The room that a guess leaves for each level of recursion is enough for this many locals.
const MOST_RECURSIVE_LOCALS: usize = 100;
const MOST_VALUES: usize = 12;
const LARGEST_UNROLLED: usize = 24;

type Key = (InstanceId, Vec<Repr>);

#[derive(Clone)]
struct Signature {
    id: FunctionId,
    results: Vec<Repr>,
    work: Work,
}

#[derive(Default)]
pub(in crate::lower) struct Kernels {
    /// `None` for an instance that cannot be a kernel.
    known: HashMap<Key, Option<Signature>>,
    /// The recursive ones, in the order they were started.
    recursive: Vec<Key>,
    /// The instances that have one.
    pub(super) instances: HashSet<InstanceId>,
}

impl Access {
    /// `None` if the variables are too many to list.
    pub(super) fn of(side_effects: &SideEffects) -> Option<Self> {
        let (read, written) = (side_effects.reads.listed()?, side_effects.writes.listed()?);
        let variables =
            read.union(written).map(|variable| (*variable, written.contains(variable))).collect();
        Some(Self { variables, recurses: side_effects.recurses })
    }
}

fn size(body: &Body) -> usize {
    body.steps.iter().map(|step| 1 + step.kind.bodies().into_iter().map(size).sum::<usize>()).sum()
}

/// What a recursive instance is likely to give, which its own calls need to know beforehand.
fn likely_results(instance: &Instance) -> Vec<Repr> {
    let repr = |types: Types| match types - Types::NULL {
        Types::BOOL => Repr::Bool,
        types if types.intersects(Types::NUMBER) => Repr::Number,
        _ => Repr::Value,
    };
    instance.stack.entries.iter().filter_map(Entry::value).map(|value| repr(value.types)).collect()
}

impl Lowerer<'_> {
    fn kernel(&mut self, key: Key) -> Option<Signature> {
        if let Some(known) = self.kernels.known.get(&key) {
            return known.clone();
        }
        let instance = self.program.instance(key.0);
        let (id, first) = (self.reserve(), self.kernels.recursive.len());
        if instance.is_recursive {
            let work = Work { unbounded: 1, recurses: true, may_run_away: true, ..Work::default() };
            self.kernels.known.insert(
                key.clone(),
                Some(Signature { id, results: likely_results(instance), work }),
            );
            self.kernels.recursive.push(key.clone());
        }
        let unrolled =
            (instance.is_recursive && size(&instance.body) <= LARGEST_UNROLLED).then_some(key.0);
        let signature =
            Kernel { unrolled, ..Kernel::new(self) }.function(id, instance, &key.1).ok();
        if signature.is_some() {
            self.kernels.instances.insert(key.0);
        } else {
            // Those that were finished meanwhile may call this one.
            for stale in self.kernels.recursive.split_off(first) {
                self.kernels.instances.remove(&stale.0);
                if self.kernels.known[&stale].is_some() {
                    self.kernels.known.remove(&stale);
                }
            }
        }
        self.kernels.known.insert(key, signature.clone());
        signature
    }
}

impl Kernel<'_, '_> {
    fn function(
        mut self,
        id: FunctionId,
        instance: &Instance,
        reprs: &[Repr],
    ) -> Lowered<Signature> {
        let access = Access::of(&instance.body.side_effects).ok_or(Refusal::Unsupported)?;
        let parameters: Vec<_> = reprs.iter().map(|&repr| self.code.local(repr, "input")).collect();
        self.code.held = parameters.iter().copied().map(Operand::Local).collect();
        self.steps(&instance.body.steps)?;
        require(self.code.available(MOST_VALUES) == self.code.held.len())?;

        let mut results: Vec<Repr> =
            self.code.held.iter().map(|result| self.code.repr(result).owned()).collect();
        if instance.is_recursive {
            results = likely_results(instance);
            require(
                results.len() == self.code.held.len()
                    && self.code.locals.len() <= MOST_RECURSIVE_LOCALS,
            )?;
            self.work += Work {
                gains: usize::from(self.work.arithmetic > 0),
                unbounded: 1,
                recurses: true,
                may_run_away: true,
                arithmetic: 0,
            };
        }
        let body = Block { statements: self.code.statements, results: self.code.held };
        require(body.size() <= LARGEST && !names_a_variable(body.all_operands()))?;
        let function = Function {
            definition: Some(instance.definition),
            kind: FunctionKind::Kernel { access, counts_depth: instance.is_recursive },
            locals: self.code.locals,
            parameters,
            results: results.clone(),
            body,
        };
        Ok(Signature {
            id: self.lowerer.finish(id, function, instance.is_recursive),
            results,
            work: self.work,
        })
    }

    pub(super) fn call(&mut self, id: InstanceId) -> Lowered {
        let instance = self.lowerer.program.instance(id);
        let side_effects = &instance.body.side_effects;
        require(!side_effects.is_dynamic && !side_effects.updates)?;
        self.need(instance.stack.inputs())?;
        // This halves the calls, and takes those that end at once away altogether.
        if self.unrolled.take_if(|own| *own == id).is_some() {
            let lowered = self.steps(&instance.body.steps);
            self.unrolled = Some(id);
            return lowered;
        }
        self.materialise(side_effects);
        let operands =
            self.code.pop_held(self.code.available(instance.stack.pulled.min(MOST_VALUES)));
        // An integer is passed as any number, so that a definition has few kernels.
        let repr = |operand| match self.code.repr(operand) {
            Repr::Int => Repr::Number,
            repr => repr.borrowed(),
        };
        let reprs: Vec<Repr> = operands.iter().map(repr).collect();
        let signature = self.lowerer.kernel((id, reprs.clone())).ok_or(Refusal::Unsupported)?;
        self.work += signature.work;
        let arguments = operands
            .into_iter()
            .zip(reprs)
            .map(|(operand, repr)| Argument::Read(operand, repr))
            .collect();
        let results = self.code.define_all(
            Operation::Call(signature.id, arguments),
            signature.results.into_iter().map(|repr| (repr, "result")),
        );
        self.code.held.extend(results);
        Ok(())
    }
}
