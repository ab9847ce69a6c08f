//! Which variables the passes follow.

use std::collections::{HashMap, HashSet};
use std::rc::Rc;

use forthic_runtime::Value;
use forthic_runtime::machine::dictionary::VariableId;

use crate::ir::{DictionaryUse, Module, Operand, Operation, Repr, Statement, VmOperation};

/// A bit for each tracked variable. The bound keeps every pass linear.
pub type VariableSet = u128;

/// Variables that change only where a statement names them.
#[derive(Clone, Default)]
pub struct Tracked {
    variables: Rc<[VariableId]>,
    indices: Rc<HashMap<VariableId, usize>>,
}

impl Tracked {
    pub fn of(module: &Module) -> Self {
        let may_name_variables = |statement: &Statement| {
            matches!(statement.operation, Operation::Vm(VmOperation::CallHost(_)))
                || matches!(statement.operation, Operation::Vm(VmOperation::Perform(word)) if word.runs_code)
        };
        match module.dictionary {
            DictionaryUse::Everything => return Self::default(),
            DictionaryUse::Variables if module.all_statements().any(may_name_variables) => {
                return Self::default();
            }
            DictionaryUse::Variables | DictionaryUse::None => {}
        }
        let leaves = || {
            let operands = module.all_functions().flat_map(|function| function.body.all_operands());
            operands.flat_map(Operand::leaves)
        };
        let reference = |leaf: &Operand| {
            if let Value::Variable(variable) = leaf.as_constant()? { Some(*variable) } else { None }
        };
        let mut skipped: HashSet<VariableId> = leaves().filter_map(reference).collect();
        let stored = module.all_statements().filter_map(|statement| {
            if let Operation::Store(variable, _) = statement.operation {
                Some(variable)
            } else {
                None
            }
        });
        // Those of definitions come first, since they are the more likely to be in a loop.
        let all = stored.chain(leaves().filter_map(Operand::as_variable));
        Self::first_of(all.filter(|&variable| skipped.insert(variable)))
    }

    /// The module's fields that hold boxed values.
    pub fn of_fields(module: &Module) -> Self {
        let boxed = module.fields.iter().filter(|(_, field)| field.repr == Repr::Value);
        Self::first_of(boxed.map(|(&id, _)| id))
    }

    fn first_of(variables: impl Iterator<Item = VariableId>) -> Self {
        let variables: Rc<[VariableId]> = variables.take(VariableSet::BITS as usize).collect();
        let indices = Rc::new(variables.iter().copied().zip(0..).collect());
        Self { variables, indices }
    }

    pub fn count(&self) -> usize {
        self.variables.len()
    }

    pub fn all(&self) -> VariableSet {
        (0..self.count()).fold(0, |all, index| all | 1 << index)
    }

    pub fn index(&self, variable: VariableId) -> Option<usize> {
        self.indices.get(&variable).copied()
    }

    /// The set of just this variable, which is empty if it is not tracked.
    pub fn bit(&self, variable: VariableId) -> VariableSet {
        self.index(variable).map_or(0, |index| 1 << index)
    }

    pub fn read_by<'a>(&self, operands: impl IntoIterator<Item = &'a Operand>) -> VariableSet {
        let variables = operands.into_iter().flat_map(Operand::variables);
        variables.fold(0, |set, variable| set | self.bit(variable))
    }

    /// Each variable in `set`, after its index.
    pub fn members(&self, set: VariableSet) -> impl Iterator<Item = (usize, VariableId)> {
        self.variables.iter().copied().enumerate().filter(move |(index, _)| set & 1 << index != 0)
    }
}
