//! The words that a pipeline is made of.

use forthic_runtime::machine::builtin::{Role, Word};
use forthic_runtime::words;

use crate::ir::{Argument, Closure, Operand, Operation, Selector, Statement};

/// What one statement does with the items of a container.
#[derive(Clone)]
pub enum Link {
    Stage(Stage),
    Fold(Fold),
    /// `COUNT`, which is a `SELECT` and a `LENGTH`.
    Count(Closure),
    Group(Key),
}

/// Gives any number of items for each.
#[derive(Clone)]
pub enum Stage {
    Map(Closure),
    Select(Closure),
    Flatten,
}

/// Takes each item in turn.
#[derive(Clone)]
pub enum Fold {
    Collect,
    Length,
    Sum(&'static Word),
    Reduce(Operand, Closure),
    Each(Closure),
}

#[derive(Clone)]
pub enum Key {
    Code(Closure),
    Field(Operand),
}

impl Link {
    /// The container that `statement` goes through, and what it does with that.
    pub fn of(statement: &Statement) -> Option<(&Operand, Self)> {
        let Operation::Word(word, arguments) = &statement.operation else { return None };
        if arguments.iter().any(|argument| matches!(argument, Argument::Options(Some(_)))) {
            return None;
        }
        let second = || arguments.get(1)?.operand().cloned();
        let code = || arguments.iter().find_map(Argument::closure).cloned();
        let link = match word.role {
            Role::Map => Self::Stage(Stage::Map(code()?)),
            Role::Select => Self::Stage(Stage::Select(code()?)),
            Role::Flatten => Self::Stage(Stage::Flatten),
            Role::Length => Self::Fold(Fold::Length),
            Role::Sum(add) => Self::Fold(Fold::Sum(add.unwrap_or(&words::add::WORD))),
            Role::Reduce => Self::Fold(Fold::Reduce(second()?, code()?)),
            Role::Foreach => Self::Fold(Fold::Each(code()?)),
            Role::Count => Self::Count(code()?),
            // Any other field may be one that the word refuses.
            Role::Group => Self::Group(match code() {
                Some(code) => Key::Code(code),
                None => Key::Field(
                    second()
                        .filter(|it| it.as_constant().is_some_and(|it| it.as_str().is_some()))?,
                ),
            }),
            _ => return None,
        };
        Some((arguments[0].operand()?, link))
    }
}

/// What is tested, if `statement` chooses between the array form of a word and its other form.
pub fn form_tested_by(statement: &Statement) -> Option<&Operand> {
    let Operation::Choose(Selector::IsArray(operand), _) = &statement.operation else {
        return None;
    };
    Some(operand)
}
