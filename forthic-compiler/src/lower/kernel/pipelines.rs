//! Fuses a chain of `MAP` and `SELECT`, and the word that consumes it, into one loop.
//!
//! The interpreter finishes each stage before it starts the next. A fused loop starts a later stage
//! while an earlier one may yet fail, so it takes only those later stages that are sure to end soon.

use forthic_runtime::Value;
use forthic_runtime::machine::builtin::{Arithmetic, Role};
use forthic_runtime::value::Types;

use super::{Kernel, Lowered, Refusal, Work, require};
use crate::ir::{Local, Loop, Operand, Operation, Repr, Source};
use crate::tree::{Body, SideEffects, Step, StepKind, WordCall};

/// How many values from below its item the code of a `FOREACH` may keep up to date.
const MOST_CARRIED: usize = 2;

struct Pipeline<'p> {
    /// The calls of `MAP` and `SELECT`.
    stages: Vec<&'p WordCall>,
    sink: Sink<'p>,
    side_effects: SideEffects,
}

enum Sink<'p> {
    Collect,
    Count,
    Sum,
    Reduce(Operand, &'p Body),
    Foreach(&'p Body),
}

impl<'p> Pipeline<'p> {
    /// Adds `call`, which is given `operands` after the items, if it can run in the same loop.
    fn extend(&mut self, call: &'p WordCall, operands: &[Operand]) -> bool {
        // Fusing interleaves the bodies, which only variables could tell.
        let conflicts = |body: &Body| {
            let (own, others) = (&body.side_effects, &self.side_effects);
            own.writes.overlaps(&others.reads)
                || own.writes.overlaps(&others.writes)
                || own.reads.overlaps(&others.writes)
        };
        if !matches!(self.sink, Sink::Collect)
            || call.options.is_some()
            || call.bodies.iter().any(conflicts)
        {
            return false;
        }
        match (call.word.role, operands) {
            (Role::Map | Role::Select, [_]) => self.stages.push(call),
            (Role::Foreach, [_]) => self.sink = Sink::Foreach(&call.bodies[0]),
            (Role::Reduce, [initial, _]) if !initial.is_mark() => {
                self.sink = Sink::Reduce(initial.clone(), &call.bodies[0])
            }
            (Role::Length, []) => self.sink = Sink::Count,
            (Role::Sum, []) => self.sink = Sink::Sum,
            (Role::Arithmetic(Arithmetic::Add), []) if call.may_be_array_form => {
                self.sink = Sink::Sum
            }
            _ => return false,
        }
        call.bodies.iter().for_each(|body| self.side_effects.include(&body.side_effects));
        true
    }
}

impl Kernel<'_, '_> {
    /// Takes from `steps` the calls that go on with `pipeline`.
    fn fuse<'p>(&mut self, pipeline: &mut Pipeline<'p>, steps: &mut &'p [Step]) {
        let (mut operands, mut rest) = (Vec::new(), *steps);
        while let Some(step) = rest.split_off_first() {
            match &step.kind {
                StepKind::Push(value) if operands.len() < 2 => {
                    operands.push(Operand::constant(value.clone()))
                }
                StepKind::Finding(_) => {}
                StepKind::Word(call)
                    if self.ends_soon(call) && pipeline.extend(call, &operands) =>
                {
                    operands.clear();
                    *steps = rest;
                }
                _ => return,
            }
        }
    }

    /// Whether the time that the code of `call` takes for an item goes by the size of existing data.
    fn ends_soon(&mut self, call: &WordCall) -> bool {
        let [body] = &call.bodies[..] else { return call.bodies.is_empty() };
        if body.side_effects.recurses {
            return false;
        }
        let mut trial = Kernel::new(self.lowerer);
        trial.code.held = (0..=MOST_CARRIED)
            .map(|_| Operand::Local(trial.code.local(Repr::Borrowed, "item")))
            .collect();
        // What one item hands to the next could double each time.
        let accumulates = matches!(call.word.role, Role::Reduce | Role::Foreach)
            || body.side_effects.writes.overlaps(&body.side_effects.reads);
        trial.steps(&body.steps).is_ok()
            && !trial.work.may_run_away
            && (!accumulates || trial.work.unbounded == 0)
    }

    pub(super) fn pipeline<'p>(&mut self, first: &'p WordCall, rest: &mut &'p [Step]) -> Lowered {
        self.need(first.arguments.len())?;
        let mut pipeline = Pipeline {
            stages: Vec::new(),
            sink: Sink::Collect,
            side_effects: SideEffects::default(),
        };
        let given = self.code.held.len() - first.arguments.len() + 1;
        require(pipeline.extend(first, &self.code.held[given..]))?;
        self.fuse(&mut pipeline, rest);
        let takes_any_container = !matches!(pipeline.sink, Sink::Collect | Sink::Sum);
        require(takes_any_container || first.arguments[0].contains(Types::ARRAY))?;

        self.code.held.truncate(given);
        self.materialise(&pipeline.side_effects);
        let items = self.code.pop_held(1).remove(0);
        let source =
            &if takes_any_container { Source::Values(items) } else { Source::Items(items) };
        let before = std::mem::take(&mut self.work);
        let mut cycle = match &pipeline.sink {
            Sink::Collect => self.fused_loop(&pipeline, source, Vec::new()),
            Sink::Count | Sink::Sum => {
                self.fused_loop(&pipeline, source, vec![Operand::constant(0_i64)])
            }
            Sink::Reduce(initial, _) => self.fused_loop(&pipeline, source, vec![initial.clone()]),
            Sink::Foreach(_) => self.foreach(&pipeline, source),
        }?;
        self.add_without_branch(&mut cycle);
        let selects = pipeline.stages.iter().any(|stage| stage.word.role == Role::Select);
        let is_fused =
            pipeline.stages.len() + usize::from(!matches!(pipeline.sink, Sink::Collect)) > 1;
        self.work += Work {
            unbounded: 1,
            gains: usize::from(self.work.arithmetic > 0 || selects || is_fused),
            may_run_away: true,
            ..Work::default()
        };
        self.work += before;

        self.hold_results_of(cycle);
        Ok(())
    }

    /// Finds how many values the code of `FOREACH` takes from below its item and puts back.
    fn foreach(&mut self, pipeline: &Pipeline<'_>, source: &Source) -> Lowered<Loop> {
        for count in 0..=MOST_CARRIED {
            self.need(count)?;
            if let Ok(cycle) = self.fused_loop(
                pipeline,
                source,
                self.code.held[self.code.held.len() - count..].to_vec(),
            ) {
                self.code.pop_held(count);
                return Ok(cycle);
            }
        }
        Err(Refusal::Unsupported)
    }

    fn fused_loop(
        &mut self,
        pipeline: &Pipeline<'_>,
        source: &Source,
        initial: Vec<Operand>,
    ) -> Lowered<Loop> {
        let item = self.code.local(Repr::Borrowed, "item");
        let collected = matches!(pipeline.sink, Sink::Collect)
            .then(|| self.code.local(Repr::Value, "collected"));
        let (carried, body) = self.fixed_point(initial, |kernel, carried| {
            kernel.iteration(pipeline, item, carried, collected)
        })?;
        Ok(Loop { source: source.clone(), item, carried, collected, body })
    }

    /// Lowers what happens to one item, and holds the next carried values.
    fn iteration(
        &mut self,
        pipeline: &Pipeline<'_>,
        item: Local,
        carried: &[Local],
        collected: Option<Local>,
    ) -> Lowered {
        let mut item = Operand::Local(item);
        for stage in &pipeline.stages {
            self.code.held = vec![item];
            self.materialise(&stage.bodies[0].side_effects);
            let given = self.code.held[0].clone();
            self.steps(&stage.bodies[0].steps)?;
            require(self.code.held.len() == 1)?;
            item = self.take(1)?.remove(0);
            if stage.word.role == Role::Select {
                self.code.run(Operation::Keep(std::mem::replace(&mut item, given)));
            }
        }
        self.code.held = carried.iter().copied().map(Operand::Local).collect();
        match pipeline.sink {
            Sink::Collect => collected
                .into_iter()
                .for_each(|array| self.code.run(Operation::Collect(array, item.clone()))),
            Sink::Count | Sink::Sum => {
                self.code.held.push(if matches!(pipeline.sink, Sink::Count) {
                    Operand::constant(1_i64)
                } else {
                    item
                });
                self.arithmetic(Arithmetic::Add);
            }
            Sink::Reduce(_, body) | Sink::Foreach(body) => {
                self.code.held.push(item);
                self.steps(&body.steps)?;
            }
        }
        Ok(())
    }

    /// Makes an iteration that ends by adding the items it keeps add zero for the others, since
    /// which ones those are is hard to predict.
    fn add_without_branch(&mut self, cycle: &mut Loop) {
        if let [(total, Operand::Constant(first))] = &cycle.carried[..]
            && matches!(**first, Value::Int(_))
            && let [.., keep, add] = &mut cycle.body.statements[..]
            && let Operation::Keep(condition) = &keep.operation
            && let Operation::Arithmetic(Arithmetic::Add, [so_far, number]) = &mut add.operation
            && *so_far == Operand::Local(*total)
            && cycle.body.results == [Operand::Local(add.defines[0])]
            && matches!(self.code.repr(number), Repr::Int | Repr::Number)
        {
            let addend = self.code.local(self.code.repr(number), "addend");
            keep.operation = Operation::OrZero([
                condition.clone(),
                std::mem::replace(number, Operand::Local(addend)),
            ]);
            keep.defines = vec![addend];
        }
    }
}
