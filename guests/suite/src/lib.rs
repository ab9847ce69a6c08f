//! The test programs of the guest languages, each with its compiled form.

#![allow(clippy::possible_missing_else, reason = "the emitted code is all on one line")]

pub struct Program {
    pub file: &'static str,
    pub text: &'static str,
    /// What it prints, or `error` and perhaps a part of the report. A generated program has none.
    pub result: Option<&'static str>,
    /// Whether the checker finds an error in it.
    pub is_refused: bool,
    pub compiled: forthic_guest::Program,
}

include!(concat!(env!("OUT_DIR"), "/programs.rs"));
