//! What inference can find doubtful.

use std::rc::Rc;

use forthic_runtime::Text;
use forthic_runtime::value::Types;

use crate::sketch::{Disagreement, Place, Sketch};

#[derive(Clone)]
pub struct Doubt {
    pub place: Rc<Place>,
    /// The call of the definition that it stands in.
    pub call: Option<Rc<Place>>,
    pub kind: DoubtKind,
}

#[derive(Clone)]
pub enum DoubtKind {
    MissingField {
        field: Text,
        record: Sketch,
    },
    /// The variable itself, or its name, where its value is meant.
    Unfetched {
        name: Text,
        variable: Sketch,
    },
    /// The modern name of a variable, which gives its value, where the name itself is meant.
    Fetched {
        name: Text,
    },
    ArrayAsRecord {
        field: Text,
        array: Sketch,
    },
    WrongShape {
        wanted: Types,
        got: Sketch,
        role: Operand,
    },
    /// Two operands that do not go together.
    Mismatch {
        operands: [Sketch; 2],
    },
    TextCell {
        cell: Sketch,
    },
    UnrunCode {
        code: Text,
    },
    UnusedValue,
    Underflow {
        needed: usize,
        held: usize,
    },
    UnevenBody {
        extra: isize,
    },
    UnevenBranches,
    /// A record literal has an odd number of values.
    UnevenRecord {
        count: usize,
    },
    /// `${name}` in the dialect whose templates have no braces.
    BracedHole {
        name: Text,
    },
    /// `.order.id`, of which a template fills in only `.order`.
    FieldInTemplate {
        variable: Text,
        field: String,
        record: Sketch,
    },
    /// A value differs from what a comment or a host's declaration says of it.
    Contradicted {
        statement: Statement,
        disagreement: Disagreement,
    },
    /// The program's opening comment has another number of results.
    ResultCount {
        stated: usize,
        left: usize,
    },
}

/// Which value a word finds fault with.
#[derive(Clone, Copy, PartialEq)]
pub enum Operand {
    Itself,
    Item,
    Key,
}

#[derive(Clone)]
pub struct Statement {
    /// The operand as it is written.
    pub notation: String,
    pub is_result: bool,
    /// `None` for a host's declaration.
    pub comment: Option<Rc<Place>>,
}

impl DoubtKind {
    /// The value that is at fault.
    pub fn subject(&self) -> Option<&Sketch> {
        match self {
            Self::MissingField { record: subject, .. }
            | Self::Unfetched { variable: subject, .. }
            | Self::ArrayAsRecord { array: subject, .. }
            | Self::WrongShape { got: subject, .. }
            | Self::Mismatch { operands: [subject, _] }
            | Self::TextCell { cell: subject }
            | Self::FieldInTemplate { record: subject, .. }
            | Self::Contradicted {
                disagreement:
                    Disagreement::Type { part: subject, .. }
                    | Disagreement::Lacks { record: subject, .. },
                ..
            } => Some(subject),
            Self::Fetched { .. }
            | Self::UnrunCode { .. }
            | Self::UnusedValue
            | Self::Underflow { .. }
            | Self::UnevenBody { .. }
            | Self::UnevenBranches
            | Self::UnevenRecord { .. }
            | Self::BracedHole { .. }
            | Self::ResultCount { .. } => None,
        }
    }

    /// How directly it points at a mistake. One that is less direct often only follows from another.
    pub fn directness(&self) -> Directness {
        match self {
            Self::Unfetched { .. }
            | Self::Fetched { .. }
            | Self::UnrunCode { .. }
            | Self::MissingField { .. }
            | Self::TextCell { .. }
            | Self::BracedHole { .. }
            | Self::FieldInTemplate { .. } => Directness::Cause,
            Self::ArrayAsRecord { .. }
            | Self::WrongShape { .. }
            | Self::Mismatch { .. }
            | Self::Contradicted { .. } => Directness::Shape,
            Self::UnusedValue
            | Self::Underflow { .. }
            | Self::UnevenBody { .. }
            | Self::UnevenBranches
            | Self::UnevenRecord { .. }
            | Self::ResultCount { .. } => Directness::Height,
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Directness {
    /// It names the mistake.
    Cause,
    /// A value has the wrong shape, which is also what happens when the stack is out of step.
    Shape,
    /// The stack has the wrong height.
    Height,
}
