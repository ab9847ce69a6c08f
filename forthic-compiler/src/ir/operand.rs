//! Locals, and the values that statements read.

use forthic_runtime::Value;
use forthic_runtime::machine::dictionary::VariableId;

use crate::constant::Constant;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Local(pub usize);

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct LocalInfo {
    pub repr: Repr,
    /// What to name it after.
    pub hint: &'static str,
}

/// How a local is held in Rust.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Repr {
    Value,
    /// `&Value`
    Borrowed,
    Bool,
    Int,
    Float,
    /// A guess's type parameter: it is tried with `i64`, and then with a number of either kind.
    Number,
}

impl Repr {
    pub fn is_scalar(self) -> bool {
        self == Self::Bool || self.is_numeric()
    }

    pub fn is_numeric(self) -> bool {
        matches!(self, Self::Int | Self::Float | Self::Number)
    }

    /// The repr of a local that owns such a value.
    pub fn owned(self) -> Self {
        if self.is_scalar() { self } else { Self::Value }
    }

    /// The repr of a parameter that only reads such a value.
    pub fn borrowed(self) -> Self {
        if self.is_scalar() { self } else { Self::Borrowed }
    }

    /// A repr that holds either exactly.
    pub fn join(self, other: Self) -> Self {
        if self == other {
            self.owned()
        } else if self.is_numeric() && other.is_numeric() {
            Self::Number
        } else {
            Self::Value
        }
    }

    /// The same for general code, which has no [`Repr::Number`].
    pub fn same_or_value(self, other: Self) -> Self {
        if self == other { self } else { Self::Value }
    }
}

/// A value that costs next to nothing to read, and so needs no statement.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Operand {
    Local(Local),
    /// The last use of a local, which may give its value away.
    Moved(Local),
    Constant(Constant),
    /// What a variable holds now.
    Variable(VariableId),
    /// What a word that cannot fail picks out of its two arguments, without a copy.
    View(View, Box<[Operand; 2]>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum View {
    Field,
    Default,
}

impl Operand {
    pub fn constant(value: impl Into<Value>) -> Self {
        Self::Constant(Constant(value.into()))
    }

    pub fn as_constant(&self) -> Option<&Value> {
        if let Self::Constant(value) = self { Some(value) } else { None }
    }

    pub fn is_mark(&self) -> bool {
        matches!(self.as_constant(), Some(Value::Mark))
    }

    /// The operands in it that are no views.
    pub fn leaves(&self) -> Vec<&Self> {
        match self {
            Self::View(_, parts) => parts.iter().flat_map(Self::leaves).collect(),
            Self::Local(_) | Self::Moved(_) | Self::Constant(_) | Self::Variable(_) => vec![self],
        }
    }

    pub fn locals(&self) -> impl Iterator<Item = Local> {
        self.leaves().into_iter().filter_map(|leaf| match leaf {
            Self::Local(local) | Self::Moved(local) => Some(*local),
            Self::Constant(_) | Self::Variable(_) | Self::View(..) => None,
        })
    }

    pub fn locals_mut(&mut self) -> Vec<&mut Local> {
        match self {
            Self::Local(local) | Self::Moved(local) => vec![local],
            Self::View(_, parts) => parts.iter_mut().flat_map(Self::locals_mut).collect(),
            Self::Constant(_) | Self::Variable(_) => Vec::new(),
        }
    }

    pub fn variables(&self) -> impl Iterator<Item = VariableId> {
        self.leaves().into_iter().filter_map(|leaf| match leaf {
            Self::Variable(variable) => Some(*variable),
            Self::Local(_) | Self::Moved(_) | Self::Constant(_) | Self::View(..) => None,
        })
    }

    /// Whether it reads a variable, or names one.
    pub fn borrows_vm(&self) -> bool {
        self.leaves().into_iter().any(|leaf| {
            matches!(leaf, Self::Variable(_) | Self::Constant(Constant(Value::Variable(_))))
        })
    }

    pub fn repr(&self, locals: &[LocalInfo]) -> Repr {
        match self {
            Self::Local(local) | Self::Moved(local) => locals[local.0].repr,
            Self::Constant(Constant(Value::Bool(_))) => Repr::Bool,
            Self::Constant(Constant(Value::Int(_))) => Repr::Int,
            Self::Constant(Constant(Value::Float(_))) => Repr::Float,
            Self::Constant(_) | Self::Variable(_) | Self::View(..) => Repr::Borrowed,
        }
    }
}
