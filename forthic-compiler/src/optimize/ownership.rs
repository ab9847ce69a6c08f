//! Lets the last use of a local take its value, so that a container can be changed in place.

use std::collections::BTreeSet;

use forthic_runtime::limits::with_stack;

use crate::ir::{
    Argument, Block, Function, Local, LocalInfo, Module, Operand, Operation, Repr, Selector,
    Statement, VmOperation,
};

pub fn move_last_uses(module: &mut Module) {
    let updates = |it: &Option<Function>| it.as_ref().is_some_and(|it| it.kind.updates());
    let updating: Vec<bool> = module.functions.iter().map(updates).collect();
    for function in module.all_functions_mut() {
        let pass = Pass { locals: &function.locals, updating: &updating };
        pass.scope(&mut function.body, &function.parameters, BTreeSet::new());
    }
}

/// What comes after a point in a function.
#[derive(Clone, Default)]
struct Future {
    /// The locals that own a value and are still to be used.
    live: BTreeSet<Local>,
    /// Whether a container is changed, which a dead local that shares it would turn into a copy.
    updates: bool,
}

struct Pass<'a> {
    locals: &'a [LocalInfo],
    /// For each function, whether it changes a container.
    updating: &'a [bool],
}

fn drop_of(local: Local) -> Statement {
    Statement::new(Vec::new(), Operation::Drop(local))
}

impl Pass<'_> {
    fn owns(&self, local: Local) -> bool {
        self.locals[local.0].repr == Repr::Value
    }

    /// A block that may run many times, and so leaves the `outer` locals where they are. Tells
    /// whether it updates.
    fn scope(&self, body: &mut Block, parameters: &[Local], outer: BTreeSet<Local>) -> bool {
        let mut future = Future { live: outer, updates: false };
        self.block(body, &mut future);
        self.drop_first(body, parameters.iter().copied(), &future);
        future.updates
    }

    /// The locals from outside `block` that it reads, apart from `own`.
    fn outer_locals(&self, block: &Block, own: &[Local]) -> BTreeSet<Local> {
        let mut used: BTreeSet<_> =
            block.used_locals().into_iter().filter(|&it| self.owns(it)).collect();
        let defined = block
            .all_statements()
            .flat_map(|it| it.defines.iter().chain(it.operation.parts().locals));
        defined.chain(own).for_each(|local| _ = used.remove(local));
        used
    }

    fn drop_first(&self, block: &mut Block, locals: impl Iterator<Item = Local>, future: &Future) {
        let dead = locals
            .filter(|&local| future.updates && self.owns(local) && !future.live.contains(&local));
        block.statements.splice(..0, dead.map(drop_of));
    }

    /// Works backwards, and leaves in `future` what follows the start of the block.
    fn block(&self, block: &mut Block, future: &mut Future) {
        self.uses(block.results.iter_mut().collect(), future);
        let mut reversed = Vec::new();
        for mut statement in std::mem::take(&mut block.statements).into_iter().rev() {
            let unused = statement
                .defines
                .iter()
                .filter(|&local| !future.live.remove(local) && self.owns(*local));
            let mut dead: Vec<Local> = unused.copied().collect();
            let updates_later = future.updates;
            dead.extend(with_stack(|| self.operation(&mut statement.operation, future)));
            reversed.extend(dead.into_iter().filter(|_| updates_later).map(drop_of));
            reversed.push(statement);
        }
        reversed.reverse();
        block.statements = reversed;
    }

    /// Gives the locals that the operation reads for the last time and does not take.
    fn operation(&self, operation: &mut Operation, future: &mut Future) -> Vec<Local> {
        let mut last = Vec::new();
        if let Operation::Choose(selector, arms) = operation {
            if *selector == Selector::Attempt {
                return self.attempt(arms, future);
            }
            self.choose(operation, future);
            return last;
        } else if let Operation::Resumable(block) = operation {
            self.block(block, future);
        } else if let Operation::Guard(_) | Operation::Exit(..) = operation {
            // What follows goes on with the same values if this is not taken, so it copies them.
            let parts = operation.parts();
            let inner = parts.blocks.iter().flat_map(|block| self.outer_locals(block, &[]));
            last.extend(parts.operands.into_iter().flat_map(Operand::locals).chain(inner));
            last.retain(|&local| self.owns(local) && future.live.insert(local));
            return last;
        } else {
            let parts = operation.parts_mut();
            let own: Vec<Local> = parts.locals.into_iter().map(|local| *local).collect();
            let mut outer = BTreeSet::new();
            for block in parts.blocks {
                let used = self.outer_locals(block, &own);
                future.updates |= self.scope(block, &[], used.clone());
                outer.extend(used);
            }
            last.extend(outer.into_iter().filter(|&local| future.live.insert(local)));
            self.drop_unread_parameters(operation, future);
        }
        future.updates |= self.updates(operation);
        last.extend(self.uses(operation.parts_mut().operands, future));
        let taken: Vec<_> = operation.owned_operands().into_iter().map(|it| it.clone()).collect();
        last.retain(|&local| !taken.contains(&Operand::Moved(local)));
        last
    }

    fn drop_unread_parameters(&self, operation: &mut Operation, future: &Future) {
        let Operation::Word(_, arguments) = operation else { return };
        for argument in arguments {
            if let Argument::Closure(closure) | Argument::Comparator(Some(closure)) = argument {
                let read =
                    Future { live: closure.body.used_locals().into_iter().collect(), ..*future };
                self.drop_first(&mut closure.body, closure.parameters.iter().copied(), &read);
            }
        }
    }

    /// Whether the operation itself may change a container.
    fn updates(&self, operation: &Operation) -> bool {
        operation.callee().is_some_and(|id| self.updating[id.0])
            || matches!(operation, Operation::Word(word, _) | Operation::Vm(VmOperation::Perform(word)) if word.updates())
            || matches!(
                operation,
                Operation::Update(..)
                    | Operation::Vm(
                        VmOperation::PerformDynamic(_) | VmOperation::InterpretItem(..)
                    )
            )
    }

    /// The fused arm is a closure, and leaves all that it reads for the plain one.
    fn attempt(&self, arms: &mut [Block], future: &mut Future) -> Vec<Local> {
        let [fused, plain] = arms else { unreachable!("an attempt has two arms") };
        let lent = self.outer_locals(fused, &[]);
        let updates = self.scope(fused, &[], lent.clone());
        // Those that the plain arm does not take are dropped after either.
        let kept: Vec<Local> = match future.updates {
            true => lent.iter().copied().filter(|&local| future.live.insert(local)).collect(),
            false => Vec::new(),
        };
        self.block(plain, future);
        future.live.extend(lent);
        future.updates |= updates;
        kept
    }

    /// Each arm starts by dropping what only the selector or another arm needs.
    fn choose(&self, operation: &mut Operation, future: &mut Future) {
        let parts = operation.parts_mut();
        let mut arms: Vec<(&mut Block, Future)> =
            parts.blocks.into_iter().map(|arm| (arm, future.clone())).collect();
        arms.iter_mut().for_each(|(arm, own)| self.block(arm, own));
        let selected = parts
            .operands
            .iter()
            .flat_map(|operand| operand.locals())
            .filter(|&local| self.owns(local));
        future
            .live
            .extend(selected.chain(arms.iter().flat_map(|(_, own)| own.live.iter().copied())));
        for (arm, own) in arms {
            self.drop_first(arm, future.live.iter().copied(), &own);
            future.updates |= own.updates;
        }
    }

    /// Marks the last uses among `operands`, which are read together, and gives their locals.
    fn uses(&self, operands: Vec<&mut Operand>, future: &mut Future) -> Vec<Local> {
        let mut used: Vec<Local> = operands
            .iter()
            .flat_map(|operand| operand.locals())
            .filter(|&local| self.owns(local))
            .collect();
        used.sort_unstable();
        let is_used_once = |local: &Local| {
            used.partition_point(|other| other <= local)
                - used.partition_point(|other| other < local)
                == 1
        };
        for operand in operands {
            if let Operand::Local(local) = *operand
                && is_used_once(&local)
                && !future.live.contains(&local)
            {
                *operand = Operand::Moved(local);
            }
        }
        used.retain(|&local| future.live.insert(local));
        used
    }
}
