//! Words that summarize an array.

use super::arithmetic::accumulate;
use crate::machine::builtin::{Arithmetic, Role};
use crate::value::number::Number;
use crate::{Dialect, Result, Value};

words!(
    /// Adds up the numbers in an array, and skips its other items. What is no array stays as it is.
    #[word("SUM", "( numbers -- sum )", example("[1 'x' 2.5] SUM", "[3.5]"), role(Role::Sum(Some(&add_if_number::WORD))))]
    pub fn sum(numbers: &Value, dialect: Dialect) -> Result<Value> {
        let Value::Array(items) = numbers else { return Ok(numbers.clone()) };
        items.iter().try_fold(Value::Int(0), |sum, item| add_if_number(&sum, item, dialect))
    }

    /// What `SUM` does with each item.
    #[word(
        "SUM",
        "( sum:number item -- sum:number )",
        role(Role::Arithmetic(Arithmetic::Add)),
        internal()
    )]
    #[inline(always)]
    pub fn add_if_number(sum: &Value, item: &Value, dialect: Dialect) -> Result<Value> {
        match Number::of(item) {
            Some(_) => accumulate(Arithmetic::Add, sum, item, dialect),
            None => Ok(sum.clone()),
        }
    }

    /// Multiplies an array of numbers. Any other value, or one among them, gives NULL.
    #[word("PRODUCT", "( numbers -- product:number|null )", example("[2 5 7] PRODUCT", "[70]"))]
    pub fn product(numbers: &Value, dialect: Dialect) -> Result<Value> {
        let multiply =
            |product, number| accumulate(Arithmetic::Multiply, &product, number, dialect);
        match numbers.as_array() {
            Some(items) if items.iter().all(|item| Number::of(item).is_some()) => {
                items.iter().try_fold(Value::Int(1), multiply)
            }
            _ => Ok(Value::Null),
        }
    }
);
