//! Advice that needs no table of words.

use super::lexer::is_odd_space;
use crate::Dialect::{self, Default, Modern};

/// Names that two dialects have: in which one it is used, what it does in which other, and what
/// does that job here.
const FALSE_FRIENDS: &[(&str, Dialect, &str, Dialect, &str)] = &[
    ("DROP", Default, "throws away the top value", Modern, "POP"),
    ("RANGE", Default, "counts from one number to another", Modern, "1 numbers.INTEGERS"),
    ("CONCAT", Modern, "also joins two strings", Default, "[a b] CONCAT"),
    ("+", Modern, "also adds up an array", Default, "SUM"),
    ("*", Modern, "also multiplies an array", Default, "PRODUCT"),
    ("AND", Modern, "also takes an array", Default, "ALL?"),
    ("OR", Modern, "also takes an array", Default, "ANY?"),
];

/// The dialect `other`, and how to choose it in place of `own`.
pub(crate) fn in_place_of(own: Dialect, other: Dialect) -> String {
    if other == Dialect::default() {
        format!("the {other} dialect (without `--dialect {own}` or `# forthic: {own}`)")
    } else {
        format!("the {other} dialect (`--dialect {other}`, or a first line `# forthic: {other}`)")
    }
}

/// For a character that passes for one with a meaning.
pub fn for_character(character: char) -> Option<&'static str> {
    match character {
        '‘' | '’' | '‚' | '“' | '”' | '„' => {
            Some("a curly quote opens or closes no string: replace it with a straight one")
        }
        _ if is_odd_space(character) => {
            Some("this is a no-break or other special space: replace it with an ordinary one")
        }
        _ => None,
    }
}

/// For a word that was given the wrong arguments in `dialect`.
pub fn for_misuse(name: &str, dialect: Dialect) -> Option<String> {
    let &(.., meaning, other, counterpart) =
        FALSE_FRIENDS.iter().find(|friend| (friend.0, friend.1) == (name, dialect))?;
    Some(format!(
        "`{name}` {meaning} in {}; here that is `{counterpart}`",
        in_place_of(dialect, other)
    ))
}

/// For a module that does not exist.
pub fn for_module(name: &str) -> Option<String> {
    let advice = || {
        format!(
            "a command has `{name}` if its own source imports it by name, and a `Vm` after `Vm::add_io`"
        )
    };
    (name == "io").then(advice)
}
