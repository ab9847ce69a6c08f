//! Keeps the dictionary from growing while one program runs again and again.
//!
//! A definition that an earlier round made in the same way is that same definition, so a memo keeps
//! its value. A name that hides another goes when its round ends, so that every round reads the
//! program as the first one did, which is how the compiler read it.

use foldhash::HashMap;

use super::{Action, Definition, DefinitionId, Dictionary, ModuleId, Op, Stamp, VariableId};
use crate::{Result, SourceRef, Text, Value, syntax};

#[derive(Clone, Default)]
pub(super) struct Rounds {
    number: u64,
    /// By module, name and code.
    definitions: HashMap<(ModuleId, Text, Value), Vec<DefinitionId>>,
    latest: HashMap<DefinitionId, Making>,
    /// Each cell, with the latest round that used it.
    constants: HashMap<(ModuleId, Text), Vec<(VariableId, u64)>>,
    hiding: Vec<(ModuleId, Text)>,
    /// These lose their names between rounds, and keep their values.
    hiding_variables: HashMap<(ModuleId, Text), VariableId>,
}

/// When a definition was last made, and from the name at which place.
#[derive(Clone, Copy)]
struct Making {
    round: u64,
    stamp: Stamp,
    offset: Option<usize>,
}

impl Action {
    /// Whether two actions that were bound from the same text do the same.
    fn is_bound_like(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Push(a), Self::Push(b)) => a.is_identical(b),
            (Self::Builtin(a), Self::Builtin(b)) => a == b,
            (Self::Call(a), Self::Call(b)) => a == b,
            (Self::Host(a), Self::Host(b)) => a == b,
            (Self::Variable(a), Self::Variable(b))
            | (Self::Captured(a), Self::Captured(b))
            | (Self::Constant(a), Self::Constant(b))
            | (Self::Snapshot { variable: a, .. }, Self::Snapshot { variable: b, .. })
            | (Self::Memo { cell: a, .. }, Self::Memo { cell: b, .. }) => a == b,
            (Self::Imported(a, word), Self::Imported(b, other)) => {
                a == b && word.is_bound_like(other)
            }
            (Self::OpenModule(a), Self::OpenModule(b)) => a == b,
            _ => std::mem::discriminant(self) == std::mem::discriminant(other),
        }
    }
}

impl Definition {
    fn is_bound_like(&self, other: &Self) -> bool {
        let is_alike = |(a, b): (&Op, &Op)| a.span == b.span && a.action.is_bound_like(&b.action);
        self.cell.is_some() == other.cell.is_some()
            && self.ops.len() == other.ops.len()
            && self.ops.iter().zip(&other.ops).all(is_alike)
    }
}

impl Dictionary {
    pub(crate) fn start_round(&mut self) {
        self.scope = Default::default();
        let rounds = self.rounds.get_or_insert_default();
        rounds.number += 1;
        let variables: Vec<_> = rounds.hiding_variables.keys().cloned().collect();
        for (module, name) in std::mem::take(&mut rounds.hiding) {
            self.modules[module.index()].words.remove(&name);
            self.changed(&name);
        }
        for (module, name) in variables {
            self.modules[module.index()].variables.remove(&name);
            self.changed(&name);
        }
    }

    fn has_meaning(&self, name: &Text) -> bool {
        self.open_modules().any(|module| module.has(name)) || self.built_in(name).is_some()
    }

    /// A word of the variable's own module comes before it, and so is not hidden.
    fn variable_hides(&self, name: &Text) -> bool {
        if self.dialect.rules().has_locals {
            // It may hide a local of an earlier call.
            return true;
        }
        let own = &self.modules[self.current_module().index()];
        let mut outer = self.open_modules().skip(1);
        !self.outranks_variables(name, own)
            && (outer.any(|module| module.has(name)) || self.built_in(name).is_some())
    }

    /// The current module's variable `name`, even if it has lost that name since the last round.
    pub(crate) fn find_kept_variable(&self, name: &Text) -> Option<VariableId> {
        self.find_variable(name).or_else(|| {
            let key = (self.current_module(), name.clone());
            self.rounds.as_ref()?.hiding_variables.get(&key).copied()
        })
    }

    /// Whether each round has to declare `variable` again.
    pub(crate) fn is_hiding(&self, variable: VariableId) -> bool {
        self.rounds
            .as_ref()
            .is_some_and(|rounds| rounds.hiding_variables.values().any(|&own| own == variable))
    }

    pub(super) fn cell_for_variable(&mut self, name: &Text) -> VariableId {
        let (module, next) = (self.current_module(), VariableId::from_index(self.variable_count));
        let hides = self.rounds.is_some() && self.variable_hides(name);
        if hides && let Some(rounds) = &mut self.rounds {
            let cell = *rounds.hiding_variables.entry((module, name.clone())).or_insert(next);
            if cell != next {
                return cell;
            }
        }
        self.new_cell()
    }

    /// Makes the definition that `syntax` spells, unless it has a fault.
    pub(crate) fn define(
        &mut self,
        source: &SourceRef,
        syntax: &syntax::Definition,
    ) -> Result<DefinitionId> {
        if let Some(id) = self.unchanged(source, syntax) {
            return Ok(self.note_making(id, Some(syntax.name.start)));
        }
        let cells = self.variable_count;
        let definition = self.bind_definition(source, syntax);
        if let Some(fault) = definition.fault() {
            self.variable_count = cells;
            return Err(fault);
        }
        let id = self.add_or_reuse(definition, cells);
        Ok(self.note_making(id, Some(syntax.name.start)))
    }

    /// The same for `MEMO` and `DEFINE`.
    pub(crate) fn define_from_string(
        &mut self,
        name: &Text,
        code: &Value,
        is_memo: bool,
    ) -> DefinitionId {
        let cells = self.variable_count;
        let definition = self.definition_of_string(name, code, is_memo);
        let id = self.add_or_reuse(definition, cells);
        self.note_making(id, None)
    }

    /// What an earlier round made of `syntax`, if no name has changed since. It needs no binding.
    fn unchanged(&self, source: &SourceRef, syntax: &syntax::Definition) -> Option<DefinitionId> {
        let rounds = self.rounds.as_ref()?;
        let (Action::Call(id) | Action::Memo { definition: id, .. }) =
            self.find(&source.slice(syntax.name).into())?
        else {
            return None;
        };
        let Making { round, stamp, offset } = *rounds.latest.get(&id)?;
        let is_same_text = std::ptr::eq(&*self.definition(id).source, &**source)
            && offset == Some(syntax.name.start);
        (is_same_text && round < rounds.number && stamp == self.stamp()).then_some(id)
    }

    /// `cells` is how many there were before `definition` was bound.
    fn add_or_reuse(&mut self, definition: Definition, cells: usize) -> DefinitionId {
        let module = self.current_module();
        let Some(rounds) = &mut self.rounds else { return self.add(definition) };
        let alike = rounds
            .definitions
            .entry((module, definition.name.clone(), definition.code()))
            .or_default();
        let is_reusable = |id: &DefinitionId| {
            rounds.latest[id].round < rounds.number
                && self.definitions[id.index()].is_bound_like(&definition)
        };
        let Some(id) = alike.iter().copied().find(is_reusable) else {
            alike.push(DefinitionId::from_index(self.definitions.len()));
            return self.add(definition);
        };
        self.variable_count = cells;
        self.name_definition(id);
        id
    }

    fn note_making(&mut self, id: DefinitionId, offset: Option<usize>) -> DefinitionId {
        let stamp = self.stamp();
        if let Some(rounds) = &mut self.rounds {
            rounds.latest.insert(id, Making { round: rounds.number, stamp, offset });
        }
        id
    }

    pub(super) fn cell_for_constant(&mut self, name: &Text) -> VariableId {
        let (module, next) = (self.current_module(), VariableId::from_index(self.variable_count));
        let Some(rounds) = &mut self.rounds else { return self.new_cell() };
        let cells = rounds.constants.entry((module, name.clone())).or_default();
        if let Some((cell, round)) = cells.iter_mut().find(|(_, round)| *round < rounds.number) {
            *round = rounds.number;
            return *cell;
        }
        cells.push((next, rounds.number));
        self.new_cell()
    }

    /// Whether making `action` the word `name` changes anything. It notes a word that hides another.
    pub(super) fn is_news(&mut self, module: ModuleId, name: &Text, action: &Action) -> bool {
        if self.rounds.is_none() {
            return true;
        } else if let Some(earlier) = self.modules[module.index()].words.get(name) {
            return !earlier.is_bound_like(action);
        }
        if self.has_meaning(name)
            && let Some(rounds) = &mut self.rounds
        {
            rounds.hiding.push((module, name.clone()));
        }
        true
    }
}
