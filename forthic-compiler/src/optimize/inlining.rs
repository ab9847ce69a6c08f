//! Copies statements, and writes a function out in place of its call.

use std::collections::HashMap;

use forthic_runtime::limits::with_stack;

use crate::ir::{
    Argument, Block, Function, FunctionKind, Local, LocalInfo, Module, Operand, Operation, Rewrite,
    Statement,
};
use crate::tree::SourceSpan;

/// Gives each local that code defines a new number, and the others too if they come from `foreign`.
struct Renaming<'a> {
    locals: &'a mut Vec<LocalInfo>,
    foreign: Option<&'a [LocalInfo]>,
    renamed: HashMap<Local, Local>,
}

impl Rewrite for Renaming<'_> {
    fn defined(&mut self, local: &mut Local) {
        let fresh = self.foreign.unwrap_or(self.locals)[local.0].clone().add_to(self.locals);
        self.renamed.insert(std::mem::replace(local, fresh), fresh);
    }

    fn read(&mut self, operand: &mut Operand) {
        if let Operand::Local(local) = operand {
            *local = self.renamed.get(local).copied().unwrap_or(*local);
        }
    }
}

/// `block` with locals of its own, so that it can stand beside the original.
pub fn copy_of(mut block: Block, locals: &mut Vec<LocalInfo>) -> Block {
    block.rewrite(&mut Renaming { locals, foreign: None, renamed: HashMap::new() });
    block
}

/// Numbers the locals of `function` in the order they are defined, and forgets any others.
pub fn renumber(function: &mut Function) {
    let earlier = std::mem::take(&mut function.locals);
    let locals = &mut function.locals;
    let mut renaming = Renaming { locals, foreign: Some(&earlier), renamed: HashMap::new() };
    function.parameters.iter_mut().for_each(|parameter| renaming.defined(parameter));
    function.body.rewrite(&mut renaming);
}

/// The statements that do what `call`, a call of `callee`, does.
pub fn inlined(call: &Statement, callee: &Function, locals: &mut Vec<LocalInfo>) -> Vec<Statement> {
    let copy = |local, operand| Statement::new(vec![local], Operation::Copy(operand));
    let mut renaming = Renaming { locals, foreign: Some(&callee.locals), renamed: HashMap::new() };
    let mut statements = Vec::new();
    for (&parameter, argument) in callee.parameters.iter().zip(call.operation.parts().operands) {
        let repr = callee.locals[parameter.0].repr.owned();
        match argument.as_local().filter(|it| renaming.locals[it.0].repr.owned() == repr) {
            Some(local) => _ = renaming.renamed.insert(parameter, local),
            None => {
                let mut local = parameter;
                renaming.defined(&mut local);
                renaming.locals[local.0].repr = repr;
                statements.push(copy(local, argument.clone()));
            }
        }
    }
    let mut body = callee.body.clone();
    body.rewrite(&mut renaming);
    extend_sites(&mut body, &call.site);
    statements.extend(body.statements);
    statements.extend(call.defines.iter().zip(body.results).map(|(&it, result)| copy(it, result)));
    statements
}

/// An error in a closure gets these frames from its word.
fn extend_sites(block: &mut Block, outer: &[SourceSpan]) {
    for statement in &mut block.statements {
        if !statement.site.is_empty() {
            statement.site.extend(outer);
        }
        if !matches!(statement.operation, Operation::Word(..) | Operation::Link(..)) {
            let blocks = statement.operation.parts_mut().blocks;
            blocks.into_iter().for_each(|inner| with_stack(|| extend_sites(inner, outer)));
        }
    }
}

/// Inlines the short functions that give an array literal, such as a path, which then need not be
/// made. Other definitions stay functions, and LLVM decides about them.
pub fn inline_literals(module: &mut Module) {
    let literals: Vec<Option<Function>> = module
        .functions
        .iter()
        .map(|it| it.as_ref().filter(|it| gives_literal(it)).cloned())
        .collect();
    for Function { body, locals, .. } in module.all_functions_mut() {
        body.each_block_mut(&mut |block| {
            for statement in std::mem::take(&mut block.statements) {
                let callee = statement.operation.callee().and_then(|id| literals[id.0].as_ref());
                let Some(callee) = callee else {
                    block.statements.push(statement);
                    continue;
                };
                // The literal itself defines the result, so that its uses can be found.
                let mut statements = inlined(&statement, callee, locals);
                statements.pop();
                statements
                    .last_mut()
                    .into_iter()
                    .for_each(|it| it.defines.clone_from(&statement.defines));
                block.statements.extend(statements);
            }
        });
    }
}

fn gives_literal(function: &Function) -> bool {
    const MOST_STATEMENTS: usize = 8;
    let Block { statements, results } = &function.body;
    let is_straight = |statement: &Statement| {
        matches!(&statement.operation, Operation::Word(_, arguments)
            if !arguments.iter().any(|argument| matches!(argument, Argument::Closure(_) | Argument::Comparator(Some(_)))))
    };
    matches!(function.kind, FunctionKind::Whole { counts_depth: false, memo: None, .. })
        && statements.len() <= MOST_STATEMENTS
        && statements.split_last().is_some_and(|(last, others)| {
            matches!(last.operation, Operation::Array(_))
                && *results == [Operand::Local(last.defines[0])]
                && others.iter().all(is_straight)
        })
}
