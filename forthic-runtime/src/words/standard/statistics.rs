//! Order statistics.

use std::cmp::Ordering;

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{ToPrimitive, Zero};

use super::numbers::{like, number};
use crate::value::number::{Number, Numeric};
use crate::words::common::numbers::result_in;
use crate::{Dialect, Error, Result, Value};

/// `fraction` of the way from `low` to `high`, measured from the nearer one.
fn between_floats(low: f64, high: f64, fraction: f64) -> f64 {
    let span = high - low;
    match fraction {
        0.5 => low.midpoint(high),
        _ if !span.is_finite() => low * (1.0 - fraction) + high * fraction,
        ..0.5 => low + span * fraction,
        _ => high - span * (1.0 - fraction),
    }
}

/// The same in hundredths of the way. Integers are exact, and give an integer where one lies.
fn between(low: &Value, high: &Value, hundredths: f64) -> Result<Value> {
    if let (Some(from), Some(to), 0.0) = (low.to_big(), high.to_big(), hundredths.fract()) {
        let scaled: BigInt = &from * 100 + (to - &from) * hundredths as u8;
        let (whole, rest) = scaled.div_rem(&100.into());
        if rest.is_zero() {
            return like([low, high], whole);
        }
        return Ok(scaled.to_f64().map(|scaled| scaled / 100.0).into());
    }
    let (low, high) = (number(low)?.to_float(), number(high)?.to_float());
    Ok(between_floats(low, high, hundredths / 100.0).into())
}

/// Takes linear time, since only the two neighbours of the rank are put in their places.
fn at_percent(numbers: &Value, percent: f64, dialect: Dialect) -> Result<Value> {
    let mut present: Vec<_> =
        numbers.expect_items()?.iter().filter(|item| !item.is_null()).collect();
    let mut has_nan = false;
    for item in &present {
        has_nan |= number(item)?.to_float().is_nan();
    }
    if present.is_empty() || has_nan {
        return Ok(has_nan.then_some(f64::NAN).into());
    }
    let order = |a: &&Value, b: &&Value| a.compare(b).ok().flatten().unwrap_or(Ordering::Equal);
    let rank = percent * (present.len() - 1) as f64;
    let (index, hundredths) = (rank.div_euclid(100.0) as usize, rank % 100.0);
    let (_, &mut low, above) = present.select_nth_unstable_by(index, order);
    let result = match above.iter().copied().min_by(order) {
        Some(high) if hundredths > 0.0 => between(low, high, hundredths)?,
        _ => low.clone(),
    };
    Ok(Number::exactly(&result).map_or(result, |number| result_in(dialect, number)))
}

words!(
    /// Gives the middle one of an array of numbers, or the mean of the middle two. It skips NULL,
    /// and gives NULL if there is no number.
    #[word(
        "MEDIAN",
        "( numbers:array|null -- median:number|null )",
        example("[9 1 NULL 4] MEDIAN  [9 1 4 5] MEDIAN", "[4,4.5]")
    )]
    pub fn median(numbers: &Value, dialect: Dialect) -> Result<Value> {
        at_percent(numbers, 50.0, dialect)
    }

    /// Gives the number that lies from 0 to 100 percent of the way through the sorted numbers of an
    /// array, interpolating between two. It skips NULL, and gives NULL if there is no number.
    #[word(
        "PERCENTILE",
        "( numbers:array|null percent:number -- percentile:number|null )",
        example("[40 10 30 20] 90 PERCENTILE", "[37]")
    )]
    pub fn percentile(numbers: &Value, percent: &Value, dialect: Dialect) -> Result<Value> {
        let share = number(percent)?.to_float();
        if !(0.0..=100.0).contains(&share) {
            return Err(Error::invalid(format!(
                "takes a percent from 0 to 100, not {}",
                percent.preview()
            )));
        }
        at_percent(numbers, share, dialect)
    }
);
