//! Everything that is followed along a path through the program.

use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use forthic_runtime::machine::builtin::Options;
use forthic_runtime::machine::dictionary::{ScopeId, VariableId};

use crate::constant::Constant;
use crate::tree::{Abstract, Entry, Floor, SourceSpan, Stack, Variables};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct State {
    pub stack: Stack,
    pub context: Context,
    /// What this body has lately stored in variables.
    pub stored: BTreeMap<VariableId, Abstract>,
    /// The variables that this path has made.
    pub declared: Rc<BTreeSet<VariableId>>,
}

/// What decides the meaning of a string, apart from the dictionary.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Context {
    pub scope: ScopeId,
    pub flags: Flags,
}

/// The flags that wait for a word to read them.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Flags {
    Known(Vec<Flag>),
    /// One has a value that is not constant, so the Vm holds them all.
    InVm {
        may_hold_code: bool,
    },
}

impl Default for Flags {
    fn default() -> Self {
        Self::Known(Vec::new())
    }
}

#[derive(Clone, Debug, Eq)]
pub struct Flag {
    pub name: &'static str,
    pub value: Constant,
    pub at: SourceSpan,
}

impl PartialEq for Flag {
    fn eq(&self, other: &Self) -> bool {
        (self.name, &self.value) == (other.name, &other.value)
    }
}

pub fn options_of(flags: &[Flag]) -> Options {
    let mut options = Options::NONE;
    flags.iter().for_each(|flag| options.set(flag.name, flag.value.0.clone()));
    options
}

impl State {
    /// More would make each branch of a long program slow to follow.
    pub const MOST_VARIABLES: usize = 64;

    pub fn new(stack: Stack, context: Context) -> Self {
        Self { stack, context, stored: BTreeMap::new(), declared: Rc::default() }
    }

    pub fn is_reachable(&self) -> bool {
        self.stack.floor != Floor::Unreachable
    }

    pub fn declare(&mut self, variable: VariableId) {
        if !self.declared.contains(&variable) {
            Rc::make_mut(&mut self.declared).insert(variable);
        }
    }

    /// The same state on another stack.
    pub fn on(&self, stack: Stack) -> Self {
        let (context, stored, declared) =
            (self.context.clone(), self.stored.clone(), Rc::clone(&self.declared));
        Self { stack, context, stored, declared }
    }

    pub fn forget_stores(&mut self, written: &Variables) {
        self.stored.retain(|&variable, _| !written.contains(variable));
    }

    /// The state at the start of a branch.
    pub fn guarded(self) -> Self {
        let mut state = self;
        let on_stack = state.stack.entries.iter_mut().filter_map(|entry| match entry {
            Entry::Value(value) => Some(value),
            Entry::Gap(_) => None,
        });
        on_stack.chain(state.stored.values_mut()).for_each(|value| value.is_outer = true);
        state
    }

    /// The state after either of two paths, unless they leave different modules open or flags set.
    pub fn join(self, other: Self) -> Option<Self> {
        let (mut state, other) = if self.is_reachable() { (self, other) } else { (other, self) };
        if other.is_reachable() {
            if state.context != other.context {
                return None;
            }
            let in_both = |(variable, value): (VariableId, Abstract)| {
                Some((variable, value.join(other.stored.get(&variable)?)))
            };
            state.stored = state.stored.into_iter().filter_map(in_both).collect();
            if !Rc::ptr_eq(&state.declared, &other.declared) {
                state.declared = Rc::new(&*state.declared & &*other.declared);
            }
        }
        state.stack = state.stack.join(other.stack);
        Some(state)
    }
}
