//! The prototype of booleans.

use forthic_guest::words;

use crate::machine::Machine;
use crate::value::Value;

words!(
    /// Tells whether both hold.
    #[word("and", "( a b -- boolean )", "true false and", "[false]")]
    pub fn and(a: bool, b: bool) -> bool {
        a && b
    }

    /// Tells whether either holds.
    #[word("or", "( a b -- boolean )", "true false or", "[true]")]
    pub fn or(a: bool, b: bool) -> bool {
        a || b
    }

    /// Tells whether just one holds.
    #[word("xor", "( a b -- boolean )", "true true xor", "[false]")]
    pub fn xor(a: bool, b: bool) -> bool {
        a != b
    }

    /// Gives the opposite.
    #[word("not", "( a -- boolean )", "false not", "[true]")]
    pub fn not(a: bool) -> bool {
        !a
    }

    /// Keeps the first value if a condition holds, and else the second.
    #[word("?", "( a b boolean -- a|b )", "4 5 false ?", "[5]")]
    pub fn select(a: Value, b: Value, condition: bool) -> Value {
        if condition { a } else { b }
    }
);
