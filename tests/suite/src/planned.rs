//! Runs a compiled program as the command would under its plan, but in tiny chunks and on threads
//! that start at once.

use std::path::Path;

use forthic_runtime::embed::Driver;
use forthic_runtime::formats::{Input, ReadOptions};
use forthic_runtime::{Threads, Value, json};

use crate::{Outcome, Program, answer};

/// An item or two.
const CHUNK_SIZE: usize = 16;

fn eager_threads() -> Threads {
    Threads::from(3).eager()
}

/// Whether a file can hold `input`, which it cannot if that has a date, say.
pub(crate) fn is_json(input: &Value) -> bool {
    json::to_string(input).and_then(|text| json::parse(&text)).is_ok_and(|read| read == *input)
}

fn as_text(input: &Value) -> Input {
    let text = json::to_string(input).expect("the input came from JSON");
    Input::of_bytes(Path::new("input.json"), text.into(), ReadOptions::default())
        .with_chunk_size(CHUNK_SIZE)
}

impl Program {
    pub(crate) fn run_planned(&self, input: Option<&Value>) -> Outcome {
        let (Self { plan, compiled, .. }, inputs) = (*self, Vec::from_iter(input.map(as_text)));
        Outcome::unless_endless(None, self.io(), move |vm| {
            vm.use_threads(eager_threads());
            plan.run(vm, inputs, &compiled)
        })
    }

    /// Gives each round only the parts of its entry that the plan names. Independent rounds run
    /// last to first, as they might on forks.
    pub(crate) fn run_planned_rounds(&self) -> Outcome {
        let this = *self;
        Outcome::unless_endless(None, self.io(), move |vm| {
            vm.use_threads(eager_threads());
            let parts = this.plan.input(0, vm);
            let mut entries: Vec<_> = this.entries().enumerate().collect();
            if this.plan.rounds_are_independent {
                entries.reverse();
            }
            let mut answers = vec![Value::Null; entries.len()];
            for (index, entry) in entries {
                let read = |entry| as_text(&entry).read_parts(parts, Threads::ONE, &|_| {});
                answers[index] = answer(vm, entry.map(read).transpose()?, &this.compiled)?;
            }
            answers.into_iter().for_each(|answer| vm.push(answer));
            Ok(())
        })
    }
}
