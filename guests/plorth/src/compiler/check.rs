//! Names that nothing defines, and what cannot stand in a literal.

use std::collections::HashSet;

use forthic_guest::compiler::Finding;

use super::program::{Program, items_of, number_of};
use crate::number::Number;
use crate::parser::evaluate;
use crate::value::Value;

/// The words that run the quotes which are written before them, and catch nothing.
const RUNNERS: [&str; 17] = [
    "if",
    "if-else",
    "while",
    "call",
    "dip",
    "2dip",
    "times",
    "for-each",
    "2for-each",
    "map",
    "2map",
    "filter",
    "reduce",
    "find",
    "find-index",
    "every?",
    "some?",
];

pub fn findings(program: &Program) -> Vec<Finding> {
    let built_in = program.library.iter().flatten().map(|word| word.entry.name);
    let defined: HashSet<&str> = program
        .definitions
        .keys()
        .map(String::as_str)
        .chain(built_in.map(|name| name as &str))
        .collect();
    let (reached, mut findings) = (reached(program), Vec::new());
    for quote in &program.quotes {
        let doubt = (!reached.contains(&number_of(quote)))
            .then_some("this quote may never run, or its errors are caught");
        for item in items_of(quote) {
            match item {
                Value::Symbol(symbol)
                    if defined.contains(&*symbol.name) || Number::parse(&symbol.name).is_some() => {
                }
                Value::Symbol(symbol)
                    if program.has_prototypes && program.keys.contains(&*symbol.name) => {}
                Value::Symbol(symbol) => {
                    let doubt = program
                        .opener
                        .as_ref()
                        .map(|_| "the program may define names that it computes")
                        .or(doubt);
                    findings.extend(Finding::of_unknown(symbol, defined.iter().copied(), doubt));
                }
                Value::Array(_) | Value::Object(_) => {
                    if let Err(error) = evaluate(item, &mut || Ok(Value::Null)) {
                        let location = error.location().map(|at| at.file);
                        let files = program
                            .files
                            .iter()
                            .filter(|file| file.source.name() == location.as_deref());
                        findings.extend(files.take(1).map(|file| Finding {
                            doubt,
                            ..Finding::of_syntax(&file.source, &error)
                        }));
                    }
                }
                _ => {}
            }
        }
    }
    findings
}

/// The quotes that the top level leads to, other than through `try`.
fn reached(program: &Program) -> HashSet<usize> {
    let (mut reached, mut waiting) = (
        HashSet::new(),
        Vec::from_iter(program.files.iter().filter_map(|file| file.top_level.as_ref())),
    );
    while let Some(quote) = waiting.pop() {
        if !reached.insert(number_of(quote)) {
            continue;
        }
        let mut given = Vec::new();
        for item in items_of(quote) {
            match item {
                Value::Quote(inner) => given.push(inner),
                Value::Symbol(symbol) if Number::parse(&symbol.name).is_none() => {
                    waiting.extend(given.drain(..).filter(|_| RUNNERS.contains(&&*symbol.name)));
                    waiting.extend(
                        program.definitions.get(&*symbol.name).into_iter().flatten().flatten(),
                    );
                }
                _ => {}
            }
        }
    }
    reached
}
