//! Inlines the helpers of a loop that works on arrays, so that it can hold windows on those.

use super::inlining::inlined;
use crate::ir::{
    Access, Block, Function, FunctionKind, LONGEST_WITH_WINDOWS, LocalInfo, Module, Operation,
    Selector, Statement,
};

pub fn open_loops(module: &mut Module) {
    let opened: Vec<Function> = module
        .all_functions()
        .map(|function| {
            let mut function = function.clone();
            let Function { body, locals, .. } = &mut function;
            body.each_block_mut(&mut |block| {
                block.statements.iter_mut().for_each(|it| open(module, it, locals));
            });
            function
        })
        .collect();
    module.all_functions_mut().zip(opened).for_each(|(function, opened)| *function = opened);
}

fn open(module: &Module, statement: &mut Statement, locals: &mut Vec<LocalInfo>) {
    if !statement.operation.repeats() {
        return;
    }
    let Some(room) = LONGEST_WITH_WINDOWS.checked_sub(statement.size()) else { return };
    let (mut opened, count) = (statement.clone(), locals.len());
    if (Inliner { module, locals, room }).inside(&mut opened).is_some()
        && !module.windows(&opened, locals).is_empty()
    {
        *statement = opened;
    } else {
        locals.truncate(count);
    }
}

struct Inliner<'a> {
    module: &'a Module,
    locals: &'a mut Vec<LocalInfo>,
    /// How many statements it may still add.
    room: usize,
}

impl Inliner<'_> {
    /// Replaces each call that uses fields, or gives `None` if one has to stay.
    fn inside(&mut self, statement: &mut Statement) -> Option<()> {
        statement.operation.parts_mut().blocks.into_iter().try_for_each(|it| self.block(it))
    }

    fn block(&mut self, block: &mut Block) -> Option<()> {
        let mut pending: Vec<Statement> = block.statements.drain(..).rev().collect();
        while let Some(mut statement) = pending.pop() {
            let callee = statement.operation.callee().map(|id| self.module.function(id));
            let Some(callee) = callee.filter(|callee| callee.access != Access::None) else {
                self.inside(&mut statement)?;
                block.statements.push(statement);
                continue;
            };
            self.room =
                self.room.checked_sub(callee.body.size() + 1).filter(|_| is_simple(callee))?;
            pending.extend(inlined(&statement, callee, self.locals).into_iter().rev());
        }
        Some(())
    }
}

/// A callee with a loop gets windows of its own.
fn is_simple(callee: &Function) -> bool {
    matches!(callee.kind, FunctionKind::Whole { counts_depth: false, memo: None, .. })
        && !callee.body.all_statements().any(|statement| {
            matches!(
                statement.operation,
                Operation::Loop(_)
                    | Operation::Resumable(_)
                    | Operation::Guard(_)
                    | Operation::Choose(Selector::Attempt, _)
            ) || statement.operation.repeats()
        })
}
