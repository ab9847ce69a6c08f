//! What the line editor knows of Forthic: its names, and when code is complete.

use forthic_runtime::embed::Driver;
use forthic_runtime::syntax::{Fault, Item, ItemKind, is_quote, parse};
use forthic_runtime::{Dialect, Source, Vm, words};
use rustyline::completion::Completer;
use rustyline::highlight::Highlighter;
use rustyline::hint::Hinter;
use rustyline::validate::{ValidationContext, ValidationResult, Validator};
use rustyline::{Context, Helper};

pub struct Assistant {
    dialect: Dialect,
    names: Vec<String>,
}

impl Assistant {
    pub fn of(vm: &Vm) -> Self {
        let own = vm.own_names().map(|name| name.to_string());
        let mut names: Vec<_> = words::names(vm.dialect()).map(str::to_owned).chain(own).collect();
        names.sort();
        names.dedup();
        Self { dialect: vm.dialect(), names }
    }
}

impl Completer for Assistant {
    type Candidate = String;

    fn complete(
        &self,
        line: &str,
        cursor: usize,
        _: &Context<'_>,
    ) -> rustyline::Result<(usize, Vec<String>)> {
        let is_boundary = |character: char| {
            character.is_whitespace() || is_quote(character) || "[]{}(),;".contains(character)
        };
        let typed = line[..cursor].rsplit(is_boundary).next().unwrap_or_default();
        let matches = |name: &&String| {
            name.get(..typed.len()).is_some_and(|start| start.eq_ignore_ascii_case(typed))
        };
        Ok((cursor - typed.len(), self.names.iter().filter(matches).cloned().collect()))
    }
}

/// Whether a string, a definition, a record or an array is still open at the end.
fn goes_on(items: &[Item]) -> bool {
    let mut open_arrays = 0_usize;
    for item in items {
        match item.kind {
            ItemKind::OpenArray => open_arrays += 1,
            ItemKind::CloseArray => open_arrays = open_arrays.saturating_sub(1),
            _ => {}
        }
    }
    let is_open = |item: &Item| {
        matches!(item.kind, ItemKind::Fault(Fault::UnclosedText | Fault::UnclosedDefinition))
    };
    open_arrays > 0
        || items.last().is_some_and(|last| match &last.kind {
            ItemKind::Define(definition) => definition.body.iter().any(is_open),
            kind => is_open(last) || *kind == ItemKind::Fault(Fault::UnclosedRecord),
        })
}

impl Validator for Assistant {
    fn validate(&self, context: &mut ValidationContext<'_>) -> rustyline::Result<ValidationResult> {
        let items = parse(&Source::string(context.input()).or_in(self.dialect));
        Ok(if goes_on(&items) {
            ValidationResult::Incomplete
        } else {
            ValidationResult::Valid(None)
        })
    }
}

impl Hinter for Assistant {
    type Hint = String;
}

impl Highlighter for Assistant {}

impl Helper for Assistant {}
