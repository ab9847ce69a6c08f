//! The variables that `--set` can give a text.

use forthic_runtime::machine::dictionary::{Action, ModuleId, VariableId};
use forthic_runtime::{Text, Value};

use super::Resolver;
use super::walk::Walk;
use crate::tree::{SourceSpan, VariableInfo};

impl Resolver {
    /// Puts them in the dictionary. They do not count as made, since the option may be left out.
    pub(super) fn expect_presets(&mut self, names: &[String]) {
        for name in names.iter().map(|name| Text::from(name.as_str())) {
            if !self.dictionary.would_hide(&name)
                && self.dictionary.declare_variable(&name).index() == self.variables.len()
            {
                let declared_at = SourceSpan::default();
                self.variables.push(VariableInfo {
                    name: name.clone(),
                    declared_at,
                    is_variable: true,
                });
            }
            self.presets.expected.push(name);
        }
    }

    pub(super) fn list_presettable(&mut self) {
        let is_in_app = |&variable: &VariableId| {
            let name = &self.variables[variable.index()].name;
            let made = self.dictionary.variable_in(ModuleId::default(), name);
            made.or(self.awaited.get(name).copied()) == Some(variable)
        };
        let variables = (0..self.variables.len()).map(VariableId::from_index);
        self.presets.possible = variables.filter(is_in_app).collect();
    }
}

impl Walk<'_> {
    /// A program that uses one as a word, before it has made it, cannot do without the option.
    pub(super) fn note_use_of_preset(&mut self, action: &Action) {
        if let Action::Push(Value::Variable(variable))
        | Action::Variable(variable)
        | Action::Snapshot { variable, .. } = *action
            && self.resolver.presets.expects(variable, &self.resolver.dictionary)
            && !self.is_declared(variable)
        {
            self.resolver.declared.insert(variable);
            self.resolver.presets.required.push(variable);
        }
    }
}
