//! Lays the statements of a pipeline side by side, whatever lay between them: calls, the stack, a
//! variable, or the doubt whether `+` is given an array.

use std::collections::{HashMap, HashSet};

use forthic_runtime::machine::builtin::{Role, Word};

use super::Fuser;
use super::link::{Link, form_tested_by};
use crate::ir::{
    Block, Expectation, Local, LocalInfo, Operand, Operation, Repr, Rewrite, Statement, VmOperation,
};
use crate::optimize::facts::VariableSet;
use crate::optimize::inlining::inlined;

/// Fused code is never split, so this bounds the time that rustc takes for it.
pub const LARGEST: usize = 300;

struct Flattener<'f, 'a> {
    fuser: &'f Fuser<'a>,
    locals: &'f mut Vec<LocalInfo>,
    statements: Vec<Statement>,
    size: usize,
    aliases: HashMap<Local, Operand>,
    /// What has been pushed, and not yet popped.
    pending: Vec<Operand>,
    /// The locals that are arrays, unless the program is about to fail.
    arrays: HashSet<Local>,
}

impl Fuser<'_> {
    /// `block` for use in an attempt, or `None` if that would be too large. The variables that are
    /// not `live` afterwards need not be set.
    pub(super) fn flatten(
        &self,
        block: Block,
        arrays: &[Local],
        live: VariableSet,
        locals: &mut Vec<LocalInfo>,
    ) -> Option<Block> {
        let mut block = self.flatten_once(block, arrays, locals)?;
        self.forward_stores(&mut block, live);
        self.flatten_once(block, arrays, locals)
    }

    fn flatten_once(
        &self,
        block: Block,
        arrays: &[Local],
        locals: &mut Vec<LocalInfo>,
    ) -> Option<Block> {
        let (statements, size, aliases, pending) = Default::default();
        let arrays = arrays.iter().copied().collect();
        let mut flat =
            Flattener { fuser: self, locals, statements, size, aliases, pending, arrays };
        block.statements.into_iter().try_for_each(|statement| flat.add(statement))?;
        flat.flush();
        let mut results = Block { statements: Vec::new(), results: block.results };
        results.rewrite(&mut flat);
        Some(Block { statements: flat.statements, ..results })
    }

    /// Replaces each variable that only carries a local to later statements of `block` with that.
    fn forward_stores(&self, block: &mut Block, live: VariableSet) {
        let (facts, mut free) = (self.facts, self.facts.private & !live);
        for Statement { operation, .. } in &block.statements {
            let called = operation.callee().map(|id| facts.of_function(id));
            let inner = operation.parts().blocks.into_iter().map(|inner| facts.of_block(inner));
            inner.chain(called).for_each(|hidden| free &= !(hidden.reads | hidden.writes));
            if let Operation::Store(variable, _)
            | Operation::Update(variable, ..)
            | Operation::Bind(variable, _)
            | Operation::Vm(
                VmOperation::FetchOrNull(variable) | VmOperation::Capture(variable),
            ) = *operation
                && !matches!(operation, Operation::Store(_, Operand::Local(_)))
            {
                free &= !facts.tracked.bit(variable);
            }
        }
        let mut stored = HashMap::new();
        let forward = |operand: &mut Operand, stored: &HashMap<_, Operand>| {
            for leaf in operand.leaves_mut() {
                if let Some(value) = leaf.as_variable().and_then(|variable| stored.get(&variable)) {
                    leaf.clone_from(value);
                }
            }
        };
        block.statements.retain_mut(|Statement { operation, .. }| {
            operation.parts_mut().operands.into_iter().for_each(|it| forward(it, &stored));
            if let Operation::Store(variable, value) = operation
                && facts.tracked.bit(*variable) & free != 0
            {
                stored.insert(*variable, value.clone());
                return false;
            }
            !matches!(operation, Operation::Vm(VmOperation::Require(it)) if stored.contains_key(it))
        });
        block.results.iter_mut().for_each(|result| forward(result, &stored));
    }
}

impl Rewrite for Flattener<'_, '_> {
    fn defined(&mut self, _: &mut Local) {}

    fn read(&mut self, operand: &mut Operand) {
        if let Some(original) = operand.as_local().and_then(|local| self.aliases.get(&local)) {
            operand.clone_from(original);
        }
    }
}

impl Flattener<'_, '_> {
    fn add(&mut self, mut statement: Statement) -> Option<()> {
        statement.rewrite(self);
        let Statement { defines, operation, .. } = &statement;
        if let Operation::Copy(original) = operation
            && original.is_fixed()
        {
            self.aliases.insert(defines[0], original.clone());
        } else if let Operation::Push(operand) = operation
            && !operand.is_mark()
        {
            let operand = self.fixed(operand.clone());
            self.pending.push(operand);
        } else if let Operation::Vm(popping) = operation
            && popping.pops()
            && let Some(rest) = self.pending.len().checked_sub(defines.len())
        {
            self.aliases.extend(defines.iter().copied().zip(self.pending.drain(rest..)));
        } else if let Operation::Vm(VmOperation::Perform(
            word @ Word { role: Role::Shuffle(order), .. },
        )) = operation
            && let Some(rest) = self.pending.len().checked_sub(word.stack_effect().inputs.len())
        {
            let taken = self.pending.split_off(rest);
            self.pending.extend(order.iter().map(|&index| taken[index].clone()));
        } else if let Some(id) = operation.callee().filter(|id| self.fuser.pipelines[id.0]) {
            self.grow(1)?;
            let body = inlined(&statement, self.fuser.plain.function(id), self.locals);
            return body.into_iter().try_for_each(|statement| self.add(statement));
        } else if let Some(tested) = form_tested_by(&statement).and_then(Operand::as_local)
            && self.arrays.contains(&tested)
        {
            return self.array_form(tested, statement);
        } else {
            return self.keep(statement);
        }
        Some(())
    }

    fn array_form(&mut self, array: Local, choice: Statement) -> Option<()> {
        let expect = Operation::Expect(Operand::Local(array), Expectation::Array);
        self.statements.push(Statement::new(Vec::new(), expect));
        let Block { statements, results } = choice.operation.parts().blocks[0].clone();
        let copy = |(local, result)| Statement::new(vec![local], Operation::Copy(result));
        let copies = choice.defines.into_iter().zip(results).map(copy);
        statements.into_iter().chain(copies).try_for_each(|statement| self.add(statement))
    }

    fn keep(&mut self, statement: Statement) -> Option<()> {
        self.grow(statement.size())?;
        // An attempt in which the code of a link turns out to use the stack is dropped.
        match Link::of(&statement) {
            Some((_, Link::Stage(_))) => self.arrays.extend(&statement.defines),
            Some((_, Link::Fold(_) | Link::Count(_) | Link::Group(_))) => {}
            None if self.fuser.facts.of_statement(&statement).uses_stack => self.flush(),
            None => {}
        }
        self.statements.push(statement);
        Some(())
    }

    fn grow(&mut self, size: usize) -> Option<()> {
        self.size += size;
        (self.size <= LARGEST).then_some(())
    }

    fn fixed(&mut self, operand: Operand) -> Operand {
        if operand.is_fixed() {
            return operand;
        }
        let copy = LocalInfo { repr: Repr::Value, hint: "value" }.add_to(self.locals);
        self.statements.push(Statement::new(vec![copy], Operation::Copy(operand)));
        Operand::Local(copy)
    }

    fn flush(&mut self) {
        let push = |operand| Statement::new(Vec::new(), Operation::Push(operand));
        self.statements.extend(self.pending.drain(..).map(push));
    }
}
