//! Uses each deterministic word in turn, knowing only its declaration.

use fastrand::Rng;
use forthic_runtime::word::{Operand, Word};
use forthic_runtime::{Value, Vm, words};

use super::grammar::GRAMMAR;
use super::{Generator, inputs};
use crate::calls::{Argument, arguments};

const CALLS_IN_A_PROGRAM: usize = 2;
const ATTEMPTS: usize = 20;

/// Lines for the program with this `index`, each of which leaves an array of one word's results.
pub fn calls(index: u64, generator: &mut Generator) -> Vec<String> {
    let words: Vec<_> = words::FAMILIES
        .iter()
        .flat_map(|family| family.words())
        .filter(|word| word.is_pure)
        .collect();
    let first = index as usize * CALLS_IN_A_PROGRAM % words.len();
    let chosen = words.iter().cycle().skip(first).take(CALLS_IN_A_PROGRAM);
    chosen.map(|word| generator.call(word)).collect()
}

impl Generator {
    fn call(&mut self, word: &Word) -> String {
        let arguments = arguments(word);
        let operands = self.operands(word, &arguments);
        let tokens: Vec<_> = operands.iter().flat_map(|text| text.split_whitespace()).collect();
        format!("[ {} {} ]", self.expand(&tokens, 1), word.name)
    }

    /// Types do not say that a string must spell a date, so this looks for operands that work.
    fn operands(&mut self, word: &Word, arguments: &[Argument]) -> Vec<String> {
        let mut operands = Vec::new();
        for _ in 0..ATTEMPTS {
            operands = arguments.iter().map(|argument| self.operand(argument)).collect();
            let stand_in =
                |text: &String| if text.starts_with('«') { "'NOT'" } else { text }.to_owned();
            let trial: Vec<_> = operands.iter().map(stand_in).collect();
            if try_out(&format!("{} {}", trial.join(" "), word.name)).is_some() {
                break;
            }
        }
        operands
    }

    fn operand(&mut self, argument: &Argument) -> String {
        match argument {
            Argument::Data(operand) => self.value_for(operand),
            Argument::Code { has_result: false, .. } => "« $consume »".to_owned(),
            Argument::Code { inputs: 0, .. } => "« $number »".to_owned(),
            Argument::Code { inputs: 1, .. } => "« $inspect »".to_owned(),
            Argument::Code { .. } => "« $inspect SWAP $inspect $combine »".to_owned(),
        }
    }

    fn value_for(&mut self, operand: &Operand) -> String {
        let mut values: Vec<_> =
            GRAMMAR.rules("operand").iter().map(|rule| rule.tokens.join(" ")).collect();
        self.rng.shuffle(&mut values);
        let fits = |code: &String| {
            try_out(code).is_some_and(|stack| operand.types.contains(stack[0].type_of()))
        };
        values.into_iter().find(fits).unwrap_or_else(|| "NULL".to_owned())
    }
}

/// The stack that `code` leaves, given a typical input.
fn try_out(code: &str) -> Option<Vec<Value>> {
    let mut vm = Vm::new();
    vm.push(inputs::make(&mut Rng::with_seed(0)).as_array()?[0].clone());
    vm.run(&inputs::store_in_variables(code)).ok().map(|()| vm.take_stack())
}
