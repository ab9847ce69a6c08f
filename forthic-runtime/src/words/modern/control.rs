//! Words that decide whether and how often code runs.

use super::whole;
use crate::vm::LateCode;
use crate::word::{Counter, LoopKind, Role};
use crate::{Dialect, Result, Value, Vm, words};

/// A range with a number for each round of `TIMES-RUN`.
#[inline]
pub fn rounds(count: &Value) -> Result<std::ops::Range<i64>> {
    Ok(0..whole(count).unwrap_or(0))
}

words!(
    shared: [
        words::interpret::WORD.named("RUN").example("2 '3 *' RUN", "[6]"),
        words::if_run::WORD,
        words::default::WORD,
        words::default_from_code::WORD
            .named("DEFAULT-RUN")
            .example("'' '6 7 *' DEFAULT-RUN", "[42]"),
    ];

    /// Gives the first of two values if the condition is true, and the second if it is not.
    #[word(
        "IF",
        "( condition then else -- chosen )",
        example("3 2 > 'more' 'less' IF", r#"["more"]"#),
        role(Role::Choose)
    )]
    #[inline]
    pub fn choose(
        condition: &Value,
        then: Value,
        otherwise: Value,
        dialect: Dialect,
    ) -> Result<Value> {
        Ok(if dialect.is_true(condition) { then } else { otherwise })
    }

    /// Runs the code if the condition is true.
    #[word(
        "WHEN",
        "( condition then:code -- ? )",
        example("5  DUP 3 > '10 *' WHEN", "[50]"),
        role(Role::When)
    )]
    pub fn when(vm: &mut Vm, condition: &Value, then: &Value) -> Result<()> {
        words::if_run(vm, condition, then, &Value::Null)
    }

    /// Runs the code a number of times, on the stack as it is.
    #[word(
        "TIMES-RUN",
        "( count body:code -- ? )",
        example("1  4 '3 *' TIMES-RUN", "[81]"),
        role(Role::Loop(LoopKind { counter: Counter::Rounds, exits: &[None] }))
    )]
    pub fn times_run(vm: &mut Vm, count: &Value, body: &Value) -> Result<()> {
        let mut body = LateCode::new(body)?;
        rounds(count)?.try_for_each(|_| body.call(vm, []).map(|[]| ()))
    }

    /// Makes options from names and values, for the word that follows. Anything else gives NULL.
    #[word(
        "~>",
        "( pairs -- options:options|null )",
        example("[5 6] '+' [.with_key TRUE] ~> MAP", "[[5,7]]"),
        role(Role::Options)
    )]
    pub fn options(pairs: &Value) -> Result<Value> {
        Ok(words::options(pairs).unwrap_or_default())
    }
);
