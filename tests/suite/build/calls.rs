//! A program for each word that takes the word's arguments from its input, so that the compiler
//! cannot fold the call.

use forthic_runtime::word::{Effect, Format, Operand, Pass, Word};
use forthic_runtime::words;

use crate::case::Case;

/// An argument of a word.
pub enum Argument {
    Data(Operand<'static>),
    /// Code that takes this many values, and gives one or none.
    Code {
        inputs: usize,
        has_result: bool,
    },
}

pub fn arguments(word: &Word) -> Vec<Argument> {
    let mut passes = word.function.parameters.iter().filter(|pass| pass.is_on_stack());
    let argument = |operand: Operand<'static>| match passes.next() {
        Some(&Pass::Code { inputs, outputs }) => Argument::Code { inputs, has_result: outputs > 0 },
        _ if operand.format == Some(Format::Code) => Argument::Code { inputs: 1, has_result: true },
        _ => Argument::Data(operand),
    };
    let effect = Effect::parse(word.effect).expect("a well-formed effect");
    effect.inputs.into_iter().map(argument).collect()
}

pub fn of_every_word() -> Vec<Case> {
    words::all().map(call).collect()
}

/// The input is an array, with an item for each operand of the effect.
fn call(word: &Word) -> Case {
    let fetch = |(index, argument)| match argument {
        Argument::Data(_) => format!("DUP {index} REC@ SWAP "),
        Argument::Code { inputs, has_result } => {
            let gather = if inputs == 0 { "7".to_owned() } else { "DEFAULT ".repeat(inputs - 1) };
            format!("'{gather} {}' SWAP ", if has_result { ">STR" } else { "PRINT" })
        }
    };
    let fetches: String = arguments(word).into_iter().enumerate().map(fetch).collect();
    Case::new(format!("call/{}", word.function.name), format!("{fetches}POP {}", word.name))
        .with("function", word.function.name)
}
