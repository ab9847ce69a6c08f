//! Makes a reference of a copy that is only read, if its original stays as it is meanwhile.

use std::collections::HashMap;

use forthic_runtime::machine::builtin::{Role, VmAccess};
use forthic_runtime::machine::dictionary::VariableId;

use crate::ir::{
    Access, Block, Function, Local, LocalInfo, Module, Operand, Operation, Repr, Selector,
    Statement, View,
};

pub fn borrow_copies(module: &mut Module) {
    let callees: Vec<Access> = module
        .functions
        .iter()
        .map(|it| it.as_ref().map_or(Access::None, |it| it.access))
        .collect();
    let fields: Vec<VariableId> = module.fields.keys().copied().collect();
    for Function { body, locals, .. } in module.all_functions_mut() {
        Borrower { callees: &callees, fields: &fields, locals, lenders: HashMap::new() }
            .block(body);
    }
}

struct Borrower<'a> {
    callees: &'a [Access],
    /// In order.
    fields: &'a [VariableId],
    locals: &'a mut [LocalInfo],
    /// The variables that each new reference may point into.
    lenders: HashMap<Local, Vec<VariableId>>,
}

impl Borrower<'_> {
    fn block(&mut self, block: &mut Block) {
        let mut last_uses: HashMap<Local, usize> = HashMap::new();
        for (index, statement) in block.statements.iter().enumerate() {
            last_uses.extend(statement.read_locals().map(|local| (local, index)));
        }
        // What is kept has to be copied in any case.
        let mut kept: Vec<Local> = block.results.iter().flat_map(Operand::locals).collect();
        block.each_block_mut(&mut |inner| {
            let owned = inner.statements.iter_mut().flat_map(|it| it.operation.owned_operands());
            kept.extend(owned.map(|it| &*it).chain(&inner.results).filter_map(Operand::as_local));
        });
        for index in 0..block.statements.len() {
            let (made, later) =
                block.statements[index..].split_first_mut().expect("it is in range");
            if let &[local] = &made.defines[..]
                && self.locals[local.0].repr == Repr::Value
                && !kept.contains(&local)
                && let Some(last_use) = last_uses.get(&local)
                && let Some(lenders) = self.lenders_of(&made.operation)
                && !later[..last_use - index].iter_mut().any(|it| self.disturbs(it, &lenders))
            {
                self.locals[local.0].repr = Repr::Borrowed;
                self.lenders.insert(local, lenders);
            }
            made.operation.parts_mut().blocks.into_iter().for_each(|inner| self.block(inner));
        }
    }

    /// The variables that the result would point into, if it can be a reference.
    fn lenders_of(&self, operation: &Operation) -> Option<Vec<VariableId>> {
        let operands = operation.parts().operands;
        let is_lookup = matches!(operation, Operation::Word(word, _) if word.role == Role::Nth)
            && operands[1].repr(self.locals).is_scalar();
        let original =
            operands.first().filter(|_| is_lookup || matches!(operation, Operation::Copy(_)))?;
        let mut lenders = Vec::new();
        for holder in holders(original) {
            let repr = holder.repr(self.locals);
            // A local that owns its value may be moved at any time, and a constant may be a temporary.
            if repr != Repr::Borrowed || (holder.as_constant().is_some() && holder.borrows_vm()) {
                return None;
            }
            lenders.extend(holder.as_variable());
            lenders.extend(
                holder.as_local().and_then(|it| self.lenders.get(&it)).into_iter().flatten(),
            );
        }
        Some(lenders)
    }

    /// Whether a reference into `lenders` could not outlast `statement`.
    fn disturbs(&self, statement: &mut Statement, lenders: &[VariableId]) -> bool {
        let passes_fields = |inner: &Statement| {
            inner.operation.callee().is_some_and(|id| self.callees[id.0] != Access::None)
                || inner.operation.spreads()
        };
        // A closure that changes one field and passes them all on has them all to itself.
        let may_have_all = lenders.iter().any(|lender| self.fields.binary_search(lender).is_ok())
            && statement
                .operation
                .parts()
                .blocks
                .into_iter()
                .flat_map(Block::all_statements)
                .any(passes_fields);
        self.changes(statement, lenders) || (may_have_all && self.changes(statement, self.fields))
    }

    /// Whether `statement` may change one of `lenders`, or needs what holds them to itself.
    fn changes(&self, statement: &mut Statement, lenders: &[VariableId]) -> bool {
        let (fields, cells): (Vec<_>, Vec<_>) =
            lenders.iter().partition(|lender| self.fields.binary_search(lender).is_ok());
        let operation = &mut statement.operation;
        let writes_fields =
            operation.callee().is_some_and(|id| self.callees[id.0] == Access::Write);
        let may_take =
            |operand: &&mut Operand| operand.as_variable().is_some_and(|it| fields.contains(&it));
        (!cells.is_empty() && !leaves_vm_alone(operation))
            || (!fields.is_empty() && writes_fields)
            || matches!(*operation, Operation::Store(id, _) | Operation::Update(id, ..) if fields.contains(&id))
            || operation.owned_operands().iter().any(may_take)
            || operation.parts_mut().blocks.into_iter().any(|inner| {
                inner.results.iter_mut().any(|result| may_take(&result))
                    || inner.statements.iter_mut().any(|it| self.changes(it, lenders))
            })
    }
}

/// The leaves that the value of `operand` may lie in. A key is only compared.
fn holders(operand: &Operand) -> Vec<&Operand> {
    match operand {
        Operand::View(View::Default, parts) => parts.iter().flat_map(holders).collect(),
        Operand::View(_, parts) => holders(&parts[0]),
        Operand::Local(_)
        | Operand::Moved(_)
        | Operand::Constant(_)
        | Operand::Variable(_)
        | Operand::Taken(_) => vec![operand],
    }
}

fn leaves_vm_alone(operation: &Operation) -> bool {
    matches!(operation, Operation::Word(word, _) if word.function.vm != VmAccess::Exclusive)
        || matches!(operation, Operation::Choose(selector, _) if *selector != Selector::Attempt)
        || (matches!(operation, Operation::Loop(_)) && !operation.spreads())
        || matches!(
            operation,
            Operation::Copy(_)
                | Operation::Array(_)
                | Operation::Record(..)
                | Operation::Concat(_)
                | Operation::Logic(..)
                | Operation::OnItems(..)
                | Operation::ScalarAt(..)
                | Operation::Expect(..)
        )
}
