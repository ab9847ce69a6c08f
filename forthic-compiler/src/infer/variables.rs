//! What is stored in each variable.

use foldhash::HashMap;
use forthic_runtime::machine::dictionary::VariableId;
use forthic_runtime::value::Types;

use super::{Inference, Start};
use crate::sketch::Sketch;
use crate::tree::{Program, SideEffects};

#[derive(Clone)]
struct Variable {
    /// All that is ever stored in it.
    stored: Sketch,
    is_set: bool,
    /// Whether this walk has used its sketch.
    is_read: bool,
}

pub struct Variables {
    /// Indexed by [`VariableId`].
    all: Vec<Variable>,
    /// What the current definition has stored, where nothing can have replaced it since.
    pub recent: HashMap<VariableId, Sketch>,
    /// Whether code that the compiler cannot see may set any of them.
    is_open: bool,
    /// Whether a store says nothing about the program, since its value is only supposed.
    pub is_frozen: bool,
}

impl Variables {
    pub fn new(program: &Program) -> Self {
        let unset = Variable { stored: Sketch::nothing(), is_set: false, is_read: false };
        let mut all = vec![unset; program.variables.len()];
        for (index, variable) in all.iter_mut().enumerate() {
            if program.presets.expects(VariableId::from_index(index), &program.dictionary) {
                (variable.stored, variable.is_set) = (Sketch::of(Types::STRING), true);
            }
        }
        Self {
            all,
            recent: HashMap::default(),
            is_open: program.shares_vm || program.inherited_variables > 0,
            is_frozen: false,
        }
    }

    /// Tells whether each variable that was read has been given a value.
    pub fn end_walk(&mut self) -> bool {
        let mut is_settled = true;
        for variable in &mut self.all {
            if std::mem::take(&mut variable.is_read) && variable.stored.is_nothing() {
                (variable.stored, is_settled) = (Sketch::any(), false);
            }
        }
        self.forget_recent();
        is_settled
    }

    pub fn forget_recent(&mut self) {
        self.recent.clear();
    }

    pub fn forget_written(&mut self, side_effects: &SideEffects) {
        match side_effects.writes.listed() {
            Some(written) => written.iter().for_each(|variable| _ = self.recent.remove(variable)),
            None => self.recent = HashMap::default(),
        }
    }
}

impl Inference<'_> {
    pub(super) fn fetch(&mut self, id: VariableId) -> Sketch {
        let Variables { all, recent, is_open, .. } = &mut self.variables;
        if let Some(recent) = recent.get(&id) {
            return recent.clone();
        } else if *is_open && self.program.variables[id.index()].is_variable {
            return Sketch::any();
        }
        all[id.index()].is_read = true;
        all[id.index()].stored.clone()
    }

    pub(super) fn store(&mut self, id: VariableId, value: Sketch) {
        self.doubt_kept_reference(&value);
        let (is_impatient, is_frozen) = (self.is_impatient(), self.variables.is_frozen);
        let variable = &mut self.variables.all[id.index()];
        let mut joined = variable.stored.join(&value);
        if joined != variable.stored && !is_frozen {
            if variable.is_read && is_impatient {
                joined = Sketch::any();
            }
            self.is_settled &= !variable.is_read || joined == variable.stored;
            (variable.stored, variable.is_set) = (joined, true);
        }
        self.variables.recent.insert(id, value);
    }

    /// Whether the program may have put a string in it, which could name another variable.
    pub(super) fn holds_name(&self, id: VariableId) -> bool {
        let info = &self.program.variables[id.index()];
        // A definition has a cell of its own for the value that a name had when it was made.
        let named = self.program.dictionary.find_variable(&info.name).filter(|_| !info.is_variable);
        let is_given = self.program.captures.iter().any(|(cell, _)| *cell == id);
        let variable = &self.variables.all[named.unwrap_or(id).index()];
        is_given || (variable.is_set && variable.stored.may_be(Types::STRING))
    }

    pub(super) fn open_variables(&mut self) {
        self.is_settled &= std::mem::replace(&mut self.variables.is_open, true);
        self.verdicts.uses_references = true;
        self.variables.forget_recent();
    }

    /// Gives each captured Rust variable its sample, in the order of first use unless the sample
    /// names one. Gives the samples that are left for the stack.
    pub(super) fn bind_captures(&mut self, start: &Start) -> Vec<Sketch> {
        let program = self.program;
        let mut unnamed = start.samples.iter().filter(|(name, _)| name.is_none());
        for &(cell, at) in &program.captures {
            let named =
                start.samples.iter().find(|(name, _)| name.as_deref() == Some(program.token(at)));
            let sample = named.or_else(|| unnamed.next());
            self.store(cell, sample.map_or_else(Sketch::any, |(_, sketch)| sketch.clone()));
        }
        unnamed.map(|(_, sketch)| sketch.clone()).collect()
    }
}
