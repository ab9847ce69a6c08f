//! Flags, and the options that `~>` makes.

use forthic_runtime::embed::hints::closest;
use forthic_runtime::machine::builtin::{Format, Options, PassMode, Role, Word};
use forthic_runtime::machine::dictionary::Action;
use forthic_runtime::value::Types;
use forthic_runtime::{Value, words};

use super::state::{Flag, Flags, options_of};
use super::walk::Walk;
use crate::constant::Constant;
use crate::tree::{Abstract, Problem, Reason, StepKind};

/// Whether a value of these types comes from `~>`, which in the modern dialect may give NULL.
pub(super) fn are_options(types: Types) -> bool {
    types - Types::NULL == Types::OPTIONS
}

impl Walk<'_> {
    pub(super) fn set_flag(
        &mut self,
        word: &'static Word,
        name: &'static str,
        argument: Option<&Abstract>,
    ) {
        let value = argument.map_or(Some(Value::Bool(true)), |argument| {
            self.demand(argument).any_constant().cloned()
        });
        let is_code = name == "comparator"
            && argument.is_some_and(|argument| argument.types.contains(Types::STRING));
        let may_hold_code = match (&mut self.state.context.flags, value) {
            (Flags::Known(flags), Some(value)) if crate::constant::weight(&value).is_some() => {
                flags.retain(|flag| flag.name != name);
                flags.push(Flag { name, value: Constant(value), at: self.at });
                return self.discard(usize::from(argument.is_some()));
            }
            (Flags::Known(flags), _) => is_code || options_of(flags).comparator_code().is_some(),
            (Flags::InVm { may_hold_code }, _) => is_code || *may_hold_code,
        };
        self.hand_over_flags();
        self.step(StepKind::Perform(word));
        self.state.context.flags = Flags::InVm { may_hold_code };
    }

    /// `next` is what follows the latest token in this body, if anything does.
    pub(super) fn note_where_options_go(&mut self, next: Option<&Action>) {
        if std::mem::take(&mut self.follows_options) {
            self.resolver.assumed.options_escape |= !next.is_some_and(Action::may_take_options);
        }
    }

    /// Takes the flags and the `~>` value for `word`, unless they are known only at run time.
    pub(super) fn options(&mut self, word: &Word) -> Option<Options> {
        if word.options.is_empty() {
            return Some(Options::NONE);
        }
        let inputs = word.stack_effect().inputs.len();
        let top = self.peek_argument(inputs);
        let given = match top.types {
            types if are_options(types) => Some(Options::of(self.demand(&top).any_constant()?)),
            types if types.contains(Types::OPTIONS) && self.resolver.assumed.options_escape => {
                return None;
            }
            _ => None,
        };
        let flags = match &mut self.state.context.flags {
            Flags::Known(flags) if word.reads_flags => std::mem::take(flags),
            Flags::InVm { .. } if word.reads_flags => return None,
            _ => Vec::new(),
        };
        for flag in flags.iter().filter(|flag| !word.options.contains(&flag.name)) {
            self.report_at(flag.at, Problem::UnreadFlag { reader: Some(word.name) });
        }
        if let Some(given) = &given {
            self.state.stack.pop();
            self.discard(1);
            for name in given.names().filter(|name| !word.options.contains(name)) {
                let similar = closest(name, word.options.iter().copied());
                // Programs written for the `forthic` crate may count on its ignoring an option.
                let is_ignored = words::all().any(|(_, word)| word.options.contains(&name))
                    || (self.resolver.dialect().rules().ignores_unfit_options && similar.is_none());
                self.report(Problem::UnknownOption {
                    name: name.to_owned(),
                    options: word.options.iter().map(|&it| it.to_owned()).collect(),
                    is_ignored,
                    similar,
                });
            }
        }
        Some(
            options_of(&flags)
                .merged(given.unwrap_or_default().in_dialect(self.resolver.dialect())),
        )
    }

    pub(super) fn with_unknown_options(&mut self, word: &'static Word) {
        let top = self.state.stack.peek().types;
        let flags_may_be_code =
            !matches!(&self.state.context.flags, Flags::InVm { may_hold_code: false });
        let options_may_be_code = flags_may_be_code
            || are_options(top)
            || (top.contains(Types::OPTIONS) && self.resolver.assumed.options_escape);
        let runs_code = word.function.parameters.iter().any(|mode| match mode {
            PassMode::Code { .. } | PassMode::Peek => true,
            PassMode::Comparator => options_may_be_code,
            _ => false,
        });
        if runs_code || matches!(word.role, Role::Import { .. }) {
            return self.leave_to_interpreter(Some(word), Reason::UnknownOptions);
        }
        if word.reads_flags {
            self.hand_over_flags();
        }
        self.side_effects.reads_names |=
            word.stack_effect().inputs.iter().any(|input| input.format == Some(Format::Template));
        self.step(StepKind::Perform(word));
        self.state.stack.forget();
    }
}
