//! Code of which only one part runs.

use forthic_runtime::Value;
use forthic_runtime::machine::builtin::{Arithmetic, Role};
use forthic_runtime::value::Types;

use super::frame::{Frame, Path};
use super::variables::joined;
use super::{Attempts, Mode};
use crate::ir::{
    Argument, Block, Expectation, Local, Operand, Operation, Repr, Selector, Statement,
};
use crate::lower::common_height;
use crate::tree::Shape;

impl<'m> Frame<'_, 'm> {
    pub fn choose(&mut self, selector: &Selector, arms: &'m [Block], results: &[Local]) {
        let selector = match selector {
            Selector::Truth(operand) => Selector::Truth(self.operand(operand)),
            Selector::Code(operand, cases) => Selector::Code(self.operand(operand), cases.clone()),
            Selector::IsArray(operand) => {
                let operand = self.operand(operand);
                let Some(is_array) = self.form(&operand, arms) else {
                    self.note_gain();
                    return self.alternatives(Selector::IsArray(operand), arms, results);
                };
                self.expect(
                    operand,
                    if is_array { Expectation::Array } else { Expectation::NoArray },
                );
                return self.only(&arms[usize::from(!is_array)], results);
            }
            Selector::Attempt => return self.attempt(&arms[0], &arms[1], results),
            Selector::Fits(_) => unreachable!("plain code has none"),
        };
        self.alternatives(selector, arms, results);
    }

    /// Whether a word runs in its array form, if that is known. An attempt goes by the likely form,
    /// since the two leave stacks of different heights.
    fn form(&self, operand: &Operand, arms: &[Block]) -> Option<bool> {
        let shape = self.shape(operand);
        if !shape.may_be(Types::ARRAY) || shape.is_among(Types::ARRAY) {
            return Some(shape.may_be(Types::ARRAY));
        }
        let lacks_operand = self.available() == 0 && arms[1].statements.iter().any(Statement::pops);
        (self.mode.attempts == Attempts::Fused)
            .then(|| lacks_operand || shape.is_among(Types::CONTAINER))
    }

    fn only(&mut self, arm: &'m Block, results: &[Local]) {
        let values = self.block(arm);
        self.stand_for(results, values);
    }

    fn stand_for(&mut self, plain: &[Local], values: Vec<Operand>) {
        for (local, value) in plain.iter().zip(values) {
            self.values[local.0] = self.fixed(value, "value");
        }
    }

    fn alternatives(&mut self, selector: Selector, arms: &'m [Block], results: &[Local]) {
        let paths = arms.iter().map(|arm| self.path(|frame| frame.block(arm))).collect();
        self.merge(selector, paths, results);
    }

    /// The first arm of an attempt, unless it would use the Vm's stack or always give up.
    pub fn apart_from_stack(
        &mut self,
        mode: Mode,
        write: impl FnOnce(&mut Self) -> Vec<Operand>,
    ) -> Option<Path> {
        let outer = (std::mem::take(&mut self.uses_stack), std::mem::take(&mut self.is_futile));
        let path = self.in_mode(mode, |frame| frame.path(write));
        let is_usable = !(self.uses_stack || self.is_futile);
        (self.uses_stack, self.is_futile) = outer;
        is_usable.then_some(path)
    }

    fn attempt(&mut self, fused: &'m Block, plain: &'m Block, results: &[Local]) {
        if self.mode.attempts == Attempts::Plain {
            return self.only(plain, results);
        }
        let mode = Mode { attempts: Attempts::Fused, ..self.mode };
        let Some(fused) = self.apart_from_stack(mode, |frame| frame.block(fused)) else {
            return self.only(plain, results);
        };
        if self.mode.attempts == Attempts::Fused {
            self.statements.extend(fused.statements);
            self.state = fused.state;
            self.stand_for(results, fused.results);
        } else {
            let mode = Mode { attempts: Attempts::Plain, may_guard: false, ..self.mode };
            let plain = self.in_mode(mode, |frame| frame.path(|frame| frame.block(plain)));
            self.merge(Selector::Attempt, vec![fused, plain], results);
        }
    }

    /// Joins `paths`, whose results stand for the `plain` locals.
    pub fn merge(&mut self, selector: Selector, paths: Vec<Path>, plain: &[Local]) {
        let all = paths.iter().map(|path| path.state.variables.clone());
        let variables = all.reduce(|a, b| joined(&a, &b)).unwrap_or_default();
        let height =
            common_height(&paths.iter().map(|it| &it.state.pending[..]).collect::<Vec<_>>());
        let finish = |path| {
            self.extend(path, |frame, _| {
                frame.flush_below(height);
                frame.reshape_all(!0, &variables);
            })
        };
        let mut paths: Vec<Path> = paths.into_iter().map(finish).collect();

        // The shape of a variable or a view was that of its path.
        let mut shapes = vec![Shape::NOTHING; plain.len()];
        for path in &mut paths {
            std::mem::swap(&mut self.state, &mut path.state);
            shapes = joined(&shapes, &self.shapes_of(&path.results));
            std::mem::swap(&mut self.state, &mut path.state);
        }
        let mut defines: Vec<Local> = plain
            .iter()
            .zip(shapes)
            .map(|(&it, shape)| self.local_for(it, shape, Repr::Value))
            .collect();
        self.state.variables = variables;
        self.state.pending.clone_from(&paths[0].state.pending);
        for index in 0..height {
            let values: Vec<Operand> =
                paths.iter().map(|path| path.state.pending[index].clone()).collect();
            let differs = paths.len() == 1 || values.iter().any(|value| *value != values[0]);
            if differs && !values[0].is_mark() {
                let shape = self.shapes_of(&values).into_iter().collect();
                defines.push(self.local(Repr::of(shape), shape, "value"));
                self.state.pending[index] = Operand::Local(defines[defines.len() - 1]);
                paths.iter_mut().zip(values).for_each(|(path, value)| path.results.push(value));
            }
        }
        let mut arms: Vec<Block> = paths.into_iter().map(Path::into_block).collect();
        match self.conditional_sum(&selector, &mut arms) {
            Some((addend, sum)) => {
                self.add(vec![addend], Operation::Choose(selector, arms));
                self.statements.push(Statement { defines, ..sum });
            }
            None => self.add(defines, Operation::Choose(selector, arms)),
        }
    }

    /// Makes arms that only add an integer or leave the sum alone choose between that and zero,
    /// which needs no branch. Gives the local for their choice, and the addition.
    fn conditional_sum(
        &mut self,
        selector: &Selector,
        arms: &mut [Block],
    ) -> Option<(Local, Statement)> {
        let (Selector::Truth(_), [adding, other]) = (selector, arms) else { return None };
        let [Statement { defines, operation: Operation::Word(word, arguments), .. }] =
            &mut adding.statements[..]
        else {
            return None;
        };
        let [Argument::Read(so_far, _), Argument::Read(addend, _), ..] = &mut arguments[..] else {
            return None;
        };
        let is_sum = word.role == Role::Arithmetic(Arithmetic::Add)
            && adding.results == [Operand::Local(defines[0])]
            && other.statements.is_empty()
            && other.results == [so_far.clone()]
            && [&*so_far, addend, &adding.results[0]]
                .into_iter()
                .all(|it| self.repr(it) == Repr::Int);
        let chosen = is_sum.then(|| self.local(Repr::Int, Shape::of(Types::INT), "addend"))?;
        adding.results[0] = std::mem::replace(addend, Operand::Local(chosen));
        other.results[0] = Operand::constant(Value::Int(0));
        adding.statements.pop().map(|sum| (chosen, sum))
    }
}
