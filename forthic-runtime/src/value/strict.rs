//! Strict mode, in which reading a missing field is an error.

use std::cell::Cell;

use super::{Record, Value};
use crate::base::suggestion::{closest, did_you_mean, listed};
use crate::{Error, ErrorKind, Result};

thread_local! {
    /// Most words have no Vm to ask, so the running one leaves its mode here.
    static IS_STRICT: Cell<bool> = const { Cell::new(false) };
}

#[inline(always)]
pub fn is_strict() -> bool {
    IS_STRICT.get()
}

pub fn with_strictness<T>(is_strict: bool, body: impl FnOnce() -> T) -> T {
    /// Also after a panic in a host word.
    struct Restore(bool);
    impl Drop for Restore {
        fn drop(&mut self) {
            IS_STRICT.set(self.0);
        }
    }
    let _outer = Restore(IS_STRICT.replace(is_strict));
    body()
}

impl Record {
    /// Like [`Record::get`], for a word that reads a field. Only a string names one.
    #[inline(always)]
    pub(crate) fn read(&self, key: &Value) -> Result<Option<&Value>> {
        match (self.get(key), key) {
            (None, Value::Text(field)) if is_strict() => Err(self.lacks(field)),
            (found, _) => Ok(found),
        }
    }

    #[cold]
    fn lacks(&self, field: &str) -> Error {
        let fields = || self.keys().filter_map(Value::as_str);
        let has = match fields().next() {
            Some(_) => format!("has {}", listed(fields())),
            None => "has no fields".to_owned(),
        };
        let predicate = format!("found no field `{}` in a record that {has}", field.escape_debug());
        let help = closest(field, fields()).map(|similar| did_you_mean(&similar));
        Error::of_word(ErrorKind::MissingField, predicate).with_help(help)
    }
}
