//! The variables, constants and memos of a compiled program.

use super::At;
use crate::machine::dictionary::{MemoUse, VariableId};
use crate::{Error, ErrorKind, Result, Value, Vm};

/// One of a compiled program's variables.
#[derive(Clone, Copy)]
pub struct Slot(pub usize);

/// How emitted code makes and uses its [`Slot`]s.
pub trait Slots {
    /// Gives a program that looks up no name its `count` variables.
    fn reserve_variables(&mut self, count: usize);

    /// Gives those of its variables that `--set` names their texts.
    fn apply_presets(&mut self, variables: &[(Slot, &str)]);

    /// Fails unless `--set` has made the variable, which the program uses as a word.
    fn require_preset(&mut self, slot: Slot, name: &str) -> Result<()>;

    /// Makes room for `count` variables that the program will declare.
    fn reserve_slots(&mut self, count: usize);

    /// Makes `slot` the current module's variable `name`.
    fn declare_variable(&mut self, slot: Slot, name: &str);

    /// Makes `name` a word that pushes the variable in `slot`.
    fn declare_capture(&mut self, slot: Slot, name: &str);

    /// Makes `slot` the cell of a new constant `name`.
    fn declare_constant(&mut self, slot: Slot, name: &str);

    /// Makes `slot` the cell of the memo that was just defined.
    fn declare_memo(&mut self, slot: Slot);

    /// Makes the cell of a memo that no string can name.
    fn declare_cell(&mut self, slot: Slot);

    /// The value of the app module's variable `name`, if that has been made.
    fn look_up(&mut self, slot: Slot, name: &str) -> Option<&Value>;

    /// Fails unless it has been made. `variables` are all those of the app module.
    fn require(&mut self, slot: Slot, name: &str, variables: &[(Slot, &str)]) -> Result<()>;

    /// Makes the variable, unless it has been made.
    fn touch(&mut self, slot: Slot);

    /// What the variable's name pushes.
    fn reference(&self, slot: Slot) -> Value;

    fn get(&self, slot: Slot) -> &Value;

    fn set(&mut self, slot: Slot, value: Value);

    fn get_mut(&mut self, slot: Slot) -> &mut Value;

    fn bind(&mut self, slot: Slot, value: Value);

    /// Gives the latest `count` variables that `LET` has set their values back.
    fn unbind(&mut self, count: usize);

    fn empty_memo(&mut self, slot: Slot);

    /// The value of a memo whose definition is `body`.
    fn memo(
        &mut self,
        slot: Slot,
        usage: MemoUse,
        body: impl FnOnce(&mut Self) -> Result<Value>,
    ) -> Result<Value>;

    /// The same for a definition that leaves the value on the stack.
    fn memo_on_stack(
        &mut self,
        slot: Slot,
        usage: MemoUse,
        body: impl FnOnce(&mut Self) -> Result<()>,
    ) -> Result<Value>;

    /// Pops the value of a Rust variable.
    fn capture(&mut self, slot: Slot);
}

impl Slots for Vm {
    fn reserve_variables(&mut self, count: usize) {
        if self.rounds.is_repeat() {
            return;
        }
        let first = self.variables.len();
        // A mark stands for a variable that has not been made.
        self.variables.resize(
            first + count,
            if self.dialect.rules().tells_unset_variables { Value::Mark } else { Value::Null },
        );
        self.slots =
            (first..first + count).map(|index| Some(VariableId::from_index(index))).collect();
    }

    fn apply_presets(&mut self, variables: &[(Slot, &str)]) {
        if self.rounds.is_repeat() {
            return;
        }
        for &(slot, name) in variables {
            if let Some(text) = self.presets.get(name) {
                self.set(slot, text);
            }
        }
    }

    fn require_preset(&mut self, slot: Slot, name: &str) -> Result<()> {
        if self.presets.get(name).is_none() {
            let message = format!("the program needs `--set {name}=VALUE`");
            return Err(Error::new(ErrorKind::UnknownWord, message));
        }
        self.declare_variable(slot, name);
        Ok(())
    }

    fn reserve_slots(&mut self, count: usize) {
        self.declare_presets();
        match &self.world {
            _ if !self.rounds.is_repeat() => self.slots = vec![None; count],
            Some(world) => self.slots.iter_mut().for_each(|slot| {
                _ = slot.take_if(|variable| world.dictionary.is_hiding(*variable))
            }),
            None => {}
        }
    }

    #[inline]
    fn declare_variable(&mut self, slot: Slot, name: &str) {
        if self.slots[slot.0].is_none() {
            self.slots[slot.0] = Some(self.as_predicted(|vm| vm.variable_named(&name.into())));
        }
    }

    fn declare_capture(&mut self, slot: Slot, name: &str) {
        let variable = self
            .as_predicted(|vm| vm.change_dictionary(|dictionary| dictionary.capture(&name.into())));
        self.slots[slot.0] = Some(variable);
    }

    fn declare_constant(&mut self, slot: Slot, name: &str) {
        self.slots[slot.0] = Some(self.as_predicted(|vm| {
            vm.change_dictionary(|dictionary| dictionary.add_constant(&name.into()))
        }));
    }

    fn declare_memo(&mut self, slot: Slot) {
        let world = self.world();
        let latest = world.link.definitions.last().map(|&id| world.dictionary.definition(id));
        self.slots[slot.0] = latest.and_then(|definition| definition.cell);
    }

    fn declare_cell(&mut self, slot: Slot) {
        if !self.rounds.keeps(slot.0) {
            let cell = self.change_dictionary(|dictionary| dictionary.new_cell());
            self.slots[slot.0] = Some(cell);
            self.empty_memo_cell(cell);
        }
    }

    #[inline]
    fn look_up(&mut self, slot: Slot, name: &str) -> Option<&Value> {
        if self.slots[slot.0].is_none() {
            self.slots[slot.0] = self.dictionary()?.find_variable(&name.into());
        }
        Some(self.cell(self.slots[slot.0]?)).filter(|value| value.exists())
    }

    #[inline]
    fn require(&mut self, slot: Slot, name: &str, variables: &[(Slot, &str)]) -> Result<()> {
        self.look_up(slot, name).map(drop).ok_or_else(|| self.not_made(name, variables))
    }

    fn touch(&mut self, slot: Slot) {
        if !self.get(slot).exists() {
            self.set(slot, Value::Null);
        }
    }

    #[inline]
    fn reference(&self, slot: Slot) -> Value {
        Value::Variable(self.variable_in(slot))
    }

    #[inline]
    fn get(&self, slot: Slot) -> &Value {
        self.cell(self.variable_in(slot))
    }

    #[inline]
    fn set(&mut self, slot: Slot, value: Value) {
        self.get_mut(slot).assign(value);
    }

    #[inline]
    fn get_mut(&mut self, slot: Slot) -> &mut Value {
        self.cell_mut(self.variable_in(slot))
    }

    #[inline]
    fn bind(&mut self, slot: Slot, value: Value) {
        self.bind_variable(self.variable_in(slot), value);
    }

    #[inline]
    fn unbind(&mut self, count: usize) {
        Vm::unbind(self, count);
    }

    fn empty_memo(&mut self, slot: Slot) {
        if !self.rounds.keeps(slot.0) {
            self.empty_memo_cell(self.variable_in(slot));
        }
    }

    fn memo(
        &mut self,
        slot: Slot,
        usage: MemoUse,
        body: impl FnOnce(&mut Self) -> Result<Value>,
    ) -> Result<Value> {
        self.memo_value(self.variable_in(slot), usage, |vm| body(vm).of_definition())
    }

    fn memo_on_stack(
        &mut self,
        slot: Slot,
        usage: MemoUse,
        body: impl FnOnce(&mut Self) -> Result<()>,
    ) -> Result<Value> {
        self.memo_value(self.variable_in(slot), usage, |vm| {
            body(vm).of_definition()?;
            vm.take_results().map(|[value]| value)
        })
    }

    #[inline]
    fn capture(&mut self, slot: Slot) {
        let value = self.pop().unwrap_or_default();
        self.set(slot, value);
    }
}

impl Vm {
    #[cold]
    fn not_made(&self, name: &str, variables: &[(Slot, &str)]) -> Error {
        let is_made = |slot: Slot| self.slots[slot.0].is_some_and(|it| self.cell(it).exists());
        let made = variables.iter().filter(|(slot, _)| is_made(*slot));
        self.unknown_variable(name, &made.map(|(_, name)| *name).collect::<Vec<_>>())
    }

    #[inline]
    fn variable_in(&self, slot: Slot) -> VariableId {
        self.slots[slot.0].expect("emitted code declares a variable before using it")
    }
}
