//! The commonest words, done in place on the stack for their commonest arguments.

use std::mem::forget;

use super::Vm;
use crate::Value;
use crate::machine::builtin::{Comparison, Role};
use crate::machine::dictionary::{Action, Op};
use crate::value::number::{Numeric, SafeInt};

impl Vm {
    /// Does `v @` in one step, if `pushed` and the first of the `following` are that.
    #[inline(always)]
    pub(super) fn fetch_ahead(&mut self, pushed: &Value, following: &[Op]) -> Option<()> {
        match (pushed, &following.first()?.action) {
            (Value::Variable(variable), Action::Builtin(word))
                if matches!(word.role, Role::Fetch | Role::Lookup) && self.profile.is_none() =>
            {
                self.push(self.variables.get(variable.index())?.clone());
                Some(())
            }
            _ => None,
        }
    }

    /// Does what a word with `role` would, or else nothing and gives `None`.
    #[inline(always)]
    pub(super) fn take_shortcut(&mut self, role: &Role) -> Option<()> {
        let values = self.stack.top_two_mut()?;
        match (role, &mut values[..]) {
            (Role::Arithmetic(operator), [.., Value::Int(a), Value::Int(b)]) => {
                *a = if self.dialect.rules().computes_in_doubles {
                    operator.apply(SafeInt::new(*a)?, SafeInt::new(*b)?)?.0
                } else {
                    operator.apply(*a, *b)?
                };
            }
            (Role::Comparison(test), [.., result @ Value::Int(_), Value::Int(b)]) => {
                let a = i64::exactly(result)?;
                result.assign(Value::Bool(match test {
                    Comparison::Equal => a == *b,
                    Comparison::NotEqual => a != *b,
                    Comparison::Less => a < *b,
                    Comparison::LessOrEqual => a <= *b,
                    Comparison::Greater => a > *b,
                    Comparison::GreaterOrEqual => a >= *b,
                }));
            }
            (Role::Shuffle([1, 0]), [.., a, b]) => {
                std::mem::swap(a, b);
                return Some(());
            }
            (Role::Shuffle([0, 0]), &mut [.., Value::Int(top)]) => {
                values.push(Value::Int(top));
                return Some(());
            }
            (Role::Shuffle([0, 0]), [.., top]) if top.exists() => {
                let copy = top.clone();
                values.push(copy);
                return Some(());
            }
            (Role::Fetch | Role::Lookup, [.., top @ Value::Variable(_)]) => {
                let Value::Variable(variable) = *top else { return None };
                forget(std::mem::replace(top, self.variables.get(variable.index())?.clone()));
                return Some(());
            }
            (Role::Store { leaves: None }, [.., value, Value::Variable(variable)])
                if !matches!(value, Value::Mark) =>
            {
                self.variables.get_mut(variable.index())?.assign(std::mem::take(value));
                forget(values.pop());
            }
            (Role::Field, [.., record @ Value::Record(_), key @ Value::Text(_)]) => {
                *record = record.field(key).clone();
                std::mem::take(key).discard();
            }
            _ => return None,
        }
        // What is left on top owns nothing.
        forget(values.pop());
        Some(())
    }
}
