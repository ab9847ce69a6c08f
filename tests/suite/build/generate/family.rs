//! The kinds of random program, and how often each comes.

use std::sync::LazyLock;

use fastrand::Rng;
use forthic_runtime::{Dialect, Value};

use super::grammar::Grammar;
use super::{inputs, samples};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Family {
    Default,
    /// Calls of words from the word table, with operands from the default grammar.
    Words,
    Portable,
    Names,
    Stages,
    Jumble,
    Loops,
    Updates,
    Pipelines,
}

/// The families take turns in this order.
#[rustfmt::skip]
pub const TURNS: [Family; 20] = {
    use Family::*;
    [
        Words, Loops, Default, Pipelines, Names, Updates, Portable, Loops, Default, Pipelines,
        Jumble, Loops, Stages, Pipelines, Default, Updates, Names, Loops, Jumble, Pipelines,
    ]
};

/// Parses the grammar in a file when it is first needed.
macro_rules! grammar {
    ($file:literal) => {{
        static GRAMMAR: LazyLock<Grammar> = LazyLock::new(|| Grammar::parse(include_str!($file)));
        &GRAMMAR
    }};
}

impl Family {
    pub fn of(index: u64) -> Self {
        TURNS[index as usize % TURNS.len()]
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Default => "default",
            Self::Words => "words",
            Self::Portable => "portable",
            Self::Names => "names",
            Self::Stages => "stages",
            Self::Jumble => "jumble",
            Self::Loops => "loops",
            Self::Updates => "updates",
            Self::Pipelines => "pipelines",
        }
    }

    pub fn grammar(self) -> &'static Grammar {
        match self {
            Self::Default | Self::Words => grammar!("default.txt"),
            Self::Portable => grammar!("portable.txt"),
            Self::Names => grammar!("names.txt"),
            Self::Stages => grammar!("stages.txt"),
            Self::Jumble => grammar!("jumble.txt"),
            Self::Loops => grammar!("loops.txt"),
            Self::Updates => grammar!("updates.txt"),
            Self::Pipelines => grammar!("pipelines.txt"),
        }
    }

    /// One is drawn for each program.
    pub fn dialects(self) -> &'static [Dialect] {
        match self {
            Self::Default | Self::Words => &[Dialect::Default],
            Self::Portable => &[Dialect::Default, Dialect::Modern, Dialect::TypeScript],
            _ => &[Dialect::Default, Dialect::Default, Dialect::Modern, Dialect::TypeScript],
        }
    }

    /// How many programs in four keep their helpers in modules.
    pub fn quarters_with_modules(self) -> u8 {
        match self {
            Self::Names => 3,
            // Their helpers share the main file's variables.
            Self::Loops | Self::Updates | Self::Pipelines => 0,
            _ => 1,
        }
    }

    pub fn inputs(self, rng: &mut Rng) -> Value {
        match self {
            Self::Loops => samples::make(rng, samples::for_loops),
            Self::Updates => samples::make(rng, samples::for_updates),
            Self::Pipelines => samples::make(rng, samples::for_pipelines),
            _ => inputs::make(rng),
        }
    }
}
