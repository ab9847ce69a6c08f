//! Variables and the cells of memos.

use super::Vm;
use crate::machine::dictionary::{MemoUse, VariableId};
use crate::{Error, Result, Text, Value};

impl Vm {
    /// The variable that a word was given: itself, or a name to find or make in the current module.
    #[inline]
    pub(crate) fn variable_of(&mut self, operand: &Value) -> Result<VariableId> {
        match operand {
            Value::Variable(variable) if variable.index() < self.variables.len() => Ok(*variable),
            Value::Text(name) => {
                self.dialect.check_variable_name(name).map(|()| self.variable_named(name))
            }
            other => Err(Error::expected("a variable or its name", other)),
        }
    }

    pub(crate) fn variable_named(&mut self, name: &Text) -> VariableId {
        let existing = self.world().dictionary.find_variable(name);
        existing.unwrap_or_else(|| {
            let variable = self.change_dictionary(|dictionary| dictionary.declare_variable(name));
            if let Some(value) = self.first_value(name) {
                *self.cell_mut(variable) = value;
            }
            variable
        })
    }

    /// The value of the current module's variable `name`, if there is one.
    pub(crate) fn value_of_name(&self, name: &str) -> Option<&Value> {
        self.dictionary()?.find_kept_variable(&name.into()).map(|variable| self.cell(variable))
    }

    /// The value of the variable `name` of the running call, or of the innermost module that has one.
    pub(crate) fn visible_value(&self, name: &Text) -> Option<&Value> {
        let of_module =
            || self.dictionary()?.look_up_variable(name).map(|variable| self.cell(variable));
        self.locals.get(name).or_else(of_module)
    }

    #[inline]
    pub(crate) fn cell(&self, variable: VariableId) -> &Value {
        &self.variables[variable.index()]
    }

    #[inline]
    pub(crate) fn cell_mut(&mut self, variable: VariableId) -> &mut Value {
        &mut self.variables[variable.index()]
    }

    /// Sets a variable until [`Vm::unbind`], or until an error is caught further out.
    #[inline]
    pub(crate) fn bind_variable(&mut self, variable: VariableId, value: Value) {
        let outer = std::mem::replace(self.cell_mut(variable), value);
        self.shadowed.push((variable, if outer.exists() { outer } else { Value::Null }));
    }

    /// Gives the latest `count` variables that `LET` has set their values back.
    #[inline]
    pub(crate) fn unbind(&mut self, count: usize) {
        for (variable, outer) in self.shadowed.drain(self.shadowed.len() - count..).rev() {
            self.variables[variable.index()].assign(outer);
        }
    }

    /// Makes a memo run its body the next time. No body can leave a mark, so a mark means empty.
    pub(crate) fn empty_memo_cell(&mut self, cell: VariableId) {
        *self.cell_mut(cell) = Value::Mark;
    }

    /// The memo's value, from `body` if the cell is empty or is being refreshed.
    pub(crate) fn memo_value(
        &mut self,
        cell: VariableId,
        usage: MemoUse,
        body: impl FnOnce(&mut Self) -> Result<Value>,
    ) -> Result<Value> {
        if usage != MemoUse::Get || matches!(self.cell(cell), Value::Mark) {
            self.may_fill_memo()?;
            *self.cell_mut(cell) = body(self)?;
        }
        Ok(self.cell(cell).clone())
    }
}
