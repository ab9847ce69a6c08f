//! Runs a program both ways in strict mode.

use forthic_runtime::embed::Driver;
use forthic_runtime::{Value, Vm};

use crate::{Outcome, Program, describe_runs};

impl Program {
    /// Checks that both ways agree. The case's `strict` is part of the error that they must give,
    /// or `true` if the mode must make no difference.
    pub fn check_strictly(&self, input: Option<&Value>) -> Result<(), String> {
        let interpreted = Outcome::of(input, self.io(), |vm| {
            vm.set_strict(true);
            let program = self.prepare(vm);
            vm.call_in(|vm| vm.run_parsed(&program))
        });
        if interpreted.is_cut_short() || self.varies() {
            return Ok(());
        }
        let run = self.compiled;
        let compiled = Outcome::unless_endless(input, self.io(), move |vm: &mut Vm| {
            vm.set_strict(true);
            vm.call_in(run)
        });
        let shown = interpreted.to_string();
        let fault = match self.field("strict") {
            _ if shown != compiled.to_string() => "the two ways disagree in strict mode".to_owned(),
            Value::Text(part) if !shown.contains(part.as_str()) => {
                format!("wanted {part:?} in strict mode")
            }
            Value::Bool(true) if shown != self.run_interpreted(input).to_string() => {
                "strict mode makes a difference".to_owned()
            }
            _ => return Ok(()),
        };
        Err(describe_runs(&fault, input, &interpreted, &compiled))
    }
}
