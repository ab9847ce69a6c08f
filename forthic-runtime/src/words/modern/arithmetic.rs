//! The five operators. They work in floats, and a whole result up to 2⁵³ becomes an integer.

use crate::machine::builtin::{Arithmetic, Role};
use crate::words::common::arithmetic::in_doubles;
use crate::{Dialect, Result, Value};

words!(
    /// Adds two numbers. Any other value counts as 0, but an array is an error: use `SUM`.
    #[word(
        "+",
        "( a:plain b:plain -- sum:number )",
        example("2 3 +  0.5 1.5 +", "[5,2]"),
        role(Role::Arithmetic(Arithmetic::Add))
    )]
    #[inline(always)]
    pub fn add(a: &Value, b: &Value) -> Result<Value> {
        in_doubles(Arithmetic::Add, a, b, Dialect::Modern)
    }

    /// Subtracts the top number from the one below. Any other value gives NULL.
    #[word(
        "-",
        "( a b -- difference:number|null )",
        example("10 4 -", "[6]"),
        role(Role::Arithmetic(Arithmetic::Subtract))
    )]
    #[inline(always)]
    pub fn subtract(a: &Value, b: &Value) -> Result<Value> {
        in_doubles(Arithmetic::Subtract, a, b, Dialect::Modern)
    }

    /// Multiplies two numbers. Any other value gives NULL, but an array is an error: use `PRODUCT`.
    #[word(
        "*",
        "( a:plain b:plain -- product:number|null )",
        example("6 7 *", "[42]"),
        role(Role::Arithmetic(Arithmetic::Multiply))
    )]
    #[inline(always)]
    pub fn multiply(a: &Value, b: &Value) -> Result<Value> {
        in_doubles(Arithmetic::Multiply, a, b, Dialect::Modern)
    }

    /// Divides. A divisor of zero, or a value that is no number, gives NULL.
    #[word(
        "/",
        "( a b -- quotient:number|null )",
        example("9 2 /  8 2 /", "[4.5,4]"),
        role(Role::Arithmetic(Arithmetic::Divide))
    )]
    #[inline(always)]
    pub fn divide(a: &Value, b: &Value) -> Result<Value> {
        in_doubles(Arithmetic::Divide, a, b, Dialect::Modern)
    }

    /// Gives the remainder, which has the sign of the dividend. A divisor of zero gives NaN.
    #[word(
        "MOD",
        "( a b -- remainder:number|null )",
        example("-7 5 MOD", "[-2]"),
        role(Role::Arithmetic(Arithmetic::Modulo))
    )]
    #[inline(always)]
    pub fn modulo(a: &Value, b: &Value) -> Result<Value> {
        in_doubles(Arithmetic::Modulo, a, b, Dialect::Modern)
    }
);
