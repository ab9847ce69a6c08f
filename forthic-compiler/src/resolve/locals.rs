//! Variables in the dialect where a definition's may belong to one call.
//!
//! A local is a cell of its instance. Compiled code keeps no frame in which a string could find
//! one, so an instance that has any dynamic step is left to the interpreter as a whole.

use std::collections::BTreeMap;

use forthic_runtime::machine::builtin::Word;
use forthic_runtime::machine::dictionary::VariableId;
use forthic_runtime::value::Types;
use forthic_runtime::{Text, Value};

use super::walk::Walk;
use crate::tree::trace::Symbol;
use crate::tree::{Abstract, InstanceId, Problem, Reason, VariableInfo};

/// The cells of each instance, by name.
pub(super) type Locals = BTreeMap<InstanceId, BTreeMap<Text, VariableId>>;

impl Walk<'_> {
    fn local(&self, name: &Text) -> Option<VariableId> {
        self.resolver.locals.get(&self.resolver.instances.innermost()?)?.get(name).copied()
    }

    /// The variable of an open module. What is compiled from here on relies on the answer.
    fn module_variable(&mut self, name: &Text) -> Option<VariableId> {
        self.resolver.watched.insert(name.clone());
        self.resolver.consulted.insert(name.clone());
        self.dictionary().look_up_variable(name)
    }

    /// The variable that `name` is certain to find here.
    pub(super) fn certain_variable(&mut self, name: &Text) -> Option<VariableId> {
        let found = self.local(name).or_else(|| self.module_variable(name));
        found.filter(|&variable| self.is_declared(variable))
    }

    /// `@`
    pub(super) fn read_variable(&mut self, word: &'static Word, operand: &Abstract) {
        let variable = match self.demand(operand).any_constant() {
            Some(Value::Text(name)) => self
                .certain_variable(name)
                .inspect(|&it| self.resolver.trace.note_name(name, Symbol::Variable(it)))
                .or_else(|| {
                    let variable = self.awaited(name);
                    self.report(Problem::UnknownVariable { variable, is_too_early: false });
                    None
                }),
            Some(Value::Variable(_)) => return self.fetch(word, operand),
            _ if !operand.types.contains(Types::STRING) => return self.fetch(word, operand),
            _ => None,
        };
        let Some(variable) = variable else {
            self.dynamic(Some(word), Reason::UnknownLookup);
            return self.state.stack.push(Abstract::of(Types::ANY));
        };
        self.discard(1);
        self.push_value_of(variable);
    }

    /// The variable that `!` sets by `name`, unless only running can tell.
    pub(super) fn variable_to_set(&mut self, name: &Text) -> Option<VariableId> {
        let instance = self.resolver.instances.innermost();
        match (self.module_variable(name), instance) {
            (Some(variable), _) if self.is_declared(variable) => Some(variable),
            (None, Some(instance)) => {
                let cell = self.local(name).unwrap_or_else(|| self.new_local(instance, name));
                self.state.declare(cell);
                Some(cell)
            }
            (found, None)
                if found == self.dictionary().find_variable(name) && !self.would_hide(name) =>
            {
                Some(self.variable_named(name))
            }
            _ => None,
        }
    }

    fn new_local(&mut self, instance: InstanceId, name: &Text) -> VariableId {
        let cell = self.resolver.dictionary.new_cell();
        self.resolver.variables.push(VariableInfo {
            name: name.clone(),
            declared_at: self.at,
            is_variable: false,
        });
        self.resolver.locals.entry(instance).or_default().insert(name.clone(), cell);
        self.resolver.local_names.insert(name.clone());
        cell
    }
}
