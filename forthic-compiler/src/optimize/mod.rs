//! Passes over the finished IR.

mod literals;
mod ownership;

use crate::ir::{Function, FunctionKind, Module};

pub fn optimize(module: &mut Module) {
    remove_uncalled(module);
    let updates = |function: &Option<Function>| {
        matches!(function, Some(Function { kind: FunctionKind::General { updates: true, .. }, .. }))
    };
    let updating: Vec<bool> = module.functions.iter().map(updates).collect();
    for function in
        module.functions.iter_mut().flatten().chain([&mut module.main]).chain(&mut module.entries)
    {
        literals::build_directly(function);
        ownership::move_last_uses(function, &updating);
    }
}

/// Drops the kernels of guesses that turned out not to be worth making.
fn remove_uncalled(module: &mut Module) {
    let mut is_called = vec![false; module.functions.len()];
    let mut unvisited: Vec<_> = module.entries.iter().chain([&module.main]).collect();
    while let Some(function) = unvisited.pop() {
        for id in
            function.body.all_statements().filter_map(|statement| statement.operation.callee())
        {
            if !std::mem::replace(&mut is_called[id.0], true) {
                unvisited.extend(&module.functions[id.0]);
            }
        }
    }
    for (function, is_called) in module.functions.iter_mut().zip(is_called) {
        function.take_if(|_| !is_called);
    }
}
