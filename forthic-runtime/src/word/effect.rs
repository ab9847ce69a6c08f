//! The notation of stack effects.

use crate::value::Types;

/// A declared stack effect: `( items:container body:code -- results:container )`.
///
/// An operand is `name` or `name:type|type`, with the names of [`Types`]. The checker relies on
/// them: the word must fail on every type that an input leaves out, and never give one that an
/// output leaves out. A `?` among the outputs stands for any change to the stack.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Effect {
    pub inputs: Vec<Operand>,
    pub outputs: Vec<Operand>,
    pub is_open: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Operand {
    pub name: &'static str,
    pub types: Types,
    pub format: Option<Format>,
}

/// A kind of string that the checker can read when it is a literal. Each is a type in an effect.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    /// `code`: Forthic that the word runs, or NULL for none.
    Code,
    /// `regex`
    Regex,
    /// `timezone`
    TimeZone,
    /// `template`: text that names variables.
    Template,
}

impl Effect {
    /// `None` if `notation` is malformed.
    pub fn parse(notation: &'static str) -> Option<Self> {
        let (inputs, outputs) = notation.strip_prefix('(')?.strip_suffix(')')?.split_once("--")?;
        let operands = |side: &'static str| {
            side.split_whitespace()
                .filter(|&operand| operand != "?")
                .map(Operand::parse)
                .collect::<Option<_>>()
        };
        let is_open = outputs.split_whitespace().any(|operand| operand == "?");
        Some(Self { inputs: operands(inputs)?, outputs: operands(outputs)?, is_open })
    }
}

impl Operand {
    fn parse(notation: &'static str) -> Option<Self> {
        let (name, alternatives) = notation.split_once(':').unwrap_or((notation, "any"));
        let mut operand = Self { name, types: Types::empty(), format: None };
        for alternative in alternatives.split('|') {
            let (types, format) = match alternative {
                "code" => (Types::STRING | Types::NULL, Some(Format::Code)),
                "regex" => (Types::STRING, Some(Format::Regex)),
                "timezone" => (Types::STRING, Some(Format::TimeZone)),
                "template" => (Types::STRING, Some(Format::Template)),
                other => (Types::named(other)?, None),
            };
            operand.types |= types;
            operand.format = operand.format.or(format);
        }
        Some(operand)
    }
}
