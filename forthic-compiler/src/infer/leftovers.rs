//! Values that nothing uses.

use forthic_runtime::Source;
use forthic_runtime::machine::dictionary::Action;
use forthic_runtime::syntax::{TokenKind, is_quote};
use forthic_runtime::value::Types;

use super::stack::Slot;
use super::{Doubt, DoubtKind, Inference};
use crate::sketch::{HOLDERS, Origin, Sketch};
use crate::tree::{Step, StepKind};

/// A longer string is taken for data.
const LONGEST_CODE: usize = 2_000;

/// How much a string looks like code.
#[derive(PartialEq, PartialOrd)]
enum Resemblance {
    /// It is the name of one built-in word, as `"MAX"` is.
    Slight,
    /// It names a definition, or is several words that all exist.
    Strong,
}

impl Inference<'_> {
    /// Notes that the stack is back where it was before a store or another effect.
    pub(super) fn end_statement(&mut self) {
        self.stack.slots.last_mut().into_iter().for_each(|slot| slot.is_passed_over = true);
    }

    /// `POP` is about to drop this.
    pub(super) fn check_dropped(&mut self, dropped: &Slot, previous: Option<&Step>) {
        let Some(Step { kind: StepKind::Word(call), at }) = previous else { return };
        // With a fault caught, the word may be there only to check its argument.
        if call.bodies.is_empty()
            && !call.word.updates()
            && !self.context.is_guarded
            && let Some(maker) = dropped.maker.clone().filter(|maker| maker.at == *at)
        {
            self.raise(Doubt { place: maker, call: None, kind: DoubtKind::UnusedValue });
        }
    }

    /// The code of a loop changes the height of the stack by `extra` each time.
    pub(super) fn check_uneven(&mut self, extra: isize, is_meant: bool) {
        let count = self.verdicts.count();
        let left: Vec<Sketch> = self.stack.sketches().cloned().collect();
        let newest = left.len().saturating_sub(extra.try_into().unwrap_or(0));
        self.check_left(&left, newest);
        if !is_meant && self.verdicts.count() == count {
            self.doubt(DoubtKind::UnevenBody { extra });
        }
    }

    /// What the program leaves at its end.
    pub(super) fn check_leftovers(&mut self) {
        let left: Vec<Sketch> = self.stack.sketches().cloned().collect();
        self.check_left(&left, 0);
        let below_top = self.stack.slots.iter().rev().skip(1);
        let forgotten =
            below_top.filter(|slot| slot.is_passed_over).find_map(|slot| slot.maker.clone());
        if let Some(place) = forgotten {
            self.raise(Doubt { place, call: None, kind: DoubtKind::UnusedValue });
        }
    }

    /// Doubts the first variable or string of code among the values `left`, from `start` on.
    fn check_left(&mut self, left: &[Sketch], start: usize) {
        for (index, value) in left.iter().enumerate().skip(start) {
            let follows_container = index > 0 && left[index - 1].is(HOLDERS);
            let least = if follows_container { Resemblance::Slight } else { Resemblance::Strong };
            if value.is(Types::VARIABLE) {
                return self.doubt_kept_reference(value);
            } else if self.resemblance(value).is_some_and(|own| own >= least) {
                return self.doubt_unrun(value);
            }
        }
    }

    /// What stands between the brackets of a literal. Code may be meant to, but hardly after data.
    pub(super) fn check_items(&mut self, items: &[Sketch]) {
        items.iter().for_each(|item| self.doubt_kept_reference(item));
        for [data, code] in items.array_windows() {
            if data.is(HOLDERS)
                && data.tuple.is_none()
                && self.resemblance(code) == Some(Resemblance::Strong)
            {
                self.doubt_unrun(code);
            }
        }
    }

    /// Doubts `argument` as a string of code, if it looks like one, and tells whether it did.
    pub(super) fn doubt_if_code(&mut self, argument: &Sketch) -> bool {
        let follows_container = self.stack.slots.last().is_some_and(|it| it.sketch.is(HOLDERS));
        let is_code = self
            .resemblance(argument)
            .is_some_and(|it| follows_container || it == Resemblance::Strong);
        if is_code {
            self.doubt_unrun(argument);
        }
        is_code
    }

    fn doubt_unrun(&mut self, string: &Sketch) {
        if let (Origin::Token(place), Some(code)) = (&string.origin, string.text()) {
            self.raise(Doubt {
                place: place.clone(),
                call: None,
                kind: DoubtKind::UnrunCode { code: code.clone() },
            });
        }
    }

    fn resemblance(&self, string: &Sketch) -> Option<Resemblance> {
        let (Origin::Token(place), Some(text)) = (&string.origin, string.text()) else {
            return None;
        };
        if text.len() > LONGEST_CODE || !self.program.token(place.at).starts_with(is_quote) {
            return None;
        }
        let source = Source::string(text.as_str()).or_in(self.program.dialect());
        let (mut tokens, mut has_word, mut has_definition) = (0, false, false);
        for token in source.tokens(0) {
            tokens += 1;
            let name = source.slice(token.span);
            match (token.kind, self.program.dictionary.bind_name(name)) {
                (TokenKind::Name, Action::Fail(_))
                | (TokenKind::UnclosedText | TokenKind::Comment, _) => return None,
                (TokenKind::Name, Action::Builtin(word)) => {
                    has_word |=
                        !word.stack_effect().inputs.is_empty() && (tokens > 1 || name.len() > 2);
                }
                (TokenKind::Name, Action::Call(_) | Action::Imported(..)) => has_definition = true,
                _ => {}
            }
        }
        match (has_definition || (has_word && tokens > 1), has_word) {
            (true, _) => Some(Resemblance::Strong),
            (false, is_word) => is_word.then_some(Resemblance::Slight),
        }
    }
}
