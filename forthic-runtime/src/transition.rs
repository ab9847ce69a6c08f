//! Former names, which go as soon as nothing uses them.

use crate::syntax::Fault;
use crate::{Dialect, ErrorClass, ErrorKind, Result, Value};

#[doc(hidden)]
impl Dialect {
    #[inline(always)]
    pub fn is_modern(self) -> bool {
        self == Self::Modern
    }
}

impl Value {
    pub(crate) fn write_joined(&self, out: &mut String, separator: &str, null: &str) -> Result<()> {
        Dialect::Modern.write_joined(out, self, separator, null)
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

pub use crate::embed::hints;
pub use crate::formats::tables;
pub use crate::machine::builtin::PassMode as Pass;
pub use crate::machine::dictionary;
pub use crate::value::KeyList as Shape;
pub use crate::value::number;

pub mod word {
    pub use crate::machine::builtin::*;

    #[derive(Clone, Debug, PartialEq, Eq)]
    pub struct Effect<'a> {
        pub inputs: Vec<Operand<'a>>,
        pub outputs: Vec<Operand<'a>>,
        pub is_open: bool,
    }

    #[derive(Clone, Debug, PartialEq, Eq)]
    pub struct Operand<'a> {
        pub name: &'a str,
        pub types: crate::value::Types,
        pub format: Option<Format>,
    }

    impl<'a> Effect<'a> {
        pub fn parse(notation: &'a str) -> Result<Self, String> {
            let effect = StackEffect::parse(notation)?;
            let borrow = |own: &crate::machine::builtin::Operand| {
                let start = notation.find(own.name.as_str()).unwrap_or_default();
                Operand {
                    name: &notation[start..][..own.name.len()],
                    types: own.types,
                    format: own.format,
                }
            };
            Ok(Self {
                inputs: effect.inputs.iter().map(borrow).collect(),
                outputs: effect.outputs.iter().map(borrow).collect(),
                is_open: effect.is_open,
            })
        }
    }
}

pub mod vm {
    pub use crate::compiled;
    pub use crate::machine::{Io, Parsed};
    pub(crate) use crate::machine::{LateCode, Profile};
}

pub mod files {
    pub use crate::embed::ModuleFiles;
    pub use crate::formats::{
        Entry, Format, Input, TextReader, decode, read_source, read_source_as,
    };
}

impl dictionary::Dictionary {
    pub fn set_dialect(&mut self, dialect: Dialect) {
        *self = Self::new(dialect, crate::embed::BUILT_IN);
    }
}

#[doc(hidden)]
impl crate::Vm {
    pub fn read_modules_from(&mut self, files: files::ModuleFiles) {
        crate::embed::Driver::read_modules_from(self, files)
    }
    pub fn prepare_io(&mut self, io: crate::Io) {
        crate::embed::Driver::prepare_io(self, io)
    }
    pub fn prepare_standalone(&mut self, source: crate::Source) -> vm::Parsed {
        crate::embed::Driver::prepare_standalone(self, source)
    }
    pub fn run_source(&mut self, source: crate::Source) -> Result<()> {
        crate::embed::Driver::run_source(self, source)
    }
    pub fn run_parsed(&mut self, program: &vm::Parsed) -> Result<()> {
        crate::embed::Driver::run_parsed(self, program)
    }
    pub fn has_dictionary(&self) -> bool {
        crate::embed::Driver::has_dictionary(self)
    }
    pub fn round(
        &mut self,
        input: impl IntoIterator<Item = Value>,
        program: impl FnOnce(&mut Self) -> Result<()>,
    ) -> Result<Vec<Value>> {
        crate::embed::Driver::round(self, input, program)
    }
}

#[doc(hidden)]
impl crate::Record {
    pub fn shape(&self) -> &Shape {
        self.key_list()
    }
    pub fn with_shape(keys: Shape, values: Vec<Value>) -> Self {
        Self::with_key_list(keys, values)
    }
}
