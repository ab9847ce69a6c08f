//! The stack.

use forthic_guest::words;
use forthic_runtime::Result;

use super::count;
use crate::machine::Machine;
use crate::number::Number;
use crate::value::{Array, Value};

words!(
    /// Leaves everything as it is.
    #[word("nop", "( -- )", "1 nop", "[1]")]
    pub fn nop() {}

    /// Throws away the top value.
    #[word("drop", "( a -- )", "1 2 drop", "[1]")]
    pub fn discard(_: Value) {}

    /// Throws away two values.
    #[word("2drop", "( a b -- )", "1 2 3 2drop", "[1]")]
    pub fn discard_two(_: Value, _: Value) {}

    /// Copies the top value.
    #[word("dup", "( a -- a a )", "4 dup", "[4, 4]")]
    pub fn dup(machine: &mut Machine) -> Result<Value> {
        machine.top().cloned()
    }

    /// Copies two values.
    #[word("2dup", "( a b -- a b a b )", "4 5 2dup", "[4, 5, 4, 5]")]
    pub fn dup_two(a: Value, b: Value) -> (Value, Value, Value, Value) {
        (a.clone(), b.clone(), a, b)
    }

    /// Throws away the second value.
    #[word("nip", "( a b -- b )", "4 5 nip", "[5]")]
    pub fn nip(_: Value, b: Value) -> Value {
        b
    }

    /// Copies the second value to the top.
    #[word("over", "( a b -- a b a )", "4 5 over", "[4, 5, 4]")]
    pub fn over(a: Value, b: Value) -> (Value, Value, Value) {
        (a.clone(), b, a)
    }

    /// Brings the third value to the top.
    #[word("rot", "( a b c -- b c a )", "4 5 6 rot", "[5, 6, 4]")]
    pub fn rot(a: Value, b: Value, c: Value) -> (Value, Value, Value) {
        (b, c, a)
    }

    /// Exchanges two values.
    #[word("swap", "( a b -- b a )", "4 5 swap", "[5, 4]")]
    pub fn swap(a: Value, b: Value) -> (Value, Value) {
        (b, a)
    }

    /// Copies the top value below the second.
    #[word("tuck", "( a b -- b a b )", "4 5 tuck", "[5, 4, 5]")]
    pub fn tuck(a: Value, b: Value) -> (Value, Value, Value) {
        (b.clone(), a, b)
    }

    /// Empties the stack.
    #[word("clear", "( ... -- )", "4 5 clear", "[]")]
    pub fn clear(machine: &mut Machine) {
        machine.stack.clear();
    }

    /// Counts the values on the stack.
    #[word("depth", "( -- count )", "4 5 depth", "[4, 5, 2]")]
    pub fn depth(machine: &mut Machine) -> usize {
        machine.stack.len()
    }

    /// Wraps a value in an array.
    #[word("1array", "( a -- array )", "4 1array", "[[4]]")]
    pub fn array_of_one(a: Value) -> Array {
        Array::new(vec![a])
    }

    /// Makes an array of two values.
    #[word("2array", "( a b -- array )", "4 5 2array", "[[4, 5]]")]
    pub fn array_of_two(a: Value, b: Value) -> Array {
        Array::new(vec![a, b])
    }

    /// Makes an array of so many values.
    #[word("narray", "( ... count -- array )", "4 5 6 2 narray", "[4, [5, 6]]")]
    pub fn array_of_many(machine: &mut Machine, length: Number) -> Result<Array> {
        let mut items = (0..count(length)?).map(|_| machine.pop()).collect::<Result<Vec<_>>>()?;
        items.reverse();
        Ok(Array::new(items))
    }
);
