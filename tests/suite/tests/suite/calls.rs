//! Calls each word from compiled code with arguments that the compiler has not seen.

use fastrand::Rng;
use forthic_runtime::machine::builtin::{Operand, StackEffect};
use forthic_runtime::value::Types;
use forthic_runtime::{Value, Vm};
use forthic_suite::programs::WORD_CALLS;
use forthic_suite::{Outcome, Program, assert_all, describe_runs};

const SAMPLES: &str = r#"
    NULL TRUE FALSE 0 1 2 -1 2.5 '' 'a' 'Añb c' '7' '(a)' 'UTC' '2021-02-18 09:30' '09:30' '[1]'
    [] [3 1 2] ['a' 'b'] [['a' 1] ['b' 2]] [{'a' 1} {'a' 2}] [] REC {'b' 2 'a' 1} {'a' {'b' 1}}
    2021-02-18 09:30 2021-02-18 09:30 DATE-TIME>DATETIME"#;

/// Argument lists for each word. One in four ignores the declared types.
const CALLS: usize = 120;

#[test]
fn words_with_arguments_from_the_input() {
    let mut vm = Vm::new();
    vm.run(SAMPLES).unwrap();
    let samples = vm.take_stack();
    assert_all(WORD_CALLS, |program| {
        let effect = program.field("effect").to_string();
        let operands = StackEffect::parse(&effect).unwrap().inputs;
        let mut rng = Rng::with_seed(1);
        (0..if operands.is_empty() { 1 } else { CALLS }).try_for_each(|call| {
            let argument = |operand: &Operand| {
                let types = if call % 4 == 3 { Types::ANY } else { operand.types };
                let fitting = samples.iter().filter(|sample| types.contains(sample.type_of()));
                rng.choice(fitting.collect::<Vec<_>>()).cloned().unwrap_or_default()
            };
            check(program, &operands.iter().map(argument).collect())
        })
    });
}

/// An impure word may give different values each time, but must still succeed or fail alike.
fn check(program: &Program, input: &Value) -> Result<(), String> {
    let input = Some(input);
    if program.field("is_pure").is_truthy() {
        return program.check(input);
    }
    let summary = |outcome: &Outcome| match outcome.stack() {
        Some(stack) => format!("{:?} {}", outcome.stdout, stack.len()),
        None => outcome.to_string(),
    };
    let (interpreted, compiled) = (program.run_interpreted(input), program.run_compiled(input));
    if compiled.is_orderly() && summary(&interpreted) == summary(&compiled) {
        return Ok(());
    }
    Err(describe_runs("the two ways disagree", input, &interpreted, &compiled))
}
