//! Constants, comparing, and asking for types.

use forthic_guest::words;
use forthic_runtime::Result;

use crate::machine::Machine;
use crate::value::{Kind, Object, PROTOTYPE_KEY, Value};

fn is(machine: &Machine, kind: Kind) -> Result<bool> {
    Ok(machine.top()?.kind() == kind)
}

fn class(machine: &Machine, kind: Kind) -> Object {
    let properties = [(PROTOTYPE_KEY, Kind::Object), ("prototype", kind)];
    properties
        .into_iter()
        .map(|(key, kind)| (key.into(), machine.words_of(kind).clone().into()))
        .collect()
}

words!(
    /// Gives null.
    #[word("null", "( -- null )", "null", "[null]")]
    pub fn null() -> Value {
        Value::Null
    }

    /// Gives true.
    #[word("true", "( -- boolean )", "true", "[true]")]
    pub fn truth() -> bool {
        true
    }

    /// Gives false.
    #[word("false", "( -- boolean )", "false", "[false]")]
    pub fn falsehood() -> bool {
        false
    }

    /// Gives the base of natural logarithms.
    #[word("e", "( -- number )", "e", "[2.71828]")]
    pub fn e() -> f64 {
        std::f64::consts::E
    }

    /// Gives π.
    #[word("pi", "( -- number )", "pi", "[3.14159]")]
    pub fn pi() -> f64 {
        std::f64::consts::PI
    }

    /// Gives infinity.
    #[word("inf", "( -- number )", "inf", "[inf]")]
    pub fn infinity() -> f64 {
        f64::INFINITY
    }

    /// Gives the infinity below zero.
    #[word("-inf", "( -- number )", "-inf", "[-inf]")]
    pub fn negative_infinity() -> f64 {
        f64::NEG_INFINITY
    }

    /// Gives the float that is no number.
    #[word("nan", "( -- number )", "nan", "[nan]")]
    pub fn nan() -> f64 {
        f64::NAN
    }

    /// Compares two values by their contents.
    #[word("=", "( a b -- boolean )", "[4] [4.0] =", "[true]")]
    pub fn equals(a: Value, b: Value) -> bool {
        a.equals(&b)
    }

    /// Gives the opposite of `=`.
    #[word("!=", "( a b -- boolean )", r#"4 "4" !="#, "[true]")]
    pub fn differs(a: Value, b: Value) -> bool {
        !a.equals(&b)
    }

    /// Gives false for null and for false, and otherwise true.
    #[word(">boolean", "( a -- boolean )", "0 >boolean null >boolean", "[true, false]")]
    pub fn to_boolean(value: Value) -> bool {
        !matches!(value, Value::Null | Value::Boolean(false))
    }

    /// Gives the text that `print` writes.
    #[word(">string", "( a -- string )", r#"[4, "a"] >string"#, r#"["4, a"]"#)]
    pub fn to_string(value: Value) -> Result<String> {
        value.to_text()
    }

    /// Gives a value as code would spell it.
    #[word(">source", "( a -- string )", "[4, null] >source", r#"["[4, null]"]"#)]
    pub fn to_source(value: Value) -> Result<String> {
        value.to_source()
    }

    /// Names the type of the top value.
    #[word("typeof", "( a -- a string )", "() typeof", r#"[(), "quote"]"#)]
    pub fn type_of(machine: &mut Machine) -> Result<&'static str> {
        Ok(machine.top()?.kind().name())
    }

    /// Gives the nearest prototype of the top value.
    #[word("proto", "( a -- a object|null )", r#"{"__proto__": {}} proto nip"#, "[{}]")]
    pub fn prototype(machine: &mut Machine) -> Result<Value> {
        Ok(machine.prototypes_of(machine.top()?).next().cloned().into())
    }

    /// Tells whether a value inherits from the `prototype` of a class.
    #[word("instance-of?", "( a class -- a boolean )", "4 string instance-of?", "[4, false]")]
    pub fn is_instance(machine: &mut Machine, class: Object) -> Result<bool> {
        let mut prototypes = machine.prototypes_of(machine.top()?);
        Ok(class
            .get("prototype")
            .is_some_and(|wanted| prototypes.any(|own| wanted.equals(&own.clone().into()))))
    }

    /// Tells whether the top value is an array.
    #[word("array?", "( a -- a boolean )", "[] array? nip", "[true]")]
    pub fn is_array(machine: &mut Machine) -> Result<bool> {
        is(machine, Kind::Array)
    }

    /// Tells whether the top value is a boolean.
    #[word("boolean?", "( a -- a boolean )", "true boolean? nip", "[true]")]
    pub fn is_boolean(machine: &mut Machine) -> Result<bool> {
        is(machine, Kind::Boolean)
    }

    /// Tells whether the top value is an error.
    #[word("error?", "( a -- a boolean )", "null type-error error? nip", "[true]")]
    pub fn is_error(machine: &mut Machine) -> Result<bool> {
        is(machine, Kind::Error)
    }

    /// Tells whether the top value is null.
    #[word("null?", "( a -- a boolean )", "null null? nip", "[true]")]
    pub fn is_null(machine: &mut Machine) -> Result<bool> {
        is(machine, Kind::Null)
    }

    /// Tells whether the top value is a number.
    #[word("number?", "( a -- a boolean )", "1 number? nip", "[true]")]
    pub fn is_number(machine: &mut Machine) -> Result<bool> {
        is(machine, Kind::Number)
    }

    /// Tells whether the top value is an object.
    #[word("object?", "( a -- a boolean )", "{} object? nip", "[true]")]
    pub fn is_object(machine: &mut Machine) -> Result<bool> {
        is(machine, Kind::Object)
    }

    /// Tells whether the top value is a quote.
    #[word("quote?", "( a -- a boolean )", "() quote? nip", "[true]")]
    pub fn is_quote(machine: &mut Machine) -> Result<bool> {
        is(machine, Kind::Quote)
    }

    /// Tells whether the top value is a string.
    #[word("string?", "( a -- a boolean )", r#""" string? nip"#, "[true]")]
    pub fn is_string(machine: &mut Machine) -> Result<bool> {
        is(machine, Kind::String)
    }

    /// Tells whether the top value is a symbol.
    #[word("symbol?", "( a -- a boolean )", r#""a" >symbol symbol? nip"#, "[true]")]
    pub fn is_symbol(machine: &mut Machine) -> Result<bool> {
        is(machine, Kind::Symbol)
    }

    /// Tells whether the top value is a word.
    #[word("word?", "( a -- a boolean )", r#""a" >symbol () >word word? nip"#, "[true]")]
    pub fn is_word(machine: &mut Machine) -> Result<bool> {
        is(machine, Kind::Word)
    }

    /// Gives an object whose `prototype` is that of an array.
    #[word("array", "( -- class )", "[] array instance-of? nip", "[true]")]
    pub fn array_class(machine: &mut Machine) -> Object {
        class(machine, Kind::Array)
    }

    /// Gives an object whose `prototype` is that of a boolean.
    #[word("boolean", "( -- class )", "true boolean instance-of? nip", "[true]")]
    pub fn boolean_class(machine: &mut Machine) -> Object {
        class(machine, Kind::Boolean)
    }

    /// Gives an object whose `prototype` is that of an error.
    #[word("error", "( -- class )", "null type-error error instance-of? nip", "[true]")]
    pub fn error_class(machine: &mut Machine) -> Object {
        class(machine, Kind::Error)
    }

    /// Gives an object whose `prototype` is that of a number.
    #[word("number", "( -- class )", "1 number instance-of? nip", "[true]")]
    pub fn number_class(machine: &mut Machine) -> Object {
        class(machine, Kind::Number)
    }

    /// Gives an object whose `prototype` is that of an object.
    #[word("object", "( -- class )", "{} object instance-of? nip", "[true]")]
    pub fn object_class(machine: &mut Machine) -> Object {
        class(machine, Kind::Object)
    }

    /// Gives an object whose `prototype` is that of a quote.
    #[word("quote", "( -- class )", "() quote instance-of? nip", "[true]")]
    pub fn quote_class(machine: &mut Machine) -> Object {
        class(machine, Kind::Quote)
    }

    /// Gives an object whose `prototype` is that of a string.
    #[word("string", "( -- class )", r#""" string instance-of? nip"#, "[true]")]
    pub fn string_class(machine: &mut Machine) -> Object {
        class(machine, Kind::String)
    }

    /// Gives an object whose `prototype` is that of a symbol.
    #[word("symbol", "( -- class )", r#""a" >symbol symbol instance-of? nip"#, "[true]")]
    pub fn symbol_class(machine: &mut Machine) -> Object {
        class(machine, Kind::Symbol)
    }

    /// Gives an object whose `prototype` is that of a word.
    #[word("word", "( -- class )", r#""a" >symbol () >word word instance-of? nip"#, "[true]")]
    pub fn word_class(machine: &mut Machine) -> Object {
        class(machine, Kind::Word)
    }
);
