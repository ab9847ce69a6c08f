//! Locals, and the values that statements read.

use forthic_runtime::Value;
use forthic_runtime::machine::builtin::Word;
use forthic_runtime::machine::dictionary::VariableId;
use forthic_runtime::value::Types;

use crate::constant::Constant;
use crate::tree::Shape;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Local(pub usize);

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct LocalInfo {
    pub repr: Repr,
    /// What to name it after.
    pub hint: &'static str,
}

impl LocalInfo {
    /// Makes it the last of a function's `locals`.
    pub fn add_to(self, locals: &mut Vec<Self>) -> Local {
        locals.push(self);
        Local(locals.len() - 1)
    }
}

/// How a local is held in Rust.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Repr {
    Value,
    /// `&Value`
    Borrowed,
    Bool,
    Int,
    Float,
    /// Any of those three, or NULL.
    Tagged,
    /// The groups of a fused pipeline, which are no value until they are finished.
    Totals,
}

impl Repr {
    /// The types that need no box.
    pub const SCALARS: Types = Types::NULL.union(Types::BOOL).union(Types::INT).union(Types::FLOAT);

    /// The narrowest repr that owns a value of this shape.
    pub fn of(shape: Shape) -> Self {
        match shape.types() {
            Types::BOOL => Self::Bool,
            Types::INT => Self::Int,
            Types::FLOAT => Self::Float,
            types if !types.is_empty() && Self::SCALARS.contains(types) => Self::Tagged,
            _ => Self::Value,
        }
    }

    /// How the function of `word` gives its results.
    pub fn of_result(word: &Word) -> Self {
        let [only] = &word.stack_effect().outputs[..] else { return Self::Value };
        let narrowest = Self::of(Shape::of(only.types));
        if narrowest.is_bare() && !word.updates() { narrowest } else { Self::Value }
    }

    pub fn is_scalar(self) -> bool {
        self.is_bare() || self == Self::Tagged
    }

    /// Whether it is one of Rust's own scalars, which an array can hold packed.
    pub fn is_bare(self) -> bool {
        matches!(self, Self::Bool | Self::Int | Self::Float)
    }

    /// The repr of a local that owns such a value.
    pub fn owned(self) -> Self {
        if self == Self::Borrowed { Self::Value } else { self }
    }

    /// A repr that holds either.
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
    /// The same for one that is set before it is read again, and so may give its value away.
    Taken(VariableId),
    /// What a word that cannot fail picks out of its two arguments, without a copy.
    View(View, Box<[Operand; 2]>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum View {
    Field,
    /// One step of a path, whose key is never a path itself.
    Child,
    Default,
}

impl Operand {
    pub fn constant(value: impl Into<Value>) -> Self {
        Self::Constant(Constant(value.into()))
    }

    pub fn view(self, view: View, second: Self) -> Self {
        Self::View(view, Box::new([self, second]))
    }

    pub fn as_constant(&self) -> Option<&Value> {
        if let Self::Constant(value) = self { Some(value) } else { None }
    }

    pub fn as_local(&self) -> Option<Local> {
        if let Self::Local(local) | Self::Moved(local) = self { Some(*local) } else { None }
    }

    pub fn as_variable(&self) -> Option<VariableId> {
        if let Self::Variable(id) | Self::Taken(id) = self { Some(*id) } else { None }
    }

    pub fn is_mark(&self) -> bool {
        matches!(self.as_constant(), Some(Value::Mark))
    }

    /// Whether it means the same at any later statement, and costs nothing to repeat.
    pub fn is_fixed(&self) -> bool {
        matches!(self, Self::Local(_) | Self::Constant(_)) && !self.borrows_vm()
    }

    /// The operands in it that are no views.
    pub fn leaves(&self) -> Vec<&Self> {
        let Self::View(_, parts) = self else { return vec![self] };
        parts.iter().flat_map(Self::leaves).collect()
    }

    pub fn leaves_mut(&mut self) -> Vec<&mut Self> {
        let Self::View(_, parts) = self else { return vec![self] };
        parts.iter_mut().flat_map(Self::leaves_mut).collect()
    }

    pub fn locals(&self) -> impl Iterator<Item = Local> {
        self.leaves().into_iter().filter_map(Self::as_local)
    }

    pub fn variables(&self) -> impl Iterator<Item = VariableId> {
        self.leaves().into_iter().filter_map(Self::as_variable)
    }

    /// Whether it reads a variable, or names one.
    pub fn borrows_vm(&self) -> bool {
        self.leaves().into_iter().any(|leaf| {
            leaf.as_variable().is_some() || matches!(leaf.as_constant(), Some(Value::Variable(_)))
        })
    }

    pub fn repr(&self, locals: &[LocalInfo]) -> Repr {
        match (self.as_local(), self.as_constant()) {
            (Some(local), _) => locals[local.0].repr,
            (_, Some(Value::Bool(_))) => Repr::Bool,
            (_, Some(Value::Int(_))) => Repr::Int,
            (_, Some(Value::Float(_))) => Repr::Float,
            _ => Repr::Borrowed,
        }
    }
}
