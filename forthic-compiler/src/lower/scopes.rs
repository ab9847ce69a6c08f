//! Values that are kept away from the stack.

use forthic_runtime::machine::builtin::Word;
use forthic_runtime::machine::dictionary::VariableId;

use super::Frame;
use super::builder::arguments;
use crate::ir::{Operand, Operation, Repr, VmOperation};
use crate::tree::{Body, SideEffects};

impl Frame<'_, '_> {
    pub(super) fn aside(&mut self, count: usize, body: &Body) {
        self.code.materialise(&body.side_effects);
        let aside = self.take_before(count, 1);
        self.inline(body);
        self.code.held.extend(aside);
    }

    pub(super) fn with_variables(&mut self, variables: &[VariableId], body: &Body) {
        let side_effects = SideEffects::writing_all(variables);
        self.code.materialise(&side_effects);
        for (&variable, value) in variables.iter().zip(self.take(variables.len())) {
            self.code.run(Operation::Bind(variable, value));
        }
        self.inline(body);
        self.code.materialise(&side_effects);
        self.code.run(Operation::Vm(VmOperation::Unbind(variables.to_vec())));
    }

    pub(super) fn change(&mut self, variable: VariableId, word: &'static Word) {
        let effect = word.stack_effect();
        self.code.materialise(&SideEffects { updates: true, ..SideEffects::writing(variable) });
        let mut operands = self.take_before(effect.inputs.len() - 1, 1);
        self.release_vm(&mut operands);
        operands.insert(0, Operand::Variable(variable));
        let update = Operation::Update(variable, word, arguments(word, operands, Vec::new(), None));
        let results = self.code.define_all(
            update,
            effect.outputs[1..].iter().map(|output| (Repr::Value, output.name.as_str())),
        );
        self.code.held.extend(results);
    }
}
