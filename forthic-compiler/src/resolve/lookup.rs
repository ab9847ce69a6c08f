//! The modern dialect's ways to read a variable, none of which makes one.

use forthic_runtime::machine::builtin::Word;
use forthic_runtime::machine::dictionary::{Definition, ScopeId, VariableId};
use forthic_runtime::value::Types;
use forthic_runtime::{Text, Value};

use super::walk::Walk;
use crate::tree::trace::Symbol;
use crate::tree::{Abstract, Declaration, Problem, Reason, StepKind, Variables};

impl Walk<'_> {
    /// The variable that `name` finds here if it has been made, unless only running can tell which.
    pub(super) fn visible_variable(&mut self, name: &Text) -> Option<VariableId> {
        if self.resolver.dialect().rules().has_locals {
            return self.certain_variable(name).or_else(|| {
                let variable = self.awaited(name);
                self.report(Problem::UnfilledHole(variable));
                None
            });
        }
        let own = self.dictionary().find_variable(name);
        if self.state.context.scope == ScopeId::default() {
            return Some(own.unwrap_or_else(|| self.awaited(name)));
        }
        // A body that runs again may find that an inner module has gained the name meanwhile.
        let outer = self.dictionary().look_up_variable(name).filter(|_| self.is_top_level);
        self.resolver.watched.extend(own.is_none().then(|| name.clone()));
        own.or(outer).filter(|&variable| self.is_declared(variable))
    }

    pub(super) fn awaited(&mut self, name: &Text) -> VariableId {
        if !self.resolver.awaited.contains_key(name) {
            self.resolver.awaited.insert(name.clone(), self.resolver.dictionary.new_cell());
            self.resolver.describe_cell(name.clone(), self.at);
        }
        self.resolver.awaited[name]
    }

    pub(super) fn look_up(&mut self, word: &'static Word, operand: &Abstract) {
        let found = match self.demand(operand).any_constant() {
            Some(Value::Text(name)) => match self.resolver.dialect().check_variable_name(name) {
                Ok(()) => self
                    .visible_variable(name)
                    .inspect(|&it| self.resolver.trace.note_name(name, Symbol::Variable(it))),
                Err(error) => return self.fail(&error),
            },
            _ => None,
        };
        let Some(variable) = found else {
            self.dynamic(Some(word), Reason::UnknownLookup);
            return self.state.stack.push(Abstract::of(Types::ANY));
        };
        self.discard(1);
        if !self.is_declared(variable) {
            let is_too_early =
                self.is_top_level && !self.resolver.variables[variable.index()].is_variable;
            self.report(Problem::UnknownVariable { variable, is_too_early });
            self.step(StepKind::Require(variable));
            self.state.declare(variable);
        }
        self.push_value_of(variable);
    }

    /// Pushes what a template shows for `variable`.
    pub(super) fn look_up_or_null(&mut self, variable: VariableId) {
        if self.is_declared(variable) {
            return self.push_value_of(variable);
        }
        self.report(Problem::UnfilledHole(variable));
        self.step(StepKind::FetchOrNull(variable));
        self.side_effects.reads.include(&Variables::one(variable));
        self.state.stack.push(Abstract::of(Types::ANY));
    }

    /// Keeps the values of the variables that a new definition names.
    pub(super) fn take_snapshots(&mut self, definition: &Definition) {
        for (variable, cell) in definition.snapshots() {
            self.resolver
                .describe_cell(self.resolver.variables[variable.index()].name.clone(), self.at);
            if self.is_declared(variable) {
                self.resolver.declared.insert(cell);
                self.step(StepKind::Declare(Declaration::Cell(cell)));
                self.push_value_of(variable);
                self.state.stack.pop();
                self.store_top(cell);
            }
        }
    }
}
