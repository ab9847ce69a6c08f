//! Sorts keys that are all numbers, all dates, all datetimes or all strings, as integers that carry their index.
//!
//! No two of those are equal, so an unstable sort, which is faster, keeps equal keys in order.

use std::mem;

use chrono::{Datelike, Timelike};

use crate::Value;

/// The indices of `keys` in sorted order, if all that are not NULL are of one such kind.
pub(super) fn plain_order(keys: &[Value]) -> Option<Vec<usize>> {
    let mut order = match keys.iter().find(|key| !key.is_null())? {
        Value::Text(_) => text_order(keys)?,
        Value::Date(_) => rank_order(ranked(keys, date_rank)?),
        Value::DateTime(_) => rank_order(ranked(keys, moment_rank)?),
        _ => rank_order(ranked(keys, int_rank).or_else(|| ranked(keys, float_rank))?),
    };
    if order.len() < keys.len() {
        order.extend((0..keys.len()).filter(|&index| keys[index].is_null()));
    }
    Some(order)
}

/// The same for short arrays of one length, which have one such kind at each position and no NULL.
/// It sorts by each position in turn, from the last.
pub(super) fn tuple_order(keys: &[Value]) -> Option<Vec<usize>> {
    const LONGEST: usize = 8;
    let Value::Array(first) = keys.first()? else { return None };
    let width = Some(first.len()).filter(|&width| width <= LONGEST)?;
    let mut columns: Vec<_> = (0..width).map(|_| Vec::with_capacity(keys.len())).collect();
    for key in keys {
        let Value::Array(key) = key else { return None };
        (key.len() == width).then_some(())?;
        for (position, column) in columns.iter_mut().enumerate() {
            column.push(key.item(position).filter(|item| !item.is_null())?);
        }
    }
    columns.into_iter().try_rfold((0..keys.len()).collect(), |order: Vec<usize>, mut column| {
        let column: Vec<Value> = order.iter().map(|&index| mem::take(&mut column[index])).collect();
        Some(plain_order(&column)?.into_iter().map(|place| order[place]).collect())
    })
}

pub(super) fn int_rank(key: &Value) -> Option<i64> {
    if let Value::Int(number) = key { Some(*number) } else { None }
}

/// An integer that sorts as the number does, if a float holds that exactly.
fn float_rank(key: &Value) -> Option<i64> {
    let number = match *key {
        Value::Float(number) if !number.is_nan() => number,
        Value::Int(number) if number.unsigned_abs() <= 1 << f64::MANTISSA_DIGITS => number as f64,
        _ => return None,
    };
    let magnitude = number.abs().to_bits().cast_signed();
    Some(if number < 0.0 { -magnitude } else { magnitude })
}

fn date_rank(key: &Value) -> Option<i64> {
    if let Value::Date(date) = key { Some(date.num_days_from_ce().into()) } else { None }
}

/// Not of a leap second, which has the nanoseconds of the next.
fn moment_rank(key: &Value) -> Option<i64> {
    let Value::DateTime(datetime) = key else { return None };
    let moment = datetime.moment().to_utc();
    moment.timestamp_nanos_opt().filter(|_| moment.nanosecond() < 1_000_000_000)
}

/// A rank, above the index of its key.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Ranked(i128);

impl Ranked {
    fn new(rank: i64, index: usize) -> Self {
        Self(i128::from(rank) << 64 | index as i128)
    }

    fn rank(self) -> i64 {
        (self.0 >> 64) as i64
    }

    fn index(self) -> usize {
        self.0 as usize
    }
}

fn ranked(keys: &[Value], rank: impl Fn(&Value) -> Option<i64>) -> Option<Vec<Ranked>> {
    let mut ranked = Vec::with_capacity(keys.len());
    for (index, key) in keys.iter().enumerate().filter(|(_, key)| !key.is_null()) {
        ranked.push(Ranked::new(rank(key)?, index));
    }
    Some(ranked)
}

/// `ranked` is in the order of its indices.
fn rank_order(mut ranked: Vec<Ranked>) -> Vec<usize> {
    let ranks = || ranked.iter().map(|key| key.rank());
    let (least, most) = (ranks().min().unwrap_or(0), ranks().max().unwrap_or(0));
    let index_bits = usize::BITS - ranked.last().map_or(0, |key| key.index()).leading_zeros();
    if most.abs_diff(least).leading_zeros() < index_bits {
        ranked.sort_unstable();
        return ranked.into_iter().map(Ranked::index).collect();
    }
    // Both fit in one word, which sorts in about half the time.
    let pack = |key: Ranked| key.rank().abs_diff(least) << index_bits | key.index() as u64;
    let mut words: Vec<u64> = ranked.into_iter().map(pack).collect();
    words.sort_unstable();
    words.into_iter().map(|word| (word & ((1 << index_bits) - 1)) as usize).collect()
}

/// How many of a string's bytes a rank holds. Its last byte counts them.
const RANKED_BYTES: usize = 7;

fn text_rank(text: &[u8]) -> i64 {
    let bytes = text
        .first_chunk()
        .copied()
        .unwrap_or_else(|| std::array::from_fn(|index| text.get(index).copied().unwrap_or(0)));
    (i64::from_be_bytes(bytes) & !0xff | text.len().min(RANKED_BYTES) as i64) ^ i64::MIN
}

/// Sorts by the first bytes, and then each run that agrees in those by the next ones.
fn text_order(keys: &[Value]) -> Option<Vec<usize>> {
    let mut ranked = ranked(keys, |key| Some(text_rank(key.as_str()?.as_bytes())))?;
    let texts: Vec<_> =
        keys.iter().map(|key| key.as_str().unwrap_or_default().as_bytes()).collect();
    let mut unsorted = vec![(&mut ranked[..], RANKED_BYTES)];
    while let Some((part, next_byte)) = unsorted.pop() {
        part.sort_unstable();
        for run in part.chunk_by_mut(|a, b| a.rank() == b.rank()) {
            if run.len() > 1 && usize::from(run[0].rank() as u8) == RANKED_BYTES {
                for key in &mut *run {
                    *key = Ranked::new(text_rank(&texts[key.index()][next_byte..]), key.index());
                }
                unsorted.push((run, next_byte + RANKED_BYTES));
            }
        }
    }
    Some(ranked.into_iter().map(Ranked::index).collect())
}

#[cfg(test)]
mod tests {
    use fastrand::Rng;

    use super::super::sorting::total_order;
    use super::*;
    use crate::value::Date;

    fn stable_order(keys: &[Value]) -> Vec<usize> {
        let mut order: Vec<usize> = (0..keys.len()).collect();
        order.sort_by(|&a, &b| total_order(&keys[a], &keys[b]));
        order
    }

    #[test]
    fn it_is_the_stable_sort_by_the_order_of_all_values() {
        let kinds: [fn(&mut Rng) -> Value; 6] = [
            |rng| rng.i64(-5..5).into(),
            |rng| (rng.i64(..) >> rng.u8(..8)).into(),
            |rng| match rng.choice([-0.0, 0.0, 1.0, -2.5, -1e15, f64::INFINITY]).unwrap() {
                float if rng.bool() => Value::Float(float),
                float => Value::Int((float as i64).min(1 << 53)),
            },
            |rng| {
                let moment = chrono::DateTime::from_timestamp_millis(400 * rng.i64(-9..9)).unwrap();
                let offset = chrono::FixedOffset::east_opt(rng.i32(-3600..3600)).unwrap();
                Value::DateTime(moment.with_timezone(&offset).into())
            },
            |rng| Date::from_epoch_days(rng.i32(-9..9)).into(),
            |rng| {
                let pieces = ["a", "\0", "é", "abcdefg"];
                (0..rng.u8(..5)).map(|_| rng.choice(pieces).unwrap()).collect::<String>().into()
            },
        ];
        for (seed, kind) in (0..500).zip(kinds.iter().cycle()) {
            let rng = &mut Rng::with_seed(seed);
            let mut keys: Vec<Value> = (0..rng.u8(1..80)).map(|_| kind(rng)).collect();
            (0..rng.u8(..3)).for_each(|_| keys.insert(rng.usize(..=keys.len()), Value::Null));
            assert_eq!(plain_order(&keys), Some(stable_order(&keys)), "{keys:?}");

            let other = rng.choice(kinds).unwrap();
            let pairs: Vec<Value> = (0..50).map(|_| vec![kind(rng), other(rng)].into()).collect();
            assert_eq!(tuple_order(&pairs), Some(stable_order(&pairs)), "{pairs:?}");
        }
    }

    #[test]
    fn an_integer_that_a_float_would_round_is_left_to_the_exact_order() {
        assert_eq!(plain_order(&[Value::Int((1 << 53) + 1), Value::Float(0.5)]), None);
    }
}
