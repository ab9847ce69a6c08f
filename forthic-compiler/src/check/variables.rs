//! Variables that are never read, or never set.

use std::collections::HashSet;

use forthic_runtime::dictionary::{ModuleId, VariableId};
use forthic_runtime::word::Role;
use forthic_runtime::{Span, Text, Value};

use super::{Checker, closest};
use crate::diagnostic::Diagnostic;
use crate::tree::{Program, Reason, Spot, Step, StepKind};

/// How many variables a misspelt name is compared with.
const MOST_COMPARED: usize = 1000;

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
    /// Any text may hold `.txt`, so only a name that is close to a variable's is suspect.
    pub(super) fn check_template(&mut self, module: ModuleId, names: &[Text], user: Spot) {
        let (program, user) = (self.program, self.locate(user));
        for name in names
            .iter()
            .filter(|name| name.len() > 2 && program.dictionary.variable_in(module, name).is_none())
        {
            if self.program.shares_vm {
                return;
            }
            let variables =
                program.variables.iter().take(MOST_COMPARED).map(|info| info.name.as_str());
            let Some(similar) = closest(name, variables) else { continue };
            let start = self.file().text()[..user.start].rfind(&format!(".{name}"));
            let span = start.map_or(user, |dot| Span::new(dot, dot + 1 + name.len()));
            let warning = Diagnostic::warning(
                "unset-variable",
                span,
                format!("the template names `{name}`, which is no variable"),
            );
            self.diagnostics.push(warning.suggest(Some(&similar)));
        }
    }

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
        let variables: Vec<_> = variables.filter(|(_, info)| info.is_variable).collect();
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
                    .suggest(closest(name, others.take(MOST_COMPARED)).as_deref())
                }
            });
        }
        self.diagnostics.extend(warnings);
    }
}
