//! Declaring, reading and setting variables.

use forthic_runtime::dictionary::{Action, VariableId};
use forthic_runtime::value::Types;
use forthic_runtime::word::Word;
use forthic_runtime::{Text, Value, words};

use super::state::State;
use super::value::Abstract;
use super::walk::Walk;
use crate::tree::{Declaration, Effects, Reason, StepKind, VariableInfo, Variables};

impl Walk<'_> {
    /// Whether the variable exists on every path to here.
    pub(super) fn is_declared(&self, variable: VariableId) -> bool {
        self.resolver.declared.contains(&variable) || self.state.declared.contains(&variable)
    }

    /// Whether making the variable `name` here would change what a name means at a moment that
    /// is not known.
    fn would_hide(&mut self, name: &Text) -> bool {
        let is_top_level = self.is_top_level;
        let dictionary = self.dictionary();
        let is_new = dictionary.find_variable(name).is_none();
        // A dot symbol alone does not look the name up, so only a program that does can tell.
        let is_bound = !matches!(dictionary.bind_name(name), Action::Fail(_));
        !is_top_level && is_new && is_bound && self.resolver.is_spelled_as_name(name)
    }

    /// The current module's variable `name`, which is made if it is missing.
    fn variable_named(&mut self, name: &Text) -> VariableId {
        let variable = self.dictionary().declare_variable(name);
        if variable.index() == self.resolver.variables.len() {
            self.resolver.variables.push(VariableInfo {
                name: name.clone(),
                declared_at: self.spot,
                is_variable: true,
            });
        }
        if !self.is_declared(variable) {
            self.state.declared.insert(variable);
            self.step(StepKind::Declare(Declaration::Variable(variable)));
        }
        variable
    }

    pub(super) fn declare_variables(&mut self, word: &'static Word, names: &Abstract) {
        let Some(names) = self.demand(names).any_constant().map(Value::expect_names) else {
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
                    self.variable_named(name);
                }
            }
        }
    }

    /// The variable that `word` is given, if that is known. If not, the word has been run.
    fn operand(&mut self, word: &'static Word, operand: &Abstract) -> Option<VariableId> {
        match self.demand(operand).any_constant() {
            Some(Value::Variable(variable)) => return Some(*variable),
            Some(Value::Text(name)) if !self.would_hide(name) => {
                return Some(self.variable_named(name));
            }
            Some(Value::Text(_)) => self.dynamic(Some(word), Reason::HidesName),
            _ if operand.types.contains(Types::STRING) => {
                self.dynamic(Some(word), Reason::UnknownVariable)
            }
            _ => {
                self.step(StepKind::Perform(word));
                self.include(&Effects {
                    reads: Variables::Any,
                    writes: Variables::Any,
                    ..Effects::default()
                });
            }
        }
        None
    }

    pub(super) fn fetch(&mut self, word: &'static Word, operand: &Abstract) {
        let variable = self.operand(word, operand);
        if let Some(variable) = variable {
            self.discard(1);
            self.step(StepKind::Fetch(variable));
            self.effects.reads.include(&Variables::one(variable));
        }
        let stored = variable.and_then(|variable| self.state.stored.get(&variable).cloned());
        self.state.stack.push(stored.unwrap_or_else(|| Abstract::of(Types::ANY)));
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
            self.effects.writes.include(&Variables::one(variable));
            if self.state.stored.len() >= State::MOST_VARIABLES {
                self.state.stored.clear();
            }
            self.state.stored.insert(variable, arguments[0].clone());
        }
        self.state
            .stack
            .entries
            .extend(leaves.map(|index| super::Entry::Value(arguments[index].clone())));
    }

    /// A word is about to look up the variables that `template` names.
    pub(super) fn read_template(&mut self, template: &Abstract) {
        if !template.types.contains(Types::STRING) {
            return;
        }
        let names = template.own_constant().and_then(Value::as_str).map(words::template_variables);
        let names: Option<Vec<Text>> =
            names.map(|names| names.into_iter().map(Text::from).collect());
        self.effects.reads_names |= names.as_ref().is_none_or(|names| !names.is_empty());
        let module = self.dictionary().current_module();
        self.step(StepKind::Mentions(module, names));
    }
}
