//! A program for each word that takes the word's arguments from its input, so that the compiler
//! cannot fold the call.

use forthic_runtime::machine::builtin::{Format, Operand, PassMode, Word};
use forthic_runtime::{Dialect, words};

use crate::case::Case;

/// An argument of a word.
pub enum Argument {
    Data(&'static Operand),
    /// Code that takes this many values, and gives one or none.
    Code {
        inputs: usize,
        has_result: bool,
    },
}

pub fn arguments(word: &Word) -> Vec<Argument> {
    let mut modes = word.function.parameters.iter().filter(|mode| mode.is_on_stack());
    let argument = |operand: &'static Operand| match modes.next() {
        Some(&PassMode::Code { inputs, outputs }) => {
            Argument::Code { inputs, has_result: outputs > 0 }
        }
        _ if operand.format == Some(Format::Code) => Argument::Code { inputs: 1, has_result: true },
        _ => Argument::Data(operand),
    };
    word.stack_effect().inputs.iter().map(argument).collect()
}

pub fn of_every_word() -> Vec<Case> {
    // A modern word that goes by the dialect is tried in the default one too, if that has it.
    let is_gained = |word: &Word| {
        words::find(word.name, Dialect::Default).is_some_and(|own| std::ptr::eq(own, word))
    };
    let gained = words::all().filter(|&(dialect, word)| {
        Dialect::Default.rules().borrows_words_from == Some(dialect)
            && is_gained(word)
            && word.function.parameters.contains(&PassMode::Dialect)
    });
    // With these arguments, the loops would never end and the files would be real.
    let is_safe = |word: &Word| !matches!(word.name, "WHILE" | "UNTIL" | "WRITE-FILE");
    words::all()
        .chain(gained.map(|(_, word)| (Dialect::Default, word)))
        .filter(|(_, word)| is_safe(word))
        .map(call)
        .collect()
}

/// The input is an array, with an item for each operand of the effect.
fn call((dialect, word): (Dialect, &'static Word)) -> Case {
    let fetch = |(index, argument)| match argument {
        Argument::Data(_) => format!("DUP {index} NTH SWAP "),
        Argument::Code { inputs, has_result } => {
            let gather = if inputs == 0 { "7".to_owned() } else { "DEFAULT ".repeat(inputs - 1) };
            format!("'{gather} {}' SWAP ", if has_result { ">STR" } else { "PRINT" })
        }
    };
    let fetches: String = arguments(word).into_iter().enumerate().map(fetch).collect();
    let discard = dialect.rules().discard_word;
    Case::of_word("call", dialect, word, &format!("{fetches}{discard} {}", word.name))
        .with("effect", word.stack_effect().to_string())
        .with("is_pure", word.is_pure)
}
