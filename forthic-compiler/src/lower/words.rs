//! Calls of built-in words, and the closures that they take.

use forthic_runtime::machine::builtin::{Options, PassMode, Role, VmAccess, Word};
use forthic_runtime::machine::dictionary::VariableId;

use super::Frame;
use super::builder::arguments;
use crate::ir::{Closure, Operand, Operation, Repr, Selector, VmOperation};
use crate::tree::{Body, SideEffects, Step, StepKind, WordCall};

/// How a word calls a closure.
#[derive(Clone, Copy)]
struct Convention {
    inputs: usize,
    outputs: usize,
    peeks: bool,
    /// Whether it finds a key on the stack, below its inputs.
    has_key: bool,
}

impl Frame<'_, '_> {
    pub(super) fn word(&mut self, call: &WordCall, rest: &mut &[Step]) {
        if call.word.role == Role::FieldCheck {
            let operands = self.take(2);
            self.code.word(call.word, operands.clone(), Vec::new(), None);
            return self.code.held.extend(operands);
        }
        let target = if call.word.updates() { take_store(rest) } else { None };
        let Some(array_form) = call.word.array_form.filter(|_| call.may_be_array_form) else {
            return self.word_into(call, call.word, call.arguments.len(), target);
        };
        if self.code.available(1) == 0 {
            // Only the Vm can word the error for an empty stack.
            self.on_stack(VmOperation::Perform(call.word));
            let result = self.take(1).remove(0);
            return self.deliver(result, target);
        }
        let top = self.code.held[self.code.held.len() - 1].clone();
        let arms = [(array_form, 1), (call.word, 2)]
            .map(|(word, inputs)| self.arm(|frame| frame.word_into(call, word, inputs, target)));
        self.choose(Selector::IsArray(top), arms.into());
    }

    fn deliver(&mut self, result: Operand, target: Option<VariableId>) {
        match target {
            Some(variable) => self.set(variable, result),
            None => self.code.held.push(result),
        }
    }

    /// Calls `word`, and stores its result in `target` if there is one.
    fn word_into(
        &mut self,
        call: &WordCall,
        word: &'static Word,
        inputs: usize,
        target: Option<VariableId>,
    ) {
        let mut side_effects = SideEffects::of(&call.bodies);
        side_effects.updates |= word.updates();
        self.code.materialise(&side_effects);
        let mut operands = self.take(inputs);
        if word.role == Role::Choose {
            return self.code.pick(&operands);
        }
        if let Some(variable) = target.filter(|_| word.updates()) {
            self.code.materialise(&SideEffects::writing(variable));
            self.release_vm(&mut operands[1..]);
            return self.code.run(Operation::Update(
                variable,
                word,
                arguments(word, operands, Vec::new(), None),
            ));
        }
        let touched = std::mem::replace(&mut self.touches_stack, call.pushes);
        let has_key = word.options.contains(&"with_key")
            && call.options.as_ref().is_some_and(|options| Options::of(options).is_set("with_key"));
        let conventions = word.function.parameters.iter().filter_map(|mode| match *mode {
            PassMode::Code { inputs, outputs } => {
                Some(Convention { inputs, outputs, peeks: false, has_key })
            }
            PassMode::Peek | PassMode::Comparator => {
                Some(Convention { inputs: 1, outputs: 1, peeks: true, has_key })
            }
            _ => None,
        });
        let closures = call
            .bodies
            .iter()
            .zip(conventions)
            .map(|(body, convention)| self.closure(body, convention))
            .collect();
        self.flush_if_touched(touched);
        if word.function.vm == VmAccess::Exclusive {
            self.release_vm(&mut operands);
        }
        self.code.word(word, operands, closures, call.options.as_ref());
        if target.is_some() {
            let result = self.code.pop_held(1).remove(0);
            self.deliver(result, target);
        }
    }

    /// Copies what `operands` borrow from the Vm, so that the Vm can be passed beside them.
    pub(super) fn release_vm(&mut self, operands: &mut [Operand]) {
        for operand in operands {
            if operand.borrows_vm() {
                *operand = self.code.define(Operation::Copy(operand.clone()), Repr::Value, "value");
            }
        }
    }

    /// A closure that uses the Vm's stack must find the held values there.
    pub(super) fn flush_if_touched(&mut self, touched_before: bool) {
        if self.touches_stack {
            self.flush();
        }
        self.touches_stack |= touched_before;
    }

    fn closure(&mut self, body: &Body, convention: Convention) -> Closure {
        let repr = if convention.peeks { Repr::Borrowed } else { Repr::Value };
        let parameters: Vec<_> =
            (0..convention.inputs).map(|_| self.code.local(repr, "item")).collect();
        let outer = (self.code.at, std::mem::take(&mut self.code.inlined_by));
        let body = self.arm(|frame| {
            frame.code.held = parameters.iter().copied().map(Operand::Local).collect();
            if convention.has_key {
                frame.reach(convention.inputs + 1, |_| VmOperation::Pop);
            }
            // An earlier iteration may have rebound a name.
            frame.guarded_body(body, body.side_effects.is_dynamic);
            frame.code.at = None;
            frame.reach(convention.outputs, |_| VmOperation::TakeResults);
            frame.flush_below(convention.outputs);
        });
        (self.code.at, self.code.inlined_by) = outer;
        Closure { parameters, body, peeks: convention.peeks }
    }
}

/// Takes a `v !` off the front of `steps`.
fn take_store(steps: &mut &[Step]) -> Option<VariableId> {
    let [
        Step { kind: StepKind::Push(_), .. },
        Step { kind: StepKind::Store { variable, leaves: None }, .. },
        rest @ ..,
    ] = *steps
    else {
        return None;
    };
    *steps = rest;
    Some(*variable)
}
