//! Variables that are never read, or never set.

use std::collections::HashSet;

use forthic_runtime::Value;
use forthic_runtime::dictionary::VariableId;
use forthic_runtime::word::Role;

use super::{Checker, closest};
use crate::diagnostic::Diagnostic;
use crate::tree::{Program, Reason, Step, StepKind};

#[derive(Default)]
pub(super) struct Usage {
    read: HashSet<VariableId>,
    set: HashSet<VariableId>,
    named: HashSet<VariableId>,
    /// Whether some word may read or set a variable that is not known.
    is_incomplete: bool,
    may_read_any: bool,
}

impl Usage {
    pub fn note(&mut self, step: &Step, program: &Program) {
        match &step.kind {
            StepKind::Fetch(variable) => drop(self.read.insert(*variable)),
            StepKind::Store { variable, .. } => drop(self.set.insert(*variable)),
            StepKind::Push(Value::Variable(variable)) => drop(self.named.insert(*variable)),
            StepKind::Mentions(module, Some(names)) => {
                self.read.extend(
                    names.iter().filter_map(|name| program.dictionary.variable_in(*module, name)),
                );
            }
            StepKind::Dynamic(dynamic) => self.is_incomplete |= dynamic.reason != Reason::Fails,
            StepKind::Perform(word) => {
                self.is_incomplete |= matches!(word.role, Role::Fetch | Role::Store { .. })
            }
            // A template that is put together at run time may name any of them.
            StepKind::Mentions(_, None) => self.may_read_any = true,
            _ => {}
        }
    }
}

impl Checker<'_> {
    pub(super) fn check_variables(&mut self) {
        let Usage { read, set, named, may_read_any, is_incomplete: false } = &self.usage else {
            return;
        };
        let variables = self
            .program
            .variables
            .iter()
            .enumerate()
            .map(|(index, info)| (VariableId::from_index(index), info));
        let variables: Vec<_> = variables.filter(|(_, info)| !info.is_memo).collect();
        let mut warnings = Vec::new();
        for (id, info) in &variables {
            let name = &info.name;
            let span = || self.locate_text(name, self.locate(info.declared_at));
            warnings.push(match (read.contains(id), set.contains(id)) {
                (true, true) => continue,
                (false, true) if *may_read_any => continue,
                (false, false) if named.contains(id) => continue,
                (false, false) => Diagnostic::warning(
                    "unused-variable",
                    span(),
                    format!("the variable `{name}` is never used"),
                ),
                (false, true) => Diagnostic::warning(
                    "unused-variable",
                    span(),
                    format!("the variable `{name}` is set but never read"),
                ),
                (true, false) => {
                    let others = variables
                        .iter()
                        .filter(|(other, _)| set.contains(other))
                        .map(|(_, other)| other.name.as_str());
                    Diagnostic::warning(
                        "unset-variable",
                        span(),
                        format!("the variable `{name}` is read but never set"),
                    )
                    .note("it always holds NULL")
                    .suggest(closest(name, others.take(1000)).as_deref())
                }
            });
        }
        self.diagnostics.extend(warnings);
    }
}
