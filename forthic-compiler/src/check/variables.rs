//! Variables that are never read, or never set.

use std::collections::HashSet;

use forthic_runtime::embed::hints::closest;
use forthic_runtime::machine::builtin::Role;
use forthic_runtime::machine::dictionary::{ModuleId, VariableId};
use forthic_runtime::{Span, Text, Value};

use super::Checker;
use crate::diagnostic::Diagnostic;
use crate::tree::{Problem, Program, Reason, SourceSpan, Step, StepKind, VariableInfo};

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
            StepKind::Fetch(variable) | StepKind::FetchOrNull(variable) => {
                _ = self.read.insert(*variable)
            }
            StepKind::Store { variable, .. } => drop(self.set.insert(*variable)),
            StepKind::Let(variables, _) => self.set.extend(variables),
            StepKind::Change(variable, _) => {
                self.read.insert(*variable);
                self.set.insert(*variable);
            }
            StepKind::Push(Value::Variable(variable)) => drop(self.named.insert(*variable)),
            StepKind::Mentions(module, Some(names)) => {
                self.read.extend(
                    names.iter().filter_map(|name| program.dictionary.variable_in(*module, name)),
                );
            }
            StepKind::Dynamic(dynamic) => self.is_incomplete |= dynamic.reason != Reason::Fails,
            StepKind::Perform(word) => {
                self.is_incomplete |= matches!(
                    word.role,
                    Role::Fetch | Role::Lookup | Role::Auxiliary(_) | Role::Store { .. }
                )
            }
            // A template that is put together at run time may name any of them.
            StepKind::Mentions(_, None) => self.may_read_any = true,
            StepKind::Push(_)
            | StepKind::Discard(_)
            | StepKind::Shuffle { .. }
            | StepKind::CloseArray
            | StepKind::CloseRecord
            | StepKind::Word(_)
            | StepKind::Require(_)
            | StepKind::Call(_)
            | StepKind::Interpreted(_)
            | StepKind::Host(_)
            | StepKind::Memo { .. }
            | StepKind::Inline(_)
            | StepKind::Branch { .. }
            | StepKind::Loop(_)
            | StepKind::Aside(..)
            | StepKind::Pack(_)
            | StepKind::Switch(_)
            | StepKind::Fail(..)
            | StepKind::Count
            | StepKind::SetFlags(_)
            | StepKind::Declare(_)
            | StepKind::Guard
            | StepKind::Finding(_)
            | StepKind::Unreached(_)
            | StepKind::UnreachedAndCaught(_) => {}
        }
    }
}

impl Checker<'_> {
    /// Whether `problem` is only that a variable might not exist yet.
    pub(super) fn may_be_made(&self, problem: &Problem) -> bool {
        let is_made = |variable: &VariableId| {
            let info = &self.program.variables[variable.index()];
            let is_namesake = |other: &VariableInfo| other.is_variable && other.name == info.name;
            let has_locals = self.program.dialect().rules().has_locals;
            let in_frame = self
                .path
                .iter()
                .any(|step| matches!(step.kind, StepKind::Call(_) | StepKind::Interpreted(_)));
            info.is_variable
                || (has_locals
                    && self.program.variables.iter().take(MOST_COMPARED).any(is_namesake))
                || (in_frame && self.program.local_names.contains(&info.name))
        };
        if let Problem::UnknownVariable { variable, is_too_early } = problem {
            return self.program.shares_vm || (!is_too_early && is_made(variable));
        }
        matches!(problem, Problem::UnfilledHole(variable) if self.is_open || is_made(variable))
    }

    fn similar_variable(&self, name: &str) -> Option<String> {
        let made =
            self.program.variables.iter().take(MOST_COMPARED).filter(|info| info.is_variable);
        closest(name, made.map(|info| info.name.as_str()))
    }

    pub(super) fn unknown_variable(&self, variable: VariableId, user: Span) -> Diagnostic {
        let name = &self.program.variables[variable.index()].name;
        Diagnostic::error(
            "unknown-variable",
            self.locate_text(name, user),
            format!("unknown variable `{name}`"),
        )
        .help("set it with `!` or declare it with `VARIABLES` before this runs")
        .suggest(name, self.similar_variable(name).as_deref())
    }

    pub(super) fn unfilled_hole(&self, variable: VariableId, user: Span) -> Diagnostic {
        self.misnamed_in_template(&self.program.variables[variable.index()].name, "${", user)
    }

    /// `opening` comes before the name.
    fn misnamed_in_template(&self, name: &str, opening: &str, user: Span) -> Diagnostic {
        let start = self.file().text()[..user.start].rfind(&format!("{opening}{name}"));
        let span = start.map_or(user, |start| Span::new(start, start + opening.len() + name.len()));
        Diagnostic::warning(
            "unset-variable",
            span,
            format!("the template names `{name}`, which is no variable"),
        )
        .suggest(name, self.similar_variable(name).as_deref())
    }

    /// Any text may hold `.txt`, so only a name that is close to a variable's is suspect.
    pub(super) fn check_template(&mut self, module: ModuleId, names: &[Text], user: SourceSpan) {
        let (program, user) = (self.program, self.locate(user));
        for name in names
            .iter()
            .filter(|name| name.len() > 2 && program.dictionary.variable_in(module, name).is_none())
        {
            if !program.shares_vm && self.similar_variable(name).is_some() {
                self.diagnostics.push(self.misnamed_in_template(name, ".", user));
            }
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
        let variables: Vec<_> = variables
            .skip(self.program.inherited_variables)
            .filter(|(_, info)| info.is_variable)
            .collect();
        let mut warnings = Vec::new();
        for (id, info) in &variables {
            let name = &info.name;
            let span = || self.locate_text(name, self.locate(info.declared_at));
            warnings.push(match (read.contains(id), set.contains(id)) {
                _ if self.program.presets.expects(*id, &self.program.dictionary) => continue,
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
                    .note("it holds NULL, unless `--set` gives it a text")
                    .suggest(name, closest(name, others.take(MOST_COMPARED)).as_deref())
                }
            });
        }
        self.diagnostics.extend(warnings);
    }
}
