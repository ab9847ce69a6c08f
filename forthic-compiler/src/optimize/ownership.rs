//! Lets the last use of a local take its value, so that an array can be changed in place.

use std::collections::BTreeSet;

use crate::ir::{
    Argument, Block, Function, Local, LocalInfo, Operand, Operation, Repr, Selector, Statement,
    VmOperation,
};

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

pub(super) fn move_last_uses(function: &mut Function, updating: &[bool]) {
    Pass { locals: &function.locals, updating }.scope(&mut function.body, &function.parameters);
}

fn drop_of(local: Local) -> Statement {
    Statement { defines: Vec::new(), operation: Operation::Drop(local), site: Vec::new() }
}

impl Pass<'_> {
    fn owns(&self, local: Local) -> bool {
        self.locals[local.0].repr == Repr::Value
    }

    /// A function or a closure, which uses no local from outside. Tells whether it updates.
    fn scope(&self, body: &mut Block, parameters: &[Local]) -> bool {
        let mut future = Future::default();
        self.block(body, &mut future);
        self.drop_first(body, parameters.iter().copied(), &future);
        future.updates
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
            dead.extend(self.operation(&mut statement.operation, future));
            reversed.extend(dead.into_iter().filter(|_| updates_later).map(drop_of));
            reversed.push(statement);
        }
        reversed.reverse();
        block.statements = reversed;
    }

    /// Gives the locals that the operation reads for the last time and does not take.
    fn operation(&self, operation: &mut Operation, future: &mut Future) -> Vec<Local> {
        let mut updates = false;
        match operation {
            Operation::Choose(..) => {
                self.choose(operation, future);
                return Vec::new();
            }
            Operation::Resumable(block) => self.block(block, future),
            // It is rarely taken, so it copies what it needs.
            Operation::Guard(block) => {
                let used = block.used_locals().into_iter().filter(|&local| self.owns(local));
                let mut last: Vec<Local> =
                    used.filter(|&local| future.live.insert(local)).collect();
                last.sort_unstable();
                return last;
            }
            Operation::Loop(cycle) => updates = self.scope(&mut cycle.body, &[]),
            // The loop goes on with its values if this does not end it, so they stay where they are.
            Operation::Exit(..) => {
                let used = operation.parts().operands.into_iter().flat_map(Operand::locals);
                return used
                    .filter(|&local| self.owns(local) && future.live.insert(local))
                    .collect();
            }
            Operation::Link(_, _, closure) => updates = self.scope(&mut closure.body, &[]),
            Operation::Word(word, arguments) => {
                updates = word.updates();
                for argument in arguments {
                    if let Argument::Closure(closure) | Argument::Comparator(Some(closure)) =
                        argument
                    {
                        updates |= self.scope(&mut closure.body, &closure.parameters);
                    }
                }
            }
            Operation::Call(id, _) | Operation::Memo(id, _) => updates = self.updating[id.0],
            Operation::Update(..) => updates = true,
            Operation::Vm(operation) => {
                updates = matches!(operation, VmOperation::Perform(word) if word.updates())
                    || matches!(
                        operation,
                        VmOperation::PerformDynamic(_) | VmOperation::InterpretItem(..)
                    )
            }
            Operation::Copy(_)
            | Operation::Array(_)
            | Operation::Record(..)
            | Operation::Alternating(_)
            | Operation::Concat(_)
            | Operation::Logic(..)
            | Operation::Store(..)
            | Operation::Bind(..)
            | Operation::Drop(_)
            | Operation::Push(_)
            | Operation::Arithmetic(..)
            | Operation::Compare(..)
            | Operation::Expect(..)
            | Operation::Keep(_)
            | Operation::OrZero(_)
            | Operation::Collect(..) => {}
        }
        future.updates |= updates;
        let mut last = self.uses(operation.parts_mut().operands, future);
        let taken = taken_locals(operation);
        last.retain(|local| !taken.contains(local));
        last
    }

    /// Each arm starts by dropping what only the selector or another arm needs.
    fn choose(&self, operation: &mut Operation, future: &mut Future) {
        let guessed = if let Operation::Choose(Selector::Guess(_, _, results), _) = operation {
            results.clone()
        } else {
            Vec::new()
        };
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
        future.live.retain(|local| !guessed.contains(local));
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

/// The locals whose values `operation` takes away.
fn taken_locals(operation: &Operation) -> Vec<Local> {
    let owned: Vec<&Operand> = match operation {
        Operation::Word(_, arguments)
        | Operation::Call(_, arguments)
        | Operation::Update(_, _, arguments) => {
            let owned = arguments.iter().filter_map(|argument| match argument {
                Argument::Own(operand) | Argument::Update(operand) => Some(operand),
                Argument::Read(..)
                | Argument::Closure(_)
                | Argument::Comparator(_)
                | Argument::Options(_)
                | Argument::Dialect => None,
            });
            owned.collect()
        }
        Operation::Logic(..) | Operation::Expect(..) | Operation::Keep(_) => Vec::new(),
        Operation::Copy(_)
        | Operation::Array(_)
        | Operation::Record(..)
        | Operation::Alternating(_)
        | Operation::Concat(_)
        | Operation::Store(..)
        | Operation::Bind(..)
        | Operation::Memo(..)
        | Operation::Choose(..)
        | Operation::Drop(_)
        | Operation::Push(_)
        | Operation::Vm(_)
        | Operation::Link(..)
        | Operation::Resumable(_)
        | Operation::Guard(_)
        | Operation::Loop(_)
        | Operation::Exit(..)
        | Operation::Arithmetic(..)
        | Operation::Compare(..)
        | Operation::OrZero(_)
        | Operation::Collect(..) => operation.parts().operands,
    };
    owned
        .into_iter()
        .filter_map(|operand| if let Operand::Moved(local) = operand { Some(*local) } else { None })
        .collect()
}
