//! A loop that no proof or test can type, because it takes numbers out of unknown values as it goes.
//! If it leaves no trace, it is first attempted with an expectation at each such place.

use forthic_runtime::machine::builtin::{Role, Word};
use forthic_runtime::value::Types;

use super::frame::Frame;
use super::guards::ANY_NUMBER;
use super::{Attempts, Mode};
use crate::ir::{
    Argument, DictionaryUse, Expectation, Operand, Operation, Repr, Selector, Statement,
};
use crate::optimize::facts::Footprint;
use crate::tree::Shape;

/// With all that it calls, and by itself. A larger statement is not worth rustc's time for a copy.
const LARGEST: usize = 1000;
const LONGEST: usize = 150;

/// Whether code that normally runs would gain from an expectation.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Gain {
    #[default]
    None,
    Once,
    InLoop,
}

impl<'m> Frame<'_, 'm> {
    /// Writes `statement`, which is at the top level, as an attempt if that gains.
    pub fn speculating(&mut self, statement: &'m Statement) {
        let footprint = self.specializer.facts.of_statement(statement);
        if !self.may_speculate(statement, footprint) {
            return self.guarded(statement);
        }
        let (start, used) = ((self.statements.len(), self.state.clone()), self.uses_stack);
        self.gain = Gain::None;
        self.guarded(statement);
        if self.gain != Gain::InLoop {
            return;
        }
        self.statements.truncate(start.0);
        (self.state, self.uses_stack, self.site) = (start.1, used, &statement.site);
        if !self.speculate(statement, footprint) {
            self.guarded(statement);
        }
    }

    fn may_speculate(&self, statement: &Statement, footprint: Footprint) -> bool {
        self.specializer.plain.dictionary == DictionaryUse::None
            && self.specializer.facts.can_be_attempted(footprint)
            && footprint.size <= LARGEST
            && statement.size() <= LONGEST
    }

    /// False, with nothing written, if the attempt would need the Vm's stack.
    fn speculate(&mut self, statement: &'m Statement, footprint: Footprint) -> bool {
        let in_doubles = self.specializer.dialect.rules().computes_in_doubles;
        // Only bare integers can go into a packed array. Elsewhere a wider guess costs little.
        let are_ints = footprint.updates && !footprint.has_floats && !in_doubles;
        let expected = Some(if are_ints { Types::INT } else { ANY_NUMBER });
        let write = |frame: &mut Self| {
            frame.statement(statement);
            statement.defines.iter().map(|it| frame.values[it.0].clone()).collect()
        };
        let mode = Mode { attempts: Attempts::Fused, may_guard: false, expected };
        let Some(attempt) = self.apart_from_stack(mode, write) else { return false };

        let mut earlier = Vec::new();
        for (_, variable) in self.specializer.facts.tracked.members(footprint.writes) {
            if self.shape_of(variable) != Shape::NOTHING {
                let value = self.read(variable);
                earlier.push((variable, self.fixed(value, "earlier")));
            }
        }
        let again = self.in_mode(Mode { may_guard: false, ..self.mode }, |frame| {
            frame.path(|frame| {
                earlier.into_iter().for_each(|(variable, value)| frame.store(variable, value));
                write(frame)
            })
        });
        self.merge(Selector::Attempt, vec![attempt, again], &statement.defines);
        true
    }

    pub fn note_gain(&mut self) {
        if self.mode.may_guard {
            self.gain = self.gain.max(Gain::Once);
        }
    }

    /// Unboxes those `arguments` of `word` that are likely to be numbers.
    pub fn expect_numbers(&mut self, word: &Word, arguments: &mut [Argument]) {
        let mut operands: Vec<&mut Operand> = arguments
            .iter_mut()
            .filter_map(|it| if let Argument::Read(operand, _) = it { Some(operand) } else { None })
            .collect();
        let may_be_number = |it: &&mut Operand| self.shape(it).may_be(Types::INT | Types::FLOAT);
        if word.role == Role::Nth {
            let index = self.mode.expected.map(|_| Types::INT);
            self.expect_among(operands[1], index);
        } else if matches!(word.role, Role::Arithmetic(_) | Role::Numeric(_))
            && operands.iter().all(may_be_number)
        {
            if operands.iter().any(|it| !self.repr(it).is_scalar()) {
                self.note_gain();
            }
            operands.iter_mut().for_each(|it| self.expect_among(it, self.mode.expected));
        }
    }

    fn expect_among(&mut self, operand: &mut Operand, expected: Option<Types>) {
        let shape = self.shape(operand);
        if let Some(types) =
            expected.filter(|&it| shape.may_be(it) && !shape.is_among(Repr::SCALARS))
        {
            // The test of a word's form would look the value up a second time.
            let form = Operation::Expect(operand.clone(), Expectation::NoArray);
            let only_reads = |it: &&Statement| {
                matches!(it.operation, Operation::Copy(_) | Operation::Expect(..))
            };
            let mut latest = self.statements.iter().rev().take_while(only_reads);
            if let Some(back) = latest.position(|it| it.operation == form) {
                self.statements.remove(self.statements.len() - 1 - back);
            }
            let shape = shape.among(types);
            let number = self.local(Repr::of(shape), shape, "number");
            let boxed = std::mem::replace(operand, Operand::Local(number));
            self.add(vec![number], Operation::Expect(boxed, Expectation::Among(shape.types())));
        }
    }
}
