//! Functions, and the choice of a variant for each call.

use std::collections::BTreeSet;

use forthic_runtime::machine::dictionary::MemoUse;

use super::frame::Frame;
use super::numeric::Owner;
use super::speculation::Gain;
use super::variables::joined;
use super::{Attempts, Key, MOST_VARIANTS, Mode, Specializer, Summary, Variant};
use crate::ir::{
    Argument, Block, Function, FunctionId, FunctionKind, Local, Operand, Operation, Repr,
};
use crate::tree::Shape;

impl<'s, 'm> Frame<'s, 'm> {
    pub fn root(
        specializer: &'s mut Specializer<'m>,
        index: usize,
        plain: &'m Function,
    ) -> Function {
        let facts = specializer.facts;
        let at_start = |(_, it)| if facts.is_private(it) { Shape::NOTHING } else { Shape::ANY };
        let variables = facts.tracked.members(!0).map(at_start).collect();
        let mode = Mode { attempts: Attempts::Kept, may_guard: true, expected: None };
        let mut frame = Self::new(specializer, plain, (Owner::Root(index), None), mode, variables);
        frame.block_with(&plain.body, Self::speculating);
        frame.flush_below(0);
        frame.finish(Vec::new(), Vec::new(), Vec::new())
    }

    /// The variant for `key`, and what it adds to its `earlier` summary.
    pub fn variant(
        specializer: &'s mut Specializer<'m>,
        id: FunctionId,
        key: &Key,
        earlier: &Summary,
    ) -> (Function, Summary) {
        let (plain, writes) = (
            specializer.plain.function(key.function),
            specializer.facts.of_function(key.function).writes,
        );
        let owner = (Owner::Function(key.function), Some(id));
        let mut frame = Self::new(specializer, plain, owner, key.mode, key.variables.clone());
        let parameter =
            |(&it, &shape): (&Local, _)| frame.local_for(it, shape, plain.locals[it.0].repr);
        let mut parameters: Vec<_> =
            plain.parameters.iter().zip(&key.arguments).map(parameter).collect();
        for &shape in &key.arguments[plain.parameters.len()..] {
            let popped = frame.local(Repr::of(shape), shape, "input");
            parameters.push(popped);
            frame.state.pending.push(Operand::Local(popped));
        }

        let mut results = frame.block(&plain.body);
        let pushed = (earlier.results.len() - results.len()).min(frame.available());
        frame.flush_below(pushed);
        results.append(&mut frame.state.pending);

        let is_memo = matches!(plain.kind, FunctionKind::Whole { memo: Some(_), .. });
        let shapes =
            if is_memo { vec![Shape::ANY; results.len()] } else { frame.shapes_of(&results) };
        let mut summary = Summary {
            results: joined(&earlier.results[earlier.results.len() - shapes.len()..], &shapes),
            variables: earlier.variables.clone(),
            uses_stack: earlier.uses_stack || frame.uses_stack,
            gain: earlier.gain.max(frame.gain),
        };
        for (index, _) in frame.specializer.facts.tracked.members(writes) {
            summary.variables[index] = summary.variables[index].join(frame.state.variables[index]);
        }
        frame.reshape_all(writes, &summary.variables);
        let reprs = summary.results.iter().copied().map(Repr::of).collect();
        (frame.finish(parameters, results, reprs), summary)
    }

    fn finish(self, parameters: Vec<Local>, results: Vec<Operand>, reprs: Vec<Repr>) -> Function {
        let Function { definition, kind, access, .. } = self.plain;
        Function {
            definition: *definition,
            kind: kind.clone(),
            locals: self.locals,
            parameters,
            results: reprs,
            body: Block { statements: self.statements, results },
            access: *access,
        }
    }

    /// Finds or makes the variant for these arguments, and readies the variables and the stack.
    fn enter(&mut self, function: FunctionId, arguments: Vec<Shape>) -> (FunctionId, Key, Summary) {
        let facts = self.specializer.facts;
        let matter = facts.liveness.before_call(function, facts.of_function(function).writes);
        let shape = |(index, _): (usize, _)| {
            if matter & 1 << index != 0 { self.state.variables[index] } else { Shape::NOTHING }
        };
        let variables = facts.tracked.members(!0).map(shape).collect();
        let mut key = Key { function, mode: self.mode, arguments, variables };

        let specializer = &mut *self.specializer;
        let is_full = specializer.counts[function.0] >= MOST_VARIANTS || specializer.fuel == 0;
        if is_full && !specializer.ids.contains_key(&key) {
            key.mode.may_guard = false;
            key.arguments.fill(Shape::ANY);
            facts.tracked.members(matter).for_each(|(index, _)| key.variables[index] = Shape::ANY);
        }
        let id = specializer.ids.get(&key).copied().unwrap_or_else(|| specializer.add(key.clone()));
        let variant = &mut specializer.variants[id.0];
        variant.callers.insert(self.caller);
        let summary = variant.summary.clone();

        self.gain = self.gain.max(summary.gain);
        if summary.uses_stack {
            self.open_stack();
        }
        self.reshape_all(matter, &key.variables);
        (id, key, summary)
    }

    pub fn call(&mut self, function: FunctionId, arguments: &[Argument], results: &[Local]) {
        let given = arguments.iter().filter_map(Argument::operand);
        let mut operands: Vec<_> = given.map(|operand| self.operand(operand)).collect();
        let popped = self.specializer.changes.of_function(function).taken.min(self.available());
        operands.extend(self.state.pending.drain(self.state.pending.len() - popped..));
        let (id, key, summary) = self.enter(function, self.shapes_of(&operands));
        let argument = |(index, operand)| match Repr::of(key.arguments[index]) {
            scalar if scalar.is_scalar() => Argument::Read(operand, scalar),
            _ if matches!(arguments.get(index), Some(Argument::Read(..))) => {
                Argument::Read(operand, Repr::Borrowed)
            }
            _ => Argument::Own(operand),
        };
        let call = Operation::Call(id, operands.into_iter().enumerate().map(argument).collect());
        if results.is_empty() {
            let pushed: Vec<_> =
                summary.results.iter().map(|&it| self.local(Repr::of(it), it, "result")).collect();
            self.add(pushed.clone(), call);
            self.state.pending.extend(pushed.into_iter().map(Operand::Local));
        } else {
            self.define(results, summary.results, call);
        }
        let facts = self.specializer.facts;
        for (index, _) in facts.tracked.members(facts.of_function(function).writes) {
            self.state.variables[index] = summary.variables[index];
        }
    }

    /// Its body may not run, and the variables that it sets are not private.
    pub fn memo(&mut self, function: FunctionId, usage: MemoUse, results: &[Local]) {
        // What a memo keeps outlasts an attempt, and any of its variants may have made that.
        let mode = Mode { attempts: Attempts::Kept, expected: None, ..self.mode };
        let mode = if self.mode.attempts == Attempts::Plain { self.mode } else { mode };
        let (id, ..) = self.in_mode(mode, |frame| frame.enter(function, Vec::new()));
        if self.specializer.plain.function(function).results.is_empty() {
            self.open_stack();
        }
        self.define(results, [Shape::ANY], Operation::Memo(id, usage));
        let facts = self.specializer.facts;
        for (index, _) in facts.tracked.members(facts.of_function(function).writes) {
            self.state.variables[index] = Shape::ANY;
        }
    }
}

impl Specializer<'_> {
    fn add(&mut self, key: Key) -> FunctionId {
        let (id, plain) = (FunctionId(self.variants.len()), self.plain.function(key.function));
        let given = self.changes.of_function(key.function).given;
        let summary = Summary {
            results: vec![Shape::NOTHING; plain.results.len() + given],
            variables: vec![Shape::NOTHING; key.variables.len()],
            uses_stack: false,
            gain: Gain::None,
        };
        self.counts[key.function.0] += 1;
        self.ids.insert(key.clone(), id);
        self.variants.push(Variant { key, summary, function: None, callers: BTreeSet::new() });
        self.write(id);
        id
    }
}
