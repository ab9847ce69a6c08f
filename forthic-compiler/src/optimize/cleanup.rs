//! Tidies a module after a pass that has copied functions.

use std::collections::{HashMap, HashSet};

use super::inlining::renumber;
use crate::ir::{
    Access, Block, Function, FunctionId, Module, Operand, Operation, Source, Statement,
};

pub fn clean_up(module: &mut Module) {
    remove_uncalled(module);
    module.all_functions_mut().for_each(remove_unused_values);
    module.all_functions_mut().for_each(remove_unused_columns);
    remove_unread_fields(module);
    merge_twins(module);
    remove_uncalled(module);
}

pub fn remove_uncalled(module: &mut Module) {
    let called: HashSet<FunctionId> = module.callees_first().into_iter().collect();
    for (index, function) in module.functions.iter_mut().enumerate() {
        function.take_if(|_| !called.contains(&FunctionId(index)));
    }
}

fn remove_unused_values(function: &mut Function) {
    let uses = function.use_counts();
    let is_unused = |it: &Statement| {
        matches!(it.operation, Operation::Copy(_) | Operation::Array(_))
            && uses[it.defines[0].0] == 0
    };
    function.body.each_block_mut(&mut |block| block.statements.retain(|it| !is_unused(it)));
}

/// A front need not emit what its loop does not read, but a row has at least one value.
fn remove_unused_columns(function: &mut Function) {
    let uses = function.use_counts();
    function.body.each_block_mut(&mut |block| {
        for statement in &mut block.statements {
            let Operation::Loop(cycle) = &mut statement.operation else { continue };
            let Source::Spread(_, front) = &mut cycle.source else { continue };
            while cycle.items.len() > 1
                && let Some(unused) = cycle.items.iter().rposition(|item| uses[item.0] == 0)
            {
                cycle.items.remove(unused);
                remove_column(&mut front.body, unused);
            }
        }
    });
}

fn remove_column(block: &mut Block, column: usize) {
    for Statement { operation, .. } in &mut block.statements {
        if let Operation::Emit(row) = operation {
            row.remove(column);
        } else if let Operation::Loop(cycle) = operation {
            // If it has a front, that emits rows of its own.
            remove_column(&mut cycle.body, column);
        } else {
            operation.parts_mut().blocks.into_iter().for_each(|inner| remove_column(inner, column));
        }
    }
}

fn remove_unread_fields(module: &mut Module) {
    let operands = module.all_functions().flat_map(|function| function.body.all_operands());
    let updated = module.all_statements().filter_map(|statement| {
        if let Operation::Update(variable, ..) = statement.operation {
            Some(variable)
        } else {
            None
        }
    });
    let read: HashSet<_> = operands.flat_map(Operand::variables).chain(updated).collect();
    let unread: HashSet<_> =
        module.fields.extract_if(.., |id, _| !read.contains(id)).map(|(id, _)| id).collect();
    let is_useless = |statement: &Statement| matches!(statement.operation, Operation::Store(variable, _) if unread.contains(&variable));
    for function in module.all_functions_mut() {
        function.body.each_block_mut(&mut |block| block.statements.retain(|it| !is_useless(it)));
    }
}

/// The variants of a definition often differ in shapes that make no difference to its code.
fn merge_twins(module: &mut Module) {
    /// How far back to look, so that the pass stays linear.
    const MOST_COMPARED: usize = 32;
    let (mut twins, mut kept) = (HashMap::new(), HashMap::<_, Vec<FunctionId>>::new());
    for id in module.callees_first() {
        let function = module.functions[id.0].as_mut().expect("it is called");
        redirect(function, &twins);
        renumber(function);
        let function = module.function(id);
        let siblings = kept.entry(function.definition).or_default();
        match siblings.iter().rev().take(MOST_COMPARED).find(|&&it| module.function(it) == function)
        {
            Some(&twin) => drop(twins.insert(id, twin)),
            None => siblings.push(id),
        }
    }
    module.all_functions_mut().for_each(|function| redirect(function, &twins));
}

fn redirect(function: &mut Function, twins: &HashMap<FunctionId, FunctionId>) {
    function.body.each_block_mut(&mut |block| {
        for statement in &mut block.statements {
            if let Operation::Call(id, _) | Operation::Memo(id, _) = &mut statement.operation {
                *id = twins.get(id).copied().unwrap_or(*id);
            }
        }
    });
}

/// Sets each function's [`Function::access`].
pub fn note_access(module: &mut Module) {
    let of = |block: &Block, callees: &[Access]| module.access_given(block, |id| callees[id.0]);
    let called = module.summaries(Access::None, |function, callees| of(&function.body, callees));
    let all: Vec<_> = module.all_functions().map(|function| of(&function.body, &called)).collect();
    module.all_functions_mut().zip(all).for_each(|(function, access)| function.access = access);
}
