//! How the program gets to a piece of code, which decides how much a finding there matters.

use forthic_runtime::machine::builtin::Role;

use crate::tree::{Body, StepKind};

#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(super) struct Reach {
    pub is_caught: bool,
    pub is_conditional: bool,
    pub is_never_run: bool,
    /// The code may run zero times, and then never meets the types that come from outside it.
    pub is_tentative: bool,
}

impl Reach {
    /// How `body`, which is at `index` among those of `step`, is reached from here.
    pub fn of_body(self, step: &StepKind, index: usize, body: &Body) -> Self {
        let conditional = Self { is_conditional: true, ..self };
        let optional = |is_typed: bool| Self {
            is_tentative: self.is_tentative || is_typed || body.side_effects.reads_memo,
            ..self
        };
        match step {
            // `CATCH` catches nothing in its other code.
            StepKind::Word(call) if call.word.role == Role::Catch && index > 0 => conditional,
            StepKind::Word(call) => Self {
                is_caught: self.is_caught || call.catches,
                is_conditional: self.is_conditional || call.word.role == Role::OrElse,
                ..if call.may_skip_code { optional(call.is_typed) } else { self }
            },
            StepKind::Loop(repeated) if index >= repeated.certain_bodies => {
                optional(repeated.is_typed)
            }
            StepKind::Branch { .. } | StepKind::Switch(_) => conditional,
            StepKind::Unreached(_) => Self { is_never_run: true, ..conditional },
            StepKind::UnreachedAndCaught(_) => {
                Self { is_never_run: true, is_caught: true, ..conditional }
            }
            StepKind::Loop(_)
            | StepKind::Memo { .. }
            | StepKind::Inline(_)
            | StepKind::Aside(..)
            | StepKind::Let(..)
            | StepKind::Push(_)
            | StepKind::Discard(_)
            | StepKind::Shuffle { .. }
            | StepKind::CloseArray
            | StepKind::CloseRecord
            | StepKind::Perform(_)
            | StepKind::Fetch(_)
            | StepKind::Require(_)
            | StepKind::FetchOrNull(_)
            | StepKind::Store { .. }
            | StepKind::Call(_)
            | StepKind::Interpreted(_)
            | StepKind::Host(_)
            | StepKind::Pack(_)
            | StepKind::Change(..)
            | StepKind::Fail(..)
            | StepKind::Count
            | StepKind::SetFlags(_)
            | StepKind::Declare(_)
            | StepKind::Dynamic(_)
            | StepKind::Guard
            | StepKind::Finding(_)
            | StepKind::Mentions(..) => self,
        }
    }
}
