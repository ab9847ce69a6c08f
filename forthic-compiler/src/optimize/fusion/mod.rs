//! Makes one loop of a pipeline, such as `SELECT … GROUP-BY … MAP`, with no arrays in between.
//!
//! The interpreter finishes each stage before it starts the next, which decides what the first
//! error is. So fused code is only an *attempt*: it has no effects, and on any error the plain
//! statements run from the same start. A NULL or a float is no error, and costs no restart.
//!
//! A pipeline that runs once is also spread over threads, and streamed if it starts from the input.

mod chain;
mod flatten;
mod link;
mod loops;
mod region;

use std::collections::HashMap;

use forthic_runtime::limits::with_stack;

use self::link::Link;
use super::facts::{Facts, VariableSet};
use super::notes::{Note, Remark, Unspread};
use crate::ir::{
    Block, DictionaryUse, Function, FunctionId, FunctionKind, Local, LocalInfo, Module, Operand,
    Operation, Statement,
};

/// Each one costs rustc two closures, so a long script spreads only its first few pipelines.
const MOST_SPREAD: usize = 16;

pub fn fuse(module: &mut Module, facts: &Facts, reads_input: bool) -> Vec<Note> {
    let plain = &module.clone();
    let pipelines = &plain.summaries(false, |function, pipelines| {
        let statements = &function.body.statements;
        matches!(function.kind, FunctionKind::Whole { counts_depth: false, memo: None, .. })
            && statements.iter().any(|statement| is_pipeline(statement, pipelines))
    });
    let mut fuser = Fuser { plain, facts, pipelines, notes: Vec::new(), spread: 0, reader: None };
    fuser.function(&mut module.main, 0, Place { runs_once: true, input_is_next: reads_input });
    for entry in &mut module.entries {
        fuser.function(entry, 0, Place { runs_once: true, input_is_next: false });
    }
    let runs_once = functions_that_run_once(plain);
    for id in plain.callees_first().into_iter().rev() {
        let input_is_next = fuser.reader == Some(id) && runs_once[id.0];
        let function = module.functions[id.0].as_mut().expect("it is called");
        let place = Place { runs_once: runs_once[id.0], input_is_next };
        fuser.function(function, facts.liveness.after_return(id), place);
    }
    fuser.notes
}

/// Whether `statement` is part of a pipeline, or calls a function that has one at its top level.
fn is_pipeline(statement: &Statement, pipelines: &[bool]) -> bool {
    Link::of(statement).is_some() || statement.operation.callee().is_some_and(|id| pipelines[id.0])
}

/// Those with a single call, which is in no loop and in no function that runs more often.
fn functions_that_run_once(module: &Module) -> Vec<bool> {
    fn count(block: &Block, runs_once: bool, calls: &mut [usize]) {
        for Statement { operation, .. } in &block.statements {
            let weight = if runs_once { 1 } else { 2 };
            operation.callee().into_iter().for_each(|id| calls[id.0] += weight);
            let runs_once = runs_once && !repeats_blocks(operation);
            for inner in operation.parts().blocks {
                with_stack(|| count(inner, runs_once, calls));
            }
        }
    }
    let mut calls = vec![0; module.functions.len()];
    module.roots().for_each(|root| count(&root.body, true, &mut calls));
    for id in module.callees_first().into_iter().rev() {
        let function = module.function(id);
        calls[id.0] += usize::from(function.kind.may_recurse());
        count(&function.body, calls[id.0] == 1, &mut calls);
    }
    calls.into_iter().map(|count| count == 1).collect()
}

fn repeats_blocks(operation: &Operation) -> bool {
    !matches!(operation, Operation::Choose(..) | Operation::Resumable(_))
}

struct Fuser<'a> {
    /// The module as it was, from which functions are inlined.
    plain: &'a Module,
    facts: &'a Facts,
    /// For each function, whether it has a pipeline and can be inlined.
    pipelines: &'a [bool],
    notes: Vec<Note>,
    /// How many pipelines have been spread.
    spread: usize,
    /// The function that is the first to use the stack.
    reader: Option<FunctionId>,
}

#[derive(Clone, Copy)]
struct Place {
    runs_once: bool,
    /// Nothing has used the stack or had an effect yet, so the input need not have been read.
    input_is_next: bool,
}

impl Fuser<'_> {
    fn function(&mut self, function: &mut Function, after: VariableSet, place: Place) {
        self.block(&mut function.body, &mut function.locals, after, place);
    }

    fn block(
        &mut self,
        block: &mut Block,
        locals: &mut Vec<LocalInfo>,
        after: VariableSet,
        mut place: Place,
    ) {
        let live = self.facts.liveness.points(block, after);
        let plain = std::mem::take(&mut block.statements);
        let mut last_uses: HashMap<Local, usize> = HashMap::new();
        for (index, statement) in plain.iter().enumerate() {
            last_uses.extend(statement.read_locals().map(|local| (local, index)));
        }
        last_uses.extend(block.results.iter().flat_map(Operand::locals).map(|it| (it, usize::MAX)));

        let mut start = 0;
        while let Some(first) = plain.get(start) {
            let attempt = self.extent(&plain[start..], place).and_then(|length| {
                let end = start + length;
                let defined = plain[start..end].iter().flat_map(|statement| &statement.defines);
                let results =
                    defined.filter(|it| last_uses.get(it).is_some_and(|&last| last >= end));
                let region = region::Region {
                    statements: &plain[start..end],
                    results: results.copied().collect(),
                    live_before: live[start],
                    live_after: live[end],
                    place,
                };
                Some((self.attempt(region, locals)?, end))
            });
            let (mut statements, end) = attempt.unwrap_or_else(|| (vec![first.clone()], start + 1));
            let is_fused = statements[..] != plain[start..end];
            if !is_fused && place.runs_once {
                self.note_unfused(first);
            }
            for statement in &mut statements {
                self.inside(statement, locals, live[end], place, is_fused);
            }
            if place.input_is_next && !statements.iter().all(|it| self.can_precede_input(it)) {
                place.input_is_next = false;
                self.reader = first
                    .operation
                    .callee()
                    .filter(|_| !is_fused && matches!(first.operation, Operation::Call(..)));
            }
            block.statements.extend(statements);
            start = end;
        }
    }

    /// Fuses the blocks inside `statement`. The arms of a new attempt have been looked at already.
    fn inside(
        &mut self,
        statement: &mut Statement,
        locals: &mut Vec<LocalInfo>,
        after: VariableSet,
        place: Place,
        is_attempt: bool,
    ) {
        let afters = self.facts.liveness.after_blocks(statement, after);
        let runs_once = place.runs_once && !is_attempt && !repeats_blocks(&statement.operation);
        let place = Place { runs_once, input_is_next: false };
        for (block, after) in statement.operation.parts_mut().blocks.into_iter().zip(afters) {
            if !is_attempt {
                with_stack(|| self.block(block, locals, after, place));
                continue;
            }
            let live = self.facts.liveness.points(block, after);
            for (statement, &after) in block.statements.iter_mut().zip(&live[1..]) {
                self.inside(statement, locals, after, place, false);
            }
        }
    }

    /// Whether it makes no difference if `statement` runs before the input is found to be faulty.
    fn can_precede_input(&self, statement: &Statement) -> bool {
        let footprint = self.facts.of_statement(statement);
        !(footprint.uses_stack || footprint.has_effects || footprint.may_run_away)
    }

    fn note_unfused(&mut self, statement: &Statement) {
        let footprint = self.facts.of_statement(statement);
        let loops = matches!(statement.operation, Operation::Word(..) | Operation::Loop(_))
            && !statement.operation.parts().blocks.is_empty();
        let reason = match Link::of(statement) {
            None => Unspread::NotFused,
            Some(_) if footprint.has_effects => Unspread::HasEffects,
            Some(_) if footprint.is_fragile => Unspread::Catches,
            Some(_) if self.plain.dictionary != DictionaryUse::None => Unspread::HasDictionary,
            Some(_) if footprint.sets_variables() => Unspread::CarriesState,
            Some((_, Link::Fold(_))) => Unspread::Accumulates,
            Some(_) if footprint.uses_stack => Unspread::UsesStack,
            Some(_) => Unspread::WrongSize,
        };
        let at = statement.site.first().filter(|_| loops);
        self.notes.extend(at.map(|&at| Note {
            at,
            remark: Remark::Unspread(reason),
            fused_at: None,
        }));
    }
}
