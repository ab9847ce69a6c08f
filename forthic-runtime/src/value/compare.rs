//! Equality, hashing and order.

use std::cmp::Ordering;
use std::hash::{BuildHasher, Hash, Hasher};

use super::{Record, Value, big};
use crate::base::watch;
use crate::limits::{COMPARED_NESTING, descend_within, with_stack};
use crate::value::number::Number;
use crate::{Dialect, Error, ErrorKind, Result};

/// 2⁶³, the first float above every `i64`.
const INT_LIMIT: f64 = 9_223_372_036_854_775_808.0;

/// Compares exactly, where converting either side would round.
#[inline]
pub(crate) fn compare_int_to_float(int: i64, float: f64) -> Option<Ordering> {
    match (int as f64).partial_cmp(&float)? {
        Ordering::Equal if float >= INT_LIMIT => Some(Ordering::Less),
        Ordering::Equal => Some(int.cmp(&(float as i64))),
        unequal => Some(unequal),
    }
}

/// NaN equals itself here, as a key must. The word `==` goes by [`Value::equals`].
impl PartialEq for Value {
    #[inline(always)]
    fn eq(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Text(a), Self::Text(b)) => a == b,
            (Self::Int(a), Self::Int(b)) => a == b,
            _ => self.same_by(other, Self::eq),
        }
    }
}

impl Eq for Value {}

impl Value {
    /// Equality as the word `==` has it: TRUE equals 1, FALSE equals 0, and NaN equals nothing.
    #[doc(hidden)]
    #[inline(always)]
    pub fn equals(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Text(a), Self::Text(b)) => a == b,
            (Self::Int(a), Self::Int(b)) => a == b,
            (Self::Float(a), Self::Float(b)) => a == b,
            (Self::Bool(truth), number) | (number, Self::Bool(truth)) => {
                *number == Self::Bool(*truth) || *number == Self::Int(i64::from(*truth))
            }
            _ => self.same_by(other, Self::equals),
        }
    }

    /// Equality in which TRUE is not 1, and a datetime's zone counts.
    #[inline(always)]
    pub(crate) fn equals_strictly(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Text(a), Self::Text(b)) => a == b,
            (Self::Int(a), Self::Int(b)) => a == b,
            (Self::Float(a), Self::Float(b)) => a == b,
            (Self::Int(int), Self::Float(float)) | (Self::Float(float), Self::Int(int)) => {
                *int as f64 == *float
            }
            (Self::DateTime(a), Self::DateTime(b)) => a == b && a.zone_name() == b.zone_name(),
            _ => self.same_by(other, Self::equals_strictly),
        }
    }

    /// Equality in which 1 is not 1.0.
    pub(crate) fn is_identical(&self, other: &Self) -> bool {
        match (self, other) {
            _ if self.shares_with(other) => true,
            (Self::Array(_) | Self::Record(_), _) => self.same_by(other, Self::is_identical),
            _ => self.type_of() == other.type_of() && self == other,
        }
    }

    /// Whether two containers are equal in `dialect`, or an error if they go on for too many levels.
    pub(crate) fn equals_within(
        &self,
        other: &Self,
        dialect: Dialect,
        depth: usize,
    ) -> Result<bool> {
        let all_equal = |pairs: &mut dyn Iterator<Item = (&Self, Option<&Self>)>| {
            descend_within(COMPARED_NESTING, depth, || {
                let mut truths = pairs
                    .map(|(a, b)| b.map_or(Ok(false), |b| a.equals_within(b, dialect, depth + 1)));
                truths.find(|truth| !matches!(truth, Ok(true))).unwrap_or(Ok(true))
            })
        };
        match (self, other) {
            (Self::Array(a), Self::Array(b)) if a.len() == b.len() => {
                all_equal(&mut a.iter().zip(b.iter().map(Some)))
            }
            (Self::Record(a), Self::Record(b)) if a.len() == b.len() => {
                all_equal(&mut a.iter().map(|(key, value)| (value, b.get(key))))
            }
            _ => Ok(dialect.equal(self, other)),
        }
    }

    fn same_by(&self, other: &Self, same: fn(&Self, &Self) -> bool) -> bool {
        let same_entries = |a: &Record, b: &Record| {
            let has = |(key, value)| b.get(key).is_some_and(|theirs| same(value, theirs));
            a.len() == b.len() && with_stack(|| a.iter().all(has))
        };
        match (self, other) {
            // Shared parts can make a small value take for ever.
            (Self::Array(_) | Self::Record(_), _) if watch::is_over() => false,
            (Self::Null, Self::Null) | (Self::Mark, Self::Mark) => true,
            (Self::Bool(a), Self::Bool(b)) => a == b,
            (Self::Float(a), Self::Float(b)) => a == b || (a.is_nan() && b.is_nan()),
            (Self::Int(int), Self::Float(float)) | (Self::Float(float), Self::Int(int)) => {
                compare_int_to_float(*int, *float) == Some(Ordering::Equal)
            }
            (Self::Array(a), Self::Array(b)) => {
                a.len() == b.len() && with_stack(|| a.iter().zip(b.iter()).all(|(a, b)| same(a, b)))
            }
            (Self::Record(a), Self::Record(b)) | (Self::Options(a), Self::Options(b)) => {
                same_entries(a, b)
            }
            (Self::Big(int), number) | (number, Self::Big(int)) if number.as_bool().is_none() => {
                big::compare(int, number) == Some(Ordering::Equal)
            }
            (Self::Date(a), Self::Date(b)) => a == b,
            (Self::Time(a), Self::Time(b)) => a == b,
            (Self::DateTime(a), Self::DateTime(b)) => a == b,
            (Self::Variable(a), Self::Variable(b)) => a == b,
            (Self::Object(a), Self::Object(b)) => std::sync::Arc::ptr_eq(&a.value, &b.value),
            (Self::KeyFunction(a), Self::KeyFunction(b)) => same(a, b),
            _ => false,
        }
    }

    /// The order of two values of one kind, or `None` if one is NaN. Arrays go item by item.
    #[doc(hidden)]
    #[inline(always)]
    pub fn compare(&self, other: &Self) -> Result<Option<Ordering>> {
        match (self, other) {
            (Self::Int(a), Self::Int(b)) => Ok(Some(a.cmp(b))),
            (Self::Float(a), Self::Float(b)) => Ok(a.partial_cmp(b)),
            (Self::Text(a), Self::Text(b))
                if let (Some(a), Some(b)) = (a.inline_rank(), b.inline_rank()) =>
            {
                Ok(Some(a.cmp(&b)))
            }
            _ => self.compare_others(other, 0),
        }
    }

    fn compare_others(&self, other: &Self, depth: usize) -> Result<Option<Ordering>> {
        Ok(match (self, other) {
            (Self::Int(_), Self::Int(_)) | (Self::Float(_), Self::Float(_)) => {
                self.compare(other)?
            }
            (Self::Text(a), Self::Text(b)) => Some(a.cmp(b)),
            (Self::Int(a), Self::Float(b)) => compare_int_to_float(*a, *b),
            (Self::Float(a), Self::Int(b)) => compare_int_to_float(*b, *a).map(Ordering::reverse),
            (Self::Bool(a), Self::Bool(_) | Self::Int(_) | Self::Float(_)) => {
                Self::Int(i64::from(*a)).compare(other)?
            }
            (Self::Int(_) | Self::Float(_), Self::Bool(b)) => {
                self.compare(&Self::Int(i64::from(*b)))?
            }
            (Self::Big(a), b) if Number::of(b).is_some() => big::compare(a, b),
            (a, Self::Big(b)) if Number::of(a).is_some() => {
                big::compare(b, a).map(Ordering::reverse)
            }
            (Self::Date(a), Self::Date(b)) => Some(a.cmp(b)),
            (Self::Time(a), Self::Time(b)) => Some(a.cmp(b)),
            (Self::DateTime(a), Self::DateTime(b)) => Some(a.cmp(b)),
            (Self::Array(a), Self::Array(b)) => {
                descend_within(COMPARED_NESTING, depth, || compare_items(a, b, depth + 1))?
            }
            _ => {
                let detail = format!("cannot order {} and {}", self.describe(), other.describe());
                return Err(Error::of_word(ErrorKind::Type, detail));
            }
        })
    }
}

fn compare_items(left: &[Value], right: &[Value], depth: usize) -> Result<Option<Ordering>> {
    for (a, b) in left.iter().zip(right) {
        match a.compare_others(b, depth) {
            Ok(Some(Ordering::Equal)) => {}
            // Equal items need no order of their own: NULL, or a record.
            Err(_) if a.as_array().is_none() && a == b => {}
            decided => return decided,
        }
    }
    Ok(Some(left.len().cmp(&right.len())))
}

impl Hash for Value {
    #[inline(always)]
    fn hash<H: Hasher>(&self, state: &mut H) {
        match self {
            Self::Text(text) => text.hash(state),
            Self::Int(number) => number.hash(state),
            // Through a hasher of its own, so that `state` can stay in registers.
            other => other.hash_as_int().hash(state),
        }
    }
}

impl Value {
    /// An integer whose hash this value has. A string is the exception.
    pub(super) fn hash_as_int(&self) -> i64 {
        match *self {
            Self::Int(int) => int,
            // As 0 and 1 do, so that the hash also suits `Value::equals`.
            Self::Bool(truth) => truth.into(),
            Self::Big(ref int) => match big::approximate(int) {
                Number::Int(int) => int,
                Number::Float(float) => Self::Float(float).hash_as_int(),
            },
            Self::Float(number) if number == (number as i64) as f64 => number as i64,
            _ => {
                let mut state = foldhash::quality::FixedState::default().build_hasher();
                self.hash_others(&mut state);
                state.finish().cast_signed()
            }
        }
    }

    fn hash_others(&self, state: &mut impl Hasher) {
        match self {
            Self::Float(number) if !number.is_nan() => number.to_bits().hash(state),
            Self::Array(_) | Self::Record(_) if watch::is_over() => {}
            Self::Array(items) => with_stack(|| items[..].hash(state)),
            Self::Record(record) | Self::Options(record) => {
                // A sum, because the order of the keys does not count.
                let hash_entry = |entry| foldhash::quality::FixedState::default().hash_one(entry);
                with_stack(|| record.iter().map(hash_entry).fold(0, u64::wrapping_add)).hash(state);
            }
            Self::Date(date) => date.hash(state),
            Self::Time(time) => time.hash(state),
            Self::DateTime(moment) => moment.hash(state),
            Self::Variable(variable) => variable.hash(state),
            _ => 0_u8.hash(state),
        }
    }
}
