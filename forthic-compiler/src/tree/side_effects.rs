//! What code does besides changing the stack.

use std::collections::BTreeSet;

use forthic_runtime::machine::dictionary::VariableId;

use super::Body;

/// What a body may do apart from changing the stack.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct SideEffects {
    pub reads: Variables,
    pub writes: Variables,
    /// It leaves something to the interpreter.
    pub is_dynamic: bool,
    pub may_define: bool,
    /// It looks up variables by name.
    pub reads_names: bool,
    pub reads_memo: bool,
    /// It changes a container, which is slow if another local still holds that.
    pub updates: bool,
    pub recurses: bool,
}

impl SideEffects {
    pub fn of(bodies: &[Body]) -> Self {
        let mut side_effects = Self::default();
        bodies.iter().for_each(|body| side_effects.include(&body.side_effects));
        side_effects
    }

    pub fn writing(variable: VariableId) -> Self {
        Self { writes: Variables::one(variable), ..Self::default() }
    }

    pub fn writing_all(variables: &[VariableId]) -> Self {
        let mut side_effects = Self::default();
        variables.iter().for_each(|&variable| side_effects.include(&Self::writing(variable)));
        side_effects
    }

    pub fn include(&mut self, other: &Self) {
        self.reads.include(&other.reads);
        self.writes.include(&other.writes);
        self.is_dynamic |= other.is_dynamic;
        self.may_define |= other.may_define;
        self.reads_names |= other.reads_names;
        self.reads_memo |= other.reads_memo;
        self.updates |= other.updates;
        self.recurses |= other.recurses;
    }
}

/// A few variables, or any of them. The bound keeps a long chain of definitions linear.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Variables {
    Few(BTreeSet<VariableId>),
    Any,
}

impl Default for Variables {
    fn default() -> Self {
        Self::Few(BTreeSet::new())
    }
}

impl Variables {
    const FEW: usize = 32;

    pub fn one(variable: VariableId) -> Self {
        Self::Few([variable].into())
    }

    pub fn include(&mut self, other: &Self) {
        match (&mut *self, other) {
            (Self::Few(own), Self::Few(others)) if own.union(others).count() <= Self::FEW => {
                own.extend(others)
            }
            (Self::Few(_) | Self::Any, Self::Few(_) | Self::Any) => *self = Self::Any,
        }
    }

    pub fn contains(&self, variable: VariableId) -> bool {
        self.listed().is_none_or(|listed| listed.contains(&variable))
    }

    pub fn listed(&self) -> Option<&BTreeSet<VariableId>> {
        if let Self::Few(listed) = self { Some(listed) } else { None }
    }
}
