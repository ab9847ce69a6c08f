//! A program's files, and what it may do to its names.

use std::collections::{HashMap, HashSet};
use std::rc::Rc;

use forthic_guest::Symbol;
use forthic_guest::compiler::Finding;
use forthic_runtime::SourceRef;

use crate::machine::{Library, modules};
use crate::parser::parse;
use crate::value::{Body, PROTOTYPE_KEY, Quote, Value};
use crate::words;

/// With one of these, a program can run a word whose name it has computed.
const REFLECTIVE: [&str; 5] = [">symbol", "compile", "globals", "proto", "string"];
/// With one of these, it can give an object a prototype of its own.
const PROTOTYPING: [&str; 3] = ["!", "locals", "new"];

pub struct File {
    pub source: SourceRef,
    /// `None` if it has a syntax fault.
    pub top_level: Option<Quote>,
}

#[derive(Default)]
pub struct Program {
    /// Its own, and then those that it imports by literal paths.
    pub files: Vec<File>,
    /// By their numbers. A quote comes after those inside it.
    pub quotes: Vec<Quote>,
    pub library: Library,
    /// For each name, the quote of each `:` that defines it, and `None` for each `const`.
    pub definitions: HashMap<String, Vec<Option<Quote>>>,
    /// Each key of an object, and each string, which could become one.
    pub keys: HashSet<Rc<str>>,
    /// The first word with which it may define names that it does not spell out.
    pub opener: Option<Rc<Symbol>>,
    /// Whether an object may answer to any name.
    pub has_prototypes: bool,
}

pub fn items_of(quote: &Quote) -> &[Value] {
    if let Body::Written(items, _) = &**quote { items } else { &[] }
}

pub fn number_of(quote: &Quote) -> usize {
    if let Body::Written(_, number) = **quote {
        number
    } else {
        unreachable!("the parser numbers each quote")
    }
}

impl Program {
    /// Also gives the faults that keep a file from being read.
    pub fn read(source: SourceRef) -> (Self, Vec<Finding>) {
        let (mut this, mut findings) =
            (Self { library: words::library(), ..Self::default() }, Vec::new());
        let mut waiting = vec![source];
        let mut seen = HashSet::new();
        while let Some(source) = waiting.pop() {
            let first = this.quotes.len();
            let top_level = parse(&source, Some(&mut this.quotes))
                .map_err(|error| findings.push(Finding::of_syntax(&source, &error)))
                .ok();
            if top_level.is_none() {
                this.quotes.truncate(first);
            }
            let own = this.quotes[first..].to_vec();
            for (path, import) in Vec::from_iter(own.iter().flat_map(|quote| this.survey(quote))) {
                let file = modules::file_for(&path, source.name().unwrap_or_default());
                match seen.insert(file.clone()).then(|| modules::read(&file)) {
                    Some(Ok(imported)) => waiting.push(imported),
                    Some(Err(error)) => {
                        let doubt = Some("it is looked for again when the program runs");
                        findings.extend(
                            import.place.as_ref().map(|at| {
                                Finding::at(at, "unknown-module", error.message(), doubt)
                            }),
                        );
                        this.opener.get_or_insert(import);
                    }
                    None => {}
                }
            }
            this.files.push(File { source, top_level });
        }
        this.has_prototypes |= this.opener.is_some() || this.keys.contains(PROTOTYPE_KEY);
        (this, findings)
    }

    /// Gives the paths that `quote` imports.
    fn survey(&mut self, quote: &Quote) -> Vec<(String, Rc<Symbol>)> {
        let (items, mut imports) = (items_of(quote), Vec::new());
        for (item, before) in items.iter().zip([None].into_iter().chain(items.iter().map(Some))) {
            let Value::Symbol(symbol) = item else {
                self.survey_literal(item);
                continue;
            };
            match (&*symbol.name, before) {
                ("const", Some(Value::String(name))) => {
                    self.definitions.entry(name.to_string()).or_default().push(None)
                }
                ("import", Some(Value::String(path))) => {
                    imports.push((path.to_string(), Rc::clone(symbol)))
                }
                (name, _) if matches!(name, "const" | "import") || REFLECTIVE.contains(&name) => {
                    _ = self.opener.get_or_insert(Rc::clone(symbol))
                }
                (name, _) => self.has_prototypes |= PROTOTYPING.contains(&name),
            }
        }
        imports
    }

    fn survey_literal(&mut self, literal: &Value) {
        match literal {
            Value::Word(word) => self
                .definitions
                .entry(word.symbol.name.to_string())
                .or_default()
                .push(Some(word.quote.clone())),
            Value::String(text) => _ = self.keys.insert((**text).into()),
            Value::Array(items) => items.iter().for_each(|item| self.survey_literal(item)),
            Value::Object(properties) => {
                self.keys.extend(properties.keys().cloned());
                properties.values().for_each(|value| self.survey_literal(value));
            }
            _ => {}
        }
    }
}
