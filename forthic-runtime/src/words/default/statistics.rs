//! Words that summarize an array and place values in ranges.

use std::cmp::Ordering;

use crate::machine::builtin::Role;
use crate::value::number::{Number, Numeric};
use crate::words::common::grouping::field_of;
use crate::words::common::sorting::sorted;
use crate::{Dialect, Error, Record, Result, Value};

/// `CUMULATIVE-DIST` adds this to the index of a record that falls under no breakpoint.
const OUT_OF_RANGE: usize = 1000;

/// The first item that no other is `further` than.
#[inline]
pub fn extreme_of(items: &[Value], further: Ordering) -> Result<Value> {
    let Some((mut best, rest)) = items.split_first() else {
        return Ok(Value::Null);
    };
    for item in rest {
        if item.compare(best)? == Some(further) {
            best = item;
        }
    }
    Ok(best.clone())
}

/// Carries each rounding error along, so that the mean of 0.1, 0.2 and 0.3 is 0.2.
fn float_mean(numbers: impl Iterator<Item = f64> + Clone, count: f64) -> f64 {
    let (sum, lost) = numbers.clone().fold((0.0, 0.0), |(sum, lost): (f64, f64), number| {
        let next = sum + number;
        let added = next - sum;
        (next, lost + ((sum - (next - added)) + (number - added)))
    });
    if !sum.is_finite() {
        return numbers.map(|number| number / count).sum();
    }
    let estimate = sum / count;
    estimate + ((-estimate).mul_add(count, sum) + lost) / count
}

/// How many of the ascending `bounds` stand to `value` in an order that passes `test`.
fn leading(bounds: &[Value], value: &Value, test: fn(Ordering) -> bool) -> Result<usize> {
    for (index, bound) in bounds.iter().enumerate() {
        if !bound.compare(value)?.is_some_and(test) {
            return Ok(index);
        }
    }
    Ok(bounds.len())
}

words!(
    /// Gives the mean of an array of numbers: an integer if they all are and it is whole. The mean
    /// of none is 0.
    #[word(
        "MEAN",
        "( numbers:array|null -- mean:number )",
        example("[2 7] MEAN  [2 8] MEAN", "[4.5,5]")
    )]
    pub fn mean(numbers: &Value) -> Result<Value> {
        let numbers = numbers.expect_items()?;
        let (mut sum, mut has_floats) = (0_i128, false);
        for number in numbers {
            match Number::of(number).ok_or_else(|| Error::expected("a number", number))? {
                Number::Int(number) => sum += i128::from(number),
                Number::Float(_) => has_floats = true,
            }
        }
        let count = numbers.len().max(1) as i128;
        Ok(if has_floats {
            let floats = numbers.iter().filter_map(Number::of).map(Number::to_float);
            Value::Float(float_mean(floats, count as f64))
        } else if sum % count == 0 {
            Value::Int((sum / count) as i64)
        } else {
            Value::Float(sum as f64 / count as f64)
        })
    }

    /// Gives the greatest item of an array, or NULL if it is empty.
    #[word(
        "MAX",
        "( items:array|null -- greatest )",
        example("[4 9 2] MAX", "[9]"),
        role(Role::Extreme(Ordering::Greater))
    )]
    pub fn max(items: &Value) -> Result<Value> {
        extreme_of(items.expect_items()?, Ordering::Greater)
    }

    /// Gives the least item of an array, or NULL if it is empty.
    #[word(
        "MIN",
        "( items:array|null -- least )",
        example("[4 9 2] MIN", "[2]"),
        role(Role::Extreme(Ordering::Less))
    )]
    pub fn min(items: &Value) -> Result<Value> {
        extreme_of(items.expect_items()?, Ordering::Less)
    }

    /// Gives the index of the range that a value falls in, from the ascending starts of the ranges.
    /// NULL, or a value below the first, gives NULL.
    #[word(
        "RANGE-INDEX",
        "( value starts:array|null -- index:int|null )",
        example("15 [0 10 20] RANGE-INDEX", "[1]")
    )]
    pub fn range_index(value: &Value, starts: &Value) -> Result<Value> {
        let starts = starts.expect_items()?;
        if value.is_null() {
            return Ok(Value::Null);
        }
        Ok(leading(starts, value, Ordering::is_le)?.checked_sub(1).into())
    }

    /// Counts the records whose field is at most each breakpoint. The result holds the inputs as
    /// `records`, `field` and `breakpoints`, then `record_breakpoint_indexes` (each record's first
    /// such breakpoint, or else 1000 plus the number of breakpoints), `breakpoint_counts` and
    /// `breakpoint_pcts`.
    #[word(
        "CUMULATIVE-DIST",
        "( records:array|null field breakpoints:array|null -- distribution:record )",
        example(
            "[{'n' 3} {'n' 8}] 'n' [5 10] CUMULATIVE-DIST 'breakpoint_pcts' REC@",
            "[[50.0,100.0]]"
        )
    )]
    pub fn cumulative_distribution(
        records: &Value,
        field: &Value,
        breakpoints: &Value,
    ) -> Result<Value> {
        let (items, key) = (records.expect_items()?, field.expect_key()?);
        let bounds = sorted(breakpoints.expect_items()?.to_vec(), Dialect::Default)?;
        let mut counts = vec![0_usize; bounds.len()];
        let mut indexes = Vec::with_capacity(items.len());
        for item in items {
            // NULL and NaN, which equals nothing, fall under no breakpoint.
            let index = match field_of(item, key)? {
                Some(value) if !value.is_null() && value.equals(value) => {
                    leading(&bounds, value, Ordering::is_lt)?
                }
                _ => bounds.len(),
            };
            counts[index..].iter_mut().for_each(|count| *count += 1);
            indexes.push(Value::from(if index < bounds.len() {
                index
            } else {
                index + OUT_OF_RANGE
            }));
        }
        let percent =
            |&count: &usize| Value::Float(count as f64 / items.len().max(1) as f64 * 100.0);
        let fields = [
            ("records", records.clone()),
            ("field", field.clone()),
            ("breakpoints", breakpoints.clone()),
            ("record_breakpoint_indexes", indexes.into()),
            ("breakpoint_counts", counts.iter().copied().map(Value::from).collect()),
            ("breakpoint_pcts", counts.iter().map(percent).collect()),
        ];
        Ok(Record::of(fields).into())
    }
);
