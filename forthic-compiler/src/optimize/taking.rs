//! Lets the last read of a variable before it is set take its value, so that a container can be
//! changed in place on its way back.

use forthic_runtime::limits::with_stack;
use forthic_runtime::machine::dictionary::VariableId;

use super::facts::{Liveness, Tracked, VariableSet};
use crate::ir::{Access, Block, FunctionId, Local, LocalInfo, Module, Operand, Operation, Repr};

pub fn take_from_fields(module: &mut Module) {
    let tracked = Tracked::of_fields(module);
    let liveness = Liveness::of(module, tracked.clone());
    let taker = Taker { tracked, liveness };
    let called = module.functions.iter_mut().enumerate().filter_map(|(index, function)| {
        Some((function.as_mut()?, taker.liveness.after_return(FunctionId(index))))
    });
    let roots = [&mut module.main].into_iter().chain(&mut module.entries).map(|root| (root, 0));
    for (function, after) in called.chain(roots).filter(|(it, _)| it.access == Access::Write) {
        taker.block(&mut function.body, after, &function.locals);
    }
}

struct Taker {
    tracked: Tracked,
    liveness: Liveness,
}

impl Taker {
    fn block(&self, block: &mut Block, after: VariableSet, locals: &[LocalInfo]) {
        let points = self.liveness.points(block, after);
        for (statement, &after) in block.statements.iter_mut().zip(&points[1..]) {
            let afters = self.liveness.after_blocks(statement, after);
            let operation = &mut statement.operation;
            let read = read_twice(&self.tracked, operation.parts().operands);
            let mut needed = afters.iter().fold(after | read, |live, inner| live | inner);
            if let Operation::Store(own, _) | Operation::Update(own, ..) = *operation {
                needed |= self.tracked.bit(own);
            }
            let is_reference = |local: &Local| locals[local.0].repr != Repr::Value;
            if !(matches!(operation, Operation::Copy(_))
                && statement.defines.iter().any(is_reference))
            {
                self.take(operation.owned_operands(), needed);
            }
            for (inner, after) in operation.parts_mut().blocks.into_iter().zip(afters) {
                with_stack(|| self.block(inner, after, locals));
            }
        }
        let read = read_twice(&self.tracked, block.results.iter().collect());
        self.take(block.results.iter_mut().collect(), after | read);
    }

    fn take(&self, operands: Vec<&mut Operand>, needed: VariableSet) {
        for operand in operands {
            if let Operand::Variable(variable) = *operand
                && self.tracked.bit(variable) & !needed != 0
            {
                *operand = Operand::Taken(variable);
            }
        }
    }
}

fn read_twice(tracked: &Tracked, operands: Vec<&Operand>) -> VariableSet {
    let variables = operands.into_iter().flat_map(Operand::variables);
    let count = |(once, twice), variable: VariableId| {
        let bit = tracked.bit(variable);
        (once | bit, twice | once & bit)
    };
    variables.fold((0, 0), count).1
}
