//! Lowers a body, a step at a time.

use forthic_runtime::limits::with_stack;
use forthic_runtime::machine::builtin::Role;
use forthic_runtime::machine::dictionary::VariableId;

use super::Frame;
use crate::constant::Constant;
use crate::ir::{Operand, Operation, Repr, VmOperation};
use crate::tree::{Body, Dynamic, SideEffects, Step, StepKind};

impl Frame<'_, '_> {
    pub(super) fn body(&mut self, body: &Body) {
        self.guarded_body(body, false);
    }

    /// A body that has guards leaves everything on the Vm's stack, as the interpreter would.
    pub(super) fn guarded_body(&mut self, body: &Body, starts_with_guard: bool) {
        let outer = (std::mem::replace(&mut self.origin, body.origin), self.code.at);
        if starts_with_guard || body.steps.iter().any(|step| matches!(step.kind, StepKind::Guard)) {
            let block = self.arm(|frame| {
                if starts_with_guard {
                    frame.guard(0);
                }
                frame.steps(&body.steps);
                frame.flush();
            });
            self.code.held.clear();
            self.code.run(Operation::Resumable(block));
        } else {
            self.steps(&body.steps);
        }
        (self.origin, self.code.at) = outer;
    }

    /// A string that runs in place of the current word.
    pub(super) fn inline(&mut self, body: &Body) {
        self.guarded_inline(body, false);
    }

    pub(super) fn guarded_inline(&mut self, body: &Body, starts_with_guard: bool) {
        let depth = self.code.inlined_by.len();
        self.code.inlined_by.extend(self.code.at);
        self.guarded_body(body, starts_with_guard);
        self.code.inlined_by.truncate(depth);
    }

    fn steps(&mut self, mut steps: &[Step]) {
        while let Some(step) = steps.split_off_first() {
            self.code.at = Some(step.at);
            if !may_be_folded_away(step) {
                self.spill();
            }
            with_stack(|| self.step(step, &mut steps));
        }
    }

    /// Lowers `step`, and perhaps the first of `rest` with it.
    fn step(&mut self, step: &Step, rest: &mut &[Step]) {
        match &step.kind {
            StepKind::Push(value) => self.code.held.push(Operand::constant(value.clone())),
            StepKind::Discard(count) => self.discard(*count),
            StepKind::Shuffle { word, inputs } => {
                if !matches!(word.role, Role::Shuffle(order) if self.code.shuffle(*inputs, order)) {
                    self.on_stack(VmOperation::Perform(word));
                }
            }
            StepKind::CloseArray => self
                .code
                .close_array()
                .unwrap_or_else(|| self.close(VmOperation::CloseArray, "array")),
            StepKind::CloseRecord => self
                .code
                .close_record()
                .unwrap_or_else(|| self.close(VmOperation::CloseRecord, "record")),
            StepKind::Word(call) => self.word(call, rest),
            StepKind::Perform(word) => self.on_stack(VmOperation::Perform(word)),
            StepKind::Fetch(variable) => self.code.held.push(Operand::Variable(*variable)),
            StepKind::Require(variable) => {
                self.code.run(Operation::Vm(VmOperation::Require(*variable)))
            }
            StepKind::FetchOrNull(variable) => self.code.hold(
                Operation::Vm(VmOperation::FetchOrNull(*variable)),
                Repr::Value,
                "value",
            ),
            StepKind::Store { variable, leaves } => self.store(*variable, *leaves),
            StepKind::Call(instance) => self.call(*instance),
            StepKind::Memo { cell, usage, body } => self.memo(*cell, *usage, body),
            StepKind::Inline(body) => self.inline(body),
            StepKind::Branch { arms, codes } => self.branch(arms, *codes),
            StepKind::Loop(cycle) => self.cycle(cycle),
            StepKind::Aside(count, body) => self.aside(*count, body),
            StepKind::Let(variables, body) => self.with_variables(variables, body),
            StepKind::Change(variable, word) => self.change(*variable, word),
            StepKind::Pack(count) => {
                let items = self.take(*count);
                self.code.hold(Operation::Array(items), Repr::Value, "array");
            }
            StepKind::Switch(switch) => self.switch(switch),
            StepKind::Fail(class, message) => {
                self.code.run(Operation::Vm(VmOperation::Fail(*class, message.clone())))
            }
            StepKind::Count => self
                .code
                .run(Operation::Vm(VmOperation::Count(self.lowerer.program.token(step.at).into()))),
            StepKind::SetFlags(flags) => {
                self.code.run(Operation::Vm(VmOperation::SetFlags(Constant(flags.clone()))))
            }
            StepKind::Declare(declaration) => self.declare(declaration, step.at),
            StepKind::Dynamic(Dynamic { word: Some(word), .. }) => {
                self.on_stack(VmOperation::PerformDynamic(word))
            }
            StepKind::Host(word) => self.on_stack(VmOperation::CallHost(*word)),
            StepKind::Dynamic(_) => {
                self.interpreted(VmOperation::InterpretItem(self.origin, step.at.span.start))
            }
            StepKind::Guard => self.guard(step.at.span.end),
            StepKind::Finding(_)
            | StepKind::Interpreted(_)
            | StepKind::Unreached(_)
            | StepKind::UnreachedAndCaught(_)
            | StepKind::Mentions(..) => {}
        }
    }

    /// The interpreter names the token that fails, so the statement does not.
    fn interpreted(&mut self, operation: VmOperation) {
        self.code.at = None;
        self.on_stack(operation);
    }

    fn guard(&mut self, offset: usize) {
        let resume = self.arm(|frame| frame.interpreted(VmOperation::Resume(frame.origin, offset)));
        self.code.run(Operation::Guard(resume));
    }

    fn close(&mut self, operation: VmOperation, hint: &'static str) {
        self.open_stack();
        self.code.hold(Operation::Vm(operation), Repr::Value, hint);
    }

    fn store(&mut self, variable: VariableId, leaves: Option<usize>) {
        let operands = self.take(2);
        self.set(variable, operands[0].clone());
        self.code.held.extend(leaves.map(|index| {
            if index == 0 { Operand::Variable(variable) } else { operands[index].clone() }
        }));
    }

    pub(super) fn set(&mut self, variable: VariableId, value: Operand) {
        self.code.materialise(&SideEffects::writing(variable));
        self.code.run(Operation::Store(variable, value));
    }
}

/// A constant table pushes its items, discards them and pushes itself, which needs no statement.
fn may_be_folded_away(step: &Step) -> bool {
    matches!(step.kind, StepKind::Push(_) | StepKind::Discard(_) | StepKind::Finding(_))
}
