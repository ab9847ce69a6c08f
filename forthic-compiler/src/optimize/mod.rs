//! Passes over the finished IR.

mod literals;
mod loading;
mod ownership;
mod splitting;

use crate::ir::{Function, Module};
use crate::tree::Program;

pub fn optimize(program: &Program, module: &mut Module) {
    if program.is_standalone {
        loading::find_projections(program, module);
    }
    remove_uncalled(module);
    let mut parts = splitting::Parts::after(module.functions.len());
    for function in all_functions(module) {
        literals::build_directly(function);
        parts.split(function);
    }
    module.functions.extend(parts.into_functions().map(Some));

    let updates =
        |function: &Option<Function>| function.as_ref().is_some_and(|it| it.kind.updates());
    let updating: Vec<bool> = module.functions.iter().map(updates).collect();
    all_functions(module).for_each(|function| ownership::move_last_uses(function, &updating));
}

fn all_functions(module: &mut Module) -> impl Iterator<Item = &mut Function> {
    module.functions.iter_mut().flatten().chain([&mut module.main]).chain(&mut module.entries)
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
