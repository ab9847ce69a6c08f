//! Definitions as functions.

use forthic_runtime::Value;
use forthic_runtime::machine::dictionary::{MemoUse, VariableId};

use super::{Frame, Lowerer};
use crate::ir::{
    Access, Argument, Block, Function, FunctionId, FunctionKind, Operand, Operation, Repr,
    VmOperation,
};
use crate::tree::{Body, Instance, InstanceId, Step, StepKind};

/// More values than this travel on the Vm's stack.
const MOST_IN_LOCALS: usize = 12;

/// How an instance is called. This follows from its summary alone, so a recursive call knows it too.
#[derive(Clone, Copy)]
struct Signature {
    parameters: usize,
    results: usize,
    /// A function that changes a container must own it, or the change would copy.
    parameter: Repr,
    /// Whether it may use or change the stack below its parameters.
    is_open: bool,
    memo: Option<VariableId>,
}

impl Signature {
    fn of(instance: &Instance, parameters: usize) -> Self {
        let (stack, side_effects) = (&instance.stack, &instance.body.side_effects);
        let sure = stack.top_values().len();
        let is_known = stack.has_floor()
            && !side_effects.is_dynamic
            && parameters == stack.pulled
            && sure <= MOST_IN_LOCALS;
        Self {
            parameters,
            results: if is_known { sure } else { 0 },
            parameter: if side_effects.updates { Repr::Value } else { Repr::Borrowed },
            is_open: !is_known || !stack.is_exact(),
            memo: None,
        }
    }

    /// A memo's function gives one value, and otherwise works on the Vm's stack.
    fn of_memo(instance: &Instance, cell: VariableId) -> Self {
        let plain = Self { memo: Some(cell), ..Self::of(instance, 0) };
        if plain.results == 1 { plain } else { Self { results: 0, is_open: true, ..plain } }
    }
}

impl Lowerer<'_> {
    fn function(&mut self, id: InstanceId, signature: Signature) -> FunctionId {
        let key = (id, signature.parameters, signature.memo);
        if let Some(&function) = self.variants.get(&key) {
            return function;
        }
        let instance = self.program.instance(id);
        let reserved = self.reserve();
        self.variants.insert(key, reserved);

        let mut frame = Frame::new(self, instance.body.origin);
        let parameters: Vec<_> = (0..signature.parameters)
            .map(|_| frame.code.local(signature.parameter, "input"))
            .collect();
        frame.code.held = parameters.iter().copied().map(Operand::Local).collect();
        if instance.is_recursive && !instance.locals.is_empty() {
            // Each call keeps its caller's values aside.
            frame.code.held.extend(instance.locals.iter().map(|_| Operand::constant(Value::Null)));
            frame.with_variables(&instance.locals, &instance.body);
        } else {
            frame.body(&instance.body);
        }
        frame.reach(signature.results, |_| VmOperation::Pop);
        frame.flush_below(signature.results);

        let side_effects = &instance.body.side_effects;
        let function = Function {
            definition: Some(instance.definition),
            kind: FunctionKind::Whole {
                counts_depth: instance.is_recursive || side_effects.is_dynamic,
                updates: side_effects.updates,
                memo: signature.memo,
            },
            parameters,
            results: vec![Repr::Value; signature.results],
            body: Block { statements: frame.code.statements, results: frame.code.held },
            locals: frame.code.locals,
            access: Access::None,
        };
        let finished = self.finish(reserved, function, instance.is_recursive);
        self.variants.insert(key, finished);
        finished
    }
}

impl Frame<'_, '_> {
    /// How many values the instance takes in locals, if they are held.
    pub(super) fn wanted_by(&self, id: InstanceId) -> usize {
        self.lowerer.program.instance(id).stack.pulled.min(MOST_IN_LOCALS)
    }

    pub(super) fn call(&mut self, id: InstanceId) {
        let instance = self.lowerer.program.instance(id);
        let signature = Signature::of(instance, self.code.available(self.wanted_by(id)));
        self.code.materialise(&instance.body.side_effects);
        let mut operands = self.code.pop_held(signature.parameters);
        if signature.is_open {
            self.open_stack();
        }
        self.release_vm(&mut operands);
        let argument = |operand| match signature.parameter == Repr::Value {
            true => Argument::Own(operand),
            false => Argument::Read(operand, signature.parameter),
        };
        let call = Operation::Call(
            self.lowerer.function(id, signature),
            operands.into_iter().map(argument).collect(),
        );
        let results = self.code.define_all(call, vec![(Repr::Value, "result"); signature.results]);
        self.code.held.extend(results);
    }

    /// `body` is the call of the memo's definition.
    pub(super) fn memo(&mut self, cell: VariableId, usage: MemoUse, body: &Body) {
        let Some(&Step { kind: StepKind::Call(id), .. }) = body.steps.first() else {
            unreachable!("a memo that is not compiled is left to the interpreter")
        };
        let signature = Signature::of_memo(self.lowerer.program.instance(id), cell);
        self.code.materialise(&body.side_effects);
        if signature.is_open {
            self.open_stack();
        }
        let memo = Operation::Memo(self.lowerer.function(id, signature), usage);
        let value = self.code.define(memo, Repr::Value, "memo");
        self.code.held.extend((usage != MemoUse::Refresh).then_some(value));
    }
}
