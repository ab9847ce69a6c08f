//! Tests before a loop or a recursion. If values of unknown shape are used as numbers in it, it is
//! written once for the case that they are, and once more for any other.

use forthic_runtime::machine::dictionary::VariableId;
use forthic_runtime::value::Types;

use super::Mode;
use super::frame::{Frame, Path};
use super::numeric::{Holder, Part};
use super::speculation::Gain;
use crate::ir::{DictionaryUse, Local, Operand, Operation, Repr, Selector, Statement};
use crate::optimize::facts::Footprint;
use crate::tree::Shape;

pub const ANY_NUMBER: Types = Types::INT.union(Types::FLOAT).union(Types::NULL);

/// A larger loop is not worth rustc's time for a second copy.
const LARGEST_GUARDED: usize = 400;
/// Nor is this one for a third.
const LARGEST_GUARDED_TWICE: usize = 60;

/// A plain local or a variable, and the part of it that may be a number.
#[derive(Clone, Copy)]
struct Unknown(Subject, Part);

#[derive(Clone, Copy, PartialEq)]
enum Subject {
    Local(Local),
    Variable(VariableId),
}

impl<'m> Frame<'_, 'm> {
    pub fn guarded(&mut self, statement: &'m Statement) {
        let before = std::mem::take(&mut self.gain);
        self.with_tests(statement);
        let is_repeated = self.gain == Gain::Once && self.repeats(statement);
        self.gain = before.max(if is_repeated { Gain::InLoop } else { self.gain });
    }

    fn with_tests(&mut self, statement: &'m Statement) {
        if !self.mode.may_guard || self.specializer.fuel == 0 || !self.repeats(statement) {
            return self.statement(statement);
        }
        let footprint = self.specializer.facts.of_statement(statement);
        let unknowns = self.unknowns(statement);
        if unknowns.is_empty() || footprint.size > LARGEST_GUARDED {
            return self.statement(statement);
        }
        let guesses = self.guesses(statement, &unknowns, footprint);
        self.versions(statement, &unknowns, guesses, footprint);
    }

    /// A spread loop leaves the tests to those inside it, which are smaller.
    fn repeats(&self, Statement { operation, .. }: &Statement) -> bool {
        let recurses = |id| self.specializer.plain.function(id).kind.may_recurse();
        operation.repeats()
            || matches!(*operation, Operation::Call(id, _) if recurses(id) && self.specializer.plain.dictionary != DictionaryUse::Everything)
    }

    fn unknowns(&self, statement: &Statement) -> Vec<Unknown> {
        let facts = self.specializer.facts;
        // With a dictionary, a variable may not have been made yet.
        let has_variables = self.specializer.plain.dictionary == DictionaryUse::None;
        let needed = if has_variables { facts.liveness.needed_by(statement) } else { 0 };
        let variables =
            facts.tracked.members(needed).map(|(_, variable)| Subject::Variable(variable));
        let mut locals: Vec<_> = statement
            .operation
            .parts()
            .operands
            .into_iter()
            .filter_map(Operand::as_local)
            .collect();
        locals.sort_unstable();
        locals.dedup();
        let unknown = |subject| {
            let (holder, shape) = match subject {
                Subject::Local(local) => {
                    self.values[local.0].as_local()?;
                    (Holder::Local(self.owner, local), self.shape(&self.values[local.0]))
                }
                Subject::Variable(variable) => {
                    (Holder::Variable(variable), self.shape_of(variable))
                }
            };
            let part = self.specializer.numeric.part_of(holder)?;
            let number = if part == Part::Items { shape.among(Types::ARRAY).item() } else { shape };
            (number.may_be(Types::INT) && !number.is_among(Repr::SCALARS))
                .then_some(Unknown(subject, part))
        };
        locals.into_iter().map(Subject::Local).chain(variables).filter_map(unknown).collect()
    }

    /// What the numbers are tried as, in turn.
    fn guesses(
        &self,
        statement: &Statement,
        unknowns: &[Unknown],
        footprint: Footprint,
    ) -> &'static [Types] {
        let facts = self.specializer.facts;
        let mut variables = facts.tracked.members(facts.liveness.needed_by(statement));
        let is_float = |shape: Shape| Repr::of(shape).is_scalar() && shape.may_be(Types::FLOAT);
        let has_floats = footprint.has_floats
            || variables.any(|(_, variable)| is_float(self.shape_of(variable)));
        let is_tried_twice = footprint.size <= LARGEST_GUARDED_TWICE
            && unknowns.iter().any(|it| it.1 == Part::Items);
        match (has_floats, is_tried_twice) {
            _ if self.specializer.dialect.rules().computes_in_doubles => &[ANY_NUMBER],
            (true, true) => &[Types::FLOAT, ANY_NUMBER],
            (true, false) => &[ANY_NUMBER],
            (false, true) => &[Types::INT, ANY_NUMBER],
            (false, false) => &[Types::INT],
        }
    }

    fn versions(
        &mut self,
        statement: &'m Statement,
        unknowns: &[Unknown],
        guesses: &[Types],
        footprint: Footprint,
    ) {
        let Some((&guess, others)) = guesses.split_first() else {
            let mode = Mode { may_guard: false, ..self.mode };
            return self.in_mode(mode, |frame| frame.statement(statement));
        };
        let tests: Vec<(Operand, Shape)> =
            unknowns.iter().map(|&unknown| self.test(unknown, guess)).collect();
        let results =
            |frame: &Self| statement.defines.iter().map(|it| frame.values[it.0].clone()).collect();
        let passed = self.assuming(unknowns, &tests, footprint, |frame| {
            frame.statement(statement);
            results(frame)
        });
        let failed = self.path(|frame| {
            frame.versions(statement, unknowns, others, footprint);
            results(frame)
        });
        self.merge(Selector::Fits(tests), vec![passed, failed], &statement.defines);
    }

    fn test(&mut self, Unknown(subject, part): Unknown, number: Types) -> (Operand, Shape) {
        let operand = match subject {
            Subject::Local(local) => self.values[local.0].clone(),
            Subject::Variable(variable) => self.read(variable),
        };
        let shape = match part {
            Part::Itself => Shape::of(number),
            Part::Items => Shape::holding(Types::ARRAY, Shape::of(number)),
        };
        (operand, shape)
    }

    /// Writes a path on which the `tests` have passed.
    fn assuming(
        &mut self,
        unknowns: &[Unknown],
        tests: &[(Operand, Shape)],
        footprint: Footprint,
        write: impl FnOnce(&mut Self) -> Vec<Operand>,
    ) -> Path {
        let before = self.state.variables.clone();
        let mut path = self.path(|frame| {
            for (&Unknown(subject, _), (operand, shape)) in unknowns.iter().zip(tests) {
                match subject {
                    Subject::Local(local) => {
                        frame.values[local.0] = frame.copy(operand.clone(), *shape, "tested")
                    }
                    Subject::Variable(variable) => frame.reshape(variable, *shape),
                }
            }
            write(frame)
        });
        for (&Unknown(subject, _), (operand, _)) in unknowns.iter().zip(tests) {
            if let Subject::Local(local) = subject {
                self.values[local.0] = operand.clone();
            }
        }
        // What has not been set is still in its box too.
        for (index, _) in self.specializer.facts.tracked.members(!footprint.writes) {
            path.state.variables[index] = before[index];
        }
        path
    }
}
