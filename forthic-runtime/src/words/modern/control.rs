//! Words that decide whether and how often code runs.

use crate::machine::builtin::Role;
use crate::words::common;
use crate::words::common::control::options_of;
use crate::{Result, Value};

words!(
    shared: [
        common::interpret::WORD.named("RUN").example("2 '3 *' RUN", "[6]"),
        common::if_run::WORD,
        common::or_fallback::WORD,
        common::default_from_code::WORD.named("DEFAULT-RUN").example("'' '6 7 *' DEFAULT-RUN", "[42]"),
        common::choose::WORD,
        common::when::WORD,
        common::times_run::WORD,
    ];

    /// Makes options from names and values, for the word that follows. Anything else gives NULL.
    #[word(
        "~>",
        "( pairs -- options:options|null )",
        example("[5 6] '+' [.with_key TRUE] ~> MAP", "[[5,7]]"),
        role(Role::Options)
    )]
    pub fn options(pairs: &Value) -> Result<Value> {
        Ok(options_of(pairs).unwrap_or_default())
    }
);
