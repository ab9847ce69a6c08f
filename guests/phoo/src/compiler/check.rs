//! Names that nothing defines, and words that need JavaScript.

use std::collections::HashSet;

use forthic_guest::Symbol;
use forthic_guest::compiler::Finding;

use super::program::{Program, items_ahead};
use crate::machine::only_in_javascript;
use crate::value::{Array, Value};
use crate::words;

const MAY_NOT_RUN: Option<&str> = Some("this code may never run, or its errors are caught");

/// The words that run a value which is quoted just before them.
const RUNNERS: [&str; 6] = ["run", "map", "filter", "fold", "foldr", "makewith"];

struct Checker<'p> {
    program: &'p Program,
    /// Code that is still to be visited, with the doubt that its faults get.
    waiting: Vec<(Value, Option<&'static str>)>,
    /// The same for code that may never run, which comes last.
    doubtful: Vec<Value>,
    visited: HashSet<usize>,
    called: HashSet<String>,
    findings: Vec<Finding>,
}

pub fn findings(program: &Program) -> Vec<Finding> {
    let starts = program
        .arrays
        .last()
        .cloned()
        .map(Value::Array)
        .into_iter()
        .chain(program.early.iter().cloned());
    let (doubtful, visited, called, findings) = Default::default();
    let mut checker = Checker {
        program,
        waiting: starts.map(|code| (code, None)).collect(),
        doubtful,
        visited,
        called,
        findings,
    };
    while let Some((code, doubt)) =
        checker.waiting.pop().or_else(|| Some((checker.doubtful.pop()?, MAY_NOT_RUN)))
    {
        match code {
            Value::Array(array) => checker.array(&array, doubt),
            Value::Symbol(symbol) => checker.name(&symbol, doubt),
            _ => {}
        }
    }
    checker.findings
}

impl Checker<'_> {
    fn array(&mut self, array: &Array, doubt: Option<&'static str>) {
        if !array.written().is_some_and(|number| self.visited.insert(number)) {
            return;
        }
        let items = array.items();
        let mut rest = items.iter().peekable();
        while let Some(item) = rest.next() {
            self.waiting.push((item.clone(), doubt));
            let Some(word) = self.program.word(item) else {
                // What follows may be data for that word.
                if self.program.acts_on_caller(item) {
                    return self.doubtful.extend(rest.skip(1).cloned());
                }
                continue;
            };
            if matches!(word.entry.name, "stack" | "table") {
                return;
            }
            for role in items_ahead(word) {
                let Some(ahead) = rest.next().cloned() else { break };
                let is_run = rest
                    .peek()
                    .and_then(|next| next.name())
                    .is_some_and(|name| RUNNERS.contains(&name));
                match (role, &ahead) {
                    ("body" | "test" | "cleanup" | "handler", _) => {
                        self.waiting.push((ahead, doubt))
                    }
                    ("item", _) if is_run => self.waiting.push((ahead, doubt)),
                    ("attempt" | "definition", _) => self.doubtful.push(ahead),
                    ("variable", Value::Symbol(name)) => self.name(
                        &Symbol {
                            name: format!(":{}", name.name).as_str().into(),
                            place: name.place.clone(),
                        },
                        doubt,
                    ),
                    _ => {}
                }
            }
        }
    }

    fn name(&mut self, symbol: &Symbol, doubt: Option<&'static str>) {
        let (program, name) = (self.program, &*symbol.name);
        let needs_javascript =
            program.built_in.get(name).map_or(name.len() > 1 && name.starts_with('.'), |word| {
                words::family_of(word) == "javascript"
            });
        if let Some(definitions) = program.definitions.get(name) {
            if self.called.insert(name.to_owned()) {
                self.waiting.extend(definitions.iter().map(|(_, body)| (body.clone(), doubt)));
            }
        } else if needs_javascript {
            let message = only_in_javascript().message_for(name);
            self.findings.extend(
                symbol
                    .place
                    .as_ref()
                    .map(|place| Finding::at(place, "unsupported-word", message, doubt)),
            );
        } else if !program.built_in.contains_key(name) {
            let known = program
                .definitions
                .keys()
                .map(String::as_str)
                .chain(program.built_in.keys().map(|&name| name as &str));
            self.findings.extend(Finding::of_unknown(symbol, known, program.openness.or(doubt)));
        }
    }
}
