//! The operators on scalars. Each does the usual case, and leaves NULL and every error to the word.

use std::cmp::Ordering;

use super::Tagged;
use super::tagged::{Packed, rejoin};
use crate::machine::builtin::Arithmetic;
use crate::value::number::{Double, Number, Numeric, SafeInt};
use crate::{Error, Result, Value, words};

type Operator = fn(&Value, &Value) -> Result<Value>;

#[inline(always)]
fn by_word(word: Operator, a: Tagged, b: Tagged) -> Result<Tagged> {
    #[cold]
    #[inline(never)]
    fn call(word: Operator, a: Packed, b: Packed) -> Result<Tagged> {
        word(&a.value(), &b.value()).map(Value::into_tagged)
    }
    rejoin(call(word, a.pack(), b.pack()))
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
                    match exactly(Arithmetic::$operator, a, b) {
                        Some(result) => Ok(result),
                        None => by_word(words::$name, a, b),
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
                    match in_doubles(Arithmetic::$operator, a, b) {
                        Some(result) => Ok(result),
                        None => by_word(words::modern::$name, a, b),
                    }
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
fn exactly(operator: Arithmetic, a: Tagged, b: Tagged) -> Option<Tagged> {
    if let (Some(a), Some(b)) = (a.as_int(), b.as_int()) {
        return Some(operator.apply(Number::Int(a), Number::Int(b))?.into());
    }
    Some(operator.apply(Number::Float(a.to_float()?), Number::Float(b.to_float()?))?.into())
}

#[inline(always)]
fn in_doubles(operator: Arithmetic, a: Tagged, b: Tagged) -> Option<Tagged> {
    if let (Some(a), Some(b)) = (a.as_int(), b.as_int())
        && let (Some(a), Some(b)) = (SafeInt::new(a), SafeInt::new(b))
        && let Some(result) = operator.apply(a, b)
    {
        return Some(result.0.into());
    }
    Some(operator.apply(Double(a.number()?), Double(b.number()?))?.0.into())
}

/// One step of `MIN` or `MAX`, in the dialect in which integers stay integers.
#[inline(always)]
pub fn extreme(best: Tagged, item: Tagged, further: Ordering) -> Result<Tagged> {
    #[cold]
    #[inline(never)]
    fn by_word(pair: [Packed; 2], further: Ordering) -> Result<Tagged> {
        words::extreme_of(&pair.map(Packed::value), further).map(Value::into_tagged)
    }
    let order = match (item.number(), best.number()) {
        (Some(Number::Int(item)), Some(Number::Int(best))) => Some(item.cmp(&best)),
        (Some(Number::Float(item)), Some(Number::Float(best))) => item.partial_cmp(&best),
        _ => return rejoin(by_word([best.pack(), item.pack()], further)),
    };
    Ok(if order == Some(further) { item } else { best })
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

    /// `i64::min` may become a branch, which data defeats.
    #[inline(always)]
    pub fn least(a: i64, b: i64) -> i64 {
        std::hint::select_unpredictable(b < a, b, a)
    }

    #[inline(always)]
    pub fn greatest(a: i64, b: i64) -> i64 {
        std::hint::select_unpredictable(b > a, b, a)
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
    use std::cmp::Ordering::{Greater, Less};

    use super::*;

    type OnScalars = fn(Tagged, Tagged) -> Result<Tagged>;

    #[test]
    fn each_operator_gives_what_its_word_does() {
        let ints = [0, 1, -1, 7, -7, 1 << 53, (1 << 53) + 1, i64::MAX, i64::MIN].map(Tagged::from);
        let floats = [0.0, -0.0, 0.5, -2.0, 1e300, f64::INFINITY, f64::NAN].map(Tagged::from);
        let samples = [&ints[..], &floats, &[Tagged::NULL, false.into(), true.into()]].concat();
        let operators: [(OnScalars, Operator); 12] = [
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
            (|a, b| extreme(a, b, Less), |a, b| words::extreme_of(&[a.clone(), b.clone()], Less)),
            (
                |a, b| extreme(a, b, Greater),
                |a, b| words::extreme_of(&[a.clone(), b.clone()], Greater),
            ),
        ];
        let shown = |result: Result<Value>| format!("{:?}", result.map_err(|it| it.to_string()));
        for (index, (operator, word)) in operators.into_iter().enumerate() {
            for (&a, &b) in samples.iter().flat_map(|a| samples.iter().map(move |b| (a, b))) {
                let (own, words) = (operator(a, b).map(Value::from), word(&a.into(), &b.into()));
                assert_eq!(shown(own), shown(words), "operator {index} on {a:?} and {b:?}");
            }
        }
    }
}
