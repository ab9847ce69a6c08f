//! A dictionary's names without what stands behind them.

use super::{Action, Dictionary, HostId, MemoUse, ScopeId, VariableId};
use crate::Text;

impl Dictionary {
    /// A copy with no definitions, and no cells but those of the variables, whose names it also
    /// gives. What calls a definition becomes the host word `any`, or `value` if it pushes one.
    pub(crate) fn outline(&self, any: HostId, value: HostId) -> (Self, Vec<Text>) {
        fn hollow(action: &Action, any: HostId, value: HostId) -> Action {
            match action {
                Action::Imported(_, action) => hollow(action, any, value),
                Action::Call(_) | Action::Memo { usage: MemoUse::Refresh, .. } => Action::Host(any),
                Action::Memo { .. } | Action::Constant(_) | Action::Captured(_) => {
                    Action::Host(value)
                }
                other => other.clone(),
            }
        }
        let (mut modules, mut names) = (self.modules.clone(), Vec::new());
        for module in &mut modules {
            module.words.values_mut().for_each(|action| *action = hollow(action, any, value));
            for (name, variable) in &mut module.variables {
                *variable = VariableId::from_index(names.len());
                names.push(name.clone());
            }
        }
        let outline = Self {
            modules,
            scope: ScopeId::default(),
            definitions: Vec::new(),
            variable_count: names.len(),
            rounds: None,
            ..self.clone()
        };
        (outline, names)
    }
}
