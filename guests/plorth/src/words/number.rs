//! The prototype of numbers.

use forthic_guest::words;
use forthic_runtime::Result;

use crate::machine::Machine;
use crate::number::Number;
use crate::value::Quote;

words!(
    /// Adds. Integers that overflow give a float.
    #[word("+", "( a b -- number )", "4 0.5 +", "[4.5]")]
    pub fn add(a: Number, b: Number) -> Number {
        a.combine(b, i64::checked_add, |a, b| a + b)
    }

    /// Subtracts the top number.
    #[word("-", "( a b -- number )", "4 6 -", "[-2]")]
    pub fn subtract(a: Number, b: Number) -> Number {
        a.combine(b, i64::checked_sub, |a, b| a - b)
    }

    /// Multiplies.
    #[word("*", "( a b -- number )", "4 6 *", "[24]")]
    pub fn multiply(a: Number, b: Number) -> Number {
        a.combine(b, i64::checked_mul, |a, b| a * b)
    }

    /// Divides by the top number, and gives a float.
    #[word("/", "( a b -- number )", "1 4 /", "[0.25]")]
    pub fn divide(a: Number, b: Number) -> f64 {
        a.real() / b.real()
    }

    /// Gives the remainder that has the sign of the divisor, as a float.
    #[word("%", "( a b -- number )", "-5 4 % -8 4 %", "[3, 0]")]
    pub fn modulo(a: Number, b: Number) -> f64 {
        let (rest, divisor) = (a.real() % b.real(), b.real());
        if rest != 0.0 && (rest < 0.0) != (divisor < 0.0) { rest + divisor } else { rest + 0.0 }
    }

    /// Tells whether the first is less.
    #[word("<", "( a b -- boolean )", "4 5 <", "[true]")]
    pub fn is_less(a: Number, b: Number) -> bool {
        a < b
    }

    /// Tells whether the first is less or equal.
    #[word("<=", "( a b -- boolean )", "4 4 <=", "[true]")]
    pub fn is_at_most(a: Number, b: Number) -> bool {
        a <= b
    }

    /// Tells whether the first is greater.
    #[word(">", "( a b -- boolean )", "4 5 >", "[false]")]
    pub fn is_greater(a: Number, b: Number) -> bool {
        a > b
    }

    /// Tells whether the first is greater or equal.
    #[word(">=", "( a b -- boolean )", "4 5 >=", "[false]")]
    pub fn is_at_least(a: Number, b: Number) -> bool {
        a >= b
    }

    /// Keeps the greater.
    #[word("max", "( a b -- number )", "4 5 max", "[5]")]
    pub fn max(a: Number, b: Number) -> Number {
        if a > b { a } else { b }
    }

    /// Keeps the lesser.
    #[word("min", "( a b -- number )", "4 5 min", "[4]")]
    pub fn min(a: Number, b: Number) -> Number {
        if a < b { a } else { b }
    }

    /// Keeps the bits that both integers have.
    #[word("&", "( a b -- number )", "12 10 &", "[8]")]
    pub fn bit_and(a: Number, b: Number) -> i64 {
        a.int() & b.int()
    }

    /// Keeps the bits that either integer has.
    #[word("|", "( a b -- number )", "12 10 |", "[14]")]
    pub fn bit_or(a: Number, b: Number) -> i64 {
        a.int() | b.int()
    }

    /// Keeps the bits in which two integers differ.
    #[word("^", "( a b -- number )", "12 10 ^", "[6]")]
    pub fn bit_xor(a: Number, b: Number) -> i64 {
        a.int() ^ b.int()
    }

    /// Shifts left, by a count that is taken modulo 64.
    #[word("<<", "( a b -- number )", "3 2 <<", "[12]")]
    pub fn shift_left(a: Number, b: Number) -> i64 {
        a.int().wrapping_shl(b.int() as u32)
    }

    /// Shifts right, and keeps the sign.
    #[word(">>", "( a b -- number )", "-12 2 >>", "[-3]")]
    pub fn shift_right(a: Number, b: Number) -> i64 {
        a.int().wrapping_shr(b.int() as u32)
    }

    /// Flips each bit of an integer.
    #[word("~", "( a -- number )", "4 ~", "[-5]")]
    pub fn bit_not(a: Number) -> i64 {
        !a.int()
    }

    /// Takes the sign away.
    #[word("abs", "( a -- number )", "-4 abs", "[4]")]
    pub fn abs(a: Number) -> Number {
        a.combine(a, |a, _| a.checked_abs(), |a, _| a.abs())
    }

    /// Rounds up.
    #[word("ceil", "( a -- number )", "4.1 ceil", "[5]")]
    pub fn ceil(a: Number) -> Number {
        a.rounded(f64::ceil)
    }

    /// Rounds down.
    #[word("floor", "( a -- number )", "-4.1 floor", "[-5]")]
    pub fn floor(a: Number) -> Number {
        a.rounded(f64::floor)
    }

    /// Rounds, with halves away from zero.
    #[word("round", "( a -- number )", "4.5 round -4.5 round", "[5, -5]")]
    pub fn round(a: Number) -> Number {
        a.rounded(f64::round)
    }

    /// Brings a number within bounds.
    #[word("clamp", "( low high a -- number )", "1 4 7 clamp", "[4]")]
    pub fn clamp(low: Number, high: Number, a: Number) -> Number {
        let capped = if a > high { high } else { a };
        let clamped = if capped < low { low } else { capped };
        if [low, high, a].iter().all(|it| matches!(it, Number::Int(_))) {
            clamped
        } else {
            Number::Real(clamped.real())
        }
    }

    /// Tells whether a number is within bounds, which count.
    #[word("in-range?", "( low high a -- boolean )", "1 4 4 in-range?", "[true]")]
    pub fn is_in_range(low: Number, high: Number, a: Number) -> bool {
        (low..=high).contains(&a)
    }

    /// Tells whether a number is neither infinite nor `nan`.
    #[word("finite?", "( a -- a boolean )", "inf finite?", "[inf, false]")]
    pub fn is_finite(a: Number) -> (Number, bool) {
        (a, a.real().is_finite())
    }

    /// Tells whether a number is `nan`.
    #[word("nan?", "( a -- a boolean )", "4 nan?", "[4, false]")]
    pub fn is_nan(a: Number) -> (Number, bool) {
        (a, a.real().is_nan())
    }

    /// Runs a quote so many times, whatever the count's sign.
    #[word("times", "( body count -- ? )", "1 (2 *) 3 times", "[8]")]
    pub fn times(machine: &mut Machine, body: Quote, count: Number) -> Result<()> {
        (0..count.int().unsigned_abs()).try_for_each(|_| machine.run(&body))
    }
);
