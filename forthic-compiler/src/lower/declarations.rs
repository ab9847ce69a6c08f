//! Repeats at run time those changes to the dictionary that something there can see.

use super::Frame;
use crate::ir::{Closure, DictionaryUse, Operation, VmOperation};
use crate::tree::{Declaration, InstanceId, SourceSpan};

impl Frame<'_, '_> {
    pub(super) fn declare(&mut self, declaration: &Declaration, at: SourceSpan) {
        use DictionaryUse::{Everything, Variables};
        let operation = match (declaration, self.lowerer.dictionary) {
            (Declaration::Memo(cell), _) => VmOperation::DeclareMemo(*cell),
            (Declaration::Variable(variable), Variables | Everything) => {
                VmOperation::DeclareVariable(*variable)
            }
            (Declaration::Unset(variable), DictionaryUse::None) => VmOperation::Touch(*variable),
            (Declaration::Catcher, _) => VmOperation::CatchAt(at),
            (Declaration::Constant(cell), Everything) => VmOperation::DeclareConstant(*cell),
            (Declaration::Cell(cell) | Declaration::Constant(cell), Variables | Everything) => {
                VmOperation::DeclareCell(*cell)
            }
            (Declaration::OpenModule(module), Variables | Everything) => {
                VmOperation::OpenModule(*module)
            }
            (Declaration::CloseModule, Variables | Everything) => VmOperation::CloseModule,
            (Declaration::EnterScreen(name), _) => VmOperation::EnterScreen(name.clone()),
            (Declaration::LeaveScreen, _) => VmOperation::LeaveScreen,
            (Declaration::Define, Everything) => {
                self.code.at = None;
                VmOperation::Define(at)
            }
            (Declaration::Word { word, .. }, Everything) => {
                return self.on_stack(VmOperation::Declare(word));
            }
            (Declaration::Word { inputs, .. }, _) => return self.discard(*inputs),
            (Declaration::Link(instances), Everything) => {
                return instances.iter().for_each(|&id| self.link(id));
            }
            (Declaration::Unlink, Everything) => VmOperation::Unlink,
            (
                Declaration::Variable(_)
                | Declaration::Cell(_)
                | Declaration::Constant(_)
                | Declaration::OpenModule(_)
                | Declaration::CloseModule,
                DictionaryUse::None,
            )
            | (Declaration::Unset(_), Variables | Everything)
            | (
                Declaration::Define | Declaration::Link(_) | Declaration::Unlink,
                DictionaryUse::None | Variables,
            ) => return,
        };
        self.code.run(Operation::Vm(operation));
    }

    pub(super) fn declare_captures(&mut self) {
        for &(cell, _) in self.lowerer.program.captures.iter().rev() {
            if self.lowerer.dictionary != DictionaryUse::None {
                self.code.run(Operation::Vm(VmOperation::DeclareCapture(cell)));
            }
            self.code.run(Operation::Vm(VmOperation::Capture(cell)));
        }
    }

    pub(super) fn declare_locals(&mut self) {
        let cells = self.lowerer.program.instances.iter().flat_map(|instance| &instance.locals);
        for &cell in cells.filter(|_| self.lowerer.dictionary != DictionaryUse::None) {
            self.code.run(Operation::Vm(VmOperation::DeclareCell(cell)));
        }
    }

    fn link(&mut self, id: InstanceId) {
        let inputs = self.wanted_by(id);
        let outer =
            (self.code.at.take(), std::mem::take(&mut self.code.inlined_by), self.touches_stack);
        let body = self.arm(|frame| {
            frame.code.held.clear();
            frame.reach(inputs, |_| VmOperation::Pop);
            frame.call(id);
            frame.flush();
        });
        (self.code.at, self.code.inlined_by, self.touches_stack) = outer;
        let closure = Closure { parameters: Vec::new(), body, peeks: false };
        self.code.run(Operation::Link(
            self.lowerer.program.instance(id).definition,
            inputs,
            closure,
        ));
    }
}
