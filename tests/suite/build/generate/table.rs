//! Uses each deterministic word in turn, knowing only its declaration.

use std::sync::LazyLock;

use fastrand::Rng;
use forthic_runtime::machine::builtin::{Operand, Word};
use forthic_runtime::value::Types;
use forthic_runtime::{Value, Vm, words};

use super::{Family, Generator, inputs};
use crate::calls::{Argument, arguments};

const CALLS_IN_A_PROGRAM: usize = 8;
const ATTEMPTS: usize = 20;

/// Code that gives one value, and the type of that.
static OPERANDS: LazyLock<Vec<(String, Types)>> = LazyLock::new(|| {
    let typed = |code: String| try_out(&code).map(|stack| (code, stack[0].type_of()));
    Family::Words
        .grammar()
        .rules("operand")
        .iter()
        .filter_map(|rule| typed(rule.tokens.join(" ")))
        .collect()
});

impl Generator {
    /// The program with this `number`. Each of its lines leaves an array of one word's results.
    pub(super) fn calls_of_words(&mut self, number: usize) -> String {
        let words: Vec<_> = words::FAMILIES
            .iter()
            .flat_map(|family| family.words())
            .filter(|word| word.is_pure)
            .collect();
        let first = number * CALLS_IN_A_PROGRAM % words.len();
        let chosen = words.iter().cycle().skip(first).take(CALLS_IN_A_PROGRAM);
        chosen.map(|word| self.call(word)).collect::<Vec<_>>().join("\n")
    }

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
        let fitting = OPERANDS.iter().filter(|(_, types)| operand.types.contains(*types));
        let chosen = self.rng.choice(fitting.collect::<Vec<_>>());
        chosen.map_or("NULL", |(code, _)| code).to_owned()
    }
}

/// The stack that `code` leaves, given a typical input.
fn try_out(code: &str) -> Option<Vec<Value>> {
    let mut vm = Vm::new();
    vm.push(inputs::make(&mut Rng::with_seed(0)).as_array()?[0].clone());
    vm.run(&inputs::store_in_variables(code, "")).ok().map(|()| vm.take_stack())
}
