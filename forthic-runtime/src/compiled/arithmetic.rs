//! The operators on scalars. Each does the usual case, and leaves NULL and every error to the word.

use super::{Tagged, lent};
use crate::machine::builtin::Arithmetic;
use crate::value::number::{Double, Numeric, SafeInt};
use crate::{Error, Result, Value, words};

type Operator = fn(&Value, &Value) -> Result<Value>;

#[cold]
#[inline(never)]
fn by_word(word: Operator, a: Tagged, b: Tagged) -> Result<Tagged> {
    word(&lent(a), &lent(b)).map(Value::into_tagged)
}

#[cold]
#[inline(never)]
fn refusal(word: Operator, a: i64, b: i64) -> Error {
    word(&a.into(), &b.into()).expect_err("the word has no result where the operator has none")
}

macro_rules! operators {
    ($($name:ident: $operator:ident,)*) => {
        /// For the dialect in which integers stay integers.
        pub mod exact {
            use super::*;
            $(
                #[inline(always)]
                pub fn $name(a: Tagged, b: Tagged) -> Result<Tagged> {
                    match a.number().zip(b.number()) {
                        Some((a, b)) if let Some(result) = Arithmetic::$operator.apply(a, b) => {
                            Ok(result.into())
                        }
                        _ => by_word(words::$name, a, b),
                    }
                }
            )*
        }

        /// For the dialect in which a result is an integer if it is whole.
        pub mod doubles {
            use super::*;
            $(
                #[inline(always)]
                pub fn $name(a: Tagged, b: Tagged) -> Result<Tagged> {
                    in_doubles(Arithmetic::$operator, a, b)
                        .map_or_else(|| by_word(words::modern::$name, a, b), Ok)
                }
            )*
        }
    };
}

operators! {
    add: Add,
    subtract: Subtract,
    multiply: Multiply,
    divide: Divide,
    modulo: Modulo,
}

#[inline(always)]
fn in_doubles(operator: Arithmetic, a: Tagged, b: Tagged) -> Option<Tagged> {
    if let (Tagged::Int(a), Tagged::Int(b)) = (a, b)
        && let (Some(a), Some(b)) = (SafeInt::new(a), SafeInt::new(b))
        && let Some(result) = operator.apply(a, b)
    {
        return Some(Tagged::Int(result.0));
    }
    Some(operator.apply(Double(a.number()?), Double(b.number()?))?.0.into())
}

/// Exact arithmetic on two integers, which gives a third or fails.
pub mod int {
    use super::*;

    macro_rules! int_operators {
        ($($name:ident: $method:ident,)*) => {$(
            #[inline(always)]
            pub fn $name(a: i64, b: i64) -> Result<i64> {
                match Numeric::$method(a, b) {
                    Some(result) => Ok(result),
                    None => Err(refusal(words::$name, a, b)),
                }
            }
        )*};
    }

    int_operators! {
        add: plus,
        subtract: minus,
        multiply: times,
        modulo: modulo,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    type OnScalars = fn(Tagged, Tagged) -> Result<Tagged>;

    #[test]
    fn each_operator_gives_what_its_word_does() {
        let ints = [0, 1, -1, 7, -7, 1 << 53, (1 << 53) + 1, i64::MAX, i64::MIN].map(Tagged::Int);
        let floats = [0.0, -0.0, 0.5, -2.0, 1e300, f64::INFINITY, f64::NAN].map(Tagged::Float);
        let samples = [&ints[..], &floats, &[Tagged::Null, Tagged::False, Tagged::True]].concat();
        let operators: [(OnScalars, Operator); 10] = [
            (exact::add, words::add),
            (exact::subtract, words::subtract),
            (exact::multiply, words::multiply),
            (exact::divide, words::divide),
            (exact::modulo, words::modulo),
            (doubles::add, words::modern::add),
            (doubles::subtract, words::modern::subtract),
            (doubles::multiply, words::modern::multiply),
            (doubles::divide, words::modern::divide),
            (doubles::modulo, words::modern::modulo),
        ];
        let shown = |result: Result<Value>| format!("{:?}", result.map_err(|it| it.to_string()));
        for (index, (operator, word)) in operators.into_iter().enumerate() {
            for (&a, &b) in samples.iter().flat_map(|a| samples.iter().map(move |b| (a, b))) {
                let (own, words) = (operator(a, b).map(Value::from), word(&lent(a), &lent(b)));
                assert_eq!(shown(own), shown(words), "operator {index} on {a:?} and {b:?}");
            }
        }
    }
}
