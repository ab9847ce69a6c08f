//! Loops. Their code works on the stack as it is, so what one iteration leaves the next finds.

use crate::machine::LateCode;
use crate::machine::builtin::{Counter, LoopKind, Role};
use crate::{Error, Result, Value, Vm};

const fn looping(counter: Counter, exits: &'static [Option<bool>]) -> Role {
    Role::Loop(LoopKind { counter, exits })
}

/// The integers from `first` to `last`, ends included.
#[inline(always)]
pub fn indices(
    first: &Value,
    last: &Value,
    step: &Value,
) -> Result<impl Iterator<Item = i64> + use<>> {
    let (first, last, step) = (first.expect_int()?, last.expect_int()?, step.expect_int()?);
    if step == 0 {
        return Err(no_step());
    }
    let is_empty = if step > 0 { first > last } else { first < last };
    // A range of more than 2⁶⁴ - 1 integers would not be finished in any case.
    let count = (first.abs_diff(last) / step.unsigned_abs()).saturating_add(1);
    let count = if is_empty { 0 } else { count };
    Ok((0..count).map(move |index| first.wrapping_add(step.wrapping_mul(index.cast_signed()))))
}

#[cold]
fn no_step() -> Error {
    Error::invalid("needs a step other than 0")
}

/// Runs `code`, and takes the truth that it leaves.
fn holds(vm: &mut Vm, code: &mut LateCode, index: Option<i64>) -> Result<bool> {
    index.into_iter().for_each(|index| vm.push(index));
    code.call(vm, []).map(|[truth]| vm.any_dialect().is_true(&truth))
}

words!(
    /// Runs the body for as long as the test, which runs first, leaves a true value.
    #[word(
        "WHILE",
        "( test:code body:code -- ? )",
        example("1 'DUP 50 <' '3 *' WHILE", "[81]"),
        role(looping(Counter::Endless, &[Some(false), None]))
    )]
    pub fn while_true(vm: &mut Vm, test: &Value, body: &Value) -> Result<()> {
        let (mut test, mut body) = (LateCode::new(test)?, LateCode::new(body)?);
        while holds(vm, &mut test, None)? {
            let [] = body.call(vm, [])?;
        }
        Ok(())
    }

    /// Runs the code until it leaves a true value, and at least once.
    #[word(
        "UNTIL",
        "( body:code -- ? )",
        example("1 '3 * DUP 50 >' UNTIL", "[81]"),
        role(looping(Counter::Endless, &[Some(true)]))
    )]
    pub fn until(vm: &mut Vm, body: &Value) -> Result<()> {
        let mut body = LateCode::new(body)?;
        while !holds(vm, &mut body, None)? {}
        Ok(())
    }

    /// Pushes each integer from `first` to `last`, ends included, and runs the code. A negative
    /// step counts down.
    #[word(
        "FOR",
        "( first:int last:int step:int body:code -- ? )",
        example("0  1 9 2 '+' FOR", "[25]"),
        role(looping(Counter::Indices, &[None]))
    )]
    pub fn for_each_index(
        vm: &mut Vm,
        first: &Value,
        last: &Value,
        step: &Value,
        body: &Value,
    ) -> Result<()> {
        let mut body = LateCode::new(body)?;
        indices(first, last, step)?.try_for_each(|index| body.call(vm, [index.into()]).map(|[]| ()))
    }

    /// Like `FOR`, but the code also leaves a value, and the loop ends early when that is true.
    #[word(
        "FOR-UNTIL",
        "( first:int last:int step:int body:code -- ? )",
        example("0  1 100 1 '+ DUP 20 >' FOR-UNTIL", "[21]"),
        role(looping(Counter::Indices, &[Some(true)]))
    )]
    pub fn for_until(
        vm: &mut Vm,
        first: &Value,
        last: &Value,
        step: &Value,
        body: &Value,
    ) -> Result<()> {
        let mut body = LateCode::new(body)?;
        for index in indices(first, last, step)? {
            if holds(vm, &mut body, Some(index))? {
                break;
            }
        }
        Ok(())
    }
);
