//! The options of one call, from flag words or from `~>`.

use crate::{Dialect, Error, Record, Result, Value};

/// Named settings for a word. A setting of NULL counts as absent.
#[derive(Clone, Debug, Default)]
pub struct Options(Option<Record>);

impl Options {
    pub const NONE: Self = Self(None);

    /// The options that a `~>` value holds, and none for any other value.
    pub fn of(value: &Value) -> Self {
        if let Value::Options(record) = value { Self(Some(record.clone())) } else { Self::NONE }
    }

    pub fn to_value(&self) -> Value {
        Value::Options(self.0.clone().unwrap_or_default())
    }

    #[inline]
    pub fn is_empty(&self) -> bool {
        self.0.as_ref().is_none_or(Record::is_empty)
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.0.iter().flat_map(Record::keys).filter_map(Value::as_str)
    }

    #[inline(always)]
    pub fn get(&self, name: &str) -> Option<&Value> {
        fn find<'a>(record: &'a Record, name: &str) -> Option<&'a Value> {
            record.get(&name.into()).filter(|value| !value.is_null())
        }
        find(self.0.as_ref()?, name)
    }

    #[inline]
    pub fn is_set(&self, name: &str) -> bool {
        self.get(name).is_some_and(Value::is_truthy)
    }

    pub fn set(&mut self, name: &str, value: Value) {
        self.0.get_or_insert_default().insert(name.into(), value);
    }

    pub fn without(mut self, name: &str) -> Self {
        self.0.iter_mut().for_each(|record| drop(record.remove(&name.into())));
        self
    }

    /// These options, with `overrides` winning where both have a name.
    pub fn merged(self, overrides: Self) -> Self {
        match (self.0, overrides.0) {
            (Some(base), Some(overrides)) => {
                let entries = base.iter().chain(overrides.iter());
                Self(Some(entries.map(|(name, value)| (name.clone(), value.clone())).collect()))
            }
            (base, overrides) => Self(base.or(overrides)),
        }
    }

    /// The options that count in `dialect`.
    pub fn in_dialect(self, dialect: Dialect) -> Self {
        let Some(record) = self.0.as_ref().filter(|_| dialect.rules().ignores_unfit_options) else {
            return self;
        };
        let fit = |(name, value): (&Value, &Value)| {
            let counts = match (name.as_str()?, value) {
                ("depth", Value::Int(depth)) => {
                    return Some((name.clone(), Value::Int(0.max(*depth))));
                }
                ("depth", _) => false,
                ("interps", count) => matches!(count, Value::Int(_)),
                ("comparator" | "separator" | "null_text" | "encoding", _) => {
                    value.as_str().is_some()
                }
                _ => value.as_bool().is_some(),
            };
            counts.then(|| (name.clone(), value.clone()))
        };
        Self(Some(record.iter().filter_map(fit).collect()))
    }

    pub fn comparator_code(&self) -> Option<&Value> {
        self.get("comparator").filter(|comparator| comparator.as_str().is_some())
    }

    pub(crate) fn depth(&self) -> Result<Option<usize>> {
        let levels = |depth: &Value| {
            let levels = depth.expect_int().ok().and_then(|levels| usize::try_from(levels).ok());
            levels.ok_or_else(|| Error::expected("a depth of 0 or more", depth))
        };
        self.get("depth").map(levels).transpose()
    }
}
