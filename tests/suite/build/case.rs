//! A program that is waiting to be compiled.

use forthic_runtime::machine::builtin::Word;
use forthic_runtime::{Dialect, Record, Value, json, words};

pub struct Case {
    pub id: String,
    pub source: String,
    /// What the tests need to know, under the names that case files use.
    pub fields: Record,
}

impl Case {
    pub fn new(id: impl Into<String>, source: impl Into<String>) -> Self {
        Self { id: id.into(), source: source.into(), fields: Record::new() }
    }

    pub fn with(mut self, name: &str, value: impl Into<Value>) -> Self {
        self.fields.insert(name.into(), value.into());
        self
    }

    /// A case that uses `word`, and so imports its module if it is in one.
    pub fn of_word(group: &str, dialect: Dialect, word: &'static Word, source: &str) -> Self {
        let module = words::standard::module_of(word.name)
            .filter(|_| word.function.path().any(|part| part == "standard"));
        let import = dialect.rules().import_word;
        let import = module.map(|module| format!("['{module}'] {import} ")).unwrap_or_default();
        let id =
            format!("{group}/{dialect}/{}", word.function.path().collect::<Vec<_>>().join("/"));
        Self::new(id, import + source).in_dialect(dialect)
    }

    pub fn in_dialect(self, dialect: Dialect) -> Self {
        self.with("dialect", dialect.to_string())
    }

    pub fn dialect(&self) -> Dialect {
        let name = self.fields.get(&"dialect".into()).map(Value::to_string);
        name.map_or(Some(Dialect::Default), |name| Dialect::named(&name))
            .unwrap_or_else(|| panic!("{}: no such dialect", self.id))
    }

    /// The name and the source of each module that lies in a file beside the program.
    pub fn files(&self) -> impl Iterator<Item = (String, String)> {
        let files = self.fields.get(&"files".into()).and_then(Value::as_record);
        files
            .into_iter()
            .flat_map(Record::iter)
            .map(|(name, text)| (name.to_string(), text.to_string()))
    }

    pub fn with_json(self, name: &str, text: &str) -> Self {
        let value = json::parse(text).unwrap_or_else(|error| panic!("{}: {error}", self.id));
        self.with(name, value)
    }

    pub fn has(&self, name: &str) -> bool {
        self.fields.contains_key(&name.into())
    }
}
