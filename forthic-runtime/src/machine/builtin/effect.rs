//! The notation of stack effects.

use std::fmt;

use super::{StatedShape, operands_in};
use crate::value::{Text, Types};

/// A declared stack effect: `( items:container body:code -- results:container )`.
///
/// An operand is `name` or `name:type|type`, with the names of [`Types`]. The checker relies on
/// them: the word must fail on every type that an input leaves out, and never give one that an
/// output leaves out. A `?` among the outputs stands for any change to the stack.
///
/// A [`StatedShape`] may stand for the types, or for the whole operand. It only informs warnings,
/// except that typed code relies on the item type of a built-in word's output.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct StackEffect {
    pub inputs: Vec<Operand>,
    pub outputs: Vec<Operand>,
    pub is_open: bool,
    notation: Text,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Operand {
    pub name: Text,
    pub types: Types,
    pub format: Option<Format>,
    /// What it holds, if the effect says.
    pub shape: Option<StatedShape>,
}

/// A kind of string that the checker can read when it is a literal. Each is a type in an effect.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    /// `code`: Forthic that the word runs, or NULL for none.
    Code,
    /// `regex`
    Regex,
    /// `path`: a path as jq writes it.
    Path,
    /// `date_pattern`: fields as `strftime` has them.
    DatePattern,
    /// `timezone`
    TimeZone,
    /// `template`: text that names variables.
    Template,
}

impl StackEffect {
    /// The error is a predicate that says what is wrong with `notation`.
    pub fn parse(notation: &str) -> Result<Self, String> {
        let inside = notation.strip_prefix('(').and_then(|rest| rest.strip_suffix(')'));
        let (inputs, outputs) =
            inside.ok_or("is not in parentheses")?.split_once("--").ok_or("has no `--`")?;
        let operands = |side: &str| {
            operands_in(side)
                .into_iter()
                .filter(|&operand| operand != "?")
                .map(Operand::parse)
                .collect::<Result<_, _>>()
        };
        let is_open = outputs.split_whitespace().any(|operand| operand == "?");
        Ok(Self {
            inputs: operands(inputs)?,
            outputs: operands(outputs)?,
            is_open,
            notation: notation.into(),
        })
    }

    /// The text that it was parsed from.
    pub fn notation(&self) -> &str {
        &self.notation
    }
}

impl fmt::Display for StackEffect {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(self.notation())
    }
}

impl Operand {
    fn parse(notation: &str) -> Result<Self, String> {
        // A name could always have brackets, so one that is no shape stays a name.
        if notation.starts_with(['[', '{'])
            && let Ok(shape) = StatedShape::parse(notation, true)
        {
            return Ok(Self {
                name: notation.into(),
                types: Types::ANY,
                format: None,
                shape: Some(shape),
            });
        }
        let (name, alternatives) = notation.split_once(':').unwrap_or((notation, "any"));
        let mut operand =
            Self { name: name.into(), types: Types::empty(), format: None, shape: None };
        if alternatives.contains(['[', '{']) {
            let shape = StatedShape::parse(alternatives, false)?;
            return Ok(Self { types: shape.types, shape: Some(shape), ..operand });
        }
        for alternative in alternatives.split('|') {
            let (types, format) = match alternative {
                "code" => (Types::STRING | Types::NULL, Some(Format::Code)),
                "regex" => (Types::STRING, Some(Format::Regex)),
                "path" => (Types::STRING, Some(Format::Path)),
                "date_pattern" => (Types::STRING, Some(Format::DatePattern)),
                "timezone" => (Types::STRING, Some(Format::TimeZone)),
                "template" => (Types::STRING, Some(Format::Template)),
                other => (
                    Types::named(other).ok_or_else(|| format!("has an unknown type `{other}`"))?,
                    None,
                ),
            };
            operand.types |= types;
            operand.format = operand.format.or(format);
        }
        Ok(operand)
    }
}

/// Whether `notation` names the type `code`.
pub(super) const fn takes_code(notation: &str) -> bool {
    let mut rest = notation.as_bytes();
    while let [_, tail @ ..] = rest {
        if let [b':' | b'|', b'c', b'o', b'd', b'e', ..] = rest {
            return true;
        }
        rest = tail;
    }
    false
}
