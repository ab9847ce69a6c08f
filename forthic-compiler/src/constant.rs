//! Values that are known at compile time.

use std::hash::{Hash, Hasher};
use std::ops::Deref;
use std::ptr;

use forthic_runtime::Value;

/// A value that equals only what would be emitted the same: `1` is not `1.0`, and key order counts.
#[derive(Clone, Debug)]
pub struct Constant(pub Value);

impl Deref for Constant {
    type Target = Value;

    fn deref(&self) -> &Value {
        &self.0
    }
}

impl PartialEq for Constant {
    fn eq(&self, other: &Self) -> bool {
        identical(self, other)
    }
}

impl Eq for Constant {}

/// Reads only the start of a large table, which may be looked up once for each use.
impl Hash for Constant {
    fn hash<H: Hasher>(&self, state: &mut H) {
        fn start_of(value: &Value, left: &mut usize, state: &mut impl Hasher) -> Option<()> {
            *left = left.checked_sub(1)?;
            match value {
                Value::Array(items) => items.len().hash(state),
                Value::Record(record) => record.len().hash(state),
                other => other.hash(state),
            }
            parts(value).try_for_each(|part| start_of(part, left, state))
        }
        const MOST_HASHED: usize = 64;
        start_of(self, &mut { MOST_HASHED }, state);
    }
}

fn identical(a: &Value, b: &Value) -> bool {
    match (a, b) {
        (Value::Float(a), Value::Float(b)) => a.to_bits() == b.to_bits(),
        // A large table is mostly compared with a copy of itself.
        (Value::Array(a), Value::Array(b)) if ptr::eq(&a[..], &b[..]) => true,
        (Value::Record(a), Value::Record(b)) if ptr::eq(a.values(), b.values()) => true,
        _ => {
            let same_parts = || parts(a).zip(parts(b)).all(|(a, b)| identical(a, b));
            a.type_of() == b.type_of() && a == b && same_parts()
        }
    }
}

/// The values directly inside `value`, keys included.
fn parts(value: &Value) -> Box<dyn Iterator<Item = &Value> + '_> {
    match value {
        Value::Array(items) => Box::new(items.iter()),
        Value::Record(record) | Value::Options(record) => {
            Box::new(record.keys().chain(record.values()))
        }
        Value::KeyFunction(field) => Box::new(std::iter::once(&**field)),
        _ => Box::new(std::iter::empty()),
    }
}

/// About how many tokens it takes to write `value` in Rust, if it can be written at all.
pub fn weight(value: &Value) -> Option<usize> {
    /// Deeper expressions would strain rustc's stack.
    const DEEPEST: usize = 24;

    fn at_depth(value: &Value, depth: usize) -> Option<usize> {
        match value {
            _ if depth > DEEPEST => None,
            Value::Null | Value::Bool(_) | Value::Int(_) | Value::Float(_) | Value::Date(_) => {
                Some(1)
            }
            Value::Text(text) => Some(1 + text.len() / 8),
            Value::Time(time) => time.hms().map(|_| 1),
            Value::Array(_) | Value::Record(_) | Value::Options(_) | Value::KeyFunction(_) => {
                parts(value).try_fold(1, |sum, part| Some(sum + at_depth(part, depth + 1)?))
            }
            _ => None,
        }
    }
    at_depth(value, 0)
}
