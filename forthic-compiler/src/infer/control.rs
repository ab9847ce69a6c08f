//! Branches, loops and memos.

use forthic_runtime::machine::builtin::Counter;
use forthic_runtime::machine::dictionary::MemoUse;
use forthic_runtime::value::Types;

use super::stack::{Floor, Stack};
use super::{Context, DoubtKind, Inference};
use crate::sketch::Sketch;
use crate::tree::{Body, Loop, SideEffects};

/// How much of the stack a branch or a loop is shown, so that copying it costs little.
const NEAR_TOP: usize = 16;
/// Iterations before whatever still changes is taken as unknown.
const PATIENT_ITERATIONS: usize = 3;

/// What code may do to the height of the stack each time that it runs.
#[derive(Clone, Copy, PartialEq)]
pub enum Growth {
    None,
    /// It may leave values, unless it seems to be run for its effects.
    Allowed,
    /// Then it may also take them, as `"+" TIMES-RUN` does.
    Either,
}

impl Inference<'_> {
    /// Takes a condition or a string, and runs one of `arms`, or none if `may_do_nothing`.
    pub(super) fn branch(&mut self, arms: Vec<&Body>, may_do_nothing: bool) {
        let Some([condition]) = self.take(1).and_then(|it| <[Sketch; 1]>::try_from(it).ok()) else {
            return;
        };
        self.check_condition(&condition);
        let is_guarded = self.context.is_guarded || condition.tells_type;
        let context = Context { is_tentative: true, is_guarded, ..self.context.clone() };
        let start = self.stack.split_top(NEAR_TOP);
        let below = std::mem::replace(&mut self.stack, start.clone());
        let mut joined =
            if may_do_nothing { start.clone() } else { Stack::new([], Floor::Unreachable) };
        let mut is_uneven = false;
        for arm in arms {
            self.stack = start.clone();
            self.within(context.clone(), |this| this.body(arm));
            self.variables.forget_written(&arm.side_effects);
            let end = self.stack.clone();
            is_uneven |= joined.has_height() && end.has_height() && joined.height() != end.height();
            joined = joined.join(end, |a, b| self.unify(a, b));
        }
        self.stack = below;
        if is_uneven && !may_do_nothing && !self.context.may_skip_line {
            self.doubt(DoubtKind::UnevenBranches);
        }
        self.stack.rejoin(joined);
    }

    /// Checks a string that does not run here.
    pub(super) fn unreached(&mut self, body: &Body) {
        let outer = std::mem::replace(&mut self.stack, Stack::new([], Floor::Unknown));
        self.variables.forget_written(&body.side_effects);
        let context = Context { is_tentative: true, is_guarded: true, ..self.context.clone() };
        self.within(context, |this| this.body(body));
        self.variables.forget_written(&body.side_effects);
        self.stack = outer;
    }

    pub(super) fn memo(&mut self, usage: MemoUse, body: &Body) {
        let outer = std::mem::replace(&mut self.stack, Stack::new([], Floor::Outer));
        self.steps(body);
        let value = self.stack.pop().sketch;
        let end = std::mem::replace(&mut self.stack, outer);
        // Only some of its uses run the body, and change the stack as that does.
        if !end.has_height() || end.borrowed > 0 || !end.slots.is_empty() {
            self.stack.forget();
        }
        if usage != MemoUse::Refresh {
            self.stack.push(if value.is_nothing() { Sketch::any() } else { value });
        }
    }

    pub(super) fn cycle(&mut self, cycle: &Loop) {
        let Some(bounds) = self.take(cycle.kind.counter.inputs()) else { return };
        if !bounds.iter().all(|bound| self.fits(bound, Types::NUMBER | Types::BOOL)) {
            return self.stack.forget();
        }
        if matches!(&bounds[..], [count] if count.constant == Some(0.into())) {
            return cycle.bodies.iter().for_each(|body| self.unreached(body));
        }
        let mut exit = None;
        let growth =
            if cycle.kind.counter == Counter::Times { Growth::Either } else { Growth::Allowed };
        self.repeat(&cycle.side_effects(), growth, |this| {
            if cycle.kind.counter == Counter::Indices {
                this.stack.push(Sketch::of(Types::INT).with_origin(this.origin()));
            }
            let start = this.stack.height() - isize::from(cycle.kind.counter == Counter::Indices);
            for (body, ends_loop) in cycle.bodies.iter().zip(cycle.kind.exits) {
                this.body(body);
                if ends_loop.is_some() {
                    this.take(1)
                        .into_iter()
                        .flatten()
                        .for_each(|truth| this.check_condition(&truth));
                    exit = Some(this.stack.height() - start);
                }
            }
            false
        });
        // The test of a `WHILE` may leave something for the body.
        if exit.is_some_and(|change| change != 0) {
            self.stack.forget();
        }
        self.end_statement();
    }

    /// Walks an `iteration` until the stack stops changing, and it tells that nothing else has.
    pub(super) fn repeat(
        &mut self,
        side_effects: &SideEffects,
        growth: Growth,
        mut iteration: impl FnMut(&mut Self) -> bool,
    ) {
        let is_in_array =
            self.stack.slots.iter().rev().take(NEAR_TOP).any(|it| it.sketch.types == Types::MARK);
        let mut start = self.stack.split_top(NEAR_TOP);
        let below = std::mem::replace(&mut self.stack, start.clone());
        for count in 0.. {
            self.variables.forget_written(side_effects);
            self.stack = start.clone();
            let has_changed = self
                .within(Context { may_skip_line: false, ..self.context.clone() }, &mut iteration);
            let extra = self.stack.height() - start.height();
            let sets_variables = side_effects.writes.listed().is_none_or(|it| !it.is_empty());
            let is_allowed = growth == Growth::Either || (growth == Growth::Allowed && extra > 0);
            let is_meant = is_allowed && (is_in_array || !sets_variables);
            if extra != 0 && start.has_height() && self.stack.has_height() {
                self.check_uneven(extra, is_meant);
                self.stack.forget();
            }
            let is_patient = count < PATIENT_ITERATIONS && self.calls.fuel > 0;
            let end = self.stack.clone();
            let next = start.clone().join(end, |old, new| match self.unify(old, new) {
                joined if is_patient || joined == *old => joined,
                _ => Sketch::any(),
            });
            let is_fixed = next.is_same(&start) && !has_changed;
            start = next;
            if is_fixed || !is_patient || !start.has_height() {
                break;
            }
        }
        if !start.has_height() {
            start.forget();
        }
        self.variables.forget_written(side_effects);
        self.stack = below;
        self.stack.rejoin(start);
    }
}
