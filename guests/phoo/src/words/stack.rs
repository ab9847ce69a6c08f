//! The stack.

use forthic_guest::words;
use forthic_runtime::Result;

use crate::machine::Machine;
use crate::value::{Array, Value};

#[inline]
fn place_of(machine: &Machine, depth: i64) -> Result<usize> {
    machine.start_of(if depth < 0 { depth } else { depth.saturating_add(1) })
}

words!(
    /// Leaves everything as it is.
    #[word("noop", "( -- )", "1 noop", "[1]")]
    pub fn noop() {}

    /// Throws away the top value.
    #[word("drop", "( a -- )", "1 2 drop", "[1]")]
    pub fn discard(_: Value) {}

    /// Throws away two values.
    #[word("2drop", "( a b -- )", "4 5 6 2drop", "[4]")]
    pub fn discard_two(_: Value, _: Value) {}

    /// Copies the value that lies below n others.
    #[word("pick", "( ... n -- ... a )", "4 5 6 2 pick", "[4, 5, 6, 4]")]
    pub fn pick(machine: &mut Machine, depth: i64) -> Result<Value> {
        Ok(machine.stack[place_of(machine, depth)?].clone())
    }

    /// Brings up the value that lies below n others.
    #[word("roll", "( ... n -- ... a )", "4 5 6 2 roll", "[5, 6, 4]")]
    pub fn roll(machine: &mut Machine, depth: i64) -> Result<Value> {
        place_of(machine, depth).map(|place| machine.stack.remove(place))
    }

    /// Copies the top value.
    #[word("dup", "( a -- a a )", "4 dup", "[4, 4]")]
    pub fn dup(machine: &mut Machine) -> Result<Value> {
        pick(machine, 0)
    }

    /// Copies the second value to the top.
    #[word("over", "( a b -- a b a )", "4 5 over", "[4, 5, 4]")]
    pub fn over(machine: &mut Machine) -> Result<Value> {
        pick(machine, 1)
    }

    /// Exchanges two values.
    #[word("swap", "( a b -- b a )", "4 5 swap", "[5, 4]")]
    pub fn swap(machine: &mut Machine) -> Result<()> {
        machine.start_of(2).map(|start| machine.stack.swap(start, start + 1))
    }

    /// Brings the third value to the top.
    #[word("rot", "( a b c -- b c a )", "4 5 6 rot", "[5, 6, 4]")]
    pub fn rot(machine: &mut Machine) -> Result<Value> {
        roll(machine, 2)
    }

    /// Puts the top value below two others.
    #[word("unrot", "( a b c -- c a b )", "4 5 6 unrot", "[6, 4, 5]")]
    pub fn unrot(machine: &mut Machine) -> Result<()> {
        machine.start_of(3).map(|start| machine.stack[start..].rotate_right(1))
    }

    /// Throws away the second value.
    #[word("nip", "( a b -- b )", "4 5 nip", "[5]")]
    pub fn nip(machine: &mut Machine) -> Result<()> {
        roll(machine, 1).map(drop)
    }

    /// Copies the top value below the second.
    #[word("tuck", "( a b -- b a b )", "4 5 tuck", "[5, 4, 5]")]
    pub fn tuck(machine: &mut Machine) -> Result<Value> {
        swap(machine).and_then(|()| over(machine))
    }

    /// Copies two values.
    #[word("2dup", "( a b -- a b a b )", "4 5 2dup", "[4, 5, 4, 5]")]
    pub fn dup_two(machine: &mut Machine) -> Result<(Value, Value)> {
        Ok((pick(machine, 1)?, pick(machine, 0)?))
    }

    /// Copies the second pair to the top.
    #[word("2over", "( a b c d -- a b c d a b )", "4 5 6 7 2over", "[4, 5, 6, 7, 4, 5]")]
    pub fn over_two(machine: &mut Machine) -> Result<(Value, Value)> {
        Ok((pick(machine, 3)?, pick(machine, 2)?))
    }

    /// Exchanges two pairs.
    #[word("2swap", "( a b c d -- c d a b )", "4 5 6 7 2swap", "[6, 7, 4, 5]")]
    pub fn swap_two(machine: &mut Machine) -> Result<()> {
        machine.start_of(4).map(|start| machine.stack[start..].rotate_right(2))
    }

    /// Makes an array of so many values.
    #[word("pack", "( ... n -- array )", "4 5 6 2 pack", "[4, [5, 6]]")]
    pub fn pack(machine: &mut Machine, count: i64) -> Result<Array> {
        machine.start_of(count).map(|start| machine.stack.drain(start..).collect())
    }

    /// Pushes each item.
    #[word("unpack", "( array -- ... )", "' [ 4 5 ] unpack", "[4, 5]")]
    pub fn unpack(machine: &mut Machine, array: Array) {
        machine.stack.extend_from_slice(&array.items());
    }

    /// Counts the values on the stack.
    #[word("stacksize", "( -- n )", "4 stacksize", "[4, 1]")]
    pub fn size(machine: &mut Machine) -> usize {
        machine.stack.len()
    }
);
