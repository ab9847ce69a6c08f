//! Former names, which go as soon as nothing uses them.

use crate::syntax::Fault;
pub(crate) use crate::syntax::parse_zoned_literal as parse_modern_literal;
use crate::{Dialect, ErrorClass, ErrorKind, Result, Value};

#[doc(hidden)]
impl Dialect {
    #[inline(always)]
    pub fn is_modern(self) -> bool {
        self == Self::Modern
    }
}

impl Value {
    pub(crate) fn write_modern_text(
        &self,
        out: &mut String,
        separator: &str,
        null: &str,
    ) -> Result<()> {
        self.write_joined(out, separator, null)
    }
}

/// For emitted code that names only the kind of a fault.
pub(crate) fn class_of(class: ErrorClass, message: &str) -> ErrorClass {
    use Fault::*;
    let faults = [
        UnclosedText,
        CurlyQuote,
        OddSpace,
        UnclosedDefinition,
        StraySemicolon,
        MissingName,
        InvalidName,
        UnopenedModule,
    ];
    let is_it = |fault: &Fault| class == ErrorKind::Syntax.into() && fault.to_string() == message;
    faults.into_iter().find(is_it).map_or(class, ErrorClass::Fault)
}
