//! The dictionaries, and code from strings and files.

use forthic_guest::words;
use forthic_runtime::{Result, Source};

use crate::machine::{GLOBALS, Machine};
use crate::parser::parse;
use crate::value::{Body, Object, Quote, Text, Value};

words!(
    /// Defines a local word that pushes a value.
    #[word("const", "( a name -- )", r#"4 "four" const four four"#, "[4, 4]")]
    pub fn constant(machine: &mut Machine, value: Value, name: Text) {
        machine.define(&(*name).into(), Quote::new(Body::Constant(value)));
    }

    /// Reads a string as code.
    #[word("compile", "( string -- quote )", r#""4 1 +" compile call"#, "[5]")]
    pub fn compile(code: Text) -> Result<Quote> {
        parse(&Source::string(&*code).into(), None)
    }

    /// Runs a file once, and defines all its words here. The path starts beside the running file, and may leave out `.plorth`.
    #[word("import", "( path -- )", r#"("./absent" import) (code nip) try"#, "[6]")]
    pub fn import(machine: &mut Machine, path: Text) -> Result<()> {
        machine.import(&path)
    }

    /// Gives the program's own words.
    #[word("locals", "( -- object )", ": four 4 ; locals", r#"[{"four": (4)}]"#)]
    pub fn locals(machine: &mut Machine) -> Object {
        machine.locals.iter().map(|(name, quote)| ((**name).into(), quote.clone().into())).collect()
    }

    /// Gives the built-in words that belong to no prototype.
    #[word("globals", "( -- object )", r#"4 "dup" globals @ nip call"#, "[4, 4]")]
    pub fn globals(machine: &mut Machine) -> Object {
        machine.words_of(GLOBALS).clone()
    }

    /// Gives the version of Plorth that this follows.
    #[word("version", "( -- string )", "version", r#"["1.0.0-alpha.8"]"#)]
    pub fn version() -> &'static str {
        "1.0.0-alpha.8"
    }
);
