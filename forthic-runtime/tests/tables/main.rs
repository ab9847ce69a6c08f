//! Reading tables: the records, and what is said about them.

mod chunks;
mod files;
mod nothing_lost;

use std::cell::RefCell;

use forthic_runtime::formats::tables::{Choices, Records, Separated, lines_of};
use forthic_runtime::{Value, json};

/// The outcome of a reading that goes on after errors.
#[derive(Debug, Default)]
struct Reading {
    records: Vec<Value>,
    warnings: Vec<String>,
    /// Each with its help.
    errors: Vec<String>,
}

impl Reading {
    fn of(text: &str, separated: Separated, choices: Choices) -> Self {
        let (mut reading, warnings) = (Self::default(), RefCell::new(Vec::new()));
        let warn = |doubt: &str| warnings.borrow_mut().push(doubt.to_owned());
        for entry in Records::new(lines_of(text), separated, choices, warn) {
            match entry {
                Ok(entry) => reading.records.push(entry.value),
                Err(error) => {
                    reading.errors.push(format!(
                        "{}; {}",
                        error.message(),
                        error.help().unwrap_or("")
                    ));
                }
            }
        }
        Self { warnings: warnings.into_inner(), ..reading }
    }

    fn json(&self) -> String {
        json::to_string(&self.records.clone().into()).unwrap()
    }
}
