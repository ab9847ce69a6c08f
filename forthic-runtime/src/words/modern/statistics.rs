//! Words that summarize an array.

use std::cmp::Ordering;

use indexmap::IndexMap;

use crate::machine::builtin::Role;
use crate::value::number::{Double, Numeric};
use crate::words::common;
use crate::words::common::lenient::{float_of, items_of};
use crate::{Dialect, Record, Result, Text, Value};

/// The number among `items` that no other is `further` than.
#[inline]
pub fn extreme_of(items: &[Value], further: Ordering) -> Result<Value> {
    let pick = if further.is_lt() { f64::min } else { f64::max };
    Ok(items
        .iter()
        .filter_map(float_of)
        .reduce(pick)
        .map(|best| Double::of(best).to_value())
        .into())
}

fn extreme_of_two(a: &Value, b: &Value, pick: fn(f64, f64) -> f64) -> Value {
    float_of(a).zip(float_of(b)).map(|(a, b)| Double::of(pick(a, b)).to_value()).into()
}

/// The mean of numbers or the share of each string, as the first of `values` decides.
fn mean_of_scalars(values: &[&Value]) -> Result<Option<Value>> {
    let share = |total: f64| Double::of(total / values.len() as f64).to_value();
    Ok(match values.first() {
        Some(Value::Int(_) | Value::Float(_)) => {
            Some(share(values.iter().filter_map(|value| float_of(value)).sum()))
        }
        Some(Value::Text(_)) => {
            let mut counts: IndexMap<Text, f64> = IndexMap::new();
            for value in values {
                *counts.entry(Dialect::Modern.text_of(value)?).or_default() += 1.0;
            }
            Some(
                counts
                    .into_iter()
                    .map(|(text, count)| (text.into(), share(count)))
                    .collect::<Record>()
                    .into(),
            )
        }
        _ => None,
    })
}

fn mean_of_records(records: &[&Value]) -> Result<Value> {
    let mut columns: IndexMap<&Value, Vec<&Value>> = IndexMap::new();
    for (key, value) in records.iter().filter_map(|item| item.as_record()).flat_map(Record::iter) {
        columns.entry(key).or_default().extend((!value.is_null()).then_some(value));
    }
    let mean = |(key, values): (&Value, Vec<&Value>)| {
        Some(mean_of_scalars(&values).transpose()?.map(|mean| (key.clone(), mean)))
    };
    columns.into_iter().filter_map(mean).collect::<Result<Record>>().map(Value::from)
}

words!(
    shared: [common::sum::WORD, common::product::WORD];

    /// Gives the greater of two numbers, or NULL if either is no number.
    #[word(
        "MAX",
        "( a b -- greater:number|null )",
        example("4 9 MAX", "[9]"),
        or_on_array(&max_of_all::WORD)
    )]
    #[inline]
    pub fn max(a: &Value, b: &Value) -> Result<Value> {
        Ok(extreme_of_two(a, b, f64::max))
    }

    /// Gives the greatest number in an array, or NULL if it holds none.
    #[word(
        "MAX",
        "( numbers:array -- greatest:number|null )",
        example("[4 'x' 9] MAX", "[9]"),
        array_form(),
        role(Role::Extreme(Ordering::Greater))
    )]
    pub fn max_of_all(numbers: &Value) -> Result<Value> {
        extreme_of(items_of(numbers), Ordering::Greater)
    }

    /// Gives the lesser of two numbers, or NULL if either is no number.
    #[word(
        "MIN",
        "( a b -- less:number|null )",
        example("4 9 MIN", "[4]"),
        or_on_array(&min_of_all::WORD)
    )]
    #[inline]
    pub fn min(a: &Value, b: &Value) -> Result<Value> {
        Ok(extreme_of_two(a, b, f64::min))
    }

    /// Gives the least number in an array, or NULL if it holds none.
    #[word(
        "MIN",
        "( numbers:array -- least:number|null )",
        example("[4 'x' 9] MIN", "[4]"),
        array_form(),
        role(Role::Extreme(Ordering::Less))
    )]
    pub fn min_of_all(numbers: &Value) -> Result<Value> {
        extreme_of(items_of(numbers), Ordering::Less)
    }

    /// Gives the mean of an array's numbers, the share of each of its strings, or either for each
    /// field of its records. It skips NULL. One item is its own mean, and that of none is 0.
    #[word(
        "MEAN",
        "( items -- mean )",
        example("[2 NULL 7] MEAN  ['a' 'b' 'a' 'a'] MEAN", r#"[4.5,{"a":0.75,"b":0.25}]"#)
    )]
    pub fn mean(items: &Value) -> Result<Value> {
        let present: Vec<&Value> = match items.as_array() {
            None if Dialect::Modern.is_true(items) => return Ok(items.clone()),
            Some([only]) => return Ok(only.clone()),
            _ => items_of(items).iter().filter(|item| !item.is_null()).collect(),
        };
        match present.first() {
            Some(Value::Record(_)) => mean_of_records(&present),
            _ => Ok(mean_of_scalars(&present)?.unwrap_or(Value::Int(0))),
        }
    }
);
