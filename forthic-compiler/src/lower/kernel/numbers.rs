//! Arithmetic and comparisons on bare numbers.

use forthic_runtime::Value;
use forthic_runtime::machine::builtin::{Arithmetic, Comparison, Role, Word};
use forthic_runtime::value::Types;

use super::{Kernel, Lowered};
use crate::ir::{Expectation, Operand, Operation, Repr};
use crate::tree::WordCall;

/// Every integer up to this size is exactly a float.
const EXACT_AS_FLOAT: u64 = 1 << f64::MANTISSA_DIGITS;

impl Kernel<'_, '_> {
    /// Which form of the word is likely to run, and the types of its arguments.
    pub(super) fn guess_form<'c>(
        &mut self,
        call: &'c WordCall,
    ) -> Lowered<(&'static Word, &'c [Types])> {
        let Some(array_form) = call.word.array_form.filter(|_| call.may_be_array_form) else {
            return Ok((call.word, &call.arguments));
        };
        self.need(1)?;
        let top = self.code.held[self.code.held.len() - 1].clone();
        let is_scalar = self.code.repr(&top).is_scalar();
        let is_array = !is_scalar
            && (Types::CONTAINER.contains(call.arguments[1]) || self.code.available(2) < 2);
        let becomes_number = matches!(call.word.role, Role::Arithmetic(_))
            && !is_array
            && self.may_be_numbers(&call.arguments);
        if !is_scalar && !becomes_number {
            self.code.run(Operation::Expect(
                top,
                if is_array { Expectation::Array } else { Expectation::NoArray },
            ));
        }
        Ok(if is_array { (array_form, &call.arguments[1..]) } else { (call.word, &call.arguments) })
    }

    fn may_be_numbers(&self, types: &[Types]) -> bool {
        self.code.held.iter().rev().zip(types.iter().rev()).all(|(operand, types)| {
            match self.code.repr(operand) {
                Repr::Value | Repr::Borrowed => {
                    types.intersects(Types::NUMBER) && operand.as_constant().is_none()
                }
                repr => repr.is_numeric(),
            }
        })
    }

    /// Lowers `word` for numbers, if its two held arguments are likely to be.
    pub(super) fn on_numbers(&mut self, word: &Word, types: &[Types]) -> bool {
        if types.len() != 2 || !self.may_be_numbers(types) {
            return false;
        }
        let bare = self
            .code
            .held
            .iter()
            .rev()
            .take(2)
            .filter(|operand| self.code.repr(operand).is_numeric())
            .count();
        match word.role {
            Role::Arithmetic(operator) => self.arithmetic(operator),
            // Equality never fails, so there is nothing to gain by guessing.
            Role::Comparison(Comparison::Equal | Comparison::NotEqual) if bare < 2 => return false,
            Role::Comparison(test) if bare > 0 => self.compare(test),
            _ => return false,
        }
        true
    }

    /// Takes the top two values as numbers. Other copies of them become numbers too.
    fn numbers(&mut self) -> ([Operand; 2], [Repr; 2]) {
        for depth in [2, 1] {
            let operand = self.code.held[self.code.held.len() - depth].clone();
            if !self.code.repr(&operand).is_numeric() {
                let number =
                    self.code.define(Operation::Copy(operand.clone()), Repr::Number, "number");
                self.code
                    .held
                    .iter_mut()
                    .filter(|held| **held == operand)
                    .for_each(|held| *held = number.clone());
                if let Operand::Variable(variable) = operand {
                    self.stored.insert(variable, number);
                }
            }
        }
        self.work += super::Work { arithmetic: 1, ..Default::default() };
        let pair = self.code.pop_held(2);
        ([pair[0].clone(), pair[1].clone()], [self.code.repr(&pair[0]), self.code.repr(&pair[1])])
    }

    pub(super) fn arithmetic(&mut self, operator: Arithmetic) {
        let (operands, reprs) = self.numbers();

        let hint = match operator {
            Arithmetic::Add => "sum",
            Arithmetic::Subtract => "difference",
            Arithmetic::Multiply => "product",
            Arithmetic::Divide => "quotient",
            Arithmetic::Modulo => "remainder",
        };
        let repr = match reprs {
            // There the value decides whether a result is an integer.
            _ if self.lowerer.program.dialect().rules().computes_in_doubles => Repr::Number,
            _ if operator == Arithmetic::Divide || reprs.contains(&Repr::Float) => Repr::Float,
            [a, b] => a.join(b),
        };
        self.code.hold(Operation::Arithmetic(operator, operands), repr, hint);
    }

    fn compare(&mut self, test: Comparison) {
        let (operands, reprs) = self.numbers();
        let is_small = |operand: &Operand| match operand.as_constant() {
            Some(Value::Int(int)) => int.unsigned_abs() <= EXACT_AS_FLOAT,
            _ => false,
        };
        let as_floats = reprs.contains(&Repr::Float) && operands.iter().any(is_small);
        let repr = if as_floats { Repr::Float } else { reprs[0].join(reprs[1]) };
        self.code.hold(Operation::Compare(test, repr, operands), Repr::Bool, "truth");
    }
}
