//! Declaring, reading and setting variables.

use forthic_runtime::machine::builtin::{Role, Word};
use forthic_runtime::machine::dictionary::VariableId;
use forthic_runtime::value::Types;
use forthic_runtime::{Text, Value, words};

use super::state::State;
use super::walk::Walk;
use crate::tree::trace::{Event, Symbol};
use crate::tree::{
    Abstract, Declaration, Entry, Reason, SideEffects, StepKind, VariableInfo, Variables,
};

impl Walk<'_> {
    /// Whether the variable exists on every path to here.
    pub(super) fn is_declared(&self, variable: VariableId) -> bool {
        self.resolver.declared.contains(&variable) || self.state.declared.contains(&variable)
    }

    /// Whether making the variable `name` here would change what a name means at a moment that
    /// is not known.
    pub(super) fn would_hide(&mut self, name: &Text) -> bool {
        let hides_word = self.dictionary().would_hide(name);
        let has_locals = self.resolver.dialect().rules().has_locals;
        let may_hide_local = has_locals
            && !self.dictionary().find_variable(name).is_some_and(|it| self.is_declared(it));
        if self.is_top_level || !(hides_word || may_hide_local) {
            return false;
        } else if hides_word && has_locals {
            return true;
        }
        // A dot symbol alone does not look the name up, so only a program that does can tell.
        let is_looked_up = self.resolver.assumed.is_looked_up(name);
        self.resolver.hiding.extend((!is_looked_up).then(|| name.clone()));
        is_looked_up
    }

    /// The current module's variable `name`, which is made if it is missing.
    pub(super) fn variable_named(&mut self, name: &Text) -> VariableId {
        let info = VariableInfo { name: name.clone(), declared_at: self.at, is_variable: true };
        if self.dictionary().current_module() == Default::default()
            && let Some(cell) = self.resolver.awaited.remove(name)
        {
            self.dictionary().name_cell(name, cell);
            self.resolver.variables[cell.index()] = info.clone();
        }
        let variable = self.dictionary().declare_variable(name);
        self.resolver.trace.note_name(name, Symbol::Variable(variable));
        if variable.index() == self.resolver.variables.len() {
            self.resolver.variables.push(info);
        }
        if !self.is_declared(variable) {
            self.state.declare(variable);
            self.step(StepKind::Declare(Declaration::Variable(variable)));
        }
        variable
    }

    pub(super) fn declare_variables(&mut self, word: &'static Word, names: &Abstract) {
        let rules = self.resolver.dialect().rules();
        let read = if rules.reserves_double_underscore {
            words::modern::variable_names
        } else {
            Value::expect_names
        };
        let Some(names) = self.demand(names).any_constant().map(read) else {
            return self.dynamic(Some(word), Reason::UnknownNames);
        };
        match names {
            Err(error) => self.fail(&error),
            Ok(names) if names.iter().any(|name| self.would_hide(name)) => {
                self.dynamic(Some(word), Reason::HidesName)
            }
            Ok(names) => {
                self.discard(1);
                for name in &names {
                    let variable = self.variable_named(name);
                    if rules.tells_unset_variables {
                        self.step(StepKind::Declare(Declaration::Unset(variable)));
                    }
                }
            }
        }
    }

    /// The variable that `word` is given, if that is known. If not, the word has been run.
    pub(super) fn operand(
        &mut self,
        word: &'static Word,
        operand: &Abstract,
    ) -> Option<VariableId> {
        match self.demand(operand).any_constant() {
            Some(Value::Variable(variable)) => return Some(*variable),
            Some(Value::Text(name))
                if let Err(error) = self.resolver.dialect().check_variable_name(name) =>
            {
                self.fail(&error)
            }
            Some(Value::Text(name))
                if self.resolver.dialect().rules().has_locals
                    && matches!(word.role, Role::Store { .. }) =>
            {
                match self.variable_to_set(name) {
                    None => self.dynamic(Some(word), Reason::HidesName),
                    Some(variable) => {
                        self.resolver.trace.note_name(name, Symbol::Variable(variable));
                        return Some(variable);
                    }
                }
            }
            Some(Value::Text(name)) if !self.would_hide(name) => {
                return Some(self.variable_named(name));
            }
            Some(Value::Text(_)) => self.dynamic(Some(word), Reason::HidesName),
            _ if operand.types.contains(Types::STRING) => {
                self.dynamic(Some(word), Reason::UnknownVariable)
            }
            _ => {
                self.step(StepKind::Perform(word));
                self.include(&SideEffects {
                    reads: Variables::Any,
                    writes: Variables::Any,
                    ..SideEffects::default()
                });
            }
        }
        None
    }

    pub(super) fn fetch(&mut self, word: &'static Word, operand: &Abstract) {
        let Some(variable) = self.operand(word, operand) else {
            return self.state.stack.push(Abstract::of(Types::ANY));
        };
        self.discard(1);
        self.push_value_of(variable);
    }

    pub(super) fn push_value_of(&mut self, variable: VariableId) {
        self.step(StepKind::Fetch(variable));
        self.side_effects.reads.include(&Variables::one(variable));
        let stored = self.state.stored.get(&variable).cloned();
        self.state.stack.push(stored.unwrap_or_else(|| Abstract::of(Types::ANY)));
    }

    /// Stores a value that was already taken from the abstract stack.
    pub(super) fn store_top(&mut self, cell: VariableId) {
        self.step(StepKind::Push(Value::Null));
        self.step(StepKind::Store { variable: cell, leaves: None });
        self.include(&SideEffects::writing(cell));
    }

    /// `!`, or one of its forms that leaves one of `arguments`.
    pub(super) fn store(
        &mut self,
        word: &'static Word,
        arguments: &[Abstract],
        leaves: Option<usize>,
    ) {
        if let Some(variable) = self.operand(word, &arguments[1]) {
            self.step(StepKind::Store { variable, leaves });
            self.side_effects.writes.include(&Variables::one(variable));
            if self.state.stored.len() >= State::MOST_VARIABLES {
                self.state.stored.clear();
            }
            self.state.stored.insert(variable, arguments[0].clone());
        }
        self.state.stack.entries.extend(leaves.map(|index| Entry::Value(arguments[index].clone())));
    }

    /// A word is about to look up the variables that `template` names.
    pub(super) fn read_template(&mut self, word: &Word, template: &Abstract) {
        // The modern `INTERPOLATE` takes the text of any value.
        let takes_any = *word == words::modern::interpolate::WORD;
        if !takes_any && !template.types.contains(Types::STRING) {
            return;
        }
        let literal = template
            .own_constant()
            .filter(|_| !self.resolver.dialect().rules().templates_have_braces);
        let names = literal.and_then(Value::as_str).map(words::template_variables);
        let names: Option<Vec<Text>> =
            names.map(|names| names.into_iter().map(Text::from).collect());
        self.side_effects.reads_names |= names.as_ref().is_none_or(|names| !names.is_empty());
        let module = self.dictionary().current_module();
        for name in names.iter().flatten() {
            let variable = self.resolver.dictionary.variable_in(module, name);
            self.resolver.trace.note(|| Some(Event::Fills(name.clone(), variable?)));
        }
        self.step(StepKind::Mentions(module, names));
    }
}
