//! Former names, which go as soon as nothing uses them.

use crate::{Dialect, Result, Value};

impl Value {
    pub(crate) fn write_joined(&self, out: &mut String, separator: &str, null: &str) -> Result<()> {
        Dialect::Modern.write_joined(out, self, separator, null)
    }
}
